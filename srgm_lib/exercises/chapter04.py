"""Chapter 4: the debugging index."""

from typing import Any

import numpy as np
from scipy import stats

from ..models import get_model
from ..papers import subburaj
from .marking import Exercise


def exercise_1() -> Exercise:
    curve = get_model("kapur-garg").at(a=100, b=0.05, p=0.8)
    failures, corrected = curve.mean(30), curve.corrected(30)
    perfect = get_model("goel-okumoto").at(a=100, b=0.05).mean(30)
    return Exercise(
        [failures, corrected],
        parts=("the failures", "the faults corrected"),
        hint="Use eq. 7 for the failures and eq. 6 for the faults corrected, with c = 0.8.",
        mistakes={
            "Those are swapped. With failed fixes, failures outnumber corrections.": (
                [corrected, failures]
            ),
            "The index belongs in the exponent too: the rate is b·c.": [perfect / 0.8, perfect],
        },
    )


def exercise_2() -> Exercise:
    c, theta, beta = 0.5, 20, 3
    return Exercise(
        theta / c * np.log(beta),
        hint="Put y = exp(-ct/θ) in eq. 12, and maximise y(1 - y)^(β - 1) over y.",
        mistakes={
            "That is the peak for c = 1. The time scale is θ/c.": theta * np.log(beta),
            "The time scale is θ/c, and not θ·c.": theta * c * np.log(beta),
        },
        lesson="The peak is at (θ/c)·ln β, which is after time 0 only if β > 1.",
    )


def exercise_3() -> Exercise:
    data = subburaj.load("SS3")
    points = subburaj.ten_points(data)
    total, faults = subburaj.fit_points(points).params["N"], 250
    c = faults / total
    c_of_all = faults / subburaj.fit_points(data).params["N"]
    return Exercise(
        [c, faults - c * points.n_failures],
        parts=("c", "the faults left"),
        tolerance=0.03,  # c rounded to 0.76 leaves 38.7 faults, or 39, where the exact c leaves 38
        hint="Fit the ten points to get N. Then c = a/N, and each failure corrects c faults.",
        mistakes={
            "N = a/c, so c is a/N, and not N/a.": [1 / c, faults - points.n_failures / c],
            "278 failures have corrected 278·c faults, and not 278.": (
                [c, faults - points.n_failures]
            ),
            "That N comes from every failure. Fit the ten points, as section 4.4 does.": (
                [c_of_all, faults - c_of_all * points.n_failures]
            ),
        },
        lesson="Table 1 calls this project's debugging efficient. With this a, it is imperfect.",
    )


def exercise_4() -> Exercise:
    data = subburaj.load("SS3")
    half = data.until(data.end_time / 2)
    predicted = subburaj.fit_points(half.grouped(10)).mean(data.end_time)
    error = predicted / data.n_failures - 1
    return Exercise(
        error,
        hint="Cut the data at half the time, group that part into ten, fit, and use eq. 16.",
        mistakes={
            "Check the sign: eq. 16 is predicted minus observed.": -error,
            "Give it as a fraction, not in per cent.": 100 * error,
            "Divide by the observed count, and not the predicted one.": (
                1 - data.n_failures / predicted
            ),
            "That fit has seen all the data. Use only the first half of the time.": (
                subburaj.fit_points(data.grouped(10)).mean(data.end_time) / data.n_failures - 1
            ),
        },
        lesson="With half of the test seen, the forecast is still a third too high.",
    )


def exercise_5() -> Exercise:
    def scored(given_failures: Any, per_week: bool = True) -> Any:
        def log_likelihood(ends: Any, counts: Any, corrected: Any, *values: float) -> float:
            mean, c = get_model("debugging-index").mean(ends, *values), values[1]
            expected = np.diff(mean, prepend=0) if per_week else mean
            of_corrections = given_failures(corrected, counts, expected, c)
            return np.sum(stats.poisson.logpmf(counts, expected) + of_corrections)

        return log_likelihood

    def binomial(corrected: Any, counts: Any, expected: Any, c: float) -> Any:
        return stats.binom.logpmf(corrected, counts, c)

    counts, corrected = np.array([[6, 11, 9, 5, 2], [4, 9, 5, 4, 1]])
    return Exercise(
        scored(binomial),
        inputs=(np.arange(1.0, 6), counts, corrected, 28.0, 0.7, 1.2, 2.0),
        tolerance=1e-4,
        hint="Add up, over the weeks, a Poisson term for the failures and a binomial one for the "
        "corrections.",
        mistakes={
            "That treats the corrections as a second Poisson series. Given n failures, they are "
            "binomial.": scored(lambda fixed, _, mean, c: stats.poisson.logpmf(fixed, c * mean)),
            "That is the failures alone, which cannot determine c.": scored(lambda *_: 0),
            "Eq. 11 is cumulative. A week's mean is the difference across that week.": (
                scored(binomial, per_week=False)
            ),
        },
        lesson="Only the binomial term can tell one point of the ridge from another. The Poisson "
        "term is an assumption, which failed fixes do not obey exactly.",
    )


def exercise_7() -> Exercise:
    a, p = 60, 0.75
    mean = a / p
    return Exercise(
        [mean, a * (2 - p) / p**2],
        parts=("the mean", "the variance"),
        hint="Section 4.1 gives the total's mean, a/p, and its variance, a(2 - p)/p². "
        "Give the exact values, since a simulation only comes near them.",
        mistakes={
            "A Poisson total would have that variance, but these failures cluster.": [mean, mean],
            "That is the variance for exactly 60 faults. The number of faults varies too.": (
                [mean, a * (1 - p) / p**2]
            ),
            "That lets only the number of faults vary. Each fault's failures vary too.": (
                [mean, a / p**2]
            ),
        },
        lesson="The variance is (2 - p)/p times the mean, so only perfect fixes give an NHPP.",
    )


def exercise_8() -> Exercise:
    worked, fixes = 41, 50
    share = worked / fixes
    margin = 1.96 * np.sqrt(share * (1 - share) / fixes)
    return Exercise(
        list(stats.binomtest(worked, fixes).proportion_ci()),
        parts=("the lower limit", "the upper limit"),
        hint="Use estimate_c from section 4.6, with the corrections first.",
        mistakes={
            "That is the interval for the share of fixes that fail.": (
                list(stats.binomtest(fixes - worked, fixes).proportion_ci())
            ),
            "That is the estimate ± 1.96 standard errors. Use the binomial interval.": (
                [share - margin, share + margin]
            ),
        },
        lesson="The interval includes 0.9, so 50 fixes cannot refute the team's claim.",
    )
