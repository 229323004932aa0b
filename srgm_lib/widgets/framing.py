"""Give a chart its axes. They stay where the opening chart put them until a curve leaves them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, log
from typing import Any

import numpy as np

from .chart import Chart
from .layers import Layer, layers
from .overlap import Range, shows

_GROWTH = 1.5  # axes grow by whole powers of this, so that a drag seldom rescales them
_CALENDAR = (-719_162, 2_932_896)  # the years 1 to 9999, in days since 1970


@dataclass(frozen=True)
class Framed:
    """A chart that is ready to draw."""

    chart: Chart
    layers: list[Layer]
    xlim: Range
    ylim: Range
    dated: bool
    pale_shows: bool  # whether any faint line can be seen


def framed(charts: Sequence[Chart], opening: Sequence[Framed] = ()) -> list[Framed]:
    """The charts, each over a faint copy of the lines of its opening version."""
    return [
        _frame(chart, opening[i] if i < len(opening) else None) for i, chart in enumerate(charts)
    ]


def _frame(chart: Chart, opening: Framed | None) -> Framed:
    parts = layers(chart)
    placed = [layer for layer in parts if np.isfinite(layer.x).any()]
    dated = any(layer.dated for layer in placed)
    if dated and not all(layer.dated for layer in placed):
        raise ValueError("A Chart's x values and marks must be all dates, or all numbers.")
    home: list[Layer] = []
    if opening and _axes(opening.chart) == _axes(chart) and opening.dated == dated:
        home = opening.layers

    right = 0.15 if chart.bars else 0.02
    left = 0.02 if dated else 0.03
    xlim = _range(_xs(parts), _xs(home), above=right, below=left)
    ylim = _range(_ys(parts, chart.log_y), _ys(home, chart.log_y), above=0.15, below=0.03)
    if dated:
        xlim = max(xlim[0], _CALENDAR[0]), min(xlim[1], _CALENDAR[1])
    if chart.log_y:
        ylim = 10 ** min(max(ylim[0], -300), 299), 10 ** min(max(ylim[1], -299), 300)
    labels = {layer.label for layer in parts if layer.kind == "line"}
    ghosts = [
        replace(old, faint=True) for old in home if old.kind == "line" and old.label in labels
    ]
    ylim = _limited(ylim, chart)
    pale_shows = any(shows(ghost, parts, xlim, ylim, chart.log_y) for ghost in ghosts)
    return Framed(chart, ghosts + parts, xlim, ylim, dated, pale_shows)


def _axes(chart: Chart) -> tuple[Any, ...]:
    return chart.xlabel, chart.ylabel, chart.log_y


def _xs(parts: list[Layer]) -> Any:
    values = [layer.x for layer in parts if layer.kind in ("line", "points", "band", "bar")]
    if any(layer.kind == "bar" for layer in parts):
        values.append([0])  # where the bars start
    return _finite(values)


def _ys(parts: list[Layer], log_y: bool) -> Any:
    values = [y for layer in parts if layer.kind != "area" for y in layer.ys]
    return _finite([np.log10(y[y > 0]) for y in values] if log_y else values)


def _finite(arrays: list[Any]) -> Any:
    values = np.concatenate([[], *arrays])
    return values[np.isfinite(values)].clip(-1e300, 1e300)


def _span(low: float, high: float) -> float:
    """The distance from `low` to `high`, or a stand-in if that is too small to draw."""
    size = max(abs(low), abs(high))
    if high - low > max(1e-9 * size, 1e-290):
        return high - low
    if size == 0:
        return 1
    return max(size, 1e-290)


def _range(values: Any, home: Any, above: float, below: float) -> Range:
    """The range of `home` with room to spare, grown on each side until it holds `values`."""
    home = home if len(home) else values
    if not len(home):
        return 0.0, 1.0
    low, high = float(home.min()), float(home.max())
    span = _span(low, high)
    low -= (above if low < 0 else below) * span
    high += above * span
    span = high - low

    def grown(needed: float) -> float:
        powers = ceil((log(1.02 * needed) - log(span)) / log(_GROWTH))
        return float(np.exp(log(span) + powers * log(_GROWTH)))

    least, most = float(values.min(initial=low)), float(values.max(initial=high))
    return (
        high - grown(high - least) if least < low else low,
        low + grown(most - low) if most > high else high,
    )


def _limited(automatic: Range, chart: Chart) -> Range:
    """The chart's own limits, where it has usable ones."""
    ends = []
    for given, found in zip(chart.ylim or (None, None), automatic, strict=True):
        ends.append(float(given) if given is not None and np.isfinite(given) else found)
    low, high = ends
    if low == high or (chart.log_y and min(low, high) <= 0):
        return automatic
    return low, high
