"""Keep only the rows that are wanted, and put periods in order."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...._common.arguments import DataError, unknown
from ..options import as_code
from ..spelling import plain
from .columns import Table


def parts(cell: str) -> set[str]:
    """What a filter can match in a cell: all of it, or one of the labels that it lists."""
    labels = {label.strip() for label in re.split("[,;]", cell)}
    return {cell} | (labels - {""})


def filtered(table: Table, where: Mapping[str | int, Any]) -> Table:
    """The rows that meet every condition. Jira spreads labels over columns with one heading."""
    if not where:
        return table
    size = len(table.columns[0].cells)
    keep, notes = np.ones(size, bool), []
    for name, given in where.items():
        listed = given if isinstance(given, list | tuple | set) else [given]
        wanted = {plain("" if value is None else str(value)) for value in listed}
        columns = table.called(name)
        rows = list(zip(*(column.cells for column in columns), strict=True))
        held = {row: {p for cell in row if cell for p in parts(cell)} or {""} for row in set(rows)}
        keys = {row: {_key(part) for part in found} for row, found in held.items()}
        absent = sorted(v for v in wanted if not any(_key(v) in found for found in keys.values()))
        if len(absent) == len(wanted):
            known = Counter(part for row in rows for part in sorted(held[row])).most_common(20)
            what = f"value of {columns[0].label}"
            raise DataError(unknown(what, "".join(absent[:1]), (part[:40] for part, _ in known)))
        notes += [f"No row has {value!r} in {columns[0].label}." for value in absent]
        wanted = set(map(_key, wanted))
        keep &= [not wanted.isdisjoint(keys[row]) for row in rows]
    condition = as_code({"where": where})
    if not keep.any():
        raise DataError(f"No row meets every condition of {condition}. Loosen one.")
    kept = np.flatnonzero(keep).tolist()
    return replace(
        table,
        columns=[column.take(kept) for column in table.columns],
        notes=[*table.notes, f"Kept {len(kept):,} of {size:,} rows, by {condition}.", *notes],
        kept=kept if table.kept is None else [table.kept[i] for i in kept],
    )


def _key(text: str) -> str:
    """A spreadsheet shows as 2 what a file may hold as 2.0."""
    return re.sub(r"^(\d+)\.0$", r"\1", plain(text))


def oldest_first(table: Table) -> Table:
    """A table of counts may begin with the latest period."""
    meanings = [column.heading.meaning for column in table.columns if not column.heading.singular]
    clocks = [column for column in table.columns[:2] if column.holds != "text"]
    if "counts" not in meanings:
        return table
    for clock in clocks:
        steps = np.diff(clock.first_days) if clock.spells_dates else clock.steps
        if len(steps) > 1 and (steps < 0).all() and (clock.spells_dates or clock.counts_periods):
            rows = range(len(clock.cells))[::-1]
            columns = [column.take(rows) for column in table.columns]
            return replace(
                table, columns=columns, notes=[*table.notes, "Read from the last row up."]
            )
    return table
