"""The figures of Ahmad et al., and two slider views, which released chapters import."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import display
from matplotlib.axes import Axes

from ... import plots
from ...data import FailureData
from ...deciding.release import release_by_cost, release_cost
from ...fitting import fit
from ...own_data.reading import read_failures
from ...papers import ahmad
from ...papers.ahmad.effort import effort_record
from ...papers.ahmad.printed_values import DS2_DAYS, DS2_FAILURES, DS2_HOURS
from ...plots.style import COLOURS, DATA_COLOUR
from ...tables import show
from ...widgets import Chart

_OBSERVED: dict[str, Any] = {"color": DATA_COLOUR, "marker": "o", "linestyle": "none"}
_METHODS = {"lse": "least squares", "mle": "likelihood"}


def effort_figures(data: FailureData, first: int, unit: str = "CPU hours") -> None:
    """Figures 1 and 2, or their likes: the current and the cumulative effort."""
    t, spent = effort_record(data)
    left, right = _effort_axes(ahmad.fit_effort(data), data.end_time, data.unit, unit, first)
    widths = np.diff(t, prepend=0)
    left.plot(t - widths / 2, np.diff(spent, prepend=0) / widths, label="observed", **_OBSERVED)
    right.plot(t, spent, label="observed", **_OBSERVED)
    left.legend()
    right.legend()


def failure_figures(data: FailureData, first: int) -> None:
    """Figures 3 and 4, or their likes: the fitted m(t), and the relative error of forecasts."""
    fits = {label: ahmad.fit_growth(data, method) for method, label in _METHODS.items()}
    left, right = plots.grid(2)
    plots.cumulative(data, fits, title=f"Figure {first}: cumulative failures", ax=left)
    _error_axes(right, first + 1)
    for label, fitted in fits.items():
        right.plot(100 * ahmad.relative_errors(fitted), marker="o", label=label)
    right.legend()


def ds2_figures() -> None:
    """Figures 5 to 8, from the printed parameters and the two totals that the paper gives."""
    effort, growth = ahmad.printed_curves("DS2")
    values = ahmad.printed_parameters("DS2")
    tenfold = ahmad.burr_curves(**values | {"r": 10 * values["r"]}).growth
    axes, t = plots.grid(2, 2), np.linspace(0, DS2_DAYS, 200)
    _effort_axes(effort, DS2_DAYS, "days", "CPU hours", 5, axes[:2])
    axes[1].plot(DS2_DAYS, DS2_HOURS, label="reported total", **_OBSERVED)
    plots.axes("time (days)", "cumulative failures", "Figure 7: cumulative failures", axes[2])
    axes[2].plot(t, growth.mean(t), label="r of Table V")
    axes[2].plot(t, tenfold.mean(t), label="r of the text")
    axes[2].plot(DS2_DAYS, DS2_FAILURES, label="reported total", **_OBSERVED)
    _error_axes(axes[3], 8)
    last = 100 * (growth.mean(DS2_DAYS) / DS2_FAILURES - 1)
    axes[3].plot(1, last, label="the one point that needs no data", **_OBSERVED)
    axes[3].set(ylim=(-20, 20))
    for ax in axes:
        ax.legend()


def report(source: Any, unit: str = "CPU hours") -> None:
    """Tables IV to VI and Figures 5 to 8, for a FailureCounts with effort, or a file of them."""
    data = source if isinstance(source, FailureData) else read_failures(source)
    effort = ahmad.fit_effort(data)
    display(data, effort, show(ahmad.trend_test(data, effort)), show(ahmad.effort_table(data)))
    for method in _METHODS:
        fitted = fit(ahmad.growth_model(effort), data, method)
        display(fitted)
        if fitted.status == "ok":
            display(show(ahmad.parameter_table(fitted)))
    display(show(ahmad.growth_table(data)))
    effort_figures(data, 5, unit)
    failure_figures(data, 7)
    plt.show()


def effort_view(alpha: float, beta: float, theta: float, r: float) -> list[Chart | str]:
    """How the effort curve shapes the failures, in a program with 100 faults."""
    effort, growth = ahmad.burr_curves(alpha, beta, theta, a=100, r=r)
    t = np.linspace(0.1, 40, 200)
    failures = {"m(t)": (t, growth.mean(t))}
    return [
        Chart("time (weeks)", "CPU hours a week", {"w(t)": (t, effort.intensity(t))}),
        Chart("time (weeks)", "expected failures", failures, levels={"a": 100}, ylim=(0, 105)),
        f"Effort peaks at week {ahmad.peak_time(beta, theta):.1f} (the paper's formula gives "
        f"{ahmad.approximate_peak_time(beta, theta):.1f}). Of 100 faults, "
        f"{ahmad.undetectable_faults(growth):.1f} are never found.",
    ]


def release_view(
    curves: ahmad.Curves,
    c1: float,
    c2: float,
    c3: float,
    life_cycle: float,
    target: float,
    mission: float,
) -> list[Chart | str]:
    """Cost and reliability over the life cycle, with T0 and T1 marked."""
    growth, t = curves.growth, np.linspace(0, life_cycle, 200)
    cheapest, safe, _ = ahmad.optimal_release(curves, c1, c2, c3, life_cycle, target, mission)
    cost = {"C(T)": (t, release_cost(growth, t, c1, c2, c3, life_cycle))}
    reliability = {"R(Δt | T)": (t, growth.reliability(mission, t))}
    marks, xlabel = {"T1": safe if safe <= life_cycle else np.nan}, "release time T (weeks)"
    return [
        Chart(xlabel, "expected cost", cost, marks={"T0": cheapest}, ylim=(0, None)),
        Chart(
            xlabel, "reliability", reliability, levels={"R0": target}, marks=marks, ylim=(0, 1.03)
        ),
        f"By cost alone, T0 = {cheapest:.2f}. By reliability alone, T1 = {safe:.2f}. With both:",
        release_by_cost(growth, c1, c2, c3, life_cycle, target=target, mission=mission).message,
    ]


def _effort_axes(
    effort: Any, end: float, time_unit: str, unit: str, first: int, axes: Any = None
) -> tuple[Axes, Axes]:
    left, right = plots.grid(2) if axes is None else axes
    time_unit, unit = plots.literal(time_unit), plots.literal(unit)
    t, xlabel = np.linspace(0, end, 300), f"time ({time_unit})"
    rate = f"{unit} per {time_unit.removesuffix('s')}"
    plots.axes(xlabel, rate, f"Figure {first}: current effort", left)
    plots.axes(xlabel, unit, f"Figure {first + 1}: cumulative effort", right)
    left.plot(t, effort.intensity(t), label="Burr type X, w(t)")
    right.plot(t, effort.mean(t), label="Burr type X, W(t)")
    return left, right


def _error_axes(ax: Axes, number: int) -> None:
    xlabel = "share of the test used, $t_e/t_q$"
    plots.axes(xlabel, "relative error (%)", f"Figure {number}: relative error", ax)
    ax.axhspan(-5, 5, color=COLOURS[5], alpha=0.2, linewidth=0, label="within 5%")
    ax.set(xlim=(0, 1.03))
