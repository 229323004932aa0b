"""When to stop testing: by intensity, by reliability, by cost, or by cost and reliability."""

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
    """A time, counted from the start of testing. It is infinite if the target cannot be reached."""

    time: float
    message: str

    @property
    def reached(self) -> bool:
        return isfinite(self.time)

    def __repr__(self) -> str:
        return fill(self.message, 90)


def release_by_intensity(curve: Curve, target: float) -> Release:
    """The time from which the failure intensity stays at or below `target`."""
    target = positive(target, "target")
    time = _last_crossing(curve, lambda t: curve.current_intensity(t) - target)
    return _release(curve, time, f"An intensity of {target:g} or less")


def release_by_reliability(curve: Curve, target: float, mission: float) -> Release:
    """The time from which R(mission | t) stays at or above `target`.

    R may start high, dip and recover, so this is the last time it crosses the target.
    """
    target, mission = probability(target, "target"), positive(mission, "mission")
    time = _last_crossing(curve, lambda t: target - curve.reliability(mission, t))
    return _release(curve, time, f"A reliability of {target:g} over a mission of {mission:g}")


def release_cost(
    curve: Curve, t: ArrayLike, c1: float, c2: float, c3: float, life_cycle: float
) -> Any:
    """C(t) = c1·m(t) + c2·[m(life_cycle) - m(t)] + c3·W(t).

    c1 and c2 are the costs of a fault found in test and in the field. c3 is the cost of a unit
    of effort W(t), or of time for a model that has no effort curve.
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
    """The cheapest time in the life cycle; with `target` and `mission`, the cheapest safe one."""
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
