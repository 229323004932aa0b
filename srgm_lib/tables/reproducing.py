"""A reader's own numbers, set beside a paper's."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from math import nan
from typing import Any

import pandas as pd

from ..fitting import Undetermined
from ..papers.printed import printed_cells
from .layout import MARKS, Table, format_value

Place = tuple[str, str]  # (row, column)


@dataclass(frozen=True, eq=False, repr=False)
class Reproduction(Table):
    """What `against` returns: a table that also keeps the numbers compared.

    Attributes
    ----------
    frame : DataFrame
        The printed cells beside the reader's, as text.
    footer : str
        How many of them agree.
    ours : dict
        From (row, column) to the reader's number, for each printed cell that was compared.
    """

    ours: Mapping[Place, float] = field(default_factory=dict)


def against(table: Any, paper: str, item: str) -> Reproduction:
    """Set your numbers beside a paper's, with a tick at each cell that agrees.

    A number agrees if it rounds to the printed one, or lies within 1% of it. For R², the 1% applies
    to 1 − R², so 0.991 does not agree with 0.990. Start by looking at
    ``printed_table(paper, item)``, to see the labels that your table needs.

    Parameters
    ----------
    table : DataFrame, Series or dict
        Your numbers, in the paper's units: a DataFrame, or a dict of rows. For a plain list, such
        as an example's, give a dict or a Series. It may cover part of the printed table. Whatever
        it has that the paper does not print is left out.
    paper : str
        The paper's short name, such as "ahmad".
    item : str
        Which of its tables or examples to compare with, such as "Table 1".

    Returns
    -------
    Reproduction
        A table with each printed cell beside yours, marked ✓ or ≠, and a count beneath.

    Examples
    --------
    We make up an answer by copying the first printed cell, and then spoil it by doubling:

    >>> from srgm_lib.tables import against, printed_table
    >>> mine = printed_table("ahmad", "Table 1").iloc[:1, :1]
    >>> print(against(mine, "ahmad", "Table 1").footer)
    1 of 1 agree (✓), as printed or within 1%. Table 1 has ... more, not compared here.
    >>> print(against(2 * mine, "ahmad", "Table 1").footer)
    0 of 1 agree (✓), as printed or within 1%. Table 1 has ... more, not compared here.
    """
    printed, given = printed_cells(paper, item), _by_place(table)
    shared = [where for where in printed if where in given]
    if not shared:
        rows, columns = _rows_and_columns(printed)
        message = f"None of your labels is in {item}. Its rows are: {', '.join(rows)}."
        if columns != [""]:  # a plain list has one column, with no name
            message += f" Its columns are: {', '.join(columns)}."
        raise ValueError(message)
    ours = {where: _number(given[where], where) for where in shared}
    agrees = {where: printed[where].matches(ours[where]) for where in shared}
    cells = {}
    for where in shared:
        mark = MARKS["reproduced"] if agrees[where] else "≠"
        cells[where] = printed[where].text, f"{printed[where].styled(ours[where])} {mark}"
    footer = f"{sum(agrees.values())} of {len(shared)} agree (✓), as printed or within 1%."
    if len(shared) < len(printed):
        footer += f" {item} has {len(printed) - len(shared)} more, not compared here."
    return Reproduction(paired(cells, item), footer, ours)


def paired(cells: Mapping[Place, tuple[str, str]], item: str) -> pd.DataFrame:
    """A frame of text with two columns, printed and ours, for each of the paper's."""
    rows, columns = _rows_and_columns(cells)
    body = [[text for c in columns for text in cells.get((row, c), ("", ""))] for row in rows]
    heads = pd.MultiIndex.from_tuples([(c, side) for c in columns for side in ("printed", "ours")])
    return pd.DataFrame(body, pd.Index(rows, name=item), heads)


def _rows_and_columns(places: Collection[Place]) -> tuple[list[str], list[str]]:
    """The labels of the rows and of the columns: each once, in the order first met."""
    rows = dict.fromkeys(row for row, _ in places)
    columns = dict.fromkeys(column for _, column in places)
    return list(rows), list(columns)


def _by_place(table: Any) -> dict[Place, Any]:
    if isinstance(table, pd.DataFrame):
        table = {row: dict(zip(table, values, strict=True)) for row, *values in table.itertuples()}
    if not isinstance(table, Mapping | pd.Series):
        raise TypeError(f"Give a DataFrame, a Series or a dict, not a {type(table).__name__}.")
    cells = {}
    for row, values in table.items():
        by_column = values if hasattr(values, "items") else {"": values}
        for column, value in by_column.items():
            cells[str(row), "" if column == "value" else str(column)] = value
    return cells


def _number(value: Any, where: Place) -> float:
    try:
        return nan if isinstance(value, Undetermined) or value is None else float(value)
    except (TypeError, ValueError):
        name = ": ".join(label for label in where if label)
        raise ValueError(f"Your {name} is {format_value(value)!r}. Give a number.") from None
