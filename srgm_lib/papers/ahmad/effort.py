"""Testing-effort curves W(t), their weighted least-squares fit, and the criteria of section 4.1."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy import exp, expm1, log
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize import brentq
from scipy.special import expit, exprel, xlogy

from ..._common.arguments import Array, DataError, positive, unknown
from ...data import FailureCounts, FailureData
from ...fitting import Estimate, fit_curve
from ...judging.criteria import error_measures
from ...models import Curve, Model, get_model


def _burr_rate(t: Array, alpha: float, beta: float, theta: float) -> Array:
    """Equation 2, in logarithms, so that it is not 0 × ∞ at t = 0. exprel(x) is (e^x - 1)/x."""
    x = beta * t**2
    power = xlogy(2 * theta - 1, t) + theta * log(beta) + (theta - 1) * log(exprel(-x))
    return 2 * alpha * theta * exp(power - x)


BURR = Model(
    "Burr type X",
    {"alpha": "size", "beta": "rate-squared", "theta": "shape"},
    mean=lambda t, alpha, beta, theta: alpha * (-expm1(-beta * t**2)) ** theta,
    intensity=_burr_rate,
)
_OTHERS = [
    replace(
        get_model("goel-okumoto"), name="exponential", parameters={"alpha": "size", "beta": "rate"}
    ),
    Model(
        "Rayleigh",
        {"alpha": "size", "beta": "rate-squared"},
        mean=lambda t, alpha, beta: alpha * -expm1(-beta * t**2),
        intensity=lambda t, alpha, beta: 2 * alpha * beta * t * exp(-beta * t**2),
    ),
    Model(
        "Weibull",
        {"alpha": "size", "beta": "rate", "theta": "shape"},
        mean=lambda t, alpha, beta, theta: alpha * -expm1(-((beta * t) ** theta)),
        intensity=lambda t, alpha, beta, theta: (
            alpha * beta * theta * exp(xlogy(theta - 1, beta * t) - (beta * t) ** theta)
        ),
    ),
    Model(
        "logistic",
        {"alpha": "size", "beta": "rate", "A": "positive"},
        mean=lambda t, alpha, beta, lag: alpha * expit(beta * t - log(lag)),
        intensity=lambda t, alpha, beta, lag: (
            alpha * beta * expit(beta * t - log(lag)) * expit(log(lag) - beta * t)
        ),
    ),
    Model(
        "generalized exponential",
        {"alpha": "size", "beta": "rate", "theta": "shape"},
        mean=lambda t, alpha, beta, theta: alpha * (-expm1(-beta * t)) ** theta,
        intensity=lambda t, alpha, beta, theta: (
            alpha * beta * theta * exp(-beta * t) * (-expm1(-beta * t)) ** (theta - 1)
        ),
    ),
]
EFFORT_CURVES = {model.name: model for model in [BURR, *_OTHERS]}


def effort_record(data: FailureData) -> tuple[Array, Array]:
    """The interval ends t_k, and the effort W_k spent by each."""
    if not isinstance(data, FailureCounts) or data.effort is None or not data.effort.any():
        raise DataError(
            "This analysis needs failure counts with the effort spent. Use "
            "srgm.FailureCounts(times, counts, effort), or a file with a column of effort."
        )
    if len(data.times) < 4:
        raise DataError("An effort curve has three parameters. Give at least four intervals.")
    return data.times, data.effort


def fit_effort(
    data: FailureData, curve: str = BURR.name, weights: ArrayLike | None = None
) -> Estimate:
    """Minimise equation 13. The weights l_k are equal unless given."""
    if curve not in EFFORT_CURVES:
        raise ValueError(unknown("effort curve", curve, EFFORT_CURVES))
    return fit_curve(EFFORT_CURVES[curve], *effort_record(data), weights)


def observed_effort(data: FailureData) -> Curve:
    """The recorded effort itself, joined by straight lines. It stops where the record does."""
    ends, totals = effort_record(data)
    t, spent = np.append(0, ends), np.append(0, totals)
    slopes = np.append(np.diff(spent) / np.diff(t), 0)
    return Model(
        "observed effort",
        {"scale": "size"},
        mean=lambda time, scale: scale * np.interp(time, t, spent),
        intensity=lambda time, scale: scale * slopes[np.searchsorted(t[1:], time)],
    ).at(scale=1)


def from_zero(effort: Curve) -> Curve:
    """W(t) - W(0). Of the six curves, this changes only the logistic."""
    mean, start = effort.model.mean, effort.mean(0)
    return Curve(replace(effort.model, mean=lambda t, *p: mean(t, *p) - start), effort.params)


def effort_errors(data: FailureData, effort: Curve) -> pd.Series:
    """A row of Table I, IV or VII. PE is observed minus fitted."""
    t, spent = effort_record(data)
    measures = error_measures(spent, effort.mean(t))
    return pd.Series(
        {
            "bias": measures["bias"],
            "variation": measures["variation"],
            "RMS-PE": measures["RMSPE"],
            "last PE": spent[-1] - effort.mean(t[-1]),
        }
    )


def trend_test(data: FailureData, effort: Curve) -> pd.Series:
    """R², and the F ratio against a constant: as section 4.1 defines it, and as is usual."""
    t, spent = effort_record(data)
    total = np.sum((spent - spent.mean()) ** 2)  # the sum of squares about a constant
    left = np.sum((spent - effort.mean(t)) ** 2)  # and about the curve
    extra = len(effort.params) - 1  # the degrees of freedom that the curve uses
    spare = len(t) - len(effort.params)  # and those that it leaves
    with np.errstate(divide="ignore", invalid="ignore"):
        return pd.Series(
            {
                "R²": 1 - left / total,
                "F": (total - left) / extra / (total / spare),
                "usual F": (total - left) / extra / (left / spare),
                "1% point of F": stats.f.isf(0.01, extra, spare),
            }
        )


def peak_time(beta: float, theta: float) -> float:
    """When the Burr type X rate w(t) is highest. For θ ≤ 1/2, that is at the start."""
    beta, theta = positive(beta, "beta"), positive(theta, "theta")
    if theta <= 0.5:
        return 0.0
    x = brentq(lambda x: 1 - 2 * x + 2 * (theta - 1) / exprel(x), 0, 2 + log(1 + theta))
    return float(np.sqrt(x / beta))


def approximate_peak_time(beta: float, theta: float) -> float:
    """The paper's t_max, which is exact at θ = 1."""
    beta, theta = positive(beta, "beta"), positive(theta, "theta")
    return float(np.sqrt(max(2 * theta - 1, 0) / (beta * (theta + 1))))


def log_form_squares(data: FailureData, beta: float) -> float:
    """The least value of equation A1 at this β. Its A2 and A3 are a straight-line fit."""
    t, spent = effort_record(data)
    if not spent.all():
        raise DataError("The logarithmic form needs effort above zero from the first interval on.")
    x, y = log(-expm1(-positive(beta, "beta") * t**2)), log(spent)
    return float(np.sum((y - np.polyval(np.polyfit(x, y, 1), x)) ** 2))
