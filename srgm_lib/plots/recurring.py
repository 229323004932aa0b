"""The figures that recur. Each draws on `ax`, or on new axes, and returns them."""

from collections.abc import Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from ..data import FailureData, FailureTimes
from ..fitting import Estimate
from ..judging.trend import laplace_factors
from ..judging.trend import running_average as _running_average
from ..models import Curve
from .style import COLOURS, DATA_COLOUR, STYLE

Curves = Curve | Mapping[str, Curve]  # a curve, or curves by their labels

_MOST_POINTS = 2000


def use_style() -> None:
    """Give every later figure the workbook's look."""
    plt.rcParams.update(STYLE)


def axes(xlabel: str, ylabel: str, title: str = "", ax: Axes | None = None) -> Axes:
    """Labelled axes."""
    ax = ax or plt.subplots()[1]
    ax.set(xlabel=xlabel, ylabel=ylabel, title=title)
    return ax


def grid(columns: int, rows: int = 1, **options: Any) -> Any:
    """A flat array of axes, side by side in one figure."""
    size = (9.6, 3.6 if rows == 1 else 3.1 * rows)
    return plt.subplots(rows, columns, figsize=size, squeeze=False, **options)[1].ravel()


def cumulative(
    data: FailureData,
    *curves: Curves,
    until: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The failures seen by each time, and the m(t) of each curve."""
    title = literal(data.name) if title is None else title
    ax = axes(time_label(data), "cumulative failures", title, ax)
    t, count = thinned(data.times), thinned(data.cumulative)
    look: dict[str, Any] = {"color": DATA_COLOUR, "label": "observed"}
    if isinstance(data, FailureTimes) or len(t) > 60:
        t, count = np.r_[0, t, data.end_time], np.r_[0, count, data.n_failures]
        ax.step(t, count, where="post", linestyle="-", linewidth=1.1, **look)
    else:
        ax.plot(t, count, marker="o", linestyle="none", **look)
    t = np.linspace(0, until or data.end_time, 400)
    for label, curve in labelled(curves).items():
        ax.plot(t, curve.mean(t), label=label)
    ax.legend()
    return ax


def laplace(data: FailureData, ax: Axes | None = None) -> Axes:
    """The Laplace factor as testing went on, over the band in which no trend is shown."""
    ax = axes(time_label(data), "Laplace factor", literal(data.name), ax)
    factors = laplace_factors(data)
    ax.axhspan(-1.96, 1.96, color=COLOURS[5], alpha=0.2, linewidth=0, label="no clear trend (5%)")
    ax.plot(thinned(factors.index), thinned(factors))
    ax.legend()
    return ax


def running_average(data: FailureData, ax: Axes | None = None) -> Axes:
    """The mean time between failures so far."""
    ax = axes(time_label(data), literal(f"mean gap so far ({data.unit})"), literal(data.name), ax)
    average = _running_average(data)
    ax.plot(thinned(average.index), thinned(average))
    return ax


def u_plot(values: Mapping[str, Any], ax: Axes | None = None) -> Axes:
    """The distribution of each model's u-values. Above the diagonal, it was too optimistic."""
    ax = axes("u", "share of values at or below u", "u-plot", ax)
    ax.plot([0, 1], [0, 1], color=DATA_COLOUR, linestyle="-", linewidth=1, label="ideal")
    for label, series in values.items():
        u, share = np.sort(series), np.arange(len(series) + 1) / len(series)
        distance = max(np.max(share[1:] - u), np.max(u - share[:-1]))
        ax.step(np.r_[0, u, 1], np.r_[share, 1], where="post", label=f"{label} ({distance:.2f})")
    ax.legend(title="largest distance", title_fontsize=9)
    return ax


def time_label(data: FailureData) -> str:
    return literal(f"time ({data.unit})")


def literal(text: str) -> str:
    """Text from a reader's file, kept from being typeset as mathematics."""
    return text.replace("$", r"\$")


def labelled(curves: tuple[Curves, ...]) -> dict[str, Curve]:
    """Curves by label. A fit with no finite estimate says so."""
    named: dict[str, Curve] = {}
    for curve in curves:
        if isinstance(curve, Mapping):
            named |= curve
            continue
        doubtful = isinstance(curve, Estimate) and curve.status != "ok"
        label = curve.model.name + (f" ({getattr(curve, 'status', '')})" if doubtful else "")
        named[f"{label} ({len(named) + 1})" if label in named else label] = curve
    return named


def thinned(values: Any) -> Any:
    """No more points than a figure can show, with the first and the last among them."""
    values = np.asarray(values)
    if len(values) <= _MOST_POINTS:
        return values
    return values[np.linspace(0, len(values) - 1, _MOST_POINTS).astype(int)]
