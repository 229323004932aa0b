"""A reader's own numbers, set beside a paper's."""

from collections.abc import Mapping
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
    """`ours` holds the reader's number for each printed cell that was compared."""

    ours: Mapping[Place, float] = field(default_factory=dict)


def against(table: Any, paper: str, item: str) -> Reproduction:
    """Your numbers beside a paper's, with a tick at each cell that agrees.

    `table` is a DataFrame, or a dict of rows, labelled as in `printed_table(paper, item)`. For a
    plain list, such as an example's, give a dict or a Series. It may cover part of the printed
    table. Whatever it has that the paper does not print is left out.
    """
    printed, given = printed_cells(paper, item), _by_place(table)
    shared = [where for where in printed if where in given]
    if not shared:
        rows, columns = (", ".join(dict.fromkeys(names)) for names in zip(*printed, strict=True))
        raise ValueError(
            f"None of your labels is in {item}. Its rows are: {rows}."
            + f" Its columns are: {columns}." * bool(columns)
        )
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
    rows, columns = (list(dict.fromkeys(names)) for names in zip(*cells, strict=True))
    body = [[text for c in columns for text in cells.get((row, c), ("", ""))] for row in rows]
    heads = pd.MultiIndex.from_tuples([(c, side) for c in columns for side in ("printed", "ours")])
    return pd.DataFrame(body, pd.Index(rows, name=item), heads)


def _by_place(table: Any) -> dict[Place, Any]:
    if isinstance(table, pd.DataFrame):
        table = {row: dict(zip(table, values, strict=True)) for row, *values in table.itertuples()}
    if not isinstance(table, Mapping | pd.Series):
        raise TypeError(f"Give a DataFrame, a Series or a dict, not a {type(table).__name__}.")
    cells = {}
    for row, values in table.items():
        for column, value in values.items() if hasattr(values, "items") else [("", values)]:
            cells[str(row), "" if column == "value" else str(column)] = value
    return cells


def _number(value: Any, where: Place) -> float:
    try:
        return nan if isinstance(value, Undetermined) or value is None else float(value)
    except (TypeError, ValueError):
        name = ": ".join(filter(None, where))
        raise ValueError(f"Your {name} is {format_value(value)!r}. Give a number.") from None
