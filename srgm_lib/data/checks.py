"""Checks on a record's ingredients. Each refusal names the place, the cause and the cure."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._common.arguments import Array, DataError


def checked_date(value: Any, name: str) -> pd.Timestamp:
    """A date with a time zone is converted to UTC, as the dates in a file are."""
    try:
        moment = pd.Timestamp(value) if isinstance(value, str | date | np.datetime64) else pd.NaT
    except ValueError:
        moment = pd.NaT
    if moment is pd.NaT:
        raise DataError(f'{name} must be a date such as "2024-01-31", but it is {value!r}.')
    return moment.tz_convert(None) if moment.tzinfo else moment


def frozen(values: Array) -> Array:
    """The same array, made read-only."""
    values.setflags(write=False)
    return values


def checked_column(
    values: ArrayLike, name: str, length: int | None = None, *, signed: bool = False
) -> Array:
    """A read-only copy, if every value is a finite number (and not negative, unless `signed`)."""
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
    reject(~np.isfinite(column), column, name, "Replace it with a finite number.")
    if not signed:
        reject(column < 0, column, name, "It cannot be negative: correct that value.")
    return frozen(column)


def checked_counts(values: ArrayLike, name: str, length: int) -> Array:
    """A column of whole numbers, one for each interval."""
    column = checked_column(values, name, length)
    reject(column != np.round(column), column, name, "A count must be a whole number.")
    reject(column > 2**53, column, name, "That is too large to be a count.")
    return column


def checked_covariates(table: Any, times: Array) -> pd.DataFrame:
    """A table of numbers of either sign, with a row for each interval."""
    if not isinstance(table, pd.DataFrame | Mapping):
        raise DataError('Give covariates as a DataFrame, or a dict such as {"tests": [5, 8]}.')
    columns = {
        str(name): checked_column(values, f"the covariate {name}", len(times), signed=True)
        for name, values in table.items()
    }
    if len(columns) < len(table.keys()):
        raise DataError("Two covariates have the same name. Rename one.")
    return pd.DataFrame(columns, index=pd.Index(times, name="time"))


def require_no_fall(column: Array, name: str, cure: str) -> None:
    """Refuse a running total that goes down."""
    reject(np.diff(column, prepend=0) < 0, column, name, f"That is below the row before. {cure}")


def reject(bad: Any, column: Array, name: str, cure: str) -> None:
    """Refuse the column if `bad` marks any row, and name the first such row."""
    if bad.any():
        row = int(np.flatnonzero(bad)[0])
        raise DataError(f"Row {row + 1} of {name} is {column[row]:g}. {cure}")
