"""Chapter 0: start here."""

from ..data import FailureData
from ..data.bundled import load_dataset
from ..deciding.release import release_by_reliability
from ..fitting import Fit, fit
from .marking import Exercise


def _fit(name: str = "musa-sys2") -> Fit:
    return fit("goel-okumoto", load_dataset(name))


def exercise_1() -> Exercise:
    fitted, first = _fit(), _fit("musa-sys1")
    return Exercise(
        fitted.params["a"],
        hint='Repeat steps 1 and 3 with "musa-sys2", and take fit.params["a"].',
        mistakes={
            "That is the first system. Load the second, and fit again.": first.params["a"],
            "That is the number found so far. The model's total is a.": fitted.data.n_failures,
        },
    )


def exercise_2() -> Exercise:
    fitted = _fit()
    end = fitted.data.end_time
    reliability, first = fitted.reliability(5000, end), _fit("musa-sys1")
    return Exercise(
        reliability,
        hint="Use fit.reliability(mission, t), with t = data.end_time.",
        mistakes={
            "That is for a mission of 1,000 seconds.": fitted.reliability(1000, end),
            "That is the first system. Use the second's data and fit.": (
                first.reliability(5000, first.data.end_time)
            ),
            "Give it as a fraction, not in per cent.": 100 * reliability,
        },
    )


def exercise_3() -> Exercise:
    fitted = _fit()
    time = release_by_reliability(fitted, 0.9, 5000).time
    return Exercise(
        time - fitted.data.end_time,
        hint="Repeat step 4 with the new fit and the new mission, and use .time.",
        mistakes={"That counts from the start of testing. Take away data.end_time.": time},
    )


def exercise_4() -> Exercise:
    def release(data: FailureData, model: str, target: float, mission: float) -> float:
        return release_by_reliability(fit(model, data), target, mission).time

    def further(data: FailureData, model: str, target: float, mission: float) -> float:
        return max(release(data, model, target, mission) - data.end_time, 0)

    return Exercise(
        further,
        inputs=(load_dataset("musa-sys3"), "musa-okumoto", 0.95, 4000),
        hint="Fit the model, find the release's .time, and take away data.end_time. Use the "
        "function's own four arguments, and not the names from earlier cells.",
        mistakes={
            "That counts from the start of testing. Take away data.end_time.": release,
            "That is Goel-Okumoto's answer. Fit the model that is passed in.": (
                lambda data, _, *goal: further(data, "goel-okumoto", *goal)
            ),
        },
    )
