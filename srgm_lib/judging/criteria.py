"""How well a fitted curve matches the past."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._common.arguments import positive, whole
from ..data import FailureTimes
from ..fitting import Fit
from ..fitting.simulation import Seed, bootstrap


def error_measures(observed: ArrayLike, predicted: ArrayLike) -> pd.Series:
    """R², MSE, bias, variation and RMSPE of the errors observed - predicted."""
    observed, predicted = np.asarray(observed, dtype=float), np.asarray(predicted, dtype=float)
    if observed.ndim != 1 or observed.shape != predicted.shape or not len(observed):
        raise ValueError("observed and predicted must be flat lists of one length, and not empty.")
    errors = observed - predicted
    bias = errors.mean()
    mse = np.mean(errors**2)
    spread = observed.var()
    variation = errors.std(ddof=1) if len(errors) > 1 else np.nan
    return pd.Series(
        {
            "R²": 1 - mse / spread if spread else np.nan,
            "MSE": mse,
            "bias": bias,
            "variation": variation,
            "RMSPE": np.hypot(bias, variation),
        }
    )


def goodness_of_fit(fitted: Fit) -> pd.Series:
    """The error measures on the cumulative count, with AIC and BIC."""
    measures = error_measures(fitted.data.cumulative, fitted.mean(fitted.data.times))
    return pd.concat([measures, pd.Series({"AIC": fitted.aic, "BIC": fitted.bic})])


def accuracy_of_estimation(estimated: float, actual: float) -> float:
    """AE: how far the estimated total of faults is from the total known later, as a fraction."""
    return abs(1 - float(estimated) / positive(actual, "actual"))


class KSTest(NamedTuple):
    statistic: float
    p_value: float

    def __repr__(self) -> str:
        verdict = "rejected" if self.p_value <= 0.05 else "not rejected"
        return (
            f"Kolmogorov-Smirnov distance {self.statistic:.3f} (p = {self.p_value:.3f}): "
            f"the model is {verdict} at the 5% level"
        )


def ks_test(fitted: Fit, resamples: int = 199, *, seed: Seed = 0, dispersion: float = 1) -> KSTest:
    """The Kolmogorov-Smirnov test, with a p-value that allows for the estimated parameters.

    A curve fitted to the data lies closer to them than the true one does, so the usual table
    is too lenient. The distance is compared with those of refits to simulated data instead.
    With a `dispersion` above 1 those data are bursty too, so only the curve's shape is on trial.
    """
    whole(resamples, "resamples", least=19)  # with fewer, p could never be as low as 0.05
    refits = bootstrap(fitted, resamples, seed=seed, dispersion=dispersion)
    others = np.array([_ks_distance(refit) for refit in refits])
    distance = _ks_distance(fitted)
    as_far = int(np.count_nonzero(others >= distance - 1e-9))
    return KSTest(distance, (1 + as_far) / (1 + len(others)))


def _ks_distance(fitted: Fit) -> float:
    """The widest gap between the shares of failures seen and expected by each time."""
    data = fitted.data
    expected = fitted.mean(data.times) / fitted.mean(data.end_time)
    gaps = data.cumulative / data.n_failures - expected
    if isinstance(data, FailureTimes):  # look just before each step, too
        gaps = np.append(gaps, gaps - 1 / data.n_failures)
    return float(np.abs(gaps).max())
