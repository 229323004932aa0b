"""Gupta, Jain, Yadav, Chooramani and Kumar: detection and removal. Chapter 05 follows this.

Attributes
----------
DEFAULTS : Setting
    The values of the paper's section 4. `Setting` explains them, and has an example.
SYMBOLS : dict
    The paper's symbol for each of those values, such as "ξ" for "xi".
equations : module
    The paper's closed forms, as printed in our copy.

References
----------
R. Gupta, M. Jain, A. Yadav, A. Chooramani and S. Kumar, "Software reliability growth model in
perfect and imperfect debugging environment".
"""

from typing import TYPE_CHECKING

from ..._common.lazy import on_demand
from . import equations
from .plotted import FIGURES, TIMES
from .solution import DEFAULTS, SYMBOLS, Setting, influence, integrate

if TYPE_CHECKING:
    from ..._released.sensitivity import crossings, family, largest_effect

__all__ = [
    "DEFAULTS",
    "FIGURES",
    "SYMBOLS",
    "TIMES",
    "Setting",
    "crossings",
    "equations",
    "family",
    "influence",
    "integrate",
    "largest_effect",
]

# Names that earlier copies of the chapter use.
__getattr__, __dir__ = on_demand(
    __name__,
    crossings="_released.sensitivity",
    family="_released.sensitivity",
    largest_effect="_released.sensitivity",
)
