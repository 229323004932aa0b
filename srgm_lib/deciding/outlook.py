"""Forecasts that need no model, with intervals as wide as real projects have shown them to be."""

from collections.abc import Callable
from math import inf, log
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from .._common.arguments import Array, positive, probability, whole
from ..data import FailureData, require_data
from . import cautions
from .answers import UNKNOWN_QUANTITY, Answer, Answers, Interval, band_table
from .calibration import calibrate, saved
from .fan import NEVER, Constants, Fan, earliest, recent


class Outlook(Answers):
    """Predictions from the end of a record. All times count from there, except in `band`.

    It starts from the recent failure rate, and lets that rate wander and fall as the rates of the
    bundled projects did. Chapter 11 builds it step by step. Every estimate is a median. It takes
    testing and fixing to go on as they have lately. Read `warnings()` before you rely on it.

    `without`, the name of a bundled record, uses constants that were learnt without that
    record's project. A fair backtest on the bundled data needs it.
    """

    def __init__(self, data: FailureData, level: float = 0.95, *, without: str | None = None):
        require_data(data)
        self.data, self.level = data, probability(level, "level")
        if self.level > 0.9999:
            raise ValueError("A few real projects cannot support a level above 0.9999. Use 0.95.")
        if without is None:
            self.constants = Constants(**saved()["constants"])
            self._projects = saved()["projects"]
        else:
            self.constants = calibrate(without)
            self._projects = saved()["projects"] - 1
        self._fan, self._end = Fan(recent(data), self.constants), data.end_time
        # The quantiles behind an estimate, a lower limit and an upper limit.
        self._shares = np.array([[0.5], [(1 - self.level) / 2], [(1 + self.level) / 2]])
        self._z = ndtri(self._shares)

    def failures(self, within: float) -> Answer:
        """The number of failures in the next `within` units of time."""
        length = self._scaled(positive(within, "within"), "within")
        return self._answer(self._fan.failures(self._shares, length), within)

    def intensity(self, after: float = 0) -> Answer:
        """The failure rate now, or `after` that much more testing."""
        later = self._scaled(positive(after, "after", or_zero=True), "after")
        return self._answer(self._rates(later), after)

    def reliability(self, mission: float, after: float = 0) -> Answer:
        """The chance of no failure in a mission that starts now, or `after` more testing."""
        later = self._scaled(positive(after, "after", or_zero=True), "after")
        return self._answer(self._reliabilities(mission, later), after + mission)

    def time_to_failures(self, k: int = 1) -> Answer:
        """The wait for k more failures."""
        return self._time(self._fan.wait(self._shares, whole(k, "k")))

    def time_to_intensity(self, target: float) -> Answer:
        """The further testing needed to bring the intensity down to `target`: 0 if it is there."""
        most = positive(target, "target") * self._end
        return self._further(lambda after: self._fan.rate(self._z, after) <= most)

    def time_to_reliability(self, target: float, mission: float) -> Answer:
        """The further testing needed to bring the reliability up to `target`: 0 if it is there."""
        most = -log(probability(target, "target"))
        length = self._scaled(positive(mission, "mission"), "mission")
        return self._further(lambda after: self._fan.expected(self._z, length, after) <= most)

    def remaining(self) -> Answer:
        """Only a lower limit: that of the failures to come, as far ahead as has been tested.

        No record shows how many faults were never found, so the estimate and upper limit are ∞.
        """
        least = self.failures(saved()["farthest"] * self._end).lower
        return Answer(inf, least, inf).noting(cautions.REMAINING)

    def band(self, quantity: str, t: ArrayLike, mission: float | None = None) -> pd.DataFrame:
        """Estimate, lower and upper at each time t from the end of the data on.

        t counts from the start of testing. "cumulative" and "gap" are what will be observed, so
        their bands include chance. "intensity" and "reliability" are properties of the curve.
        """
        t = np.atleast_1d(np.asarray(t, dtype=float))
        if t.ndim > 1 or not len(t) or not (t >= self._end * (1 - 1e-12)).all():
            raise ValueError(f"An outlook looks ahead. Give a list of times from {self._end:g} on.")
        later = self._scaled(np.maximum(t - self._end, 0), "t")
        if quantity == "cumulative":
            rows = self.data.n_failures + self._fan.failures(self._shares, later)
        elif quantity == "intensity":
            rows = self._rates(later)
        elif quantity == "reliability":
            rows = self._reliabilities(mission, later)
        elif quantity == "gap":
            limits = self._end * self._fan.gap(self._shares[1:], later)
            rows = np.vstack([1 / self._rates(later)[0], limits])
        else:
            raise ValueError(UNKNOWN_QUANTITY)
        return band_table(t, rows)

    def warnings(self, ahead: float = 0) -> list[str]:
        """Sentences on where the record, or a question `ahead` of it, is beyond what was tested."""
        if ahead != inf:  # the time to a target may be endless
            positive(ahead, "ahead", or_zero=True)
        found = cautions.about_record(self.data, self._fan)
        too_far = cautions.about_horizon(self.data, ahead)
        if too_far:
            found.append(too_far)
        return found

    def _scaled(self, time: ArrayLike, name: str) -> Array:
        """Times, in lengths of the record."""
        scaled = np.atleast_1d(time) / self._end
        if scaled.max() > NEVER:
            raise ValueError(
                f"{name} is over a million times the length of the record. "
                f"Give it in the record's own unit, {self.data.unit}."
            )
        return scaled

    def _rates(self, later: Array) -> Array:
        return self._fan.rate(self._z, later) / self._end

    def _reliabilities(self, mission: float | None, later: Array) -> Array:
        length = self._scaled(positive(mission, "mission"), "mission")
        # The highest rate gives the lowest reliability, so z changes sign.
        return np.exp(-self._fan.expected(-self._z, length, later))

    def _further(self, met: Callable[[Array], Any]) -> Answer:
        return self._time(earliest(met, self._z.shape))

    def _time(self, scaled: Array) -> Answer:
        times = scaled * self._end
        return self._answer(times, times.max())

    def _answer(self, column: Array, ahead: float) -> Answer:
        return Answer(*column.ravel().tolist()).noting(cautions.about_horizon(self.data, ahead))

    def __repr__(self) -> str:
        source = f" for {self.data.name}" if self.data.name else ""
        lines = [
            f"Outlook{source}, with {100 * self.level:g}% intervals learnt from "
            f"{self._projects} real projects",
            f"Failure rate now: {Interval(*self.intensity())}, with time in {self.data.unit}",
            *(f"Beware: {sentence}" for sentence in self.warnings()),
        ]
        return "\n".join(fill(line, 90, subsequent_indent="    ") for line in lines)
