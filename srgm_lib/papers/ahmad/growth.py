"""The growth model m(t) = a(1 - e^(-rW(t))), its measures, and its Fisher information."""

from __future__ import annotations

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
from .effort import BURR, SOURCE, fit_effort, from_zero

# Equation 5, with the effort W in the place of time.
GROWTH = replace(
    get_model("goel-okumoto"),
    name="exponential growth",
    parameters={"a": "size", "r": "rate"},
    formula="a·(1 − exp(−r·t))",
    meanings={
        "a": "the number of faults at the start of testing",
        "r": "the rate at which each hidden fault is found, per unit of time",
    },
    source=SOURCE,
)


class Curves(NamedTuple):
    """An effort curve W(t), and the growth curve m(t) that it drives.

    Attributes
    ----------
    effort : Curve
        `effort.mean(t)` is the effort spent by time t.
    growth : Curve
        `growth.mean(t)` is the number of failures expected by time t.
    """

    effort: Curve
    growth: Curve


def growth_model(effort: Curve) -> Model:
    """The model in which failures follow the effort spent, and not the calendar.

    Suppose that each CPU hour finds about 2% of the faults that are still hidden. After W hours,
    a share e^(-0.02 W) is left. In general, with a faults at the start and a rate r per unit of
    effort, the failures expected by time t are the paper's equation 5,

        m(t) = a(1 - e^(-rW(t))).

    This is the Goel-Okumoto model, with W(t) in the place of t.

    Parameters
    ----------
    effort : Curve
        The cumulative effort W(t), such as the result of `fit_effort` or `observed_effort`. It is
        held fixed. If it does not start at zero, as the logistic curve does not, W(0) is taken off.

    Returns
    -------
    Model
        A model with the parameters a and r, for `srgm.fit`.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.papers import ahmad
    >>> data = srgm.load_dataset("ohba")
    >>> model = ahmad.growth_model(ahmad.observed_effort(data))
    >>> fit = srgm.fit(model, data)
    >>> print(f"a = {fit.params['a']:.0f}, r = {fit.params['r']:.3f}")
    a = 455, r = 0.027

    So the program began with about 455 faults, and a CPU hour finds about 2.7% of those left.

    References
    ----------
    Ahmad, Khan, Quadri and Kumar (2009), equation 5. Chapter 6 has the full reference.
    """
    return GROWTH.on_effort(from_zero(effort))


def burr_curves(alpha: float, beta: float, theta: float, a: float, r: float) -> Curves:
    """The Burr type X effort curve and its growth curve, at values that you choose.

        W(t) = α(1 - e^(-βt²))^θ     (equation 1)
        m(t) = a(1 - e^(-rW(t)))     (equation 6, once that W is put in)

    The effort never passes α. So a·e^(-rα) faults are never found, however long we wait.

    Parameters
    ----------
    alpha : float
        All the effort that will ever be spent, such as CPU hours.
    beta : float
        How quickly it is spent, per unit of time squared.
    theta : float
        The shape, which has no unit. The larger it is, the slower the start.
    a : float
        The number of faults at the start of testing.
    r : float
        The rate at which each hidden fault is found, per unit of effort.

    Returns
    -------
    Curves
        The pair `(effort, growth)`.

    Examples
    --------
    A made-up plan has 60 CPU hours for a program with 200 faults:

    >>> from srgm_lib.papers import ahmad
    >>> effort, growth = ahmad.burr_curves(alpha=60, beta=0.01, theta=2, a=200, r=0.04)
    >>> print(f"{effort.mean(10):.0f} {growth.mean(10):.0f} {growth.total:.0f}")
    24 123 182

    By week 10 it has spent 24 hours and found 123 faults. The whole budget finds 182 of the 200.

    References
    ----------
    Ahmad, Khan, Quadri and Kumar (2009), equations 1 and 6. Chapter 6 has the full reference.
    """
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
