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
_PARTS = {"band": "(x, lower, upper)", "level": "one number", "mark": "one number or date"}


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
        return not (self.faint or self.kind == "bar" or self.label[:1] in ("_", ""))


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
            named += not str(label).startswith("_")  # a rule with no entry looks like the last one
            rule = _layer(kind, label, value, dash=DASHES[_nth((3, 1, 0, 2), named)], size=1.2)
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
        yield replace(bar, colour=COLOURS[int(bar.x[0] < 0)])


def _nth(cycle: Any, i: int) -> Any:
    return cycle[i % len(cycle)]


def _layer(kind: str, label: Any, data: Any, **look: Any) -> Layer:
    try:
        x, *ys = {"level": (np.nan, data), "mark": [data], "bar": [data]}.get(kind, data)
        x, dated = _numbers(x)
        x, *ys = np.broadcast_arrays(x, *(np.asarray(y, float).ravel() for y in ys))
        single = kind in ("level", "mark", "bar")
        if len(x) != 1 if single else len(ys) != (2 if kind == "band" else 1):
            raise ValueError
    except (TypeError, ValueError):
        form = "one number" if kind == "bar" else _PARTS.get(kind, "(x, y)")
        more = ": numbers, and as many of each" if form.startswith("(") else ""
        raise ValueError(f"In a Chart, the {kind} {label!r} must be {form}{more}.") from None
    return Layer(kind, str(label), x, tuple(ys), dated, **look)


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
