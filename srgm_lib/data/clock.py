"""Convert between moments, in seconds since 1970, and time elapsed in a calendar unit."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._common.arguments import DataError

DAY = 86400.0
_SECONDS_IN = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": DAY, "weeks": 7 * DAY}
_MONTHS_IN = {"months": 1, "years": 12}
_YEAR_1, _YEAR_10000 = -62135596800, 253402300800


def require_calendar(unit: str) -> None:
    """Refuse a unit that no calendar measures, such as CPU hours."""
    if unit not in _SECONDS_IN | _MONTHS_IN:
        raise DataError(f"With dates, unit must be one of: {', '.join(_SECONDS_IN | _MONTHS_IN)}.")


def elapsed(start: float, moments: ArrayLike, unit: str) -> Any:
    """The time from `start` to each moment. Every calendar month counts as one month."""
    require_calendar(unit)
    if unit in _SECONDS_IN:
        return np.subtract(moments, start) / _SECONDS_IN[unit]
    return (_in_months(moments) - _in_months(start)) / _MONTHS_IN[unit]


def after(start: float, t: ArrayLike, unit: str) -> Any:
    """The inverse of `elapsed`. A moment that no calendar shows, such as never, is NaN."""
    require_calendar(unit)
    t = np.clip(np.nan_to_num(np.asarray(t, dtype=float), nan=np.inf), -1e13, 1e13)
    if unit in _SECONDS_IN:
        moments = start + t * _SECONDS_IN[unit]
    else:
        months = np.clip(_in_months(start) + t * _MONTHS_IN[unit], -1e6, 1e6)
        month, part = np.divmod(months, 1)
        moments = _first_of(month) + part * (_first_of(month + 1) - _first_of(month))
    return np.where((moments >= _YEAR_1) & (moments < _YEAR_10000), moments, np.nan)


def _in_months(moments: ArrayLike) -> Any:
    """Each moment in months since 1970: the whole months, and the share gone of the next."""
    month = np.floor(moments).astype("int64").astype("M8[s]").astype("M8[M]").astype("int64")
    return month + (moments - _first_of(month)) / (_first_of(month + 1) - _first_of(month))


def _first_of(month: Any) -> Any:
    """The moment at which each month begins. Month 0 is January 1970."""
    return month.astype("int64").astype("M8[M]").astype("M8[s]").astype("int64")
