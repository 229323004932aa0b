"""Figures and panels that readers' saved copies of chapter 3 call. The chapter draws its own."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ... import plots
from ...data import FailureTimes
from ...papers import malaiya
from ...plots.style import COLOURS, DATA_COLOUR
from ...widgets import Chart, Choice, Panel, Slider

_CLOCK = "execution time (seconds)"


def exposure_panel(project: malaiya.Project) -> Panel:
    """K(D), and the logarithmic curve that it leads to."""
    densities, seconds = np.linspace(0.5, project.density, 200), np.linspace(0, 9e4, 200)
    faults = project.density * project.ksloc

    def view(d_min: float, k_min: float) -> list[Any]:
        curve = project.logarithmic(d_min, k_min * 1e-7)
        beta0, beta1 = curve.params.values()
        ratio = {"K(D)": (densities, malaiya.exposure_ratio(densities, d_min, k_min))}
        found = {"m(t)": (seconds, np.minimum(curve.mean(seconds), faults))}
        return [
            Chart("defects per KSLOC", "K × 10⁷", ratio, marks={"D_min": d_min}, ylim=(0, 12)),
            Chart(_CLOCK, "expected failures", found, levels={"all the faults": faults}),
            f"β0L = {beta0:.1f} and β1L = {beta1:.2e} a second. The last fault is gone after "
            f"{np.expm1(faults / beta0) / beta1:,.0f} seconds, and the story ends there.",
        ]

    return Panel(
        view,
        d_min=Slider("D_min", 3, 20, 8, step=0.5),
        k_min=Slider("K_min × 10⁷", 0.5, 4, 1.5, step=0.1),
    )


def density_calculator(low: float, high: float) -> Panel:
    """Equation 15, for a low and a high value of C."""

    def view(ksloc: float, **known: Any) -> list[Any]:
        factors = malaiya.Factors(**known)
        least, most = factors.densities(low, high)
        return [
            Chart("defects", "estimate", bars={"low": least * ksloc, "high": most * ksloc}),
            f"The factors multiply to {factors.multiplier:.3g}. Expect {least:.3g} to {most:.3g} "
            f"defects per KSLOC, or {least * ksloc:,.1f} to {most * ksloc:,.1f} in all.",
        ]

    return Panel(
        view,
        phase=Choice("phase", list(malaiya.PHASE), "subsystem"),
        team=Choice("team's skill", list(malaiya.TEAM), "average"),
        maturity=Slider("CMM level", 1, 5, 2, step=1),
        assembly=Slider("share in assembly", 0, 1, 0.2, step=0.05),
        volatility=Slider("volatility factor", 1, 1.5, 1, step=0.05),
        ksloc=Slider("KSLOC", 1, 100, 10, step=1),
    )


def paths(table: pd.DataFrame, ylabel: str, title: str, yscale: str = "log") -> Axes:
    """Estimates against the time at which they were made. Time is on a logarithmic scale."""
    ax = plots.axes(_CLOCK, ylabel, title)
    for name, path in table.items():
        ax.plot(path, marker=".", label=name)
    ax.set(xscale="log", yscale=yscale)
    ax.legend()
    return ax


def priors_against_fits(project: malaiya.Project, data: FailureTimes, ax: Axes) -> Axes:
    """The error of each early fit, over the band that the direct a priori route gives."""
    plots.axes("failures seen", "error in the final count (%)", data.name, ax)
    hindsight, low, high = 100 * malaiya.blind_errors(project, data).loc["logarithmic, direct"]
    ax.axhspan(low, high, color=COLOURS[5], alpha=0.2, linewidth=0, label="a priori, C = 6 to 20")
    ax.axhline(hindsight, color=DATA_COLOUR, ls=":", lw=1.2, label="a priori, with hindsight")
    for name, errors in malaiya.early_errors(data, range(3, data.n_failures + 1)).items():
        ax.plot(100 * errors, label=f"{name} fit")
    ax.set(ylim=(-100, 200))
    ax.legend(loc="upper right")
    return ax
