"""What the trend figures and the u-plot show, whether Matplotlib or a panel draws them."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from ..data import FailureData
from ..judging.trend import laplace_factors, running_average

NO_TREND = 1.96  # with no trend, 95% of Laplace factors are at most this far from 0

U_AXES = "u", "share of values at or below u"
DIAGONAL = [0, 1], [0, 1]  # the u-plot of perfect predictions


def literal(text: str) -> str:
    r"""Keep a piece of text from being typeset as mathematics.

    In a label, whatever stands between two dollar signs is set as a formula. A name or a unit
    from a reader's file may hold dollar signs that mean money, so pass it through here first.

    Parameters
    ----------
    text : str
        The words, as they should appear.

    Returns
    -------
    str
        The same words, with a backslash before each dollar sign. The backslash is not drawn.

    Examples
    --------
    >>> from srgm_lib import plots
    >>> print(plots.literal("$5 or $6 a test"))
    \$5 or \$6 a test
    """
    return text.replace("$", r"\$")


def time_label(data: FailureData) -> str:
    """The label of a time axis, in the record's unit."""
    return literal(f"time ({data.unit})")


def laplace_line(data: FailureData) -> tuple[str, pd.Series]:
    """The y axis's label, and the Laplace factor by time."""
    return "Laplace factor", laplace_factors(data)


def average_line(data: FailureData) -> tuple[str, pd.Series]:
    """The y axis's label, and the mean gap so far by time."""
    return literal(f"mean gap so far ({data.unit})"), running_average(data)


def u_staircase(u: Any) -> tuple[Any, Any]:
    """The corners (x, y) of a staircase from (0, 0) to (1, 1) that rises by 1/n at each u."""
    shares = np.arange(len(u) + 1) / len(u)
    return np.r_[0, np.repeat(np.sort(u), 2), 1], np.repeat(shares, 2)
