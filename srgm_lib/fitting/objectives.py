"""What a fit minimises: minus the log-likelihood, or a sum of squares.

Each objective scores many parameter sets at once. The size parameter multiplies the whole curve,
so its best value has a closed form, and the search never has to look for it.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.special import gammaln

from .._common.arguments import Array, DataError
from ..data import FailureCounts, FailureData, FailureTimes
from ..models import Model
from .coordinates import COORDINATES

Values = list[Any]  # a column of candidates for each parameter, with the size set to 1

_SMALLEST = 1e-200  # below this, a curve of size 1 is about to lose its digits


class Objective(ABC):
    """The cost of a model's parameters on one set of data."""

    _joint = False  # whether corrected faults are fitted too

    def __init__(self, model: Model, times: Array, end: float, n: float) -> None:
        self.model, self.times, self.end, self.n = model, times, end, n
        self.span = float(model.clock(end)) if model.clock else end
        kinds = model.parameters
        self.size_name = next((name for name in kinds if kinds[name] == "size"), None)
        self.coordinates = {
            name: COORDINATES[kind] for name, kind in kinds.items() if kind != "size"
        }
        self._limits = np.array([c.reach for c in self.coordinates.values()])

    @abstractmethod
    def score(self, values: Values, size: Any) -> tuple[Any, Any]:
        """The costs, and the sizes that they are for: the best ones where `size` is None."""

    def values(self, points: Array) -> Values:
        columns = iter(points.T[:, :, None])
        return [
            self.coordinates[name].value(next(columns), self.span, self.n)
            if name in self.coordinates
            else np.ones((len(points), 1))
            for name in self.model.parameters
        ]

    def evaluate(self, points: Array, size: Any = None) -> tuple[Array, Any]:
        cost, size = self.score(self.values(points), size if self.size_name else 1.0)
        usable = np.isfinite(cost) & (np.abs(points) <= self._limits).all(axis=1)
        return np.where(usable, cost, np.inf), size

    def cost(self, points: Array, size: Any = None) -> Array:
        return self.evaluate(points, size)[0]

    def params(self, point: Array) -> dict[str, float]:
        values = self.values(point[None])
        params = {name: v.item() for name, v in zip(self.model.parameters, values, strict=True)}
        if self.size_name:
            params[self.size_name] = self.score(values, None)[1].item()
        return params

    def cost_at(self, params: Array) -> Array:
        """The cost of each row of `params`, which holds ordinary parameter values."""
        columns = dict(zip(self.model.parameters, params.T[:, :, None], strict=True))
        size = columns[self.size_name][:, 0] if self.size_name else 1.0
        values = [np.ones_like(v) if name == self.size_name else v for name, v in columns.items()]
        return self.score(values, size)[0]

    def shares(self, values: Values) -> Array:
        """How each curve spreads its failures over the data, once any size is adjusted."""
        edges = self._edges()
        curves = [self.model.mean(edges, *values)]
        if self._joint:
            assert self.model.corrected
            curves.append(self.model.corrected(edges, *values))
        gains = np.abs(np.hstack([np.diff(curve, prepend=0) for curve in curves]))
        totals = gains.sum(axis=1, keepdims=True)
        return gains / (totals if self.size_name else totals.mean())

    def _edges(self) -> Array:
        """At most 33 of the observation times, with the end among them."""
        times = self.times[:: len(self.times) // 32 + 1]
        return np.append(times[(times > 0) & (times < self.end)], self.end)


class Likelihood(Objective):
    """ln L = n ln(size) + (a sum of logarithms) - size × (the curve's total at size 1)."""

    events: float
    constant = 0.0

    @abstractmethod
    def terms(self, values: Values) -> tuple[Array, Array]:
        """The sum of logarithms, and the total."""

    def score(self, values: Values, size: Any) -> tuple[Any, Any]:
        logs, total = self.terms(values)
        total = np.where(total > _SMALLEST, total, np.nan)
        size = self.events / total if size is None else size
        return size * total - self.events * np.log(size) - logs - self.constant, size


class TimesLikelihood(Likelihood):
    """ln L = Σ ln λ(tᵢ) - m(T)."""

    def __init__(self, model: Model, data: FailureTimes) -> None:
        super().__init__(model, data.times, data.end_time, data.n_failures)
        self.events = data.n_failures
        # Where λ(0) is 0 or ∞, a failure logged at exactly 0 would wreck the likelihood. It is
        # then read as "within the clock's first tick", a tick being the smallest gap in the data.
        self._at_zero = int(np.searchsorted(data.times, 0, side="right"))
        if self._at_zero:
            middle = np.array([[c.typical for c in self.coordinates.values()]])
            if 0 < model.intensity(np.zeros(1), *self.values(middle)).item() < np.inf:
                self._at_zero = 0
            gaps = data.gaps
            self._tick = gaps[gaps > 0].min(initial=data.end_time)

    def terms(self, values: Values) -> tuple[Array, Array]:
        times = self.times[self._at_zero :]
        logs = np.zeros(len(values[0]))
        for block in _blocks(len(times), len(logs)):
            rates = self.model.intensity(times[block], *values)
            logs += np.log(np.broadcast_to(rates, (len(logs), len(times[block])))).sum(axis=1)
        if self._at_zero:
            logs += self._at_zero * np.log(self.model.mean(self._tick, *values)[:, 0] / self._tick)
        return logs, self.model.mean(self.end, *values)[:, 0]

    def _edges(self) -> Array:
        return np.union1d(super()._edges(), self.end * np.arange(1, 8) / 8)


class CountsLikelihood(Likelihood):
    """ln L = Σ [xᵢ ln Δmᵢ - ln xᵢ!] - m(T), and the same again for corrected faults, if any."""

    def __init__(self, model: Model, data: FailureCounts) -> None:
        super().__init__(model, data.times, data.end_time, data.n_failures)
        series = [(model.mean, data.counts)]
        if model.corrected and data.corrected is not None:
            series.append((model.corrected, data.corrected))
        self._joint = len(series) == 2
        self.events = sum(counts.sum() for _, counts in series)
        self.constant = -sum(gammaln(counts + 1).sum() for _, counts in series)
        self._series = []
        for formula, counts in series:
            # An empty interval adds nothing to the sum, so a run of them is merged into one.
            kept = (counts > 0) | (np.append(counts[1:], 1) > 0)
            self._series.append((formula, np.append(0, data.times[kept]), counts[kept]))

    def terms(self, values: Values) -> tuple[Array, Array]:
        logs, total = np.zeros((2, len(values[0])))
        for formula, edges, counts in self._series:
            for block in _blocks(len(counts), len(logs)):
                t = edges[block.start : block.stop + 1]
                curve = formula(t, *values)
                seen = np.flatnonzero(counts[block])
                before = curve[:, seen]
                gains = curve[:, seen + 1] - before
                lost = gains < 1e-9 * before
                if formula is self.model.mean and lost.any():
                    rows, columns = lost.nonzero()
                    start, stop = t[seen[columns]], t[seen[columns] + 1]
                    gains[lost] = self.model.integral(
                        start, stop - start, *(v[rows, 0] for v in values)
                    )
                logs += np.log(gains) @ counts[block][seen]
            total += curve[:, -1]
        return logs, total


class StepLikelihood(Likelihood):
    """Each gap is exponential, at the rate set by the number of failures before it.

    Where that rate is scattered, a gap of 0 could make the likelihood infinite. It is then read
    as "shorter than the clock's tick", a tick being the smallest gap above 0 in the data.
    """

    def __init__(self, model: Model, data: FailureTimes) -> None:
        super().__init__(model, data.times, data.end_time, data.n_failures)
        self.events = data.n_failures
        self._waits = np.diff(data.times, prepend=0, append=data.end_time)
        self._before = np.arange(data.n_failures + 1.0)
        gaps = self._waits[:-1]
        self._tied = np.flatnonzero(gaps == 0) if model.scatter else np.empty(0)
        self._tick = gaps[gaps > 0].min(initial=data.end_time)

    def terms(self, values: Values) -> tuple[Array, Array]:
        logs, total = np.zeros((2, len(values[0])))
        for block in _blocks(len(self._waits), len(logs)):
            rates, expected = self.model.gap_law(self._before[block], self._waits[block], *values)
            logs += np.log(rates[:, : int(self.n) - block.start]).sum(axis=1)  # not the tail
            total += expected.sum(axis=1)
        if len(self._tied):  # swap the density at 0 for its mean over one tick
            at_zero = self.model.gap_law(self._tied, 0, *values)[0]
            chance = -np.expm1(-self.model.gap_law(self._tied, self._tick, *values)[1])
            logs += np.log(chance / self._tick / at_zero).sum(axis=1)
        return logs, total

    def shares(self, values: Values) -> Array:
        assert self.model.hazard
        seen = np.linspace(0, self.n - 1, 32)
        rates = self.model.hazard(seen, *values)
        if self.model.scatter:  # the shape shows in the chances of short, middling and long gaps
            edges = np.array([0, 0.5, 2, 6, 1e300])[:, None, None] / rates.mean(axis=0)
            beyond = np.exp(-self.model.gap_law(seen, edges, *values)[1])
            rates = np.hstack(list(-np.diff(beyond, axis=0)))
        return rates / rates.sum(axis=1, keepdims=True)


class Squares(Objective):
    """Σ wᵢ (yᵢ - m(tᵢ))², scaled to a size like that of a log-likelihood."""

    def __init__(
        self, model: Model, t: Array, y: Array, weights: Array, corrected: Array | None = None
    ) -> None:
        super().__init__(model, t[weights > 0], float(t.max()), 100)
        self._joint = corrected is not None
        self._t, self._series = t, [(model.mean, y)]
        if corrected is not None and model.corrected:
            self._series.append((model.corrected, corrected))
        self.points = len(t) * len(self._series)
        self.weights = weights * (1e3 / weights.sum() / y.max() ** 2)
        self._squares = sum(self.weights @ seen**2 for _, seen in self._series)

    def curves(self, values: Values) -> list[Array]:
        return [formula(self._t, *values) for formula, _ in self._series]

    def score(self, values: Values, size: Any) -> tuple[Any, Any]:
        """With F the curve at size 1, the sum is Σwy² - 2·size·ΣwFy + size²·ΣwF²."""
        last = self.model.mean(np.array([self.end]), *values)
        last = np.where(last > _SMALLEST, last, np.nan)  # dividing by it keeps F² in range
        cross, own = np.zeros((2, len(last)))
        for formula, seen in self._series:
            for block in _blocks(len(seen), len(last)):
                curve = formula(self._t[block], *values) / last
                cross += curve @ (self.weights[block] * seen[block])
                own += curve**2 @ self.weights[block]
        height = cross / own if size is None else size * last[:, 0]
        return self._squares - height * (2 * cross - height * own), height / last[:, 0]


def likelihood(model: Model, data: FailureData) -> Likelihood:
    """The likelihood that suits this model and this form of data."""
    if isinstance(data, FailureTimes):
        return StepLikelihood(model, data) if model.hazard else TimesLikelihood(model, data)
    if model.hazard:
        raise DataError(
            f"{model.name} needs the time of each failure, and these data are counts. "
            "Choose an NHPP model, such as goel-okumoto."
        )
    return CountsLikelihood(model, data)


def squares(model: Model, data: FailureData) -> Squares:
    """Least squares on the cumulative count, at each failure or at each interval's end."""
    if model.hazard:
        raise ValueError(f'{model.name} is fitted by likelihood only. Use method="mle".')
    corrected = None
    if model.corrected and isinstance(data, FailureCounts) and data.corrected is not None:
        corrected = np.cumsum(data.corrected)
    return Squares(model, data.times, data.cumulative, np.ones(len(data.times)), corrected)


def _blocks(length: int, rows: int) -> Iterator[slice]:
    """Slices small enough that `rows` copies of one stay in the processor's cache."""
    width = max(2**14 // rows, 64)
    return (slice(start, start + width) for start in range(0, length, width))
