"""Chapter 1: failures as a Poisson process."""

import numpy as np

from .._common.arguments import Array
from ..data import FailureTimes
from ..judging.trend import laplace_test
from ..models import get_model
from .marking import Exercise

_PROGRAM = get_model("goel-okumoto").at(a=120, b=0.05)


def exercise_1() -> Exercise:
    return Exercise(
        _PROGRAM.expected(10, 20),
        hint="The expected count in an interval is the rise of m(t) across it.",
        mistakes={
            "That is m(30), which counts from hour 0. Take away m(20).": _PROGRAM.mean(30),
            "The intensity falls during those ten hours, so 10·λ(20) is too many. Use m(t).": (
                10 * _PROGRAM.intensity(20)
            ),
        },
    )


def exercise_2() -> Exercise:
    reliability = _PROGRAM.reliability(4, 80)
    return Exercise(
        reliability,
        hint="R(x | t) = exp(-[m(t + x) - m(t)]), with t = 80 and x = 4.",
        mistakes={
            "That is the chance of at least one failure.": 1 - reliability,
            "Give it as a fraction, not in per cent.": 100 * reliability,
            "That is the expected number of failures. Turn it into a probability.": (
                _PROGRAM.expected(4, 80)
            ),
            "You held the intensity at λ(80). In this model it goes on falling: use m(t).": (
                np.exp(-4 * _PROGRAM.intensity(80))
            ),
        },
    )


def exercise_3() -> Exercise:
    model = get_model("delayed-s")
    return Exercise(
        model.mean,
        inputs=(np.array([1.0, 10.0, 50.0]), 80.0, 0.1),
        hint="Write the rate as b - b/(1 + bt), and integrate dm/(a - m). Use np.exp.",
        mistakes={
            "That is Goel-Okumoto. The new rate brings in a factor (1 + bt).": (
                get_model("goel-okumoto").mean
            ),
            "That is the intensity. Integrate it to get m(t).": model.intensity,
        },
        lesson="Its intensity starts at 0, peaks at t = 1/b, and then falls: hence the S shape.",
    )


def exercise_4() -> Exercise:
    data = FailureTimes([3, 8, 15, 29, 44, 71], end_time=100)
    factor = laplace_test(data).statistic
    return Exercise(
        factor,
        hint="Use the formula of section 1.7, with T = 100 and n = 6.",
        mistakes={
            "You ended the test at the last failure. It ran on to hour 100.": (
                laplace_test(data.without_tail()).statistic
            ),
            "Check the sign: early failures make the factor negative.": -factor,
        },
        lesson="It is inside ±1.96. Every gap is longer than the last, yet six failures are too "
        "few for this test to show growth.",
    )


def exercise_5() -> Exercise:
    def release(a: float, b: float, x: Array, target: float) -> Array:
        return np.log(a * -np.expm1(-b * x) / -np.log(target)) / b

    return Exercise(
        release,
        inputs=(80.0, 0.1, np.array([1.0, 5.0, 20.0]), 0.6),
        symbols=("a", "b", "x", "R"),
        hint="Start from -ln R = a exp(-bt) (1 - exp(-bx)), and take logarithms once more.",
        mistakes={
            "You held the intensity steady through the mission. Use m(t + x) - m(t).": (
                lambda a, b, x, target: np.log(a * b * x / -np.log(target)) / b
            ),
            "The failures expected in the mission must equal -ln R, and not 1 - R.": (
                lambda a, b, x, target: release(a, b, x, np.exp(target - 1))
            ),
            "Check the sign: more faults need more testing.": lambda *given: -release(*given),
        },
        lesson="The mission is inside a logarithm, so doubling a short one adds ln 2 / b.",
    )
