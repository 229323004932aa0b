"""Is reliability growing at all? Tests to run before any model is fitted."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtr

from .._common.arguments import DataError
from ..data import FailureData, FailureTimes, require_data


class LaplaceTest(NamedTuple):
    """`statistic` is close to standard normal when the failure rate is constant."""

    statistic: float
    p_value: float  # two-sided

    @property
    def trend(self) -> str:
        """ "growth", "decay" or "none", at the 5% level."""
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
    """Do the failures crowd into the early part of testing more than chance would have them?"""
    factors = laplace_factors(data)
    if factors.empty:
        raise DataError("A trend test needs two failures, or two intervals and one failure.")
    statistic = float(factors.iloc[-1])
    return LaplaceTest(statistic, float(2 * ndtr(-abs(statistic))))


def laplace_factors(data: FailureData) -> pd.Series:
    """The Laplace factor as it stood at each failure, or at each interval's end."""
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
    """The mean time between failures so far. It rises while reliability grows."""
    require_data(data)
    seen = data.cumulative > 0
    times = pd.Index(data.times[seen], name="time")
    return pd.Series(times / data.cumulative[seen], times, name="mean time between failures")
