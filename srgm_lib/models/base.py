"""A model is a declaration. A curve is a model with values for its parameters."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from math import inf, isfinite
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._common.arguments import unknown
from .describing import card

Formula = Callable[..., Any]  # formula(t, *parameters), written with NumPy so that it broadcasts

# The kinds of parameter: (lowest value, highest value, whether those two are themselves allowed).
KINDS: dict[str, tuple[float, float, bool]] = {
    "size": (0, inf, False),  # multiplies the whole curve
    "rate": (0, inf, False),  # per unit of time
    "rate-squared": (0, inf, False),  # per unit of time squared
    "time": (0, inf, False),
    "shape": (0, inf, False),  # a pure number of order 1
    "positive": (0, inf, False),  # of no known unit or magnitude
    "weight": (0, inf, True),  # a pure number that may be zero, or very large
    "fraction": (0, 1, True),
    "ratio": (0, 1, False),  # a factor applied at each failure
    "faults": (0, inf, False),  # a total, no lower than the failures already seen
    "gap": (0, inf, False),  # a time, of the order of one gap between failures
    "gap-step": (0, inf, True),  # a time that each failure adds to the gap, which may be zero
    "location": (-inf, inf, False),  # a time of either sign
    "log-time": (-inf, inf, False),
    "real": (-inf, inf, False),
}

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A name, the kind of each parameter, the mean value function m(t) and its derivative.

    Four parts are optional. `corrected` is the mean number of faults corrected by t.
    `hazard(i, *parameters)` is the failure rate after i failures, for a model whose rate steps
    down at each one. With `scatter(*parameters)`, that rate is only a mean: the real one is drawn
    from a gamma distribution of this shape. `clock(t)` is what rates are measured against, where
    that is not t.
    """

    name: str
    parameters: Mapping[str, str]
    mean: Formula
    intensity: Formula
    corrected: Formula | None = None
    hazard: Formula | None = None
    clock: Formula | None = None
    scatter: Formula | None = None
    formula: str = field(default="", kw_only=True)
    meanings: Mapping[str, str] = field(default_factory=dict, kw_only=True)
    source: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.parameters, Mapping) or not self.parameters:
            raise ValueError('Give each parameter with its kind, as in {"a": "size", "b": "rate"}.')
        for kind in self.parameters.values():
            if kind not in KINDS:
                raise ValueError(unknown("kind of parameter", kind, KINDS))
        if list(self.parameters.values()).count("size") > 1:
            raise ValueError('Only one parameter can be the "size". Make the others "positive".')
        if self.scatter and (not self.hazard or "size" in self.parameters.values()):
            raise ValueError('A model with `scatter` needs a `hazard`, and can have no "size".')
        if not isinstance(self.formula, str) or not isinstance(self.source, str):
            raise ValueError('`formula` and `source` are text, as in formula="a·t^b".')
        if not isinstance(self.meanings, Mapping):
            raise ValueError('Give `meanings` by parameter, as in {"a": "the number of faults"}.')

    def at(self, **params: float) -> Curve:
        """The curve with these parameter values."""
        if set(params) != set(self.parameters):
            raise ValueError(
                f"{self.name} takes {', '.join(self.parameters)}, "
                f"but got {', '.join(params) or 'no parameters'}."
            )
        for name, kind in self.parameters.items():
            (low, high, closed), value = KINDS[kind], params[name]
            number = isinstance(value, Real) and isfinite(value)
            if not number or not (low <= value <= high if closed else low < value < high):
                allowed = f"[{low}, {high}]" if closed else f"({low}, {high})"
                raise ValueError(
                    f"{name} of {self.name} must be a finite number in {allowed}, not {value!r}."
                )
        return Curve(self, {name: float(params[name]) for name in self.parameters})

    def on_effort(self, effort: Curve) -> Model:
        """This model, driven by the cumulative effort W(t) = effort.mean(t) in place of t."""
        if self.hazard or self.corrected:
            raise ValueError(f"{self.name} cannot run on effort. Choose a plain NHPP model.")

        def mean(t: Any, *values: Any) -> Any:
            return self.mean(effort.mean(t), *values)

        def intensity(t: Any, *values: Any) -> Any:
            return self.intensity(effort.mean(t), *values) * effort.intensity(t)  # the chain rule

        # A lone t, and not the t of stats.t.cdf, which names a distribution.
        formula = re.sub(r"\bt\b(?!\.)", "W(t)", self.formula)
        if self.clock:
            formula = ""  # W would stand for two different curves
        return replace(
            self,
            name=f"{self.name} on {effort.model.name}",
            mean=mean,
            intensity=intensity,
            clock=effort.mean,
            formula=formula,
            meanings={name: _in_effort(text) for name, text in self.meanings.items()},
        )

    def integral(self, start: Any, width: Any, *values: Any) -> Any:
        """The intensity, integrated. It serves where m(end) - m(start) is lost to rounding."""
        return sum(
            weight * width / 2 * self.intensity(start + (node + 1) * width / 2, *values)
            for node, weight in zip(_NODES, _WEIGHTS, strict=True)
        )

    def gap_law(self, seen: Any, gap: Any, *values: Any) -> tuple[Any, Any]:
        """For a stepped model, `gap` after failure number `seen`: the rate, and its integral."""
        assert self.hazard
        rate = self.hazard(seen, *values)
        if self.scatter is None:
            return rate, rate * gap
        shape = self.scatter(
            *values
        )  # the longer the wait, the likelier that the rate drawn is low
        return rate / (1 + rate * gap / shape), shape * np.log1p(rate * gap / shape)

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(self.parameters)})"

    def _repr_html_(self) -> str:
        return card(self)


def _in_effort(meaning: str) -> str:
    """A parameter's meaning, once effort has taken the place of time."""
    return re.sub(r"\btime\b", "effort", str(meaning))


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """A model with values for its parameters. Each method takes one time or an array of them."""

    model: Model
    params: dict[str, float]

    def mean(self, t: ArrayLike) -> Any:
        """m(t), the expected number of failures by time t."""
        return self._evaluate(self.model.mean, t)

    def intensity(self, t: ArrayLike) -> Any:
        """λ(t), the expected failures per unit of time."""
        return self._evaluate(self.model.intensity, t)

    def current_intensity(self, t: ArrayLike) -> Any:
        """The failure rate at t, given the failures seen. Only a stepped model's fit uses those."""
        return self.intensity(t)

    def corrected(self, t: ArrayLike) -> Any:
        """The expected number of faults corrected by time t."""
        if self.model.corrected is None:
            raise ValueError(f"{self.model.name} does not model corrections. Use mean(t).")
        return self._evaluate(self.model.corrected, t)

    def expected(self, mission: ArrayLike, t: ArrayLike) -> Any:
        """m(t + mission) - m(t), the failures expected in a mission that starts at t."""
        width, start = checked_times(mission, "mission"), checked_times(t, "t")
        before = self.mean(start)
        with np.errstate(all="ignore"):
            gain = self.mean(start + width) - before
            lost = (gain < 1e-7 * before) & np.isfinite(width)
            if lost.any():
                gain = np.where(lost, self.model.integral(start, width, *self._values), gain)
        return gain[()]

    def reliability(self, mission: ArrayLike, t: ArrayLike) -> Any:
        """R(mission | t), the chance of no failure between t and t + mission."""
        return np.exp(-self.expected(mission, t))

    def draw_gaps(self, seen: int, count: int, rng: np.random.Generator) -> Any:
        """For a stepped model, the next `count` gaps after failure number `seen`."""
        assert self.model.hazard
        rates = self.model.hazard(seen + np.arange(count), *self._values)
        if self.model.scatter:
            shape = self.model.scatter(*self._values)
            rates = rates * rng.gamma(shape, 1 / shape, count)
        with np.errstate(divide="ignore", over="ignore"):
            return rng.exponential(size=count) / rates

    @property
    def total(self) -> float:
        """m(∞), the failures expected in endless testing. For some models it is infinite."""
        far, farther, limit = self.mean([1e50, 1e100, inf])
        if np.isnan(limit):  # the formula meets 0 × ∞, so look at its approach
            limit = farther if np.isclose(far, farther, rtol=1e-9, atol=0) else inf
        return float(limit)

    @property
    def _values(self) -> list[np.float64]:
        return [np.float64(value) for value in self.params.values()]

    def _evaluate(self, formula: Formula, t: ArrayLike) -> Any:
        times = checked_times(t, "t")
        with np.errstate(all="ignore"):
            return (formula(times, *self._values) + np.zeros(times.shape))[()]

    def __repr__(self) -> str:
        values = ", ".join(f"{name} = {value:.4g}" for name, value in self.params.items())
        return f"{self.model.name}: {values}"


def checked_times(t: ArrayLike, name: str) -> Any:
    """`t` as an array, if no part of it is negative."""
    times = np.asarray(t, dtype=float)
    if not (times >= 0).all():
        raise ValueError(f"{name} must be zero or more: time is counted from the start of testing.")
    return times
