"""Chapter 9: your own data."""

import numpy as np

from .._common.arguments import Array
from ..data import FailureTimes
from ..data.bundled import load_dataset
from ..deciding.demonstration import Demonstration
from ..deciding.outlook import Outlook
from ..fitting import fit
from ..models import from_formula
from .marking import Exercise


def exercise_1() -> Exercise:
    everything = load_dataset("musa-sys1-daily")
    parts = [everything.between(day, 96) for day in (50, 70)]
    totals = np.array([fit("goel-okumoto", part).params["a"] for part in parts])
    return Exercise(
        totals - [part.n_failures for part in parts],
        tolerance=0.02,
        parts=("the cut at day 50", "the cut at day 70"),
        hint="Fit to each range. The faults that remain are a, less the failures in that range.",
        mistakes={
            "That is a, the faults present on the day of the cut. Some were found since.": totals,
            "This a leaves out the early days, so subtract only the later failures.": (
                totals - everything.n_failures
            ),
        },
        lesson="Both ranges show growth, yet the answers are over ten times apart. Say where "
        "you cut, and how much it matters.",
    )


def exercise_2() -> Exercise:
    def hours(consumer: float, supplier: float) -> float:
        test = Demonstration(FailureTimes([], 1), 200, consumer, supplier)
        return test.mttf * test.accept_line(3)

    return Exercise(
        hours(0.05, 0.2),
        hint="Use the accept line of section 9.6, with natural logarithms.",
        mistakes={
            "You swapped the risks. The consumer's is β.": hours(0.2, 0.05),
            "That is τ, in units of the target. Turn it into hours.": hours(0.05, 0.2) / 200,
        },
    )


def exercise_3() -> Exercise:
    data = load_dataset("tandem-1")
    own = fit(from_formula("a * log(1 + t)**b"), data).aic
    gap = own - fit("goel-okumoto", data).aic
    return Exercise(
        gap,
        hint='Write it as "a * log(1 + t)**b". Each fit has an .aic.',
        mistakes={"Subtract the other way round.": -gap, "Now take away Goel-Okumoto's AIC.": own},
    )


def exercise_4() -> Exercise:
    def line(times: Array, mttf: float, gamma: float, alpha: float, beta: float) -> Array:
        test = Demonstration(FailureTimes([], 1), mttf, beta, alpha, gamma)
        return mttf * test.accept_line(np.arange(len(times) + 1))

    def accepted_at(times: Array, *terms: float) -> float:
        needed = line(times, *terms)
        next_failure = np.append(times, np.inf)
        return float(needed[needed <= next_failure][0])

    def swapped(times: Array, mttf: float, gamma: float, alpha: float, beta: float) -> float:
        return accepted_at(times, mttf, gamma, beta, alpha)

    def at_a_failure(times: Array, *terms: float) -> float:
        needed = line(times, *terms)[1:]
        return float(times[times >= needed][0])

    return Exercise(
        accepted_at,
        inputs=(np.array([20.0, 90, 130, 260, 900, 950]), 100, 2.5, 0.2, 0.05),
        hint="For n = 0, 1, 2 and so on, find the time on the accept line. Return the first that "
        "comes no later than failure n + 1.",
        mistakes={
            "You swapped the risks. The consumer's is beta.": swapped,
            "You looked only at the failures. The line is reached between two.": at_a_failure,
            "That is the line for all the failures. It was reached before.": (
                lambda *given: line(*given)[-1]
            ),
        },
        lesson="The later failures do not count, because the test had stopped.",
    )


def exercise_5() -> Exercise:
    data = load_dataset("tandem-1")
    rate, curve = Outlook(data).intensity(), fit("goel-okumoto", data).intensity(data.end_time)
    return Exercise(
        [rate.upper, curve],
        parts=("the rule's", "the curve's"),
        hint="Look at srgm.Outlook(data).intensity(), and at the fit's .intensity(data.end_time).",
        mistakes={
            "That is Outlook's estimate. The whole interval must meet the target.": [
                rate.estimate,
                curve,
            ],
            "A lower rate is better, so it is the upper limit that must pass.": [rate.lower, curve],
        },
        lesson="For any target between the two, the curve says yes and the rule says not yet.",
    )
