"""Check the covariates that are chosen for a fit, and the values that are planned for them."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._common.arguments import Array, DataError, unknown, whole
from ..data import FailureCounts, FailureData, require_data

Names = str | Iterable[str] | None


def require_counts(data: FailureData) -> FailureCounts:
    """Refuse data that no covariate model can be fitted to."""
    require_data(data)
    if not isinstance(data, FailureCounts):
        raise DataError(
            "A covariate model needs a count of failures for each period, and these data are "
            "failure times. Make counts with srgm.FailureCounts(times, counts, covariates=...)."
        )
    if data.n_failures == 0:
        raise DataError("The data hold no failures, so no covariate model can be fitted.")
    return data


def chosen_covariates(data: FailureCounts, names: Names) -> pd.DataFrame:
    """The columns named, or all of them, if each one's effect can be told from the others'."""
    table = data.covariates
    if names is not None:
        if isinstance(names, str) or not isinstance(names, Iterable):
            names = [names]
        names = list(names)
        if not names:
            return pd.DataFrame(index=data.times)
    if table is None or table.empty:
        raise DataError(
            "These data have no covariates. Name their columns in srgm.read_failures(file, "
            "covariates=[...]), or pass covariates= to srgm.FailureCounts. "
            "To fit a hazard alone, give an empty list: []."
        )
    names = list(table) if names is None else [str(name) for name in names]
    for name in names:
        if name not in table:
            raise DataError(unknown("covariate", name, table))
        if names.count(name) > 1:
            raise DataError(f"The covariate {name} is named twice. Name each once.")
    _require_independent(table[names])
    return table[names]


def _require_independent(table: pd.DataFrame) -> None:
    """Refuse a covariate that is constant, or a linear function of those before it."""
    earlier = np.empty((len(table), 0))
    for name, series in table.items():
        column = series.to_numpy(float)
        if column.any():
            column = column / np.abs(column).max()
        if column.std() < 1e-9:
            raise DataError(
                f"The covariate {name} is constant: it is {series.iloc[0]:g} in every period. Its "
                "effect cannot be told from the baseline hazard. Leave it out."
            )
        if abs(column.mean()) > 100 * column.std():
            raise DataError(
                f"The covariate {name} is almost constant: it runs from {series.min():.10g} to "
                f"{series.max():.10g}. Subtract a typical value from it, or leave it out."
            )
        column = (column - column.mean()) / column.std()
        weights = np.linalg.lstsq(earlier, column, rcond=None)[0]
        if (column - earlier @ weights).std() < 1e-6:
            partners = " and ".join(table.columns[np.flatnonzero(np.abs(weights) > 1e-6)])
            raise DataError(
                f"The covariate {name} is collinear with {partners}: in these {len(table)} "
                f"periods it is a linear function of {partners}, so their effects cannot be told "
                "apart. Leave one of them out."
            )
        earlier = np.column_stack([earlier, column])


def cautions(data: FailureCounts, table: pd.DataFrame) -> list[str]:
    """What makes these data an awkward case for the model."""
    notes, lengths = [], np.diff(data.times, prepend=0)
    if lengths.max() > 1.2 * lengths.min():
        notes.append("The intervals differ in length, but this model counts each as one period.")
    for name, column in zip(table, table.to_numpy(float).T, strict=True):
        scaled = column / np.abs(column).max()
        if abs(scaled.mean()) > 10 * scaled.std():
            notes.append(
                f"The baseline is the hazard at {name} = 0, which is far from the data, so the "
                f"search may miss the best fit. Subtract a typical value from {name}."
            )
    return notes


def planned(plan: Any, names: Iterable[str], periods: int | None) -> Array:
    """A row for each coming period, and a column for each name. A single number is repeated."""
    if not isinstance(plan, Mapping | pd.DataFrame | pd.Series):
        raise DataError(
            'Give the plan as a dict or a DataFrame, such as {"E": 2, "F": [20, 30]}: for each '
            "covariate, one number for all the periods, or one for each."
        )
    columns = [_planned_column(plan, name) for name in names]
    lengths = {len(column) for column in columns if column.ndim}
    if periods is not None:
        lengths.add(whole(periods, "periods"))
    if not columns and not lengths:  # with no covariates, the plan only says how long it is
        lengths = {len(plan[name]) for name in plan.keys() if np.ndim(plan[name])}  # noqa: SIM118
    if len(lengths) > 1 or 0 in lengths:
        raise DataError(
            f"The plan covers {' and '.join(map(str, sorted(lengths)))} periods. "
            "Give every covariate the same number of periods, and at least one."
        )
    rows = np.empty((max(lengths, default=1), len(columns)))
    for j, column in enumerate(columns):
        rows[:, j] = column
    return rows


def _planned_column(plan: Any, name: str) -> Array:
    """One covariate's planned values: a single number, or one for each period."""
    if name not in plan:
        raise DataError(f"The plan says nothing of {name}. Give its value, even if that is 0.")
    try:
        column = np.asarray(plan[name], dtype=float)
    except (TypeError, ValueError):
        column = np.array(np.nan)
    if column.ndim > 1 or not np.isfinite(column).all():
        raise DataError(f"The plan for {name} must be a finite number, or a flat list of them.")
    return column
