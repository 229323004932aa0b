"""The Cobb-Douglas clock τ = s^α u^(1-α), which blends weeks s with CPU hours u."""

from __future__ import annotations

import re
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
    """Wood's four releases at Tandem Computers. Weeks and CPU hours restart with each.

    Returns
    -------
    list of FailureCounts
        The bundled sets "tandem-1" to "tandem-4": weekly counts, with cumulative CPU hours.

    Examples
    --------
    The failures seen in each release:

    >>> from srgm_lib.papers.shrivastava import tandem
    >>> [release.n_failures for release in tandem()]
    [100, 120, 61, 42]

    References
    ----------
    A. Wood, "Predicting software reliability", IEEE Computer 29(11), 1996.
    """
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
    """Run a model on a clock that blends calendar time with testing effort.

    Do faults come to light because weeks pass, or because CPU hours are spent? We need not choose.
    After s weeks and u units of effort, let the testing done be the Cobb-Douglas blend

        τ = s^α u^(1-α),

    and put τ in the place of t. That is the paper's equation 3. With α = 1 only the weeks count,
    and with α = 0 only the effort does.

    Effort is measured here in average weeks' worth: if 20 weeks used 10,000 hours, 500 hours are
    one unit. So τ ends at the same value for every α, and a rate keeps its meaning as α moves.
    `in_paper_terms` converts back. Beyond the data, the effort goes on at that average pace.

    Parameters
    ----------
    model : Model
        The model to run on τ, such as `MODELS[2]`.
    data : FailureCounts
        The record that gives the effort. That must be above zero from the first interval on.
    alpha : float, optional
        The weight α of time, from 0 to 1. If it is left out, α is one more parameter to estimate.

    Returns
    -------
    Model
        A model for `srgm.fit`. Its curves still take the time t, and work out τ for themselves.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.papers.shrivastava import MODELS, on_resources
    >>> data = srgm.load_dataset("tandem-1")
    >>> weeks = srgm.fit(on_resources(MODELS[2], data, alpha=1), data)
    >>> hours = srgm.fit(on_resources(MODELS[2], data, alpha=0), data)
    >>> print(f"{weeks.aic:.0f} {hours.aic:.0f}")
    111 117

    A lower AIC is better. So for this model and this release, the weeks are the better clock.

    References
    ----------
    Shrivastava and Sharma, section 2.3. Chapter 8 has the full reference.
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
    return Model(
        f"{model.name} on τ",
        {**model.parameters, **extra},
        mean,
        intensity,
        formula=_formula_on_resources(model, alpha),
        meanings=_meanings_on_resources(model, alpha),
        source=model.source,
    )


def _formula_on_resources(model: Model, alpha: float | None) -> str:
    """The model's m(t) with τ for t, or "" if it has no such formula or already runs on a τ."""
    if not model.formula or model.hazard or "τ" in model.formula:
        return ""
    on_tau = re.sub(r"\bt\b(?!\.)", "τ", model.formula)  # a lone t, and not that of stats.t.cdf
    weight = "alpha" if alpha is None else alpha
    clock = f"τ = t^{weight}·u^(1 − {weight})"
    return f"{on_tau}, where {clock}, and u is the effort spent by t, in average periods' worth"


def _meanings_on_resources(model: Model, alpha: float | None) -> dict[str, str]:
    """The parameters' meanings, with rates and waits measured in τ."""
    meanings = {name: text.replace("of time", "of τ") for name, text in model.meanings.items()}
    if alpha is None:
        meanings["alpha"] = "the weight of time in τ: 1 is time alone, and 0 is effort alone"
    return meanings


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
    """A fit of `on_resources(model, data)`, in the units and symbols of the paper's Tables 2 to 6.

    `on_resources` counts effort in average weeks' worth, and the paper counts CPU hours. If an
    average week has 500 hours, the paper's τ is 500^(1-α) times ours. So its rates are smaller by
    that factor, and its waits are larger by it. The curve is the same.

    Parameters
    ----------
    model : Model
        The model that was given to `on_resources`.
    fitted : Fit
        A fit of `on_resources(model, data)`, with α left free.

    Returns
    -------
    dict
        The estimates by the paper's symbols, such as "a", "b" and "α". One with no estimate is NaN,
        and if that is α, so are the rates and waits. Of two rates that can be swapped, b1 is the
        slower. `NARROW_NORMAL`'s share is turned into σ.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.papers.shrivastava import MODELS, in_paper_terms, on_resources
    >>> data = srgm.load_dataset("tandem-3")
    >>> fit = srgm.fit(on_resources(MODELS[2], data), data, "lse")
    >>> theirs = in_paper_terms(MODELS[2], fit)
    >>> print(f"{fit.params['b']:.2f} {theirs['b']:.2f}")
    0.34 0.02

    These are one rate in two units. Only the second can be set beside the paper's table.

    References
    ----------
    Shrivastava and Sharma, Tables 2 to 6. Chapter 8 has the full reference.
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
