"""Shrivastava and Sharma: detection then correction, on two clocks, over four releases."""

from typing import TYPE_CHECKING

from ..._common.lazy import on_demand
from .carrying import Release, carry_over, refit
from .convolution import TRIAL_VALUES, convolved
from .resources import cobb_douglas, in_paper_terms, in_paper_units, on_resources, tandem
from .two_stages import GAMMA_ALONE, MODELS, NARROW_NORMAL

if TYPE_CHECKING:
    from ..._released.dimensions import compare_clocks

__all__ = [
    "GAMMA_ALONE",
    "MODELS",
    "NARROW_NORMAL",
    "TRIAL_VALUES",
    "Release",
    "carry_over",
    "cobb_douglas",
    "compare_clocks",
    "convolved",
    "in_paper_terms",
    "in_paper_units",
    "on_resources",
    "refit",
    "tandem",
]

# Names that earlier copies of the chapter use.
__getattr__, __dir__ = on_demand(
    __name__,
    columns="audit.shrivastava.reconstruction",
    compare_clocks="_released.dimensions",
    variation_about="audit.shrivastava.reconstruction",
)
