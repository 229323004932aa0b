"""Section 5 in closed form. srgm.release_by_cost finds the same times for any model."""

from __future__ import annotations

from math import inf, log, log1p, sqrt
from typing import NamedTuple

from ..._common.arguments import positive
from ...deciding.release import release_by_reliability
from .effort import BURR
from .growth import Curves

# The settings of sections 5.2 and 5.4.
MISSION = 0.1
TARGET = 0.95
COSTS = {"c1": 1.0, "c2": 50.0, "c3": 100.0, "life_cycle": 100.0}


class Policy(NamedTuple):
    """T0, T1 and T*. The last is infinite if the target is not met within the life cycle."""

    cheapest: float
    safe: float
    best: float


def cheapest_time(curves: Curves, c1: float, c2: float, c3: float, life_cycle: float) -> float:
    """T0, which minimises equation 19 between 0 and the end of the life cycle."""
    if curves.effort.model is not BURR:
        raise ValueError("The closed form needs Burr type X effort. Use srgm.release_by_cost.")
    saving = positive(c2, "c2", or_zero=True) - positive(c1, "c1", or_zero=True)
    c3, life_cycle = positive(c3, "c3"), positive(life_cycle, "life_cycle")
    alpha, beta, theta = curves.effort.params.values()
    a, r = curves.growth.params.values()
    if a * r * saving <= c3:  # even the first unit of effort does not pay
        return 0.0
    worthwhile = log(a * r * saving / c3) / r  # equation 21, solved for W
    if worthwhile >= curves.effort.mean(life_cycle):  # even the last unit pays
        return life_cycle
    return sqrt(-log1p(-((worthwhile / alpha) ** (1 / theta))) / beta)


def optimal_release(
    curves: Curves,
    c1: float,
    c2: float,
    c3: float,
    life_cycle: float,
    target: float = TARGET,
    mission: float = MISSION,
) -> Policy:
    """Theorem 1, with T1 as the last time at which reliability crosses the target."""
    cheapest = cheapest_time(curves, c1, c2, c3, life_cycle)
    safe = release_by_reliability(curves.growth, target, mission).time
    best = max(cheapest, safe) if safe <= life_cycle else inf
    return Policy(cheapest, safe, best)
