"""Charts as plain data, for the code in browser/ to draw."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import ceil, log10
from typing import Any

import numpy as np

from ..plots.style import DATA_COLOUR
from .framing import Framed
from .layers import PALE_KEY, RULE_COLOUR, Layer
from .lettering import runs

# Matplotlib's patterns, in line widths.
_DASHES = {"-": (), "--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}
_INKS = {DATA_COLOUR: "currentColor", RULE_COLOUR: "var(--srgm-rule)"}  # these follow the theme
_PIXELS_PER_POINT = 96 / 72


def scene(plots: Sequence[Framed], caption: str) -> dict[str, Any]:
    """Layers often share an array, so each is sent once, and a layer gives its number."""
    numbers: dict[bytes, int] = {}

    def number(values: Any) -> int:
        return numbers.setdefault(values.tobytes(), len(numbers))

    charts = [_chart(plot, number) for plot in plots]
    return {"charts": charts, "arrays": [_spelt(array) for array in numbers], "caption": caption}


def _chart(plot: Framed, number: Callable[[Any], int]) -> dict[str, Any]:
    chart = plot.chart
    return {
        "title": runs(chart.title),
        "x": {"label": runs(chart.xlabel), "range": plot.xlim, "dated": plot.dated},
        "y": {"label": runs(chart.ylabel), "range": plot.ylim, "log": bool(chart.log_y)},
        "layers": [
            {"look": _look(layer), "x": number(layer.x), "ys": [number(y) for y in layer.ys]}
            for layer in plot.layers
        ],
        "paleKey": _look(PALE_KEY) if plot.pale_shows else None,
    }


def _look(layer: Layer) -> dict[str, Any]:
    size = round(layer.size * _PIXELS_PER_POINT, 2)
    dash = _DASHES[layer.dash] if isinstance(layer.dash, str) else layer.dash[1]
    return {
        "kind": layer.kind,
        "label": runs(layer.label if layer.kind == "bar" else layer.label.lstrip("_")),
        "depth": layer.depth,
        "named": layer.named,
        "faint": layer.faint,
        "colour": _INKS.get(layer.colour, layer.colour),
        "dash": " ".join(f"{length * size:.1f}" for length in dash),
        "marker": layer.marker,
        "size": size,
    }


@lru_cache(128)  # most arrays are as they were at the last step
def _spelt(array: bytes) -> str:
    """The numbers as text, good to five digits of their spread. JSON has no NaN or infinity."""
    values = np.frombuffer(array)
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0, 0)
    offset = max(abs(low), abs(high)) / (high - low) if low < high else 1e4
    digits = min(5 + ceil(log10(max(offset, 1)) - 0.3), 17)
    template = " ".join([f"%.{digits}g"] * len(values))  # faster than a format for each value
    return template % tuple(values.tolist())
