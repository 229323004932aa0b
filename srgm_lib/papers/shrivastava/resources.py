"""The Cobb-Douglas clock τ = s^α u^(1-α), which blends weeks s with CPU hours u."""

from math import isnan, nan
from typing import Any

import numpy as np

from ..._common.arguments import Array, DataError
from ...data import FailureCounts, FailureData
from ...data.bundled import load_dataset
from ...fitting import Fit
from ...models import Model

RELEASES = (1, 2, 3, 4)
SYMBOLS = {"alpha": "α", "mu": "μ", "sigma": "σ", "alpha1": "α1", "beta1": "β1"}


def tandem() -> list[FailureData]:
    """Wood's four releases. Weeks and CPU hours restart with each."""
    return [load_dataset(f"tandem-{release}") for release in RELEASES]


def cobb_douglas(s: Any, u: Any, alpha: Any) -> Any:
    """The testing resource τ."""
    return s**alpha * u ** (1 - alpha)


def effort_of(data: FailureData) -> Array:
    """The cumulative effort, which must be there and must have begun in the first interval."""
    if not isinstance(data, FailureCounts) or data.effort is None or not data.effort[0] > 0:
        raise DataError(
            "Two dimensions need counts with cumulative effort, above zero from the first "
            "interval: srgm.FailureCounts(times, counts, effort)."
        )
    return data.effort


def on_resources(model: Model, data: FailureData, alpha: float | None = None) -> Model:
    """`model` as a function of time, run on τ. Unless α is given, it is one more parameter.

    Effort is measured here in average weeks' worth, so that τ ends at the same value for every
    α and a rate keeps its meaning as α moves. Beyond the data, it goes on at that average pace.
    """
    if alpha is not None and not 0 <= alpha <= 1:
        raise ValueError(f"alpha must lie between 0 (effort alone) and 1 (time alone): {alpha!r}.")
    effort, end = effort_of(data), data.end_time
    knots, spent = np.append(0, data.times), np.append(0, effort * end / effort[-1])
    paces = np.append(np.diff(spent) / np.diff(knots), 1)

    def split(t: Any, values: tuple[Any, ...]) -> tuple[Any, Any, tuple[Any, ...]]:
        """The effort u by time t, the weight α, and the parameters of `model` itself."""
        u = np.where(t > end, t, np.interp(t, knots, spent))
        if alpha is None:
            return u, values[-1], values[:-1]
        return u, alpha, values

    def mean(t: Any, *values: Any) -> Any:
        u, weight, own = split(t, values)
        return model.mean(cobb_douglas(t, u, weight), *own)

    def intensity(t: Any, *values: Any) -> Any:
        u, weight, own = split(t, values)
        pace = paces[np.searchsorted(data.times, t)]
        ratio = np.where(t > 0, u / t, pace)
        speed = ratio**-weight * (weight * ratio + (1 - weight) * pace)  # dτ/dt
        return model.intensity(cobb_douglas(t, u, weight), *own) * speed

    extra = {"alpha": "fraction"} if alpha is None else {}
    return Model(f"{model.name} on τ", {**model.parameters, **extra}, mean, intensity)


def in_paper_units(model: Model, params: dict[str, float], data: FailureData) -> dict[str, float]:
    """Parameters of `on_resources(model, data)`, for τ made from the effort as it was recorded."""
    stretch = (effort_of(data)[-1] / data.end_time) ** (1 - params["alpha"])
    converted = {}
    for name, value in params.items():
        kind = model.parameters.get(name)
        if kind == "rate":
            value = value * (1 / stretch)
        elif kind == "time":
            value = value * stretch
        converted[name] = float(value)
    return converted


def in_paper_terms(model: Model, fitted: Fit) -> dict[str, float]:
    """A fit of `on_resources(model, data)`, in the units and symbols of Tables 2 to 6.

    A parameter with no estimate is NaN. Of two rates that can be swapped, b1 is the slower.
    """
    if list(fitted.params) != [*model.parameters, "alpha"]:
        raise ValueError(f"Give a fit of on_resources(model, data) for {model.name}, with α free.")
    values = in_paper_units(model, fitted.params, fitted.data)
    values |= dict.fromkeys(fitted.undetermined, nan)
    if "alpha" in fitted.undetermined:  # then the unit of τ is open too
        values |= {name: nan for name, kind in model.parameters.items() if kind in ("rate", "time")}
    if "b1" in values and "b2" in values:
        b1, b2 = values["b1"], values["b2"]
        if b2 < b1 or isnan(b1):  # the slower goes first, and one with no estimate goes last
            values["b1"], values["b2"] = b2, b1
    if "mu" in values and "share" in values:
        values["sigma"] = values.pop("share") * values["mu"] / 3
    return {SYMBOLS.get(name, name): value for name, value in values.items()}
