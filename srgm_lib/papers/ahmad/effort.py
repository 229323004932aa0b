"""Testing-effort curves W(t), their weighted least-squares fit, and the criteria of section 4.1."""

from __future__ import annotations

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

SOURCE = (
    'N. Ahmad, M. G. M. Khan, S. M. K. Quadri and M. Kumar, "Modelling and analysis of '
    'software reliability with Burr type X testing-effort and release-time determination", '
    "Journal of Modelling in Management 4(1), 28–54, 2009"
)
_BUDGET = "all the effort that will ever be spent, in the unit of effort"
_PACE = "how quickly the effort is spent, per unit of time"
_SQUARED_PACE = "how quickly the effort is spent, per unit of time squared"
_DELAY = "the shape: the larger it is, the slower the start (no unit)"


def _burr_rate(t: Array, alpha: float, beta: float, theta: float) -> Array:
    """Equation 2, in logarithms, so that it is not 0 × ∞ at t = 0. exprel(x) is (e^x - 1)/x."""
    x = beta * t**2
    power = xlogy(2 * theta - 1, t) + theta * log(beta) + (theta - 1) * log(exprel(-x))
    return 2 * alpha * theta * exp(power - x)


BURR = Model(
    "Burr type X",
    {"alpha": "size", "beta": "rate-squared", "theta": "shape"},
    formula="alpha·(1 − exp(−beta·t^2))^theta",
    meanings={
        "alpha": _BUDGET,
        "beta": _SQUARED_PACE,
        "theta": _DELAY,
    },
    source=SOURCE,
    mean=lambda t, alpha, beta, theta: alpha * (-expm1(-beta * t**2)) ** theta,
    intensity=_burr_rate,
)
_OTHERS = [
    replace(
        get_model("goel-okumoto"),
        name="exponential",
        parameters={"alpha": "size", "beta": "rate"},
        formula="alpha·(1 − exp(−beta·t))",
        meanings={
            "alpha": _BUDGET,
            "beta": _PACE,
        },
        source=SOURCE,
    ),
    Model(
        "Rayleigh",
        {"alpha": "size", "beta": "rate-squared"},
        formula="alpha·(1 − exp(−beta·t^2))",
        meanings={
            "alpha": _BUDGET,
            "beta": _SQUARED_PACE,
        },
        source=SOURCE,
        mean=lambda t, alpha, beta: alpha * -expm1(-beta * t**2),
        intensity=lambda t, alpha, beta: 2 * alpha * beta * t * exp(-beta * t**2),
    ),
    Model(
        "Weibull",
        {"alpha": "size", "beta": "rate", "theta": "shape"},
        formula="alpha·(1 − exp(−(beta·t)^theta))",
        meanings={
            "alpha": _BUDGET,
            "beta": _PACE,
            "theta": _DELAY,
        },
        source=SOURCE,
        mean=lambda t, alpha, beta, theta: alpha * -expm1(-((beta * t) ** theta)),
        intensity=lambda t, alpha, beta, theta: (
            alpha * beta * theta * exp(xlogy(theta - 1, beta * t) - (beta * t) ** theta)
        ),
    ),
    Model(
        "logistic",
        {"alpha": "size", "beta": "rate", "A": "positive"},
        formula="alpha / (1 + A·exp(−beta·t))",
        meanings={
            "alpha": _BUDGET,
            "beta": _PACE,
            "A": "the lag: a share 1/(1 + A) of the effort is already spent at the start (no unit)",
        },
        source=SOURCE,
        mean=lambda t, alpha, beta, lag: alpha * expit(beta * t - log(lag)),
        intensity=lambda t, alpha, beta, lag: (
            alpha * beta * expit(beta * t - log(lag)) * expit(log(lag) - beta * t)
        ),
    ),
    Model(
        "generalized exponential",
        {"alpha": "size", "beta": "rate", "theta": "shape"},
        formula="alpha·(1 − exp(−beta·t))^theta",
        meanings={
            "alpha": _BUDGET,
            "beta": _PACE,
            "theta": _DELAY,
        },
        source=SOURCE,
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
    """Fit a curve W(t) to the testing effort that a record has spent.

    Ohba's team had used 2.45 CPU hours after one week, and 47.65 after nineteen. We want a smooth
    curve through those points. If W_k is the effort spent by time t_k, we choose the parameters
    that minimise the paper's equation 13,

        Σ l_k (W_k - W(t_k))².

    The failures play no part yet. They come in with `growth_model`.

    Parameters
    ----------
    data : FailureCounts
        A record with cumulative effort, and at least four intervals.
    curve : str, default "Burr type X"
        A name in `EFFORT_CURVES`. The others are "exponential", "Rayleigh", "Weibull", "logistic"
        and "generalized exponential".
    weights : array_like, optional
        The weight l_k of each interval's point. They are equal unless given.

    Returns
    -------
    Estimate
        The fitted curve. `mean(t)` is W(t), in the record's unit of effort, and `intensity(t)` is
        the effort per unit of time. Look at its `status` before you use its `params`.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.papers import ahmad
    >>> effort = ahmad.fit_effort(srgm.load_dataset("musa-t1-weekly"))
    >>> print(effort.status, round(effort.params["alpha"], 1))
    ok 33.8

    So the curve expects this project to spend about 34 CPU hours in all.

    References
    ----------
    Ahmad, Khan, Quadri and Kumar (2009), equations 1 and 13. Chapter 6 has the full reference.
    """
    if curve not in EFFORT_CURVES:
        raise ValueError(unknown("effort curve", curve, EFFORT_CURVES))
    return fit_curve(EFFORT_CURVES[curve], *effort_record(data), weights)


def observed_effort(data: FailureData) -> Curve:
    """The recorded effort itself, joined by straight lines.

    Use it to drive a growth model with no effort curve in between. It stops where the record
    does: after that, no more effort is spent, so it cannot forecast.

    Parameters
    ----------
    data : FailureCounts
        A record with cumulative effort, and at least four intervals.

    Returns
    -------
    Curve
        `mean(t)` is the effort spent by time t, from 0 at time 0. `intensity(t)` is the effort per
        unit of time in the interval that holds t.

    Examples
    --------
    Ohba's record has 4.90 CPU hours after week 2, and 6.86 after week 3. Halfway between:

    >>> import srgm_lib as srgm
    >>> from srgm_lib.papers import ahmad
    >>> effort = ahmad.observed_effort(srgm.load_dataset("ohba"))
    >>> print(f"{effort.mean(2.5):.2f}")
    5.88

    The record ends in week 19, and the effort stays where it was then:

    >>> print(f"{effort.mean(19):.2f} {effort.mean(30):.2f}")
    47.65 47.65
    """
    ends, totals = effort_record(data)
    t, spent = np.append(0, ends), np.append(0, totals)
    slopes = np.append(np.diff(spent) / np.diff(t), 0)
    return Model(
        "observed effort",
        {"scale": "size"},
        meanings={"scale": "a factor on the recorded effort, which is 1 for the record itself"},
        mean=lambda time, scale: scale * np.interp(time, t, spent),
        intensity=lambda time, scale: scale * slopes[np.searchsorted(t[1:], time)],
    ).at(scale=1)


def from_zero(effort: Curve) -> Curve:
    """W(t) - W(0). Of the six curves, this changes only the logistic."""
    mean, start = effort.model.mean, effort.mean(0)
    shifted = replace(effort.model, mean=lambda t, *p: mean(t, *p) - start, formula="")
    return Curve(shifted, effort.params)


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
    """The paper's t_max: roughly when Burr type X effort is being spent fastest.

        t_max = √((2θ - 1) / (β(θ + 1)))

    It is exact at θ = 1, and poor for large θ. `peak_time` finds the true peak. For θ ≤ 1/2 the
    rate only falls, and both give 0.

    Parameters
    ----------
    beta : float
        The curve's β, per unit of time squared.
    theta : float
        The curve's shape θ, which has no unit.

    Returns
    -------
    float
        The time, in the unit of β's time.

    Examples
    --------
    For a made-up plan with θ = 4, the formula puts the busiest moment about a week too early:

    >>> from srgm_lib.papers import ahmad
    >>> print(f"{ahmad.approximate_peak_time(0.01, 4):.1f} {ahmad.peak_time(0.01, 4):.1f}")
    11.8 12.9

    References
    ----------
    Ahmad, Khan, Quadri and Kumar (2009), section 2.1. Chapter 6 has the full reference.
    """
    beta, theta = positive(beta, "beta"), positive(theta, "theta")
    return float(np.sqrt(max(2 * theta - 1, 0) / (beta * (theta + 1))))


def log_form_squares(data: FailureData, beta: float) -> float:
    """The least value of equation A1 at this β. Its A2 and A3 are a straight-line fit."""
    t, spent = effort_record(data)
    if not spent.all():
        raise DataError("The logarithmic form needs effort above zero from the first interval on.")
    x, y = log(-expm1(-positive(beta, "beta") * t**2)), log(spent)
    return float(np.sum((y - np.polyval(np.polyfit(x, y, 1), x)) ** 2))
