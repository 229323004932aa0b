"""When to stop testing: by intensity, by reliability, by cost, or by cost and reliability."""

from __future__ import annotations

from collections.abc import Callable
from math import inf, isfinite
from textwrap import fill
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize_scalar

from .._common.arguments import positive, probability
from ..fitting import Estimate, Fit
from ..models import Curve
from .phrases import rounded


class Release(NamedTuple):
    """When to stop testing: the result of each `release_by_...` function.

    Attributes
    ----------
    time : float
        The release time, counted from the start of testing and not from the end of the data. It is
        infinite if the target cannot be reached.
    message : str
        The answer as a sentence, with any warning about the fit.
    reached : bool
        Whether `time` is finite.
    """

    time: float
    message: str

    @property
    def reached(self) -> bool:
        """Whether the target can be reached, so that `time` is finite."""
        return isfinite(self.time)

    def __repr__(self) -> str:
        return fill(self.message, 90)


def release_by_intensity(curve: Curve, target: float) -> Release:
    """The time from which the failure intensity stays at or below a target.

    It solves λ(t) = target. An S-shaped curve starts with a low intensity, which rises before it
    falls, so the answer is the last time at which λ(t) crosses the target.

    Parameters
    ----------
    curve : Curve or Fit
        A fit from `fit`, or a model with values, from `model.at(...)`.
    target : float
        The highest intensity that you will accept, in failures per unit of time.

    Returns
    -------
    Release
        `time` counts from the start of testing, and is infinite if the target is never reached.
        `reached` says whether it is, and `message` gives the answer in words.

    References
    ----------
    J. D. Musa, A. Iannino and K. Okumoto, Software Reliability: Measurement, Prediction,
    Application, McGraw-Hill, 1987.

    Examples
    --------
    A made-up program has 100 faults, and time is in weeks. Its intensity is λ(t) = 10 exp(-0.1t),
    which falls to 1 failure a week at t = 10 ln 10, or 23 weeks.

    >>> import srgm_lib as srgm
    >>> curve = srgm.get_model("goel-okumoto").at(a=100, b=0.1)
    >>> srgm.release_by_intensity(curve, target=1)
    An intensity of 1 or less holds from t = 23.03.
    """
    target = positive(target, "target")
    time = _last_crossing(curve, lambda t: curve.current_intensity(t) - target)
    return _release(curve, time, f"An intensity of {target:g} or less")


def release_by_reliability(curve: Curve, target: float, mission: float) -> Release:
    """The time from which a mission is likely enough to pass without a failure.

    A mission of length x, begun at time t, expects m(t + x) - m(t) failures. For an NHPP, the
    chance that it has none is the reliability

        R(x | t) = exp(-[m(t + x) - m(t)]).

    This solves R(mission | t) = target. R may start high, dip and recover, so the answer is the
    last time at which it crosses the target.

    Parameters
    ----------
    curve : Curve or Fit
        A fit from `fit`, or a model with values, from `model.at(...)`.
    target : float
        The least chance of no failure that you will accept, between 0 and 1.
    mission : float
        The length of the run that must pass without a failure, in the unit of the test time.

    Returns
    -------
    Release
        `time` counts from the start of testing, and is infinite if the target is never reached.
        `reached` says whether it is, and `message` gives the answer in words.

    References
    ----------
    K. Okumoto and A. L. Goel, "Optimum release time for software system based on reliability and
    cost criteria", Journal of Systems and Software 1, 315–318, 1980.

    Examples
    --------
    A made-up program has 100 faults, and time is in weeks. It needs 45 weeks of testing to have a
    90% chance of a week without a failure.

    >>> import srgm_lib as srgm
    >>> curve = srgm.get_model("goel-okumoto").at(a=100, b=0.1)
    >>> release = srgm.release_by_reliability(curve, target=0.9, mission=1)
    >>> round(release.time, 1)
    45.0
    """
    target, mission = probability(target, "target"), positive(mission, "mission")
    time = _last_crossing(curve, lambda t: target - curve.reliability(mission, t))
    return _release(curve, time, f"A reliability of {target:g} over a mission of {mission:g}")


def release_cost(
    curve: Curve, t: ArrayLike, c1: float, c2: float, c3: float, life_cycle: float
) -> Any:
    """The expected cost of the software's whole life, if it is released at time t.

    There are three bills: for the faults found in test, for those left to be found in the field,
    and for the testing itself.

        C(t) = c1·m(t) + c2·[m(life_cycle) - m(t)] + c3·W(t)

    W(t) is the testing effort spent by time t. For a model with no effort curve, it is t itself.

    Parameters
    ----------
    curve : Curve or Fit
        A fit from `fit`, or a model with values, from `model.at(...)`.
    t : float or array_like
        The release time, counted from the start of testing.
    c1 : float
        The cost of fixing one fault that is found in test.
    c2 : float
        The cost of fixing one fault that is found in the field, after release. It is usually far
        above c1.
    c3 : float
        The cost of one unit of testing effort, or of one unit of time for a model that has no
        effort curve. Give all three costs in the same currency.
    life_cycle : float
        The time at which the software is retired, counted from the start of testing. A fault that
        has not appeared by then costs nothing.

    Returns
    -------
    float or numpy.ndarray
        C(t), in the currency of c1, c2 and c3.

    References
    ----------
    K. Okumoto and A. L. Goel, "Optimum release time for software system based on reliability and
    cost criteria", Journal of Systems and Software 1, 315–318, 1980.

    N. Ahmad, M. G. M. Khan, S. M. K. Quadri and M. Kumar, "Modelling and analysis of software
    reliability with Burr type X testing-effort and release-time determination", Journal of
    Modelling in Management 4(1), 28–54, 2009.

    Examples
    --------
    A made-up program has 100 faults, and time is in weeks. Released at once, all 100 are found in
    the field, at 5 each. Ten weeks of testing cost 20, but find 63 of them at only 1 each.

    >>> import srgm_lib as srgm
    >>> curve = srgm.get_model("goel-okumoto").at(a=100, b=0.1)
    >>> srgm.release_cost(curve, [0, 10], c1=1, c2=5, c3=2, life_cycle=200).round().tolist()
    [500.0, 267.0]
    """
    _require_curve(curve)
    for name, cost in {"c1": c1, "c2": c2, "c3": c3}.items():
        positive(cost, name, or_zero=True)
    found = curve.mean(t)
    effort = curve.model.clock(t) if curve.model.clock else np.asarray(t)
    in_field = np.maximum(curve.mean(positive(life_cycle, "life_cycle")) - found, 0)
    return c1 * found + c2 * in_field + c3 * effort


def release_by_cost(
    curve: Curve,
    c1: float,
    c2: float,
    c3: float,
    life_cycle: float,
    *,
    target: float | None = None,
    mission: float | None = None,
) -> Release:
    """The release time at which the expected cost is lowest.

    Suppose that a fault costs 1 to fix in test (c1) and 5 in the field (c2), and that a week of
    testing costs 2 (c3). Each fault found in test saves 4. So testing pays for as long as it finds
    more than half a fault a week. In general, we minimise the cost of `release_cost`,

        C(t) = c1·m(t) + c2·[m(life_cycle) - m(t)] + c3·W(t),

    where W(t) is the effort spent by time t, or t itself for a model with no effort curve. In that
    simpler case, a minimum inside the life cycle has λ(t) = c3/(c2 - c1).

    The cheapest time may leave the software too unreliable. Give `target` and `mission` to get the
    cheapest of the times from which that reliability holds.

    Parameters
    ----------
    curve : Curve or Fit
        A fit from `fit`, or a model with values, from `model.at(...)`.
    c1 : float
        The cost of fixing one fault that is found in test.
    c2 : float
        The cost of fixing one fault that is found in the field, after release. It is usually far
        above c1.
    c3 : float
        The cost of one unit of testing effort, or of one unit of time for a model that has no
        effort curve. Give all three costs in the same currency.
    life_cycle : float
        The time at which the software is retired, counted from the start of testing. A fault that
        has not appeared by then costs nothing.
    target : float, optional
        The least reliability that you will accept, between 0 and 1. It needs a `mission`.
    mission : float, optional
        The length of the run that must pass without a failure, in the curve's unit of time.

    Returns
    -------
    Release
        `time` counts from the start of testing. It is 0 if testing does not pay, and infinite if
        the target cannot be reached within the life cycle. `message` gives the cost.

    References
    ----------
    K. Okumoto and A. L. Goel, "Optimum release time for software system based on reliability and
    cost criteria", Journal of Systems and Software 1, 315–318, 1980.

    S. Yamada and S. Osaki, "Cost-reliability optimal release policies for software systems", IEEE
    Transactions on Reliability R-34(5), 422–424, 1985.

    Examples
    --------
    A made-up program has 100 faults, and time is in weeks. At the costs above, we stop when
    λ(t) = 10 exp(-0.1t) has fallen to 0.5, after 30 weeks.

    >>> import srgm_lib as srgm
    >>> curve = srgm.get_model("goel-okumoto").at(a=100, b=0.1)
    >>> srgm.release_by_cost(curve, c1=1, c2=5, c3=2, life_cycle=200)
    The lowest cost, 179.915, comes at t = 29.96.

    Asking also for a 90% chance of a week without a failure adds 15 weeks.

    >>> safe = srgm.release_by_cost(curve, 1, 5, 2, 200, target=0.9, mission=1)
    >>> round(safe.time)
    45
    """
    if (target is None) != (mission is None):
        raise ValueError("A reliability target needs both `target` and `mission`.")

    def cost(t: Any) -> Any:
        return release_cost(curve, t, c1, c2, c3, life_cycle)

    cost(0)  # checks the arguments
    earliest = 0.0
    if target is not None and mission is not None:
        safe = release_by_reliability(curve, target, mission)
        if not safe.reached:
            return safe
        if safe.time > life_cycle:
            late = f"The target cannot be reached within the life cycle of {life_cycle:g}."
            return Release(inf, f"{late} {safe.message}")
        earliest = safe.time
    # The cost can have two dips, so survey it before refining.
    grid = earliest + (life_cycle - earliest) * np.append(0, np.geomspace(1e-9, 1, 4000))
    costs = cost(grid)
    # Once the curves level off, only rounding separates the costs. Prefer an end that ties.
    tied = np.isclose(costs, costs.min(), rtol=1e-12, atol=0)
    best = int(costs.argmin())
    if tied[0] or best == 0:
        time = float(grid[0])
        reason = " The reliability target sets the date." if earliest else " Testing does not pay."
    elif tied[-1] or best == len(grid) - 1:
        time = float(grid[-1])
        reason = " Testing pays to the end of the life cycle."
    else:
        bounds = (grid[best - 1], grid[best + 1])
        time = float(minimize_scalar(cost, bounds=bounds, options={"xatol": 1e-10 * grid[best]}).x)
        reason = ""
    words = f"The lowest cost, {cost(time):,.6g}, comes at {_when(curve, time)}.{reason}"
    return Release(time, words + _caution(curve))


def horizon(curve: Curve) -> float:
    """How far ahead to look. A fit with no finite estimate is not followed far."""
    if not isinstance(curve, Fit):
        return 1e15
    return curve.data.end_time * (100 if curve.status == "unbounded" else 1e6)


def _last_crossing(curve: Curve, shortfall: Callable[[Any], Any]) -> float:
    """The time after which `shortfall` is never again above zero."""
    _require_curve(curve)
    grid = np.append(0, horizon(curve) * np.geomspace(1e-24, 1, 4800))
    values = shortfall(grid)
    if values[-1] > 0:
        return inf
    missed = np.flatnonzero(values > 0)
    bracket = grid[missed[-1] : missed[-1] + 2] if len(missed) else None
    # A brief miss can hide between two points of the grid, so look closely at each later peak.
    middle, before, after = values[1:-1], values[:-2], values[2:]
    drop = middle - np.minimum(before, after)
    is_peak = (middle > before) & (middle >= after)
    near_zero = middle + drop > 0
    for i in np.flatnonzero(is_peak & near_zero):
        if bracket is None or grid[i] > bracket[0]:
            bounds, options = (grid[i], grid[i + 2]), {"xatol": 1e-10 * grid[i + 2]}
            peak = minimize_scalar(lambda t: -shortfall(t), bounds=bounds, options=options)
            if peak.fun < 0:
                bracket = np.array([peak.x, grid[i + 2]])
    if bracket is None:
        return 0.0
    missed_at, met_at = bracket
    return float(brentq(shortfall, missed_at, met_at, xtol=1e-12 * met_at))


def _require_curve(curve: Curve) -> None:
    if not isinstance(curve, Curve):
        raise ValueError(
            "Pass a fit from srgm.fit, or a model with values: model.at(a=..., b=...)."
        )
    if isinstance(curve, Estimate) and curve.status == "failed":
        raise ValueError(f"A failed fit cannot set a release date. {curve.message}")


def _release(curve: Curve, time: float, goal: str) -> Release:
    if isfinite(time):
        return Release(time, f"{goal} holds from {_when(curve, time)}.{_caution(curve)}")
    far = rounded(horizon(curve))
    words = f"{goal} cannot be reached: the curve still misses it at t = {far}."
    return Release(inf, words + _caution(curve))


def _when(curve: Curve, time: float) -> str:
    if not isinstance(curve, Fit):
        return f"t = {rounded(time)}"
    more, unit = time - curve.data.end_time, curve.data.unit
    ahead = f"after {rounded(more)} more" if more > 0 else "which has already passed"
    return f"t = {rounded(time)} {unit}, {ahead}"


def _caution(curve: Curve) -> str:
    if isinstance(curve, Fit) and curve.claims_perfection:
        return " Beware: this fit claims that no fault is left."
    if isinstance(curve, Estimate) and curve.status == "unbounded":
        return " Beware: this fit has no finite estimate."
    return ""
