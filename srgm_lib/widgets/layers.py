"""A chart's parts, as plain numbers with a look. The browser and Matplotlib both draw these."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from ..plots.style import COLOURS, DASHES, DATA_COLOUR
from .chart import Chart
from .thinning import outline, scatter

RULE_COLOUR = "#555555"
_DEPTHS = {"area": 0.6, "band": 0.7, "bar": 1, "line": 2, "points": 3, "level": 4, "mark": 4}
_RULE_DASHES = [":", "--", "-", "-."]
_XY = "(x, y): numbers, and as many of each"
_FORMS = {
    "line": _XY,
    "points": _XY,
    "area": _XY,
    "band": "(x, lower, upper): numbers, and as many of each",
    "level": "one number",
    "mark": "one number or date",
    "bar": "one number",
}


@dataclass(frozen=True, eq=False)
class Layer:
    """A line, points, band, area, level, mark or bar. Dates are held as days since 1970."""

    kind: str
    label: str
    x: Any
    ys: tuple[Any, ...]
    dated: bool
    colour: str = RULE_COLOUR
    dash: Any = "-"
    marker: str = ""
    size: float = 0  # a line's width or a marker's diameter, in points
    faint: bool = False

    @property
    def depth(self) -> float:
        """Layers are painted from the lowest depth up. A crowd of points would hide a line."""
        crowd = self.kind == "points" and len(self.x) > 200
        return 0.9 if crowd else _DEPTHS[self.kind]

    @property
    def named(self) -> bool:
        """Whether it has a legend entry."""
        if self.faint or self.kind == "bar":
            return False
        return self.label != "" and not self.label.startswith("_")


# The one legend entry that stands for all of a chart's pale lines.
PALE_KEY = Layer(
    "line",
    "pale: at the opening values",
    np.empty(0),
    (np.empty(0),),
    dated=False,
    colour=DATA_COLOUR,
    size=1.8,
    faint=True,
)


def layers(chart: Chart) -> list[Layer]:
    """The chart's parts in the legend's order, with no more points than a picture can show."""
    return [_thinned(layer, chart) for layer in _styled(chart)]


def _styled(chart: Chart) -> Iterator[Layer]:
    colours = {str(label): _nth(COLOURS, i) for i, label in enumerate(chart.lines)}
    for i, (label, data) in enumerate(chart.lines.items()):
        yield _layer("line", label, data, colour=_nth(COLOURS, i), dash=_nth(DASHES, i), size=1.8)
    for i, (label, data) in enumerate(chart.points.items()):
        colour = _nth([DATA_COLOUR, *COLOURS[1:]], i)
        points = _layer("points", label, data, colour=colour, marker=_nth("osD^v", i))
        yield replace(points, size=7 if len(points.x) < 4 else 3.5)
    named = -1
    for kind, rules in {"level": chart.levels, "mark": chart.marks}.items():
        for label, value in rules.items():
            if not str(label).startswith("_"):  # a rule with no entry looks like the last one
                named += 1
            rule = _layer(kind, label, value, dash=_nth(_RULE_DASHES, named), size=1.2)
            # A thin grey rule would be lost on a bar.
            yield replace(rule, colour=DATA_COLOUR, size=2.2) if chart.bars else rule
    for i, (label, data) in enumerate(chart.bands.items()):
        owners = [line for line in colours if line.lstrip("_") in str(label)]
        colour = colours[max(owners, key=len)] if owners else _nth(COLOURS, i)
        yield _layer("band", label, data, colour=colour)
    for i, (label, data) in enumerate(chart.areas.items()):
        yield _layer("area", label, data, colour=_nth(COLOURS, i))
    for label, length in chart.bars.items():
        bar = _layer("bar", label, length)
        yield replace(bar, colour=COLOURS[1] if bar.x[0] < 0 else COLOURS[0])


def _nth(cycle: Any, i: int) -> Any:
    return cycle[i % len(cycle)]


def _layer(kind: str, label: Any, data: Any, **look: Any) -> Layer:
    try:
        x, ys = _coordinates(kind, data)
        x, dated = _numbers(x)
        x, *ys = np.broadcast_arrays(x, *(np.asarray(y, float).ravel() for y in ys))
        if kind in ("level", "mark", "bar") and len(x) != 1:
            raise ValueError
    except (TypeError, ValueError):
        raise ValueError(f"In a Chart, the {kind} {label!r} must be {_FORMS[kind]}.") from None
    return Layer(kind, str(label), x, tuple(ys), dated, **look)


def _coordinates(kind: str, data: Any) -> tuple[Any, list[Any]]:
    """A part's x values, and its sets of y values."""
    if kind == "level":
        return np.nan, [data]
    if kind in ("mark", "bar"):
        return data, []
    if kind == "band":
        x, lower, upper = data
        return x, [lower, upper]
    x, y = data
    return x, [y]


def _numbers(x: Any) -> tuple[Any, bool]:
    """The values as floats, and whether they were dates."""
    x = np.ravel(np.asarray(x))
    if x.dtype.kind == "M" or (x.dtype == object and any(isinstance(v, date) for v in x[:50])):
        moments = pd.DatetimeIndex(x).tz_localize(None).to_numpy().astype("datetime64[ms]")
        return (moments - np.datetime64(0, "ms")) / np.timedelta64(1, "D"), True
    return x.astype(float), False


def _thinned(layer: Layer, chart: Chart) -> Layer:
    if layer.kind == "points":
        kept = scatter(layer.x, layer.ys[0], chart.ylim, chart.log_y)
    else:
        kept = outline(layer.x, layer.ys)
    return replace(layer, x=layer.x[kept], ys=tuple(y[kept] for y in layer.ys))
