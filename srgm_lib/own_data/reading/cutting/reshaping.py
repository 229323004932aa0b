"""Turn a transposed table, and join a wrapped one."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from ...._common.arguments import Array, DataError
from .. import limits
from ..cells.grid import Grid, Row, filled, used_width
from ..headings import understand
from ..options import Arguments, Question
from ..spelling import is_date, is_missing, is_value, names_period, parse_numbers
from .blocks import known_headings

_ORDERS = ("across", "down")
_MOST_WRAPPED_ROWS = 2000  # only tables made for print are wrapped


@dataclass
class Lines:
    """The cells of a table, with a row for each failure or interval."""

    headings: Row
    rows: list[Row]
    place: Callable[[int], str]  # where a row is in the file
    hidden: set[int] = field(default_factory=set)  # the rows that a sheet hides
    unseen: list[str] = field(default_factory=list)  # where the columns are that it hides

    def take(self, kept: list[int]) -> "Lines":
        return Lines(self.headings, [self.rows[i] for i in kept], lambda i: self.place(kept[i]))


def is_transposed(rows: list[Row], headings: Row) -> bool:
    cells = [filled(row) for row in rows]
    length = max(map(len, cells))
    if len(rows) > 20 or length < 3:
        return False
    if any(map(is_date, cells[-1])) and not all(map(is_value, cells[-1][1:])):  # a report
        return False
    if all(is_value(row[0]) for row in cells):
        return not headings and len(rows) <= 3 and length >= 5 * len(rows)
    if any(is_value(row[0]) for row in cells):
        return False
    if sum(bool(names_period(title)) for title in headings) > 2:
        return True
    if known_headings(headings) > 1:
        return False
    values = [cell for cell in cells[-1] if is_value(cell)]
    if len(values) < max(2, len(cells[-1]) / 2):
        return False
    meanings = {understand(row[0]).meaning for row in cells if understand(row[0]).certain}
    named = meanings & {"counts", "gaps", "times", "gaps or times"}
    dates_on_top = all(map(is_date, cells[0][1:])) and not any(map(is_date, cells[-1]))
    numbered = len(rows) > 1 and length > 3 and cells[0][1:] == list(map(str, range(1, length)))
    return bool(named) or dates_on_top or (not headings and (numbered or length > len(rows) + 3))


def upright(grid: Grid, body: list[int], headings: Row) -> Lines:
    rows = [grid.rows[i] for i in body]
    hidden = {k for k, i in enumerate(body) if grid.numbers[i] in grid.hidden}
    used = _used_columns(rows[:1000]) if grid.hidden_columns else []
    unseen = [f"column {j + 1}" for j in used if j + 1 in grid.hidden_columns]
    return Lines(headings, rows, lambda k: grid.place(body[k]), hidden, unseen)


def turned(grid: Grid, body: list[int]) -> Lines:
    lines = _bands_joined([grid.rows[i] for i in body])
    limits.within(max(map(len, lines)), limits.MAX_ROWS, "columns")
    limits.within(max(map(len, lines)) * len(lines), limits.MAX_CELLS, "cells")
    rows = list(zip_longest(*lines, fillvalue=""))
    kept = [j for j, row in enumerate(rows) if filled(row)]
    labelled = len(kept) > 1 and not is_value(filled(rows[kept[0]])[0])
    headings = rows[kept.pop(0)] if labelled else ()
    return Lines(
        headings,
        [rows[j] for j in kept],
        lambda k: f"column {kept[k] + 1} of {grid.place(body[0], body[-1])}",
        {k for k, j in enumerate(kept) if j + 1 in grid.hidden_columns},
        [grid.place(i) for i in body if grid.numbers[i] in grid.hidden],
    )


def _bands_joined(lines: list[Row]) -> list[Row]:
    """A table too long for the page goes on below, with the same labels."""
    labels = [line[:1] for line in lines]
    height = len(set(labels))
    if not 1 < height < len(lines) <= 100 or labels != labels[:height] * (len(lines) // height):
        return lines
    bands = [lines[k : k + height] for k in range(0, len(lines), height)]
    joined = labels[:height]
    for band in bands:
        columns = list(range(1, max(map(used_width, band))))
        joined = [row + _picked(line, columns) for row, line in zip(joined, band, strict=True)]
    return joined if len(set(joined[0])) == len(joined[0]) else lines


def unwrapped(lines: Lines, order: str, width: int) -> Lines:
    """One series from blocks of `width` columns, read across each line or down each block."""
    used = _used_columns(lines.rows)
    if len(used) % width:
        raise DataError(f"{len(used)} columns do not make blocks of {width}. Check wrapped=.")
    blocks = [used[k : k + width] for k in range(0, len(used), width)]
    pieces = [(i, k) for i in range(len(lines.rows)) for k in range(len(blocks))]
    if order == "down":
        pieces.sort(key=lambda piece: piece[1])
    records = {(i, k): _picked(lines.rows[i], blocks[k]) for i, k in pieces}
    kept = [piece for piece in pieces if not all(map(is_missing, records[piece]))]
    if not kept:
        raise DataError("The table has no values. Choose other rows.")
    return Lines(
        _picked(lines.headings, blocks[0]) if lines.headings else (),
        [records[piece] for piece in kept],
        lambda i: f"{lines.place(kept[i][0])}, block {kept[i][1] + 1}",
    )


def _used_columns(rows: list[Row]) -> list[int]:
    limits.within(max(map(len, rows)) * len(rows), limits.MAX_CELLS, "cells")
    return [j for j, cells in enumerate(zip_longest(*rows, fillvalue="")) if "".join(cells).strip()]


def _picked(row: Row, columns: list[int]) -> Row:
    return tuple(row[j].strip() if j < len(row) else "" for j in columns)


def possible_wraps(lines: Lines) -> list[Arguments]:
    """The ways in which a bare block of numbers may be one series.

    Where the first column of each block goes on from that of the last, the sign is too strong to
    pass over, and the question is asked at once.
    """
    rows = lines.rows
    if len(rows) > _MOST_WRAPPED_ROWS or not 1 < used_width(rows[0]) <= 100:
        return []
    used = _used_columns(rows)
    titles = [re.sub(r"\.\d+$", "", title) for title in _picked(lines.headings, used)]  # Day.1

    def leading(order: str, width: int) -> list[str]:
        return [row[0] for row in unwrapped(lines, order, width).rows]

    for width in range(2, min(7, len(used))):
        if titles != titles[:width] * (len(used) // width):  # the headings must repeat
            continue
        for order in _ORDERS:
            first = leading(order, width)
            dated = all(map(is_date, first)) and len(set(first)) == len(first)
            if (_steps(first) == 1).all() or (any(titles) and (dated or (_steps(first) > 0).all())):
                doubt = "It looks like one series, printed in blocks side by side."
                raise Question(doubt, [{"wrapped": [order, width]}])
    bare = all(is_value(cell) and not is_date(cell) for cell in filled(rows[0]))
    if not bare or (len(set(titles)) > 1 and any(titles[1:])):
        return []
    widths = list(map(used_width, rows))
    numbered = len(rows) > 2 and (_steps([_picked(row, used)[0] for row in rows]) == 1).all()
    tapers = widths == sorted(widths, reverse=True) and (len(used) > 2 or len(set(widths)) > 1)
    if numbered or not tapers:
        return []
    rising = [order for order in _ORDERS if (_steps(leading(order, 1)) >= 0).all()]
    return [{"wrapped": [order, 1]} for order in rising or _ORDERS]


def _steps(cells: list[str]) -> Array:
    return np.diff(parse_numbers(cells, ".")[0])
