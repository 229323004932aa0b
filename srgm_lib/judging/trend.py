"""Is reliability growing at all? Tests to run before any model is fitted."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr

from .._common.arguments import DataError
from ..data import FailureData, FailureTimes, require_data


class LaplaceTest(NamedTuple):
    """The result of `laplace_test`.

    Attributes
    ----------
    statistic : float
        The Laplace factor. It is close to standard normal when the failure rate is constant, and
        negative when the failures crowd into the early part of testing.
    p_value : float
        The chance, at a constant rate, of a factor at least this far from 0 on either side.
    trend : str
        "growth", "decay" or "none", at the 5% level.
    """

    statistic: float
    p_value: float

    @property
    def trend(self) -> str:
        """The verdict at the 5% level: "growth", "decay" or "none"."""
        if self.p_value >= 0.05:
            return "none"
        return "growth" if self.statistic < 0 else "decay"

    def __repr__(self) -> str:
        words = {
            "growth": "reliability is growing",
            "decay": "reliability is getting worse",
            "none": "no clear trend",
        }
        chance = "p < 0.001" if self.p_value < 0.001 else f"p = {self.p_value:.3f}"
        return f"Laplace factor {self.statistic:.2f} ({chance}): {words[self.trend]}"


def laplace_test(data: FailureData) -> LaplaceTest:
    """Test whether failures are becoming rarer, before any model is fitted.

    Suppose that you test for 100 hours. If the failure rate is constant, a failure is as likely in
    one hour as in another, so the failure times should average about 50. An average of 20 suggests
    that reliability is growing. The Laplace factor measures that shortfall in standard errors. For
    n failures in a time T,

        u = (mean failure time - T/2) / (T / √(12n)).

    A factor below -1.96 shows growth at the 5% level, and one above 1.96 shows decay.

    If the record ends at a failure, that failure sets T and is left out of the mean. With counts,
    each failure is placed at the middle of its interval, and the standard error allows for that.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The record of failures.

    Returns
    -------
    LaplaceTest
        The factor `statistic`, its two-sided `p_value`, and the `trend` in a word.

    References
    ----------
    M. R. Lyu (editor), Handbook of Software Reliability Engineering, McGraw-Hill, 1996.

    Examples
    --------
    Three made-up failures in 100 hours average 20, so u = (20 - 50) / (100/6) = -1.8. That hints at
    growth, but three failures are too few to show it.

    >>> import srgm_lib as srgm
    >>> srgm.laplace_test(srgm.FailureTimes([5, 15, 40], end_time=100))
    Laplace factor -1.80 (p = 0.072): no clear trend

    Musa's 136 failures leave no doubt.

    >>> srgm.laplace_test(srgm.load_dataset("musa-sys1"))
    Laplace factor -9.24 (p < 0.001): reliability is growing
    """
    factors = laplace_factors(data)
    if factors.empty:
        raise DataError("A trend test needs two failures, or two intervals and one failure.")
    statistic = float(factors.iloc[-1])
    return LaplaceTest(statistic, float(2 * ndtr(-abs(statistic))))


def laplace_factors(data: FailureData) -> pd.Series:
    """The Laplace factor as it stood at each failure, or at each interval's end.

    `laplace_test` gives one number for the whole record. This repeats its sum at each moment t, on
    the n failures seen by then:

        u(t) = (mean failure time so far - t/2) / (t / √(12n)).

    Plot it to see when growth began. It falls while failures are becoming rarer.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The record of failures.

    Returns
    -------
    pandas.Series
        The factor, indexed by time. Moments too early to have one are left out.

    References
    ----------
    M. R. Lyu (editor), Handbook of Software Reliability Engineering, McGraw-Hill, 1996.

    Examples
    --------
    In these made-up weekly counts, the factor first passes -1.96 in week 4.

    >>> import srgm_lib as srgm
    >>> weeks = srgm.FailureCounts([1, 2, 3, 4, 5], [10, 9, 6, 3, 1])
    >>> srgm.laplace_factors(weeks).round(2).to_dict()
    {2.0: -0.23, 3.0: -0.98, 4.0: -2.03, 5.0: -3.15}
    """
    require_data(data)
    ends = data.times
    with np.errstate(all="ignore"):
        if isinstance(data, FailureTimes):
            # A failure that ends the record is not at a random time, so only earlier ones count.
            if data.end_time > ends.max(initial=0):
                ends = np.append(ends, data.end_time)
            n = np.arange(len(ends), dtype=float)
            total = np.append(0, np.cumsum(data.times))[: len(ends)]
            variance = ends**2 / 12
        else:
            # Each failure is placed at its interval's middle. Intervals may differ in length.
            widths = np.diff(ends, prepend=0)
            n = data.cumulative
            total = np.cumsum(data.counts * (ends - widths / 2))
            variance = (ends**2 - np.cumsum(widths**3) / ends) / 12
            variance[0] = np.nan
        factors = (total / n - ends / 2) / np.sqrt(variance / n)
    return pd.Series(factors, pd.Index(ends, name="time"), name="Laplace factor").dropna()


def running_average(data: FailureData) -> pd.Series:
    """The mean time between failures so far. It rises while reliability grows.

    At a time t, by which n failures have been seen, it is t/n.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The record of failures.

    Returns
    -------
    pandas.Series
        The mean, in the data's unit of time, at each failure or interval end from the first failure
        on. It is indexed by time.

    Examples
    --------
    Made-up failures at 10, 30 and 90 hours. The mean gap grows from 10 hours to 30.

    >>> import srgm_lib as srgm
    >>> srgm.running_average(srgm.FailureTimes([10, 30, 90])).tolist()
    [10.0, 15.0, 30.0]
    """
    require_data(data)
    seen = data.cumulative > 0
    times = pd.Index(data.times[seen], name="time")
    return pd.Series(times / data.cumulative[seen], times, name="mean time between failures")
