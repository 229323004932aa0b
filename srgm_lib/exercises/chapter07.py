"""Chapter 7: when to release."""

import numpy as np

from .._common.arguments import Array
from ..data.bundled import load_dataset
from ..deciding.release import release_by_cost, release_by_reliability
from ..fitting import fit
from ..papers import ahmad
from .marking import Exercise


def exercise_1() -> Exercise:
    curves = ahmad.printed_curves("DS3")
    time = ahmad.cheapest_time(curves, c1=10, c2=50, c3=100, life_cycle=100)
    return Exercise(
        time,
        hint="Find the effort W0 that is worth spending, then the time at which W(t) reaches it.",
        mistakes={
            "That is the effort, in CPU hours. Turn it into weeks.": curves.effort.mean(time),
            "Finding a fault in test saves C2 - C1, not all of C2.": (
                ahmad.cheapest_time(curves, c1=0, c2=50, c3=100, life_cycle=100)
            ),
        },
        tolerance=0.005,
    )


def exercise_2() -> Exercise:
    growth, t = ahmad.printed_curves("DS3").growth, np.linspace(0, 40, 4001)
    return Exercise(
        release_by_reliability(growth, 0.8, 0.1).time,
        hint="Find the last time at which R(0.1 | t) is below 0.8.",
        mistakes={
            "R is above 0.8 at the start only because no one is testing yet.": 0,
            "That is where R falls through 0.8. Find where it comes back.": (
                t[_misses(growth.reliability(0.1, t), 0.8)[0]]
            ),
        },
    )


def exercise_3() -> Exercise:
    a, r = ahmad.printed_curves("DS1").growth.params.values()
    c1, c3 = ahmad.COSTS["c1"], ahmad.COSTS["c3"]
    return Exercise(
        c1 + c3 / (a * r),
        hint="Testing does not pay if ar ≤ C3/(C2 - C1). Solve the equality for C2.",
        mistakes={"That is C2 - C1. Add C1.": c3 / (a * r)},
        lesson="Below that, cost alone says to release without testing. The target still binds.",
    )


def exercise_4() -> Exercise:
    fitted = fit("goel-okumoto", load_dataset("musa-sys1"))
    costs = {"c1": 1, "c2": 50, "c3": 0.01, "life_cycle": 1e6}
    return Exercise(
        release_by_cost(fitted, **costs, target=0.9, mission=1000).time,
        hint="Find T0 and T1 as in section 7.4, and take the later.",
        mistakes={
            "That is the cheapest time, but it misses the reliability target.": (
                release_by_cost(fitted, **costs, target=None).time
            )
        },
    )


def exercise_5() -> Exercise:
    weeks = np.linspace(0, 40, 401)
    return Exercise(
        lambda times, values, target: times[_misses(values, target)[-1] + 1],
        inputs=(weeks, ahmad.printed_curves("DS3").growth.reliability(0.1, weeks), 0.9),
        hint="np.flatnonzero(values < target) lists the misses. You want the time after the last.",
        mistakes={
            "That is the first time at which the target is met, but it does not stay met.": (
                lambda times, values, target: times[values >= target][0]
            ),
            "That is the last miss. Take the time after it.": (
                lambda times, values, target: times[_misses(values, target)[-1]]
            ),
            "That is a position in the array. Return the time at that position.": (
                lambda times, values, target: _misses(values, target)[-1] + 1
            ),
            "That is where reliability falls through the target. Find where it comes back.": (
                lambda times, values, target: times[_misses(values, target)[0]]
            ),
        },
        lesson="The library does the same, and then refines the answer with a root finder.",
        tolerance=1e-6,
    )


def exercise_6() -> Exercise:
    return Exercise(
        lambda a, r, x, target: np.log(a * np.expm1(-r * x) / np.log(target)) / r,
        inputs=tuple(np.array([[450, 130], [0.03, 0.15], [0.25, 2], [0.95, 0.8]])),
        symbols=("a", "r", "x", "R0"),
        hint="Set R = R0 and take logarithms. Solve for exp(rW), and take logarithms again.",
        mistakes={
            "You have used rx for 1 - exp(-rx), which is good only for a short mission.": (
                lambda a, r, x, target: np.log(-a * r * x / np.log(target)) / r
            ),
            "You have used 1 - R0 for -ln R0, which is good only for a target near 1.": (
                lambda a, r, x, target: np.log(a * np.expm1(-r * x) / (target - 1)) / r
            ),
        },
        lesson="The effort grows only with ln a, but nearly doubles if r is halved.",
        tolerance=1e-6,
    )


def _misses(values: Array, target: float) -> list[int]:
    return np.flatnonzero(values < target).tolist()
