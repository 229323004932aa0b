"""Numbers and times as a sentence gives them: rounded, and on the clock of the whole record."""

from math import ceil, floor, isfinite, log10

import numpy as np
import pandas as pd

from ..data import FailureData

NO_UNIT = "time units"
_UNITS = ("seconds", "minutes", "hours", "days", "weeks", "months", "years", "runs", "tests")


def rounded(value: float, digits: int = 4) -> str:
    """A few significant digits, with commas between the thousands."""
    return f"{significant(value, digits):,.12g}"


def significant(value: float, digits: int) -> float:
    """The value, to that many significant digits."""
    return float(f"{value:.{digits}g}")


def figure(value: float, digits: int = 3) -> str:
    """A number, written out in full unless it is vast or tiny."""
    if not isfinite(value):
        return "∞"
    value = significant(value, digits)
    if 1e-8 <= abs(value) < 1e-4:
        return np.format_float_positional(value)
    return rounded(value, digits)


def as_typed(value: float) -> str:
    """A target: exactly, if it is short enough to have been typed."""
    if significant(value, 10) == value:
        return figure(value, 10)
    return figure(value, 3)


def chance(value: float) -> str:
    """A probability, with two digits after any leading nines."""
    nines = min(ceil(-log10(1 - value)), 11) if value < 1 else 1
    if value >= 0.001:
        return figure(value, max(nines + 1, 2))
    return "under 0.001"


def counted(number: int, thing: str) -> str:
    """A count with its noun: "1 failure", "2 failures"."""
    noun = thing if number == 1 else f"{thing}s"
    return f"{number:,} {noun}"


def length(data: FailureData, time: float, digits: int = 3) -> str:
    """A length of time."""
    number = figure(time, digits)
    unit = _singular(data.unit) if number == "1" else data.unit
    return f"{number} {unit}"


def per_unit(data: FailureData) -> str:
    return f"per {_singular(data.unit)}"


def clock_reading(data: FailureData, t: float) -> str:
    """What the record's own clock shows at time t: a date if it has dates, or else a number."""
    if data.start is None:
        decimals = max(5 - floor(log10(data.end_time)), 0)
        return f"{round(data.offset + t, decimals):,.15g}"
    date = data.date_at(t)
    if date is pd.NaT:
        return "a date beyond the calendar"
    days = (data.date_at(data.end_time) - data.start) / pd.Timedelta(days=1)
    reading = f"{date.day} {date:%b %Y}"
    if days < 30 and date != date.normalize():  # a short record needs the time of day
        reading += f", {date:%H:%M}"
        if days < 0.2:
            reading += f":{date:%S}"
    return reading


def moment(data: FailureData, t: float) -> str:
    """That reading, with its unit."""
    reading = clock_reading(data, t)
    if data.start is not None:
        return reading
    return f"time {reading}" if data.unit == NO_UNIT else f"{reading} {data.unit}"


def extent(data: FailureData) -> str:
    """The failures, and the stretch of the clock that they lie in."""
    start = clock_reading(data, 0) if data.unit != NO_UNIT else moment(data, 0)
    return f"{counted(data.n_failures, 'failure')} from {start} to {moment(data, data.end_time)}"


def _singular(unit: str) -> str:
    return unit[:-1] if unit == NO_UNIT or unit.lower().endswith(_UNITS) else unit
