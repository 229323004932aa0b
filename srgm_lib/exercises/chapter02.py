"""Chapter 2: fitting a model, and judging it."""

from typing import Any

import numpy as np

from ..data.bundled import load_dataset
from ..fitting import fit
from ..judging.dispersion import dispersion_test
from ..models import get_model
from .marking import Exercise


def exercise_1() -> Exercise:
    model = get_model("musa-okumoto")

    def log_likelihood(times: Any, end: float, *params: float) -> float:
        return np.log(model.intensity(times, *params)).sum() - model.mean(end, *params)

    return Exercise(
        log_likelihood,
        inputs=(np.array([1.0, 3.0, 8.0, 20.0]), 40.0, 3.0, 0.4),
        hint="Differentiate m(t) to get λ(t). Then ln L = Σ ln λ(tᵢ) - m(end).",
        mistakes={
            "Testing went on after the last failure. Subtract m(end).": (
                lambda times, end, *params: log_likelihood(times, times[-1], *params)
            ),
            "The quiet stretches count too. Subtract m(end).": (
                lambda times, end, *params: log_likelihood(times, 0.0, *params)
            ),
            "That is minus the log-likelihood.": lambda *inputs: -log_likelihood(*inputs),
        },
    )


def exercise_2() -> Exercise:
    gain, extra = 52.4 - 51.1, 4 - 2
    return Exercise(
        2 * extra - 2 * gain,
        hint="AIC = 2p - 2 ln L. Mind the signs.",
        mistakes={
            "You left out the charge of 2 for each parameter.": -2 * gain,
            "The log-likelihood counts twice: AIC = 2p - 2 ln L.": 2 * extra - gain,
            "Subtract the first from the second.": 2 * gain - 2 * extra,
        },
        lesson="It is close to a tie, and in favour of the simpler model. Keep that one.",
    )


def exercise_3() -> Exercise:
    data = load_dataset("ohba")
    fitted = fit("goel-okumoto", data)
    return Exercise(
        fitted.intervals().loc["a", "upper"],
        hint='fit.intervals() is a table. Take .loc["a", "upper"].',
        mistakes={
            "That is the estimate. The upper limit is in fit.intervals().": fitted.params["a"],
            "That is Wald's limit.": fitted.intervals(method="wald").loc["a", "upper"],
            "That is from least squares.": (
                fit("goel-okumoto", data, "lse").intervals().loc["a", "upper"]
            ),
        },
        lesson="It supposes Poisson scatter. Section 2.8 shows that these data have far more, so "
        "try it again with dispersion=.",
    )


def exercise_4() -> Exercise:
    data = load_dataset("tandem-2")
    predicted = fit("delayed-s", data.until(10)).mean(data.end_time)
    error = predicted / data.n_failures - 1
    return Exercise(
        error,
        tolerance=0.03,
        hint="Take the early fit's mean(data.end_time), and compare it with data.n_failures.",
        mistakes={
            "Check the sign: it is predicted minus observed.": -error,
            "That is the prediction. Turn it into a relative error.": predicted,
            "Give it as a fraction, not in per cent.": 100 * error,
        },
    )


def exercise_5() -> Exercise:
    def estimates(times: Any, end: float) -> list[float]:
        power = len(times) / np.log(end / times).sum()
        return [len(times) / end**power, power]

    return Exercise(
        estimates,
        inputs=(np.array([1.0, 3.0, 8.0, 20.0]), 40.0),
        parts=("a", "b"),
        hint="The equation for a says that m(end) = n. Put that into the equation for b.",
        mistakes={
            "Testing went on after the last failure. Use end, and not the last time.": (
                lambda times, end: estimates(times, times[-1])
            ),
            "Return a first, and then b.": lambda *inputs: estimates(*inputs)[::-1],
        },
        lesson="A b below 1 means growth. A b above 1 means that failures are speeding up.",
    )


def exercise_6() -> Exercise:
    fitted = fit("delayed-s", load_dataset("tandem-1"))
    factor = dispersion_test(fitted).factor

    def upper(dispersion: float) -> float:
        return fitted.intervals(dispersion=dispersion).loc["a", "upper"]

    return Exercise(
        [factor, upper(factor)],
        parts=("φ", "the upper limit"),
        hint="Take srgm.dispersion_test(fit).factor, and give it to intervals as dispersion=. "
        "The late weeks expect few failures, so the test merges them.",
        mistakes={
            "That is the Poisson limit. Pass dispersion= to intervals.": [factor, upper(1)],
            "Pass φ itself. The library takes the square root.": [factor, upper(factor**0.5)],
        },
    )


def exercise_8() -> Exercise:
    counts = np.array([16, 9, 6, 5])
    rate = counts.mean()
    squares = (counts - rate) ** 2
    chi_squared = squares.sum() / rate
    return Exercise(
        [chi_squared, 3],
        parts=("χ²", "the degrees of freedom"),
        hint="The estimate of the rate is the failures divided by the weeks. Each week expects "
        "that many, and adds (observed - expected)² / expected to χ².",
        mistakes={
            "Fitting the rate uses up one degree of freedom.": [chi_squared, 4],
            "Divide each squared miss by the expected count.": [squares.sum(), 3],
            "Divide by the expected count, not the observed one.": [(squares / counts).sum(), 3],
        },
        lesson="The p-value is 0.04, just below 0.05: some evidence that the rate is not constant.",
    )


def exercise_9() -> Exercise:
    rate = 25 / 4
    curvature = 25 / rate**2

    def limits(margin: float) -> list[float]:
        return [rate - margin, rate + margin]

    return Exercise(
        limits(1.96 / curvature**0.5),
        parts=("the lower end", "the upper end"),
        hint="The curvature is minus the second derivative of ln L, at the estimate. "
        "The standard error is 1/√curvature.",
        mistakes={
            "A 95% interval reaches 1.96 standard errors each way.": limits(1 / curvature**0.5),
            "Take the square root: SE = 1/√curvature.": limits(1.96 / curvature),
        },
        lesson="To halve its width, you would need four times as many failures.",
    )
