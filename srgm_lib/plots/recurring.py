"""The figures that recur. Each draws on `ax`, or on new axes, and returns them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from ..data import FailureData, FailureTimes
from ..fitting import Estimate
from ..models import Curve
from .ingredients import (
    DIAGONAL,
    NO_TREND,
    U_AXES,
    average_line,
    laplace_line,
    literal,
    time_label,
    u_staircase,
)
from .style import COLOURS, DATA_COLOUR, STYLE

Curves = Curve | Mapping[str, Curve]  # a curve, or curves by their labels

_MOST_POINTS = 2000


def use_style() -> None:
    """Give every later figure the workbook's look.

    Call it once, at the top of a notebook. It changes Matplotlib's defaults, so that each new line
    takes both a new colour and a new dash. The lines can then be told apart without colour.

    Examples
    --------
    >>> from srgm_lib import plots
    >>> plots.use_style()
    >>> ax = plots.axes("x", "y")
    >>> first, second = ax.plot([0, 1], [0, 1], [0, 1], [0, 2])
    >>> first.get_linestyle(), second.get_linestyle()
    ('-', '--')

    The first line is solid, and the second is dashed.
    """
    plt.rcParams.update(STYLE)


def axes(xlabel: str, ylabel: str, title: str = "", ax: Axes | None = None) -> Axes:
    """Labelled axes, ready to draw on.

    Parameters
    ----------
    xlabel, ylabel : str
        What each axis measures, with its unit.
    title : str, optional
        The words above the axes.
    ax : Axes, optional
        The axes to label, such as one from `grid`. By default, those of a new figure.

    Returns
    -------
    Axes
        Matplotlib's own object, so `plot`, `legend` and the rest all work.

    Examples
    --------
    Made-up counts for three weeks:

    >>> from srgm_lib import plots
    >>> ax = plots.axes("time (weeks)", "failures")
    >>> lines = ax.plot([1, 2, 3], [8, 13, 15])
    >>> ax.get_xlabel()
    'time (weeks)'
    """
    if ax is None:
        _, ax = plt.subplots()
    ax.set(xlabel=xlabel, ylabel=ylabel, title=title)
    return ax


def grid(columns: int, rows: int = 1, **options: Any) -> Any:
    """Several axes, side by side in one figure as wide as the page.

    Parameters
    ----------
    columns : int
        How many axes stand in each row.
    rows : int, default 1
        How many rows there are.
    **options
        Passed to `plt.subplots`. With ``sharey=True``, all the axes have one vertical scale.

    Returns
    -------
    array of Axes
        A flat array, in reading order: left to right, then top to bottom.

    Examples
    --------
    A record on the left, and its trend on the right:

    >>> import srgm_lib as srgm
    >>> from srgm_lib import plots
    >>> data = srgm.load_dataset("musa-sys1")
    >>> left, right = plots.grid(2)
    >>> plots.cumulative(data, ax=left).get_ylabel()
    'cumulative failures'
    >>> plots.laplace(data, ax=right).get_ylabel()
    'Laplace factor'
    """
    size = (9.6, 3.6 if rows == 1 else 3.1 * rows)
    _, table = plt.subplots(rows, columns, figsize=size, squeeze=False, **options)
    return table.ravel()


def cumulative(
    data: FailureData,
    *curves: Curves,
    until: float | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the failures seen by each time, and the m(t) of each curve.

    If failures came at 10, 30 and 70 hours, the count is 0 until hour 10, then 1 until hour 30,
    and so on: a staircase. A model's m(t) is the count that it expects by time t, so a good model
    runs close to the staircase. Counts by interval are drawn as dots, if there are at most 60.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The record of failures.
    *curves : Curve, Fit or dict
        The curves to draw. Each is labelled with its model's name, and a fit whose status is not
        "ok" says so. To choose the labels, give a dict from label to curve.
    until : float, optional
        How far to draw the curves, in the data's unit of time. By default, to the data's end.
    title : str, optional
        The words above the figure. By default, the record's name.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes
        The axes that were drawn on, so that you can add to them.

    Examples
    --------
    Those three made-up failures, and a curve that is drawn on to hour 200:

    >>> import srgm_lib as srgm
    >>> from srgm_lib import plots
    >>> data = srgm.FailureTimes([10, 30, 70], end_time=100, unit="hours")
    >>> curve = srgm.get_model("goel-okumoto").at(a=4, b=0.02)
    >>> observed, model = plots.cumulative(data, curve, until=200).lines
    >>> print(model.get_label(), round(model.get_ydata()[-1], 2))
    goel-okumoto 3.93

    By hour 200 the model expects 3.93 failures, nearly all of its 4.
    """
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
    """Draw the Laplace factor as testing went on, over the band in which no trend is shown.

    The factor asks whether the failures so far came early or late. If the failure rate is steady,
    it stays between −1.96 and 1.96 about 95% of the time, and that band is shaded. Below the band,
    failures are thinning out: reliability is growing. Above it, they are coming faster.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The record of failures.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes
        The axes that were drawn on, so that you can add to them.

    See Also
    --------
    srgm_lib.laplace_test : The factor's equation, and its value at the end of the record.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib import plots
    >>> ax = plots.laplace(srgm.load_dataset("musa-sys1"))
    >>> print(round(ax.lines[0].get_ydata()[-1]))
    -9

    The line ends far below the band, so this system's reliability grew.
    """
    label, factors = laplace_line(data)
    ax = axes(time_label(data), label, literal(data.name), ax)
    shade: dict[str, Any] = {"color": COLOURS[5], "alpha": 0.2, "linewidth": 0}
    ax.axhspan(-NO_TREND, NO_TREND, label="no clear trend (5%)", **shade)
    ax.plot(thinned(factors.index), thinned(factors))
    ax.legend()
    return ax


def running_average(data: FailureData, ax: Axes | None = None) -> Axes:
    """Draw the mean time between failures so far.

    If the third failure comes at hour 60, the first three gaps average 60/3 = 20 hours. In general,
    with n failures by time t, the mean gap is t/n. A rising line means that failures are becoming
    rarer.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The record of failures.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes
        The axes that were drawn on, so that you can add to them.

    Examples
    --------
    Made-up failures at 10, 30 and 60 hours:

    >>> import srgm_lib as srgm
    >>> from srgm_lib import plots
    >>> ax = plots.running_average(srgm.FailureTimes([10, 30, 60], unit="hours"))
    >>> ax.lines[0].get_ydata().tolist()
    [10.0, 15.0, 20.0]

    The mean gap has doubled, from 10 hours to 20.
    """
    label, average = average_line(data)
    ax = axes(time_label(data), label, literal(data.name), ax)
    ax.plot(thinned(average.index), thinned(average))
    return ax


def u_plot(values: Mapping[str, Any], ax: Axes | None = None) -> Axes:
    """Draw the distribution of each model's u-values, to show whether its predictions lean.

    Before each failure, a model predicts how long the wait will be. Afterwards we ask what chance
    it gave to a wait no longer than the real one. That chance is u. If the predictions are right,
    a tenth of the u's fall below 0.1, half fall below 0.5, and so on. So we draw

        share(u) = (the number of values at or below u) / (the number of values),

    and a good model follows the diagonal, share(u) = u. Above the diagonal there are too many small
    u's: failures came sooner than predicted, and the model was too optimistic. The legend gives
    each model's largest vertical distance from the diagonal.

    Parameters
    ----------
    values : dict
        From a label to that model's u-values, each between 0 and 1, as `u_values` gives them.
    ax : Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    Axes
        The axes that were drawn on, so that you can add to them.

    References
    ----------
    A. A. Abdel-Ghaly, P. Y. Chan and B. Littlewood, "Evaluation of competing software reliability
    predictions", IEEE Transactions on Software Engineering SE-12(9), 1986.

    Examples
    --------
    >>> from srgm_lib import plots
    >>> ax = plots.u_plot({"made up": [0.1, 0.2, 0.3, 0.4]})
    >>> ax.lines[1].get_label()
    'made up (0.60)'

    At u = 0.4 the share is already 1, which is 0.60 above the diagonal: an optimistic model.
    """
    ax = axes(*U_AXES, "u-plot", ax)
    ax.plot(*DIAGONAL, color=DATA_COLOUR, linestyle="-", linewidth=1, label="ideal")
    for label, series in values.items():
        u, share = u_staircase(series)
        distance = np.max(np.abs(share - u))
        ax.plot(u, share, label=f"{label} ({distance:.2f})")
    ax.legend(title="largest distance", title_fontsize=9)
    return ax


def labelled(curves: tuple[Curves, ...]) -> dict[str, Curve]:
    """Curves by label. A fit with no finite estimate says so."""
    named: dict[str, Curve] = {}
    for curve in curves:
        if isinstance(curve, Mapping):
            named |= curve
            continue
        label = curve.model.name
        if isinstance(curve, Estimate) and curve.status != "ok":
            label += f" ({curve.status})"
        if label in named:
            label += f" ({len(named) + 1})"
        named[label] = curve
    return named


def thinned(values: Any) -> Any:
    """No more points than a figure can show, with the first and the last among them."""
    values = np.asarray(values)
    if len(values) <= _MOST_POINTS:
        return values
    return values[np.linspace(0, len(values) - 1, _MOST_POINTS).astype(int)]
