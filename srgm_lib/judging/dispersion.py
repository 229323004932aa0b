"""Do the counts scatter about the fitted curve as little as a Poisson process allows?"""

from math import nan
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc

from .._common.arguments import Array, positive
from ..covariates import CovariateFit
from ..data import FailureTimes
from ..fitting import Fit
from ..fitting.simulation import time_of


class Dispersion(NamedTuple):
    """Pearson's χ². With no degree of freedom left, there is no p-value, and the factor is 1."""

    statistic: float
    df: int
    p_value: float

    @property
    def factor(self) -> float:
        """φ = χ²/df, but at least 1: the variance of a count, over its mean."""
        return max(self.statistic / self.df, 1.0) if self.df else 1.0

    @property
    def poor_fit(self) -> bool:
        """Whether the scatter is too wide for chance, at the 1% level."""
        return self.p_value < 0.01

    def __repr__(self) -> str:
        if not self.df:
            return "There are too few failures or intervals to check the dispersion."
        p = "< 0.001" if self.p_value < 0.001 else f"= {self.p_value:.3f}"
        text = (
            f"Pearson's χ² = {self.statistic:.1f} on {self.df} degrees of freedom (p {p}), "
            f"so φ = {self.factor:.2f}"
        )
        if self.poor_fit:
            text += "\nThe counts scatter more than the model allows. Widen its intervals by √φ."
        return text


def dispersion_test(fitted: Fit | CovariateFit, least: float = 5) -> Dispersion:
    """Compare the failures in each interval with the number that the fit expects there.

    Neighbouring intervals are merged until each expects at least `least` failures. Failure times
    are first counted in up to 2 n^0.4 intervals that expect equal numbers. A wrong curve raises
    the statistic just as failures in bursts do. Pass the result's `factor` as `dispersion=` to
    `Fit.intervals`, `Forecast`, `bootstrap` or `ks_test`.
    """
    if not isinstance(fitted, Fit | CovariateFit) or fitted.status == "failed":
        raise ValueError("This check needs a fit, from fit or fit_covariates, that has not failed.")
    least, data = positive(least, "least"), fitted.data
    if isinstance(fitted, Fit) and isinstance(data, FailureTimes):
        ends = _even_ends(fitted, least)
    else:
        ends = _merged(data.times, fitted.mean(data.times), least)
        if len(ends) <= len(fitted.params):  # a bad fit may expect almost all in a few intervals
            ends = _merged(data.times, data.cumulative, least)
    observed = np.diff(data.count_by(ends), prepend=0)
    expected = np.diff(fitted.mean(ends), prepend=0)
    statistic = float(np.sum((observed - expected) ** 2 / np.maximum(expected, 1e-12)))
    df = max(len(ends) - len(fitted.params), 0)
    return Dispersion(statistic, df, float(chdtrc(df, statistic)) if df else nan)


def _even_ends(fitted: Fit, least: float) -> Array:
    """The ends of intervals that each expect the same number of failures, `least` or more."""
    end = fitted.data.end_time
    total = fitted.mean(end)
    most = min(total / least + 1e-6, 2 * fitted.data.n_failures**0.4)
    intervals = max(int(most), 1)
    levels = total * np.arange(1, intervals) / intervals
    return np.append(time_of(fitted, levels, end), end)


def _merged(times: Array, totals: Array, least: float) -> Array:
    """The ends of intervals over each of which the running total gains `least` or more."""
    ends, reached = [], 0.0
    for time, total in zip(times, totals, strict=True):
        if total - reached >= least and totals[-1] - total >= least:
            ends.append(time)
            reached = total
    return np.array([*ends, times[-1]])
