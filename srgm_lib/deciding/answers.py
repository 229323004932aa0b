"""The questions that both Forecast and Outlook answer, and the form of an answer."""

from abc import ABC, abstractmethod
from textwrap import fill
from typing import NamedTuple, Self

import pandas as pd

from .._common.arguments import Array, positive
from ..data import FailureData
from .phrases import length

UNKNOWN_QUANTITY = 'quantity must be "cumulative", "intensity", "gap" or "reliability".'


class Interval(NamedTuple):
    estimate: float
    lower: float
    upper: float

    def __repr__(self) -> str:
        text = f"{self.estimate:.4g} (from {self.lower:.4g} to {self.upper:.4g})"
        return text.replace("inf", "∞")


class Answer(Interval):
    """An interval whose `caution` says where it goes beyond what was tested. It may be ""."""

    caution = ""

    def noting(self, caution: str) -> Self:
        self.caution = caution
        return self

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{fill(self.caution, 90)}".rstrip()


class Answers(ABC):
    """Predictions from the end of `data`."""

    data: FailureData

    @abstractmethod
    def remaining(self) -> Interval: ...

    @abstractmethod
    def failures(self, within: float) -> Interval: ...

    @abstractmethod
    def time_to_failures(self, k: int = 1) -> Interval: ...

    @abstractmethod
    def time_to_intensity(self, target: float) -> Interval: ...

    @abstractmethod
    def time_to_reliability(self, target: float, mission: float) -> Interval: ...

    def summary(
        self,
        within: float,
        k: int = 1,
        *,
        intensity: float | None = None,
        reliability: float | None = None,
        mission: float | None = None,
    ) -> pd.DataFrame:
        """The answers in one table, with a row for each target that is given."""
        unit, within = self.data.unit, positive(within, "within")
        rows = {
            "faults remaining": self.remaining(),
            f"failures in the next {length(self.data, within, 6)}": self.failures(within),
            f"{unit} to the next failure": self.time_to_failures(1),
        }
        if k != 1:
            rows[f"{unit} to {k} more failures"] = self.time_to_failures(k)
        if intensity is not None:
            rows[f"{unit} to an intensity of {intensity:.3g}"] = self.time_to_intensity(intensity)
        if reliability is not None:
            run = positive(mission, "mission")
            label = f"{unit} to a reliability of {reliability:g} over {length(self.data, run, 6)}"
            rows[label] = self.time_to_reliability(reliability, run)
        labels = []
        for label, row in rows.items():
            if isinstance(row, Answer) and row.caution:
                label += " (beyond what was tested)"
            labels.append(label)
        return pd.DataFrame(list(rows.values()), pd.Index(labels, name="forecast"))


def band_table(t: Array, rows: Array) -> pd.DataFrame:
    """The table that `band` returns, from a row each of estimates, lower and upper limits."""
    return pd.DataFrame(rows.T, pd.Index(t, name="time"), Interval._fields)
