"""Chapter 6: testing effort."""

import numpy as np
from scipy.special import gammaln

from .._common.arguments import Array
from ..data.bundled import load_dataset
from ..papers import ahmad
from ..papers.ahmad.effort import effort_record
from .marking import Exercise

_PLAN = {"alpha": 60.0, "beta": 0.01, "theta": 2.0, "a": 200.0, "r": 0.04}


def exercise_1() -> Exercise:
    growth = ahmad.burr_curves(**_PLAN).growth
    return Exercise(
        [growth.mean(10), ahmad.remaining_faults(growth, 10), ahmad.undetectable_faults(growth)],
        hint="Find W(10) from equation 1. Then use equations 5, 10 and 9. The three add up to a.",
        mistakes={
            "Your second number is a - m(10), which includes the faults that are never found.": [
                growth.mean(10),
                _PLAN["a"] - growth.mean(10),
                ahmad.undetectable_faults(growth),
            ]
        },
        parts=("the faults found", "those still to be found", "those never found"),
    )


def exercise_2() -> Exercise:
    r = _PLAN["r"]
    return Exercise(
        -np.log(0.01) / r,
        hint="The share never found is exp(-rα). Set it to 0.01 and solve for α.",
        mistakes={
            "That budget finds 1% of the faults. It should leave 1%.": -np.log(0.99) / r,
            "Use the natural logarithm.": -np.log10(0.01) / r,
        },
        lesson="Neither β nor θ enters: the schedule decides when faults are found, not how many.",
    )


def exercise_3() -> Exercise:
    beta, theta = _PLAN["beta"], 4.0
    return Exercise(
        ahmad.peak_time(beta, theta),
        hint="Evaluate w(t) on a fine grid, or solve the equation for x in section 6.2.",
        mistakes={
            "That is the paper's t_max, which is exact only at θ = 1.": (
                ahmad.approximate_peak_time(beta, theta)
            ),
            "That is x = βt². Turn it into a time.": beta * ahmad.peak_time(beta, theta) ** 2,
        },
    )


def exercise_4() -> Exercise:
    data = load_dataset("musa-t1-weekly")
    return Exercise(
        ahmad.fit_effort(data, weights=data.times**4).params["alpha"],
        hint="Pass weights=ds3.times**4 to srgm.fit_curve, as in section 6.4, and read alpha.",
        mistakes={"That is the fit with equal weights.": ahmad.fit_effort(data).params["alpha"]},
        lesson="α moved by 9%, against DS1's 48%, because DS3's effort had passed its peak.",
    )


def exercise_5() -> Exercise:
    def right(a: float, r: float, spent: Array, counts: Array) -> float:
        means = np.diff(-a * np.expm1(-r * spent), prepend=0)
        return counts @ np.log(means) - means.sum()

    def cumulative(a: float, r: float, spent: Array, counts: Array) -> float:
        means = -a * np.expm1(-r * spent)
        return counts @ np.log(means) - means[-1]

    data = load_dataset("ohba")
    _, spent = effort_record(data)
    counts = np.diff(data.cumulative, prepend=0)
    return Exercise(
        right,
        inputs=(400.0, 0.03, spent, counts),
        hint="Make f = 1 - exp(-r·spent). Then np.diff(f, prepend=0) gives f_k - f_(k-1).",
        mistakes={
            "Each count goes with its own interval's share, f_k - f_(k-1), not f_k.": cumulative,
            "Subtract the number of failures expected in all, a·f_n.": (
                lambda a, r, spent, counts: (
                    right(a, r, spent, counts) - a * np.expm1(-r * spent[-1])
                )
            ),
            "That is minus the log-likelihood, which is what a minimiser takes.": (
                lambda *inputs: -right(*inputs)
            ),
            "Leave out the last term, with the factorials.": (
                lambda *inputs: right(*inputs) - gammaln(counts + 1).sum()
            ),
        },
        lesson="The dates never enter: this is Goel-Okumoto's likelihood, with W in place of t.",
        tolerance=1e-6,
    )


def exercise_6() -> Exercise:
    return Exercise(
        lambda beta, theta: (1 - 1 / theta) ** (1 / theta) / beta,
        inputs=(np.array([0.05, 0.2, 0.7]), np.array([1.5, 3.0, 6.0])),
        symbols=("beta", "theta"),
        hint="ln w is a constant plus (θ - 1) ln t - (βt)^θ. Set its derivative to zero.",
        mistakes={
            "That is βt. Divide by β.": lambda beta, theta: (1 - 1 / theta) ** (1 / theta),
            "Here β is inside the power: the exponent is (βt)^θ, and not βt^θ.": (
                lambda beta, theta: ((1 - 1 / theta) / beta) ** (1 / theta)
            ),
        },
        lesson="By then the share 1 - exp(1/θ - 1) of the budget is spent, whatever β is.",
        tolerance=1e-6,
    )


def exercise_8() -> Exercise:
    share = np.exp(-0.04 * 120)
    missed = 100 * share
    return Exercise(
        np.exp(-missed),
        hint="one_test returns the dates and the number missed. In what share of runs is that 0?",
        mistakes={
            "That is the chance of finding one given fault. All must be found.": 1 - share,
            "That is the mean number missed. How often is the number exactly 0?": missed,
            "That is the chance of missing at least one fault.": 1 - np.exp(-missed),
        },
        lesson="The number missed is Poisson with mean a·exp(-rα) = 0.82, and exp(-0.82) = 0.44.",
        tolerance=0.05,
    )


def exercise_9() -> Exercise:
    def pearson(observed: list[float], expected: list[float]) -> float:
        return float(np.sum(np.subtract(observed, expected) ** 2 / expected))

    merged = pearson([7, 15, 6, 13], [6, 9, 12, 14])
    weekly = pearson([2, 1, 4, 15, 6, 13], [0.5, 1.5, 4, 9, 12, 14])
    return Exercise(
        merged / (4 - 2),
        hint="Merge until each group expects 5 or more. Divide χ² by the groups less 2.",
        mistakes={
            "Merge the first three weeks, which each expect fewer than 5.": weekly / (6 - 2),
            "That is χ². Divide it by the degrees of freedom.": merged,
            "There are 4 groups and 2 parameters, so 2 degrees of freedom.": merged / 4,
        },
    )
