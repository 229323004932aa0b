"""Pictures and panels that readers' own copies of chapter 09 import. See also worksheet/."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ... import plots
from ...data import FailureData, FailureTimes
from ...deciding.demonstration import Demonstration
from ...deciding.forecasting import Forecast
from ...judging.trend import laplace_factors, laplace_test, running_average
from ...plots.style import COLOURS, DATA_COLOUR
from ...widgets import Chart, Panel, Slider


def portion(data: FailureData, start: float, end: float) -> FailureData:
    """The data between two percentages of the test time."""
    if not 0 <= start < end <= 100:
        raise ValueError("The range needs 0 ≤ from < to ≤ 100, in per cent of the test time.")
    if (start, end) == (0, 100):
        return data
    part = data.between(data.end_time * (start / 100), data.end_time * (end / 100))
    part.reading = f"This is the range from {start:g}% to {end:g}% of the test time of {data!r}"
    return part


def trend_panel(data: FailureData) -> Panel:
    """The Laplace factor and the running average, over a range that the sliders choose."""

    def view(start: int, end: int) -> list[Any]:
        part = portion(data, start, end)
        opening = data.end_time * start / 100
        if not isinstance(data, FailureTimes):  # the range opens with a whole interval
            edges = np.append(0, data.times)
            opening = edges[np.searchsorted(edges, opening * (1 - 1e-12))]
        factors, average = (
            (plots.thinned(series.index) + opening, plots.thinned(series))
            for series in (laplace_factors(part), running_average(part))
        )
        time, limits = plots.time_label(data), {"±1.96": 1.96, "_lower": -1.96}
        gap = plots.literal(f"mean gap so far ({data.unit})")
        return [
            Chart(time, "Laplace factor", {"Laplace factor": factors}, levels=limits),
            Chart(time, gap, {"running average": average}),
            f"From {start}% to {end}%: {part.n_failures} failures. {laplace_test(part)}.",
        ]

    return Panel(view, start=Slider("from (%)", 0, 99, 0, 1), end=Slider("to (%)", 1, 100, 100, 1))


def forecast_plots(forecast: Forecast, ahead: float, mission: float, axes: Any = None) -> Any:
    """Cumulative failures, intensity, time between failures and reliability, with their bands."""
    data, axes = forecast.fit.data, plots.grid(2, 2) if axes is None else axes
    count, rate, gap, reliability = axes
    end, time, unit = data.end_time, plots.time_label(data), plots.literal(data.unit)
    t, level = np.linspace(end / 50, end + ahead, 120), f"{100 * forecast.level:g}%"

    plots.cumulative(data, {"fitted": forecast.fit}, title="Cumulative failures", ax=count)
    future = forecast.band("cumulative", np.linspace(end, end + ahead, 60))
    _band(count, future, "forecast", f"{level} prediction band", COLOURS[1])

    plots.axes(time, f"failures per unit of time ({unit})", "Failure intensity", rate)
    counts = data.grouped(12) if isinstance(data, FailureTimes) else data
    widths = np.diff(counts.times, prepend=0)
    _points(rate, counts.times - widths / 2, counts.counts / widths)
    _band(rate, forecast.band("intensity", t), "fitted", f"{level} confidence band")

    plots.axes(time, f"gap ({unit})", "Time between failures", gap).set_yscale("log")
    gaps = forecast.band("gap", t)
    _band(gap, gaps, "1/λ(t)", f"{level} prediction band")
    if isinstance(data, FailureTimes):  # a gap of zero has no place on a log scale
        _points(gap, data.times[data.gaps > 0], data.gaps[data.gaps > 0])
    gap.set_ylim(top=min(gap.get_ylim()[1], 1000 * end))

    plots.axes(time, f"R({mission:.4g} | t)", "Reliability", reliability).set_ylim(0, 1.02)
    _band(
        reliability, forecast.band("reliability", t, mission), "fitted", f"{level} confidence band"
    )
    for ax in axes:
        ax.axvline(end, color="grey", linestyle=":", linewidth=1)
        ax.legend()
    return axes


def demonstration_chart(test: Demonstration) -> Chart:
    """The record of failures, against the accept, continue and reject regions."""
    data = test.data
    times, counts = plots.thinned(data.times), plots.thinned(data.cumulative)
    x, y = np.r_[0, times] / test.mttf, np.r_[0, counts]
    if isinstance(data, FailureTimes):  # counts are known only at their intervals' ends
        x, y = np.r_[np.repeat(x, 2)[1:], data.end_time / test.mttf], np.repeat(y, 2)
    fewest = _first_reject(test)
    n = np.array([0, 1.1 * max(data.n_failures, fewest) + 2])
    rejectable = np.array([fewest, n[1]])
    # The shading reaches well past any frame that the lines can need.
    far = np.array([-20, 20]) * (n[1] + test.discrimination * (x[-1] + test.accept_line(0)))
    accept, reject = test.accept_line(far), test.reject_line(far)
    return Chart(
        "test time, in units of the target MTTF",
        "failures",
        {
            "record": (x, y),
            "_reject": (test.reject_line(rejectable), rejectable),
            "_accept": (test.accept_line(n), n),
        },
        areas={
            "continue": (np.r_[reject, accept[::-1]], np.r_[far, far[::-1]]),
            "reject": (np.r_[reject, reject[0]], np.r_[far, far[1]]),
            "accept": (np.r_[accept, accept[1]], np.r_[far, far[0]]),
        },
    )


def demonstration_panel(test: Demonstration) -> Panel:
    """The demonstration chart, with sliders that start at the target and terms of `test`."""

    def view(**terms: float) -> list[Any]:
        moved = Demonstration(test.data, **terms)
        return [demonstration_chart(moved), repr(moved).replace("\n", " ")]

    def slider(label: str, low: float, high: float, value: float, step: float) -> Slider:
        return Slider(label, min(low, value), max(high, value), value, step)

    return Panel(
        view,
        mttf=Slider("target MTTF", test.mttf / 100, test.mttf * 100, test.mttf, log=True),
        discrimination=slider("discrimination γ", 1.1, 5, test.discrimination, 0.1),
        consumer_risk=slider("consumer's risk", 0.01, 0.4, test.consumer_risk, 0.01),
        supplier_risk=slider("supplier's risk", 0.01, 0.4, test.supplier_risk, 0.01),
    )


def _first_reject(test: Demonstration) -> float:
    """The number of failures at which the reject line leaves the vertical axis."""
    return test.reject_line(0) / (test.reject_line(0) - test.reject_line(1))


def _band(ax: Axes, band: Any, line: str, shade: str, colour: str = COLOURS[0]) -> None:
    ax.plot(band.index, band["estimate"], color=colour, linestyle="-", label=line)
    ax.fill_between(
        band.index, band["lower"], band["upper"], color=colour, alpha=0.2, lw=0, label=shade
    )


def _points(ax: Axes, x: Any, y: Any) -> None:
    x, y = plots.thinned(x), plots.thinned(y)
    ax.plot(x, y, ".", color=DATA_COLOUR, linestyle="none", label="observed")
