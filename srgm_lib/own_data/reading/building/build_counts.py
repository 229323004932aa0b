"""For a row an interval: FailureCounts, and what is measured beside them."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...._common.arguments import Array, DataError
from ....data import FailureCounts, FailureData
from ....data.clock import after, elapsed
from ..cutting.columns import Column, Table
from ..cutting.stated import COVARIATE, restored
from ..options import PERIODS, Options, Question, as_code
from ..roles.choices import Roles, naming, renamed, unused
from ..roles.known_layouts import is_covariate
from ..roles.time_axis import EARLIEST_YEAR
from ..spelling import spelled
from .build_times import periods, timestamp
from .crosschecks import (
    check_numbering,
    check_running_total,
    check_total,
    day_comes_first,
    flags,
    moments,
)

_BEGINNING = {"start", "starting", "starts", "beginning", "commencing", "from"}
_ISO_WEEK = r"(?i)\d{4}-w\d\d"


class _Axis(NamedTuple):
    ends: Array  # of the intervals
    of_row: np.ndarray  # the interval that each row belongs to
    offset: float = 0
    start: float | None = None
    unit: str = "time units"


def covariate_columns(roles: Roles, table: Table, options: Options) -> list[Column]:
    if options.covariates is not None:
        return list(dict.fromkeys(table.called(name)[0] for name in options.covariates))
    busy = {role: column for role, column in roles.items() if not role.endswith("effort")}
    return list(filter(is_covariate, unused(table.holding("numbers"), busy)))


def from_counts(
    roles: Roles, covariates: list[Column], table: Table, options: Options, notes: list[str]
) -> FailureCounts:
    axis = None
    if "dates" in roles and not roles.keys() & {"lengths", "gaps", "times"}:
        axis = _from_dates(roles, options, notes)
    elif options.period:
        raise DataError("period= needs a column of dates. Leave it out, or name that column.")
    counts, effort, corrected = (
        _per_interval(role, roles, notes) for role in ("counts", "effort", "corrected")
    )
    assert counts is not None
    if "indicator" in roles:
        counts = counts + flags(roles["indicator"])
    axis = axis or _from_numbers(roles, counts, table, notes)
    # A row at time 0 only marks the start.
    origin = 1 if axis.ends[0] == 0 else 0
    ends, index = axis.ends[origin:], np.maximum(axis.of_row - origin, 0)
    if not len(ends):
        raise DataError("The only row is at time 0. Give the end of each interval.")

    def summed(values: Array) -> np.ndarray:
        return np.bincount(index, values, len(ends))

    measured = {}
    for column in covariates:
        try:
            values = column.numbers(signed=True)
            if column is roles.get("cumulative-effort") and effort is not None:
                values = effort
            marked = column.title.startswith(COVARIATE)
            name = restored(column.title.removeprefix(COVARIATE)) if marked else str(column.name)
            measured[name] = summed(np.where(axis.of_row >= origin, values, 0))
        except DataError as error:
            if options.covariates:
                raise
            notes.append(f"{column.label} was not kept as a covariate. {error}")
    if effort is not None:
        effort = np.cumsum(summed(effort))
        if "cumulative-effort" in roles and "group" not in roles:
            effort = np.zeros(len(ends))  # taken as written, and so spared any rounding
            np.maximum.at(effort, index, roles["cumulative-effort"].numbers())
            effort = np.maximum.accumulate(effort)
    data = FailureCounts(
        ends,
        summed(counts),
        effort,
        corrected=None if corrected is None else summed(corrected),
        covariates=measured or None,
        unit=axis.unit,
        start=None if axis.start is None else timestamp(axis.start),
        offset=axis.offset,
    )
    if options.end_time not in (None, data.end_time) and not options.period:
        raise DataError(
            f"Counts end with their last interval, at {data.end_time:.10g}. Leave end_time out, "
            "and add a row with no failures, or cut the data with data.until(t)."
        )
    return data


def _per_interval(role: str, roles: Roles, notes: list[str]) -> Array | None:
    each, running = roles.get(role), roles.get(f"cumulative-{role}")
    try:
        if each:
            values = each.numbers(whole=role != "effort")
            notes += check_total(each, cumulative=False)
            if running and "group" not in roles:
                notes.append(check_running_total(values, each, running))
            return values
        if not running:
            return None
        totals = pd.Series(running.numbers(whole=role != "effort"))
        series = totals.groupby(np.array(roles["group"].cells)) if "group" in roles else totals
        values = series.diff().fillna(totals).to_numpy()
        instead = [{"kind": None} | naming(renamed(roles, f"cumulative-{role}", role))]
        running.reject_steps(values[1:] < 0, "A running total cannot fall", instead)
        notes += check_total(running, cumulative=True)
        return values
    except Question as error:
        if role == "counts" or error.listed:
            raise
        without = naming(renamed(renamed(roles, role, None), f"cumulative-{role}", None))
        doubt = f"{error} To do without it, pass {as_code(without)}."
        raise Question(doubt, [*error.choices, without], listed=not error.choices) from None


def _from_numbers(roles: Roles, counts: Array, table: Table, notes: list[str]) -> _Axis:
    length, rows = table.stated.interval_length, np.arange(len(counts))
    if "lengths" in roles or "gaps" in roles:
        return _Axis(*np.unique(np.cumsum(_lengths(roles, notes)), return_inverse=True))
    if "times" in roles:
        axis = _from_times(roles, counts, table, notes)
        if not length or not roles["times"].numbers_rows:
            return axis
    else:
        number = roles.get("number")
        if number:
            notes.append(check_numbering(number))
        notes.append("No column gives the time, so the rows are equal intervals, in order.")
        offset = number.numbers()[0] - 1 if number and number.title else 0
        axis = _Axis(rows.astype(float) + 1, rows, offset)
    if not length:
        return axis
    notes.append(f"Each interval is {length:.10g} long, as the preamble says.")
    return _Axis(axis.ends * length, axis.of_row)


def _lengths(roles: Roles, notes: list[str]) -> Array:
    column = roles.get("lengths") or roles["gaps"]
    lengths = column.numbers()
    column.reject(lengths == 0, "An interval cannot have no length. Correct that value.")
    if "number" in roles:  # CASRE repeats an interval for each severity
        notes.append(check_numbering(roles["number"], repeats=True))
        repeated = np.append(False, roles["number"].steps == 0)
        column.reject(
            repeated & (lengths != np.roll(lengths, 1)),
            "The row above gives the same interval another length. Correct one of them.",
        )
        if repeated.any():
            notes.append(f"Rows with the same number in {roles['number'].label} were added up.")
        lengths = np.where(repeated, 0, lengths)
    if "times" in roles:
        notes.append(check_running_total(lengths, column, roles["times"]))
    return lengths


def _from_times(roles: Roles, counts: Array, table: Table, notes: list[str]) -> _Axis:
    column = roles["times"]
    if "group" not in roles:
        plausible = (column.steps <= 0).sum() > 1 and not column.heading.calendar
        instead = [naming(renamed(roles, "times", "lengths"))] if plausible else []
        stalls = np.diff(column.numbers()) <= 0
        column.reject_steps(stalls, "The time runs backwards or stands still", instead)
    ends, index = np.unique(column.numbers(), return_inverse=True)
    steps = np.diff(ends)
    even = len(steps) > 0 and np.allclose(steps, steps[0]) and table.stated.offset is None
    if ends[0] == 0 and not counts[index == 0].any():
        notes.append(f"Time starts at {column.place(0)}, which has time 0 and no failures.")
    elif even and (ends[0] == 0 or (ends[0] >= EARLIEST_YEAR and steps[0] == 1)):
        notes.append(f"{column.label} labels the intervals; time 0 is the start of the first.")
        return _Axis(ends - ends[0] + steps[0], index, ends[0] - steps[0])
    elif ends[0] == 0:
        column.fail(0, "No failures can be counted by time 0. Give the end of each interval.")
    elif even and len(steps) > 1 and ends[0] > 1.5 * steps[0]:
        note = f"Caution: the first interval runs from 0 to {ends[0]:.10g}, longer than the others."
        if steps[0] == 1:
            equal = as_code(naming(renamed(roles, "times", "number")))
            note += f" If they are all equal, pass {equal}."
        notes.append(note)
    return _Axis(ends, index)


def _from_dates(roles: Roles, options: Options, notes: list[str]) -> _Axis:
    column, unit = roles["dates"], options.unit or "days"
    dates = moments(column, day_comes_first([column], options.dayfirst, notes), notes)
    if "group" not in roles:
        steps = np.diff(dates)
        repeats = (steps == 0).sum() > 1 and not options.period
        pooled = [{"period": period} for period in PERIODS] if repeats else []
        bad = steps < 0 if options.period else steps <= 0
        column.reject_steps(bad, "The date runs backwards or stands still", pooled)
    if options.period:
        start, ends, unit = periods(dates.min(), dates.max(), dates.max(), options, notes)
        index = np.searchsorted(ends[:-1], dates, "right")
        return _Axis(elapsed(start, ends, unit), index, 0, start, unit)
    ends, index = np.unique(dates, return_inverse=True)
    if not (elapsed(0, ends, "months") % 1).any():
        notes.append("Each date stands for the month that it begins.")
        start, ends = ends[0], after(0, elapsed(0, ends, "months") + 1, "months")
    elif len(ends) == 1:
        column.fail(0, "One date does not tell how long the interval is. Give more rows.")
    else:
        step = np.diff(ends).min()
        if _begins(column):
            verb, start, ends = "begins", ends[0], ends + step
        else:
            verb, start = "ends", ends[0] - step
        notes.append(f"Each date {verb} an interval. The first starts at {spelled(start)}.")
    return _Axis(elapsed(start, ends, unit), index, 0, start, unit)


def _begins(column: Column) -> bool:
    """Whether each date is the first day of its interval, as under "Week starting"."""
    words = column.heading.words
    return bool(words & _BEGINNING) or words == {"week", "of"} or column.matches(_ISO_WEEK)


def start_beside(data: FailureData, table: Table, dayfirst: bool | None) -> float | None:
    """The date of time 0, if a column of dates keeps step with a clock such as Week."""
    size = len(data.times)
    if not len(table.columns[0].cells) == size > 1:
        return None
    rows = [*range(min(size - 1, 100)), size - 1]
    for column in table.holding("dates")[:4]:
        with suppress(DataError):
            column = column.take(rows)
            dates = moments(column, day_comes_first([column], dayfirst, []), [])
            if np.allclose(elapsed(dates[0], dates, data.unit), data.times[rows] - data.times[0]):
                begins = isinstance(data, FailureCounts) and (
                    _begins(column) or data.unit == "months"
                )
                return float(after(dates[0], 0 if begins else -data.times[0], data.unit))
    return None
