"""Where a condition turns from false to true, for a whole array of questions at once.

Each condition must stay true once it has become true. SciPy's root finders want a change of sign
between two ends, and cannot keep to whole numbers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .arguments import Array

Condition = Callable[[Array], Any]  # a true or false for each element


def bisect(holds: Condition, high: Array, width: float, precision: float) -> Array:
    """The lowest x between high - width and high at which `holds(x)`, or high if there is none."""
    while width > precision:
        width /= 2
        middle = high - width
        high = np.where(holds(middle), middle, high)
    return high


def first_time(holds: Condition, latest: Array, log_range: float) -> Array:
    """The first time at which `holds(t)`, to about 12 digits, from latest/e^log_range to latest."""
    log_time = bisect(lambda x: holds(np.exp(x)), np.log(latest), log_range, precision=2e-12)
    return np.exp(log_time)


def first_count(holds: Condition, most: Array) -> Array:
    """The first of 0, 1, 2, ..., most at which `holds(k)`, or most if there is none."""

    def holds_for_a_count(k: Array) -> Any:
        return (k >= 0) & holds(np.maximum(k, 0))

    # Halving a power of 2 gives whole numbers, all the way down to 1.
    width = 2.0 ** int(most.max()).bit_length()
    return bisect(holds_for_a_count, most, width, precision=1)
