"""What happens next, with intervals that allow for both chance and the uncertain parameters."""

from __future__ import annotations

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
    """Predictions from a fitted model, with intervals that take the model to be true.

    A forecast can miss for two reasons: the parameters are only estimates, and failures come by
    chance. To allow for the first, we simulate many records from the fit, and refit each one. This
    is the bootstrap. To allow for the second, each refit plays out possible futures. An interval
    holds the middle `level` of them all.

    There is a third reason, which this leaves out: the model may be wrong. On real projects it
    usually is, and a 95% interval holds only about six times in ten. For a decision, use
    `Outlook`.

    All times count from the end of the data, except in `band`.

    Parameters
    ----------
    fitted : Fit
        A model fitted to a record, from `fit`.
    level : float, default 0.95
        The share of outcomes that an interval should hold.
    resamples : int, default 400
        The number of refits. They are made once. More give steadier limits, and take longer.
    seed : int, default 0
        The same seed gives the same answers.
    dispersion : float, default 1
        The factor φ of `dispersion_test`. Above 1, failures come in bursts, past and future.

    Attributes
    ----------
    fit : Fit
        The fit behind the estimates.
    data : FailureTimes or FailureCounts
        Its record.
    level, dispersion : float
        As given.

    References
    ----------
    Chapter 11 tests these intervals on real projects.

    Examples
    --------
    So few resamples keep the example quick. Use the default for real work.

    >>> import srgm_lib as srgm
    >>> fit = srgm.fit("goel-okumoto", srgm.load_dataset("tandem-1"))
    >>> forecast = srgm.Forecast(fit, resamples=20)
    >>> round(forecast.failures(within=4).estimate, 1)
    4.4

    The model expects 4 or 5 failures in the four weeks after the record ends.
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
        """The failures still to come in endless testing: the faults left, if fixes are perfect.

        For an NHPP whose record ends at T, the estimate is m(∞) - m(T). For a model with a fixed
        number of faults, such as Jelinski-Moranda, it is that number less the failures seen.

        Returns
        -------
        Interval
            A number of failures. It is ∞ if m(t) rises without limit.

        Examples
        --------
        The model thinks that this many faults are left, after the 100 that were found.

        >>> import srgm_lib as srgm
        >>> fit = srgm.fit("goel-okumoto", srgm.load_dataset("tandem-1"))
        >>> forecast = srgm.Forecast(fit, resamples=20)
        >>> round(forecast.remaining().estimate)
        12
        """
        for name, kind in self.fit.model.parameters.items():
            if kind == "faults":  # a fixed number, and so no luck is involved
                low, high = self.fit.intervals(self.level).loc[name] - self._seen
                return Interval(self.fit.total - self._seen, *np.floor([low, high]).tolist())

        def left(curve: Fit) -> float:
            return max(curve.total - curve.mean(self._end), 0)

        means = np.array([left(refit) for refit in self._refits])
        return self._interval(left(self.fit), _drawn(means, self.dispersion, self._rng()))

    def failures(self, within: float) -> Interval:
        """The number of failures in the next `within` units of time.

        For an NHPP whose record ends at T, the estimate is the mean, m(T + within) - m(T).

        Parameters
        ----------
        within : float
            How far to look past the end of the data, in the data's unit of time.

        Returns
        -------
        Interval
            A number of failures. The limits allow for chance and for the uncertain parameters.

        Examples
        --------
        The model expects 4 or 5 failures in the next four weeks.

        >>> import srgm_lib as srgm
        >>> fit = srgm.fit("goel-okumoto", srgm.load_dataset("tandem-1"))
        >>> forecast = srgm.Forecast(fit, resamples=20)
        >>> round(forecast.failures(within=4).estimate, 1)
        4.4
        """
        row = self._counts(np.array([positive(within, "within")]))
        return Interval(*row[:, 0].tolist())

    def time_to_failures(self, k: int = 1) -> Interval:
        """The wait for k more failures. The estimate is the median of the simulated waits.

        Parameters
        ----------
        k : int, default 1
            The number of failures to wait for.

        Returns
        -------
        Interval
            A time from the end of the data: ∞ if that many failures may never come.

        Examples
        --------
        The model thinks that far fewer than 50 faults are left, so the wait for 50 is endless.

        >>> import srgm_lib as srgm
        >>> fit = srgm.fit("goel-okumoto", srgm.load_dataset("tandem-1"))
        >>> forecast = srgm.Forecast(fit, resamples=20)
        >>> forecast.time_to_failures(50).estimate
        inf
        """
        k, rng = whole(k, "k"), self._rng()
        waits = np.concatenate([self._waits(refit, k, rng) for refit in self._refits])
        return self._interval(np.quantile(waits, 0.5, method="inverted_cdf"), waits)

    def time_to_intensity(self, target: float) -> Interval:
        """The further testing needed to bring the intensity down to `target`.

        It applies `release_by_intensity` to the fit for the estimate, and to each refit for the
        limits.

        Parameters
        ----------
        target : float
            The highest intensity that you will accept, in failures per unit of time.

        Returns
        -------
        Interval
            A time from the end of the data: 0 if the target is met already, and ∞ if never.

        Examples
        --------
        This many more weeks should bring the intensity down to one failure in two weeks.

        >>> import srgm_lib as srgm
        >>> fit = srgm.fit("goel-okumoto", srgm.load_dataset("tandem-1"))
        >>> forecast = srgm.Forecast(fit, resamples=20)
        >>> round(forecast.time_to_intensity(0.5).estimate, 1)
        9.2
        """
        return self._further(lambda curve: release_by_intensity(curve, target).time)

    def time_to_reliability(self, target: float, mission: float) -> Interval:
        """The further testing needed to bring the reliability up to `target`.

        It applies `release_by_reliability` to the fit for the estimate, and to each refit for the
        limits.

        Parameters
        ----------
        target : float
            The least chance of no failure that you will accept, between 0 and 1.
        mission : float
            The length of the run that must pass without a failure, in the unit of the test time.

        Returns
        -------
        Interval
            A time from the end of the data: 0 if the target is met already, and ∞ if never.

        Examples
        --------
        This many more weeks should give a 90% chance of a week without a failure.

        >>> import srgm_lib as srgm
        >>> fit = srgm.fit("goel-okumoto", srgm.load_dataset("tandem-1"))
        >>> forecast = srgm.Forecast(fit, resamples=20)
        >>> round(forecast.time_to_reliability(0.9, mission=1).estimate, 1)
        22.9
        """
        return self._further(lambda curve: release_by_reliability(curve, target, mission).time)

    def band(self, quantity: str, t: ArrayLike, mission: float | None = None) -> pd.DataFrame:
        """A forecast at each of several times, for drawing as a band.

        Parameters
        ----------
        quantity : {"cumulative", "gap", "intensity", "reliability"}
            The total of failures, and the gap between failures, are what will be observed, so their
            bands include chance. The other two are properties of the curve.
        t : float or array_like
            Times, counted from the start of testing. For "cumulative", none may come before the end
            of the data.
        mission : float, optional
            For "reliability", the length of the mission, in the data's unit of time.

        Returns
        -------
        pandas.DataFrame
            `estimate`, `lower` and `upper`, indexed by time.

        Examples
        --------
        The count stands at 100 in week 20. These are the totals expected by weeks 24 and 28.

        >>> import srgm_lib as srgm
        >>> fit = srgm.fit("goel-okumoto", srgm.load_dataset("tandem-1"))
        >>> forecast = srgm.Forecast(fit, resamples=20)
        >>> forecast.band("cumulative", [24, 28])["estimate"].round().tolist()
        [104.0, 107.0]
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
