"""Choose, from a huge series, the few points that give the same picture."""

from collections.abc import Sequence
from typing import Any

import numpy as np

MOST_POINTS = 2000
_COLUMNS = MOST_POINTS // 4


def outline(x: Any, ys: Sequence[Any]) -> Any:
    """An index to a line's first, last, lowest and highest point in each narrow column."""
    if len(x) <= MOST_POINTS:
        return slice(None)
    column = _cells(x, _COLUMNS)
    for y in ys:
        column = np.where(np.isnan(y), -1, column)  # so that a gap stays a gap
    starts = np.flatnonzero(np.diff(column, prepend=-2))
    if len(starts) > 2 * _COLUMNS:  # the line doubles back, or is mostly gaps
        starts = np.linspace(0, len(x), _COLUMNS, endpoint=False).astype(int)
    lengths = np.diff(starts, append=len(x))
    kept = [starts, starts + lengths - 1]
    for y in ys:
        for extreme in (np.fmin, np.fmax):
            hits = np.flatnonzero(y == np.repeat(extreme.reduceat(y, starts), lengths))
            column_of_hit = np.searchsorted(starts, hits, "right")
            first_in_column = np.diff(column_of_hit, prepend=0) > 0
            kept.append(hits[first_in_column])
    return np.unique(np.concatenate(kept))


def scatter(x: Any, y: Any, ylim: Any, log_y: bool) -> Any:
    """An index to one point in each occupied cell of a fine grid, so that outliers stay."""
    if len(x) <= MOST_POINTS:
        return slice(None)
    if ylim and any(end is not None for end in ylim):
        y = np.clip(y, *ylim)
    with np.errstate(all="ignore"):
        y = np.log10(y) if log_y else y
    kept, side = np.flatnonzero(np.isfinite(x) & np.isfinite(y)), 512
    while len(kept) > 2 * MOST_POINTS:
        cell = _cells(x[kept], side) * (side + 1) + _cells(y[kept], side // 2)
        _, first_in_cell = np.unique(cell, return_index=True)
        kept = np.sort(kept[first_in_cell])
        side = int(side / 1.4)
    return kept


def _cells(values: Any, count: int) -> Any:
    """Which of `count` equal cells each value lies in, or -1 if it is not finite."""
    finite = np.isfinite(values)
    cells = np.full(len(values), -1)
    if finite.any():
        halves = values[finite] / 2  # whose differences cannot overflow
        share = (halves - halves.min()) / (np.ptp(halves) or 1)
        cells[finite] = np.minimum(share * count, count - 1)
    return cells
