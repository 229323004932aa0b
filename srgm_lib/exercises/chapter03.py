"""Chapter 3: what the parameters mean."""

from dataclasses import replace

import numpy as np

from ..models import Curve
from ..papers.malaiya import Factors, Project, calibrate, linear_time, to_logarithmic
from ..papers.malaiya.priors import EXPONENTIAL
from .marking import Exercise


def exercise_1() -> Exercise:
    past, new = Factors("subsystem", maturity=3), Factors(team="low", maturity=3, assembly=0.25)

    def defects(then: Factors, now: Factors) -> float:
        return 30 * now.densities(calibrate([(280, 20, then)]).typical)[0]

    return Exercise(
        defects(past, new),
        hint="Divide the old density by the old factors to get C. Then apply equation 15.",
        mistakes={
            "The old count was made at subsystem test. Divide out that phase factor too.": (
                defects(replace(past, phase="system"), new)
            ),
            "You left out the structure factor, 1 + 0.4 × 0.25.": (
                defects(past, replace(new, assembly=0))
            ),
            "That is the density. Multiply it by the size.": defects(past, new) / 30,
        },
        lesson="By chance, 2.5 × 0.4 cancels in both projects. To check your method, give the "
        "new program a team of high skill: you should get 74 faults.",
    )


def exercise_2() -> Exercise:
    def parameters(mips: float, expansion: float) -> list[float]:
        curve = Project(12, 15, linear_time(12, mips, expansion)).exponential()
        return list(curve.params.values())

    size, rate = parameters(50, 4)
    return Exercise(
        [size, rate],
        parts=("β0E", "β1E"),
        hint="Follow Example 2: equation 17, then the overall K, then T_L, then K / T_L.",
        mistakes={
            "Equation 17 adds 5% for the faults that debugging brings in.": [size / 1.05, rate],
            "T_L counts object instructions: four for each source line.": parameters(50, 1),
            "T_L counts lines, and not KSLOC: there are 12,000.": [size, 1000 * rate],
        },
    )


def exercise_3() -> Exercise:
    exponential = EXPONENTIAL.at(a=200, b=1e-4)
    size, rate = to_logarithmic(exponential, 0.95).params.values()
    return Exercise(
        [size, rate],
        parts=("β0L", "β1L"),
        hint="Finding 95% of the faults means α = 20. Use equations 28 and 27.",
        mistakes={
            "Equation 28 gives β0E / β0L. Divide by it; do not multiply.": [200**2 / size, rate],
            "That is α = 5. With 5% of the faults left, α = 1 / 0.05.": (
                list(to_logarithmic(exponential, 0.8).params.values())
            ),
        },
    )


def exercise_4() -> Exercise:
    project = Project(10, 12, 0.01)

    def fall(d_min: float, until: float) -> float:
        """The intensity at the start, over that when the density is down to `until`."""
        start, later = (replace(project, density=d) for d in (project.density, until))
        return start.logarithmic(d_min).intensity(0) / later.logarithmic(d_min).intensity(0)

    return Exercise(
        fall(4, 4),
        hint="Use equation 7, in which N / β0L = D / D_min. Compare D = 12 with D = 4.",
        mistakes={
            "That is the share left. Give the first intensity over the later one.": 1 / fall(4, 4),
            "That holds if K is constant. Here K falls as well.": 12 / 4,
            "That is the fall in K. The number of faults falls as well.": fall(4, 4) * 4 / 12,
        },
        lesson="Two thirds of the faults are gone, but the intensity has fallen by 86%. A tester "
        "who assumed a constant K would think the job nearer its end than it is.",
    )


def exercise_5() -> Exercise:
    return Exercise(
        lambda left, first, rate, linear: linear * rate * left / first,
        inputs=(np.array([2.0, 7.0, 15.0]), 20.0, 0.3, 0.6),
        symbols=("D", "D_0", "b", "T_L"),
        hint="K = T_L λ / N, with N = N_0 - m. Then use D / D_0 = N / N_0 to remove t.",
        mistakes={
            "Divide the intensity by the faults left, N, and not by N_0.": (
                lambda left, first, rate, linear: linear * rate * (left / first) ** 2
            ),
            "That is the rate per fault. Multiply it by T_L.": (
                lambda left, first, rate, linear: rate * left / first
            ),
            "That is K at the start. It changes as the density falls.": (
                lambda left, first, rate, linear: linear * rate
            ),
        },
        lesson="K falls in step with the density, and never turns up again: the fewer the "
        "faults, the better they hide.",
    )


def exercise_7() -> Exercise:
    def curve(faults: float) -> Curve:
        return Project(8, faults / 8, 0.004).exponential()

    leaked, honest = curve(90).mean(60_000), curve(140).mean(60_000)
    return Exercise(
        [leaked, honest],
        parts=("the forecast from 90 faults", "the forecast from 140 faults"),
        hint="For each density, find the size and the rate by route 1. Then find m(60,000).",
        mistakes={
            "Those are the sizes. The test ends at 60,000 seconds, before all are found.": (
                [curve(90).params["a"], curve(140).params["a"]]
            ),
            "Equation 17 adds 5% for the faults that debugging brings in.": (
                [leaked / 1.05, honest / 1.05]
            ),
            "The overall K depends on the density, so work out the rate again for 140 faults.": (
                [leaked, leaked * 140 / 90]
            ),
        },
        lesson="The first is close to 90 because 90 was put in. Only the second is a real "
        "forecast, and it is about 50% too high.",
    )
