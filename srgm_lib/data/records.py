"""The two forms of failure data: the time of each failure, or a count for each interval."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._common.arguments import Array, DataError, positive, whole
from . import clock


class _Data:
    """What both forms share. The arrays are read-only: each method returns new data."""

    times: Array
    cumulative: Array  # failures seen by each of `times`
    end_time: float
    unit: str
    name: str
    start: pd.Timestamp | None = None  # the date of time 0, if the record has dates
    offset: float = 0.0  # what the record's own clock read at time 0
    reading: str = ""  # how read_failures understood the file, in words
    _covariates: pd.DataFrame | None = None

    @property
    def covariates(self) -> pd.DataFrame | None:
        """A column for each thing measured in every interval, such as test cases run."""
        return None if self._covariates is None else self._covariates.copy()

    @property
    def n_failures(self) -> int:
        return int(self.cumulative[-1]) if len(self.cumulative) else 0

    def count_by(self, t: ArrayLike) -> Any:
        """The failures recorded up to and including time t."""
        return np.append(0, self.cumulative)[np.searchsorted(self.times, t, side="right")]

    def date_at(self, t: ArrayLike) -> Any:
        """The date of time t, or of each time. Where no calendar reaches, as for ∞, it is NaT."""
        moments = np.round(1000 * clock.after(self._start_moment(), t, self.unit))
        known = np.isfinite(moments)
        dates = np.where(known, moments, 0).astype("int64").astype("M8[ms]")
        dates = np.where(known, dates, np.datetime64("NaT", "ms"))
        return pd.DatetimeIndex(dates) if dates.ndim else pd.Timestamp(dates[()])

    def time_at(self, date: Any) -> float:
        """The time at which a date falls."""
        moment = _date(date, "date").timestamp()
        return float(clock.elapsed(self._start_moment(), moment, self.unit))

    def _start_moment(self) -> float:
        if self.start is None:
            raise DataError("These data have no dates. Give start= when you make them.")
        return self.start.timestamp()

    def _label(self, unit: str, name: str, start: Any, offset: float) -> None:
        self.unit, self.name = unit, name
        self.offset = float(_column([offset], "offset", signed=True)[0])
        if start is not None:
            clock.require_calendar(unit)
            self.start = _date(start, "start")

    def _labels(self, restart: float = 0) -> dict[str, Any]:
        """The labels of a part of these data, whose clock begins at time `restart`."""
        start = self.date_at(restart) if restart and self.start is not None else self.start
        return {
            "unit": self.unit,
            "name": self.name,
            "start": start,
            "offset": self.offset + restart,
        }

    def _describe(self, form: str) -> str:
        title = f"{self.name}: " if self.name else ""
        line = f"{title}{self.n_failures:,} failures {form}, observed for {self.end_time:,.10g}"
        return f"{line} {self.unit}\n{self.reading}".rstrip()

    def _check_range(self, start: float, end: float) -> None:
        if not positive(start, "start", or_zero=True) < positive(end, "end") <= self.end_time:
            raise DataError(
                f"The range {start:g} to {end:g} is empty or runs past the data. "
                f"Choose a start and a later end between 0 and {self.end_time:.10g}."
            )


class FailureTimes(_Data):
    """Cumulative failure times, watched until `end_time` (by default, the last failure)."""

    def __init__(
        self,
        times: ArrayLike,
        end_time: float | None = None,
        *,
        unit: str = "time units",
        name: str = "",
        start: Any = None,
        offset: float = 0,
    ) -> None:
        self._label(unit, name, start, offset)
        self.times = _column(times, "times")
        _never_falls(self.times, "times", "Give cumulative times in order: np.cumsum(gaps).")
        last = float(self.times[-1]) if len(self.times) else 0.0
        self.end_time = last if end_time is None else float(_column([end_time], "end_time")[0])
        if self.end_time < last:
            raise DataError(
                f"end_time is {self.end_time:g}, before the last failure at {last:g}. "
                "Give the time at which testing stopped, or leave end_time out."
            )
        if self.end_time == 0:
            raise DataError("The data cover no time. Give failure times, or an end_time, above 0.")
        self.cumulative = _frozen(np.arange(1.0, len(self.times) + 1))

    @property
    def gaps(self) -> Array:
        """The times between failures."""
        return np.diff(self.times, prepend=0)

    def between(self, start: float, end: float) -> "FailureTimes":
        """The failures after `start` and up to `end`, on a clock restarted at `start`."""
        self._check_range(start, end)
        kept = self.times[((self.times > start) | (start == 0)) & (self.times <= end)]
        return FailureTimes(kept - start, end - start, **self._labels(start))

    def until(self, end: float) -> "FailureTimes":
        """What had been seen by time `end`."""
        return self.between(0, end)

    def first(self, n: int) -> "FailureTimes":
        """The first n failures, ended at the last of them."""
        if whole(n, "n") > self.n_failures:
            raise DataError(f"There are only {self.n_failures} failures. Ask for no more.")
        return FailureTimes(self.times[:n], **self._labels())

    def without_tail(self) -> "FailureTimes":
        """The same failures, without the failure-free time after the last."""
        return FailureTimes(self.times, **self._labels())

    def grouped(self, intervals: int) -> "FailureCounts":
        """Counts in that many equal intervals."""
        ends = np.linspace(0, self.end_time, whole(intervals, "intervals") + 1)[1:]
        counts = np.diff(self.count_by(ends), prepend=0)
        return FailureCounts(ends, counts, **self._labels())

    def to_frame(self) -> pd.DataFrame:
        index = pd.RangeIndex(1, self.n_failures + 1, name="failure")
        return pd.DataFrame({"gap": self.gaps, "time": self.times}, index=index)

    def __repr__(self) -> str:
        return self._describe("with their times")


class FailureCounts(_Data):
    """Failures counted in consecutive intervals, the first of which starts at time 0.

    `times` are the interval ends. `counts` and `corrected` (faults corrected) are per
    interval. `effort` is cumulative. `covariates` is a DataFrame or a dict of columns, with a value
    for each interval.
    """

    def __init__(
        self,
        times: ArrayLike,
        counts: ArrayLike,
        effort: ArrayLike | None = None,
        *,
        corrected: ArrayLike | None = None,
        covariates: Any = None,
        unit: str = "time units",
        name: str = "",
        start: Any = None,
        offset: float = 0,
    ) -> None:
        self._label(unit, name, start, offset)
        self.times = _column(times, "times")
        if not len(self.times):
            raise DataError("There are no intervals. Give at least one interval end and its count.")
        _reject(
            np.diff(self.times, prepend=0) <= 0,
            self.times,
            "times",
            "Each interval must end later than the one before, and the first later than 0.",
        )
        self.counts = _counts(counts, "counts", len(self.times))
        self.corrected = (
            None if corrected is None else _counts(corrected, "corrected", len(self.times))
        )
        self.effort = None if effort is None else _column(effort, "effort", len(self.times))
        if self.effort is not None:
            _never_falls(self.effort, "effort", "Give cumulative effort: np.cumsum(effort).")
        if covariates is not None:
            self._covariates = _covariates(covariates, self.times)
        self.cumulative = _frozen(np.cumsum(self.counts))
        self.end_time = float(self.times[-1])

    def between(self, start: float, end: float) -> "FailureCounts":
        """The whole intervals from `start` to `end`, on a clock restarted at the first of them."""
        self._check_range(start, end)
        starts = np.append(0, self.times[:-1])
        slack = 1e-12 * self.end_time
        kept = (starts >= start - slack) & (self.times <= end + slack)
        if not kept.any():
            raise DataError(f"No whole interval lies between {start:g} and {end:g}. Widen it.")
        first = kept.argmax()
        effort = self.effort
        return FailureCounts(
            self.times[kept] - starts[first],
            self.counts[kept],
            None if effort is None else effort[kept] - np.append(0, effort)[first],
            corrected=None if self.corrected is None else self.corrected[kept],
            covariates=None if self._covariates is None else self._covariates[kept],
            **self._labels(starts[first]),
        )

    def until(self, end: float) -> "FailureCounts":
        """The intervals that had ended by time `end`."""
        return self.between(0, end)

    def first(self, n: int) -> "FailureCounts":
        """The first n intervals."""
        if whole(n, "n") > len(self.times):
            raise DataError(f"There are only {len(self.times)} intervals. Ask for no more.")
        return self.until(self.times[n - 1])

    def to_frame(self) -> pd.DataFrame:
        columns = {
            "failures": self.counts.astype(int),
            "cumulative failures": self.cumulative.astype(int),
            "corrected": None if self.corrected is None else self.corrected.astype(int),
            "cumulative effort": self.effort,
        }
        present = {title: column for title, column in columns.items() if column is not None}
        frame = pd.DataFrame(present, index=pd.Index(self.times, name="time"))
        return pd.concat([frame, self._covariates], axis=1)

    def __repr__(self) -> str:
        return self._describe(f"in {len(self.times):,} intervals")


FailureData = FailureTimes | FailureCounts


def require_data(data: Any) -> None:
    """Refuse anything but the two forms of failure data."""
    if not isinstance(data, FailureData):
        raise DataError(
            f"Expected failure data, but got a {type(data).__name__}. Make some with "
            "srgm.load_dataset, srgm.read_failures, srgm.FailureTimes or srgm.FailureCounts."
        )


def _date(value: Any, name: str) -> pd.Timestamp:
    """A date with a time zone is converted to UTC, as the dates in a file are."""
    try:
        moment = pd.Timestamp(value) if isinstance(value, str | date | np.datetime64) else pd.NaT
    except ValueError:
        moment = pd.NaT
    if moment is pd.NaT:
        raise DataError(f'{name} must be a date such as "2024-01-31", but it is {value!r}.')
    return moment.tz_convert(None) if moment.tzinfo else moment


def _frozen(values: Array) -> Array:
    values.setflags(write=False)
    return values


def _column(
    values: ArrayLike, name: str, length: int | None = None, *, signed: bool = False
) -> Array:
    try:
        column = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise DataError(f"{name} must hold numbers only ({error}).") from None
    if column.ndim != 1:
        raise DataError(f"{name} must be a flat list of numbers, not of shape {column.shape}.")
    if length is not None and len(column) != length:
        raise DataError(
            f"There are {length} times but {len(column)} values of {name}. Give one per interval."
        )
    _reject(~np.isfinite(column), column, name, "Replace it with a finite number.")
    _reject((column < 0) & (not signed), column, name, "It cannot be negative: correct that value.")
    return _frozen(column)


def _counts(values: ArrayLike, name: str, length: int) -> Array:
    column = _column(values, name, length)
    _reject(column != np.round(column), column, name, "A count must be a whole number.")
    _reject(column > 2**53, column, name, "That is too large to be a count.")
    return column


def _covariates(table: Any, times: Array) -> pd.DataFrame:
    if not isinstance(table, pd.DataFrame | Mapping):
        raise DataError('Give covariates as a DataFrame, or a dict such as {"tests": [5, 8]}.')
    columns = {
        str(name): _column(values, f"the covariate {name}", len(times), signed=True)
        for name, values in table.items()
    }
    if len(columns) < len(table.keys()):
        raise DataError("Two covariates have the same name. Rename one.")
    return pd.DataFrame(columns, index=pd.Index(times, name="time"))


def _never_falls(column: Array, name: str, cure: str) -> None:
    _reject(np.diff(column, prepend=0) < 0, column, name, f"That is below the row before. {cure}")


def _reject(bad: Any, column: Array, name: str, cure: str) -> None:
    if bad.any():
        row = int(bad.argmax())
        raise DataError(f"Row {row + 1} of {name} is {column[row]:g}. {cure}")
