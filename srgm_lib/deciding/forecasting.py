"""What happens next, with intervals that allow for both chance and the uncertain parameters."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._common.arguments import Array, positive, probability, whole
from ..fitting import Fit
from ..fitting.simulation import (
    bootstrap,
    burst_size,
    draw_bursts,
    draw_counts,
    stepped_times,
    time_of,
)
from ..judging.dispersion import dispersion_test
from .answers import UNKNOWN_QUANTITY, Answers, Interval, band_table
from .release import horizon, release_by_intensity, release_by_reliability

_FUTURES = 25  # simulated for each refit


class Forecast(Answers):
    """Predictions from the end of a fit's data. All times count from there, except in `band`.

    The fit is bootstrapped once. Each refit then plays out possible futures, and an interval
    holds the middle `level` of them. `dispersion`, the factor of `dispersion_test`, lets failures
    come in bursts, past and future.

    All of this takes the model to be true. On real projects it seldom is, and a 95% interval holds
    only a little over half the time (chapter 11). For a decision, use `Outlook`.
    """

    def __init__(
        self,
        fitted: Fit,
        level: float = 0.95,
        resamples: int = 400,
        *,
        seed: int = 0,
        dispersion: float = 1,
    ) -> None:
        self.level, self._seed = probability(level, "level"), seed
        refits = bootstrap(fitted, resamples, seed=seed, dispersion=dispersion)
        self.dispersion, self.data = dispersion, fitted.data
        self.fit = fitted
        self._end, self._seen = fitted.data.end_time, fitted.data.n_failures
        # Whatever history a refit came from, its future follows the real one.
        self._refits = [replace(refit, data=fitted.data) for refit in refits]

    def remaining(self) -> Interval:
        """The failures still to come in endless testing: the faults left, if fixes are perfect."""
        for name, kind in self.fit.model.parameters.items():
            if kind == "faults":  # a fixed number, and so no luck is involved
                low, high = self.fit.intervals(self.level).loc[name] - self._seen
                return Interval(self.fit.total - self._seen, *np.floor([low, high]).tolist())

        def left(curve: Fit) -> float:
            return max(curve.total - curve.mean(self._end), 0)

        means = np.array([left(refit) for refit in self._refits])
        return self._interval(left(self.fit), _drawn(means, self.dispersion, self._rng()))

    def failures(self, within: float) -> Interval:
        """The number of failures in the next `within` units of time."""
        row = self._counts(np.array([positive(within, "within")]))
        return Interval(*row[:, 0].tolist())

    def time_to_failures(self, k: int = 1) -> Interval:
        """The wait for k more failures: ∞ if they may never come. The estimate is the median."""
        k, rng = whole(k, "k"), self._rng()
        waits = np.concatenate([self._waits(refit, k, rng) for refit in self._refits])
        return self._interval(np.quantile(waits, 0.5, method="inverted_cdf"), waits)

    def time_to_intensity(self, target: float) -> Interval:
        """The further testing needed to bring the intensity down to `target`."""
        return self._further(lambda curve: release_by_intensity(curve, target).time)

    def time_to_reliability(self, target: float, mission: float) -> Interval:
        """The further testing needed to bring the reliability up to `target`."""
        return self._further(lambda curve: release_by_reliability(curve, target, mission).time)

    def band(self, quantity: str, t: ArrayLike, mission: float | None = None) -> pd.DataFrame:
        """Estimate, lower and upper at each time t, counted from the start of testing.

        "cumulative" (from the end of the data on) and "gap" are what will be observed, so their
        bands include chance. "intensity" and "reliability" are properties of the curve.
        """
        t = np.atleast_1d(np.asarray(t, dtype=float))
        if quantity == "cumulative":
            if t.min() < self._end:
                raise ValueError(f"The count is known up to t = {self._end:g}. Ask from there on.")
            rows = self._seen + self._counts(t - self._end)
        elif quantity == "intensity":
            rows = self._spread(lambda curve: curve.current_intensity(t))
        elif quantity == "reliability":
            length = positive(mission, "mission")
            rows = self._spread(lambda curve: curve.reliability(length, t))
        elif quantity == "gap":
            # A gap is close to exponential, at the intensity of the moment.
            unit_gaps = self._rng().exponential(size=(len(self._refits), _FUTURES, 1))
            rates = np.array([refit.current_intensity(t) for refit in self._refits])[:, None]
            with np.errstate(divide="ignore", over="ignore"):
                gaps = (unit_gaps / rates).reshape(-1, len(t))
                rows = np.vstack([1 / self.fit.current_intensity(t), self._limits(gaps)])
        else:
            raise ValueError(UNKNOWN_QUANTITY)
        return band_table(t, rows)

    def _counts(self, ahead: Array) -> Array:
        """Estimate, lower and upper for the failures in each of these further lengths of time."""
        rng = self._rng()
        if not self.fit.model.hazard:
            means = np.array([refit.expected(ahead, self._end) for refit in self._refits])
            limits = self._limits(_drawn(means, self.dispersion, rng))
            return np.vstack([self.fit.expected(ahead, self._end), limits])

        def futures(curve: Fit, count: int) -> Any:
            assert curve.model.hazard
            most = curve.model.hazard(self._seen, *curve.params.values()) * ahead.max()
            most = min(most, 3 * curve.expected(ahead.max(), self._end) + self._seen)
            steps = int(min(most + 10 * most**0.5 + 20, 1e6))
            paths = (stepped_times(curve, self._seen, steps, rng) for _ in range(count))
            return np.array([np.searchsorted(path, ahead) for path in paths])

        draws = np.concatenate([futures(refit, _FUTURES) for refit in self._refits])
        return np.vstack([futures(self.fit, 2000).mean(axis=0), self._limits(draws)])

    def _waits(self, curve: Fit, k: int, rng: np.random.Generator) -> Array:
        """The wait for k more failures, in each of a curve's futures."""
        if curve.model.hazard:
            return np.array([stepped_times(curve, self._seen, k, rng)[-1] for _ in range(_FUTURES)])
        # On the scale of m(t) bursts come at a steady rate, so each is a gamma variate away.
        totals = draw_bursts((_FUTURES, k), self.dispersion, rng).cumsum(axis=1)
        bursts = 1 + np.count_nonzero(totals < k, axis=1)  # those needed to bring k failures
        ahead = burst_size(self.dispersion) * rng.gamma(bursts)
        levels = curve.mean(self._end) + ahead
        latest = horizon(curve)
        waits = time_of(curve, levels, latest) - self._end
        return np.where(levels < curve.mean(latest), waits.clip(min=0), inf)

    def _further(self, release: Callable[[Fit], float]) -> Interval:
        rows = self._spread(lambda curve: np.array([max(release(curve) - self._end, 0)]))
        return Interval(*rows[:, 0].tolist())

    def _spread(self, value: Callable[[Fit], Array]) -> Array:
        """The value for the fit itself, and its lower and upper limits over the refits."""
        draws = np.array([value(refit) for refit in self._refits])
        return np.vstack([value(self.fit), self._limits(draws)])

    def _interval(self, estimate: Any, draws: Array) -> Interval:
        return Interval(float(estimate), *self._limits(draws).tolist())

    def _limits(self, draws: Array) -> Array:
        tail = (1 - self.level) / 2
        return np.quantile(draws, [tail, 1 - tail], axis=0, method="inverted_cdf")

    def _rng(self) -> np.random.Generator:
        """A fresh stream, so that an answer does not depend on what was asked before."""
        return np.random.default_rng([self._seed, 1])

    def __repr__(self) -> str:
        unbounded = [refit.status for refit in self._refits].count("unbounded")
        doubt = "" if self.fit.status == "ok" else f"\nBeware: the fit is {self.fit.status}."
        if self.fit.claims_perfection:
            doubt = "\nBeware: the fit claims that no fault is left, so these are too narrow."
        poisson = self.dispersion == 1 and not self.fit.model.scatter
        if poisson and dispersion_test(self.fit).poor_fit:
            doubt += "\nBeware: the model is a poor fit. See srgm.dispersion_test."
        return (
            f"Forecast by {self.fit.model.name}, with {100 * self.level:g}% intervals from "
            f"{len(self._refits)} refits ({unbounded} of them unbounded)\n"
            "It takes the model to be true. For intervals checked on real projects, "
            f"use srgm.Outlook.{doubt}"
        )


def _drawn(means: Array, dispersion: float, rng: np.random.Generator) -> Array:
    """Several counts for each row of means. A vast mean stands for its own draws."""
    means = np.repeat(means, _FUTURES, axis=0)
    modest = means < 1e9
    counts = draw_counts(np.where(modest, means, 0), dispersion, rng)
    return np.where(modest, counts, means)
