"""Figures, tables and panels that readers' copies of chapter 8 import."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from scipy.optimize import least_squares

from ... import plots
from ...audit.shrivastava.reconstruction import Column
from ...data import FailureData
from ...fitting import fit
from ...models import Curve
from ...papers.shrivastava import MODELS, Release, cobb_douglas, on_resources
from ...papers.shrivastava.resources import effort_of
from ...plots.style import COLOURS, DATA_COLOUR
from ...widgets import Chart, Choice, Panel, Slider


def lag_panel() -> Panel:
    """SRGM-3: faults detected and corrected, and the backlog between them."""
    weeks = np.linspace(0, 30, 301)

    def view(b1: float, b2: float) -> list[Any]:
        detected = MODELS[1].mean(weeks, 100, b1)
        corrected = MODELS[3].mean(weeks, 100, b1, b2)
        lines = {"detected": (weeks, detected), "corrected": (weeks, corrected)}
        backlog = detected - corrected
        return [
            Chart("time (weeks)", "faults, of 100", lines, ylim=(0, 105)),
            Chart("time (weeks)", "faults waiting", {"backlog": (weeks, backlog)}, ylim=(0, 105)),
            f"By week 10, {corrected[100]:.1f} faults are corrected. The backlog peaks at "
            f"{backlog.max():.1f}.",
        ]

    return Panel(
        view,
        b1=Slider("detection rate b₁", 0.05, 1, 0.2, step=0.05),
        b2=Slider("correction rate b₂", 0.05, 1, 0.6, step=0.05),
    )


def surface(release: Release) -> Axes:
    """Contours of m over weeks and CPU hours, with the path that the test took."""
    data, alpha = release.data, release.params["alpha"]
    effort = effort_of(data)
    s, u = np.meshgrid(
        np.linspace(0, 1.2 * data.end_time, 90), np.linspace(0, 1.2 * effort[-1], 90)
    )
    expected = release.total * release.share_at(cobb_douglas(s, u, alpha))
    title = f"Expected faults: {release.model.name} on {data.name}, α = {alpha:.2f}"
    ax = plots.axes("testing time s (weeks)", "effort u (CPU hours)", title)
    levels = np.linspace(0, data.n_failures, 7)[1:].round()
    ax.clabel(ax.contour(s, u, expected, levels, colors=COLOURS[0], linewidths=1.2), fmt="%d")
    ax.plot(data.times, effort, "o-", color=DATA_COLOUR, linewidth=1, label="the test's path")
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16))
    return ax


def alpha_panel(datasets: Sequence[FailureData]) -> Panel:
    """The least-squares curve at a chosen α, and the line of equal τ through the test's middle."""
    by_name = {data.name: data for data in datasets}
    models = {MODELS[number].name: MODELS[number] for number in (1, 2, 4)}

    def view(release: str, model: str, alpha: float) -> list[Any]:
        data = by_name[release]
        fitted = fit(on_resources(models[model], data, alpha), data, "lse")
        mse = np.mean((fitted.mean(data.times) - data.cumulative) ** 2)
        total = f"{fitted.params['a']:.1f}" if fitted.status == "ok" else "not finite"
        return [
            _equal_resource(data, alpha),
            _fitted(data, fitted),
            f"At this α the best fit has MSE {mse:.2f}, and its total of faults is {total}.",
        ]

    return Panel(
        view,
        release=Choice("release", list(by_name)),
        model=Choice("model", list(models)),
        alpha=Slider("α", 0, 1, 0.5, step=0.01),
    )


def _equal_resource(data: FailureData, alpha: float) -> Chart:
    effort, middle = effort_of(data), len(data.times) // 2
    step = np.linspace(-3, 3, 400)  # along this line, α ln s + (1 - α) ln u does not change
    s = data.times[middle] * np.exp((1 - alpha) * step)
    u = effort[middle] * np.exp(-alpha * step)
    line = {"equal τ": (np.where(s <= data.end_time, s, np.nan), u)}
    path = {"the test's path": (data.times, effort)}
    return Chart("time s (weeks)", "effort u (CPU hours)", line, path, ylim=(0, 1.1 * effort[-1]))


def _fitted(data: FailureData, curve: Curve) -> Chart:
    weeks = np.append(0, data.times)
    line, seen = {"fitted": (weeks, curve.mean(weeks))}, {"observed": (data.times, data.cumulative)}
    return Chart("time s (weeks)", "cumulative faults", line, seen)


def goodness_of_fit(columns: Sequence[Column], release: int) -> None:
    """Figures 1 to 4: the paper's five curves for one release, beside the five refitted."""
    chosen = [column for column in columns if column.release == release]
    data = chosen[0].refitted.data
    sides = {
        "printed parameters, equation 5": [column.reading for column in chosen],
        "refitted": [column.refitted for column in chosen],
    }
    for ax, (side, curves) in zip(plots.grid(2, sharey=True), sides.items(), strict=True):
        title = f"Figure {release}: release {release}, {side}"
        plots.axes("time (weeks)", "cumulative faults", title, ax)
        for curve in curves:
            weeks, counts = np.append(0, data.times), np.append(curve.start, curve.predicted)
            ax.plot(weeks, counts, linewidth=1.3, label=curve.model.name)
        ax.plot(data.times, data.cumulative, "o", color=DATA_COLOUR, ls="none", label="observed")
        ax.legend(loc="lower right")


def refitted_criteria(columns: Sequence[Column]) -> pd.DataFrame:
    """Tables 7 to 11 for our refits, with each printed MSE for comparison."""
    rows = {
        (f"Table {c.table + 5}: SRGM-{c.table}", c.release): {
            "printed MSE": c.criteria["MSE"].text,
            **c.refitted.criteria,
            "m(0)": c.refitted.start,
        }
        for c in columns
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["refitted", "release"])


def reconstructions(columns: Sequence[Column]) -> pd.DataFrame:
    """The closest that values within the printed rounding come to each printed column."""
    rows = {}
    for column in columns:
        found = _closest(column)
        row = {"carried": f"{found.carried:.0f}", "equation 5": f"{column.reading.carried:.1f}"}
        for name in ("MSE", "bias", "variation"):
            row[f"{name}: printed, found"] = (
                f"{column.criteria[name].text}, {found.criteria[name]:.2f}"
            )
        rows[f"Table {column.table + 5}", column.release] = row
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis(["table", "release"])


def _closest(column: Column) -> Release:
    """The curve nearest to the printed criteria, with a whole number of faults carried over."""

    def misses(release: Release) -> list[float]:
        values = release.criteria
        return [values[name] - column.criteria[name].value for name in ("MSE", "bias", "variation")]

    def search(carried: int | None) -> Release:
        def moved(z: Any) -> Release:
            cells = zip(column.params.items(), z, strict=False)
            params = {name: cell.value + step * cell.half_unit for (name, cell), step in cells}
            carry = z[-1] if carried is None else carried
            return replace(column.reading, params=params, carried=carry)

        reach = np.append(np.ones(len(column.params)), np.inf)
        start, bounds = np.full(len(reach), 0.1), (-reach, reach)
        return moved(least_squares(lambda z: misses(moved(z)), start, bounds=bounds, max_nfev=30).x)

    tries = [search(round(column.reading.carried))]
    if column.release > 1 and np.abs(misses(tries[0])).max() > 0.005:
        below = max(int(search(None).carried), 0)
        tries += [search(below), search(below + 1)]
    return min(tries, key=lambda release: np.abs(misses(release)).max())
