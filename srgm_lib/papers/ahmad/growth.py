"""The growth model m(t) = a(1 - e^(-rW(t))), its measures, and its Fisher information."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ..._common.arguments import probability
from ...data import FailureData
from ...fitting import Fit, fit
from ...models import Curve, Model, get_model
from .effort import BURR, fit_effort, from_zero

# Equation 5, with the effort W in the place of time.
GROWTH = replace(
    get_model("goel-okumoto"), name="exponential growth", parameters={"a": "size", "r": "rate"}
)


class Curves(NamedTuple):
    """An effort curve W(t), and the growth curve m(t) that it drives."""

    effort: Curve
    growth: Curve


def growth_model(effort: Curve) -> Model:
    """Equation 5 on any effort curve."""
    return GROWTH.on_effort(from_zero(effort))


def burr_curves(alpha: float, beta: float, theta: float, a: float, r: float) -> Curves:
    """Equations 1 and 6 at these values."""
    effort = BURR.at(alpha=alpha, beta=beta, theta=theta)
    return Curves(effort, growth_model(effort).at(a=a, r=r))


def fit_growth(
    data: FailureData,
    method: str = "mle",
    curve: str = BURR.name,
    weights: ArrayLike | None = None,
) -> Fit:
    """The paper's two stages: the effort curve, and then a and r with that curve held fixed."""
    return fit(growth_model(fit_effort(data, curve, weights)), data, method)


def remaining_faults(growth: Curve, t: ArrayLike) -> Any:
    """Equation 10: the faults that further testing will find. It is also their variance."""
    return growth.mean(np.inf) - growth.mean(t)


def undetectable_faults(growth: Curve) -> float:
    """a - m(∞): the faults still there when all the effort has been spent."""
    budget = _spent(growth, np.inf)
    return float(growth.params["a"] * np.exp(-growth.params["r"] * budget))


def mtbf(growth: Curve, t: ArrayLike) -> Any:
    """Equation 12: the instantaneous mean time between failures, 1/λ(t)."""
    with np.errstate(divide="ignore", over="ignore"):
        return 1 / growth.intensity(t)


def fisher_information(growth: Curve, times: ArrayLike) -> pd.DataFrame:
    """Equation A10, for counts in the intervals that end at `times`."""
    spent = _spent(growth, np.append(0, times))
    a, r = growth.params["a"], growth.params["r"]
    f, g = -np.expm1(-r * spent), spent * np.exp(-r * spent)
    used = np.diff(f) > 0  # an interval without effort carries no information
    corner = a * np.sum(np.diff(g)[used] ** 2 / np.diff(f)[used])
    return pd.DataFrame([[f[-1] / a, g[-1]], [g[-1], corner]], ["a", "r"], ["a", "r"])


def parameter_table(fitted: Fit, level: float = 0.95) -> pd.DataFrame:
    """Table II, V or VIII.

    A likelihood fit uses equations A10 to A13. A least-squares fit uses the standard errors of
    regression, with Student's t.
    """
    if fitted.status != "ok":
        raise ValueError(f"A fit that is {fitted.status} has no standard errors. {fitted.message}")
    estimate = pd.Series(fitted.params)
    if fitted.method == "mle":
        error = np.sqrt(np.diag(np.linalg.inv(fisher_information(fitted, fitted.data.times))))
        margin = ndtri((1 + probability(level, "level")) / 2) * error
    else:
        error = np.sqrt(np.diag(fitted.covariance))
        margin = fitted.intervals(level)["upper"] - estimate
    limits = {"lower": estimate - margin, "upper": estimate + margin}
    return pd.DataFrame({"estimate": estimate, "standard error": error, **limits})


def _spent(growth: Curve, t: ArrayLike) -> Any:
    if growth.model.clock is None or list(growth.params) != ["a", "r"]:
        raise ValueError("This needs equation 5 on an effort curve. Make one with fit_growth.")
    return growth.model.clock(t)
