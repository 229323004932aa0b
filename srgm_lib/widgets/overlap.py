"""Whether a pale line can be seen, or lies hidden: under another line, or outside the frame."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .layers import Layer

Range = tuple[float, float]

_CELLS = 200, 100  # across the frame and up it, so that a cell is about a line's width


def shows(pale: Layer, layers: Sequence[Layer], xlim: Range, ylim: Range, log_y: bool) -> bool:
    """Whether some of `pale` is in the frame, and more than a cell from what could cover it."""
    # Its own line has the same dashes. Another line hides it only if that line has no gaps.
    covers = [
        layer
        for layer in layers
        if layer.kind == "line" and (layer.label == pale.label or layer.dash == "-")
    ]
    if any(_same_points(pale, cover) for cover in covers):
        return False
    covered = np.zeros(np.add(_CELLS, 2), dtype=bool)  # with a border of one cell
    for cover in covers:
        column, row = _cells_crossed(cover, xlim, ylim, log_y)
        for right in (0, 1, 2):
            for up in (0, 1, 2):
                covered[column + right, row + up] = True
    column, row = _cells_crossed(pale, xlim, ylim, log_y)
    return not covered[column + 1, row + 1].all()


def _same_points(one: Layer, other: Layer) -> bool:
    return np.array_equal([one.x, *one.ys], [other.x, *other.ys], equal_nan=True)


def _cells_crossed(line: Layer, xlim: Range, ylim: Range, log_y: bool) -> tuple[Any, Any]:
    """The column and the row of each cell of the frame that the line passes through."""
    x = _place(line.x, xlim, False) * _CELLS[0]
    y = _place(line.ys[0], ylim, log_y) * _CELLS[1]
    if len(x) > 1:
        # Walk along the line, a cell at a time. A step that lands in a gap gives NaN.
        lengths = np.nan_to_num(np.hypot(np.diff(x), np.diff(y)), nan=1)
        walked = np.r_[0, np.cumsum(lengths)]
        steps = np.arange(0, walked[-1] + 1)
        x, y = np.interp(steps, walked, x), np.interp(steps, walked, y)
    inside = (x >= 0) & (x < _CELLS[0]) & (y >= 0) & (y < _CELLS[1])
    return x[inside].astype(int), y[inside].astype(int)


def _place(values: Any, limits: Range, log: bool) -> Any:
    """0 at one edge of the frame and 1 at the other. NaN for a value that is not drawn."""
    with np.errstate(all="ignore"):
        low, high = np.log10(limits) if log else limits
        values = np.log10(values) if log else values
        share = (values - low) / (high - low)
    return np.where(np.isfinite(values), share.clip(-3, 4), np.nan)  # far out is far enough
