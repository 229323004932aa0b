"""Released as `srgm_lib.papers.gupta.sensitivity`: each parameter's effect on Figures 1 to 6."""

import numpy as np

from .._common.arguments import Array
from ..papers.gupta.plotted import FIGURES, TIMES
from ..papers.gupta.solution import Setting

__all__ = ["CHANGE", "FIGURES", "TIMES", "crossings", "effect", "family", "largest_effect"]

CHANGE = 0.2  # the text gives no values for its curves, so we take the default and 20% either side


def family(setting: Setting, name: str) -> dict[float, Array]:
    """R over TIMES for a low, the given and a high value of one parameter."""
    value = getattr(setting, name)
    high = min(value * (1 + CHANGE), 0.99) if name in ("p1", "p2") else value * (1 + CHANGE)
    values = (value * (1 - CHANGE), value, high)
    return {v: setting.but(**{name: v}).reliability(TIMES) for v in values}


def effect(setting: Setting, name: str) -> Array:
    """The change in R over TIMES, when one parameter goes from the given to its high value."""
    _, middle, high = family(setting, name).values()
    return high - middle


def largest_effect(setting: Setting, name: str) -> float:
    return float(np.abs(effect(setting, name)).max())


def crossings(setting: Setting, name: str) -> Array:
    """The times at which that change reverses its sign."""
    return TIMES[1:][np.diff(effect(setting, name) > 0)]
