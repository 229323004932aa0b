"""The worksheet's charts. Every time axis is the clock of the reader's file."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...data import FailureData, FailureTimes
from ...deciding.decision import Decision
from ...deciding.demonstration import Demonstration
from ...deciding.phrases import length, per_unit
from ...fitting import Fit
from ...judging.trend import laplace_factors, running_average
from ...plots import literal
from ...widgets import Chart
from ..forms.timeline import on_clock, record_line, time_axis


def trend(data: FailureData) -> list[Chart]:
    """The Laplace factor, and the running average of the times between failures."""
    factors, average = (
        (on_clock(data, series.index), series.to_numpy())
        for series in (laplace_factors(data), running_average(data))
    )
    limits, gap = {"±1.96": 1.96, "_lower": -1.96}, literal(f"mean gap so far ({data.unit})")
    return [
        Chart(time_axis(data), "Laplace factor", {"Laplace factor": factors}, levels=limits),
        Chart(time_axis(data), gap, {"running average": average}),
    ]


def u_plot(u_values: Mapping[str, Any]) -> Chart:
    lines = {}
    for name, u in u_values.items():
        shares = np.arange(len(u) + 1) / len(u)
        lines[name] = np.r_[0, np.repeat(np.sort(u), 2), 1], np.repeat(shares, 2)
    ideal = {"ideal": ([0, 1], [0, 1])}
    return Chart("u", "share of values at or below u", lines | ideal, ylim=(0, 1.02))


def forecasts(decision: Decision, fits: Sequence[Fit], ahead: float) -> list[list[Chart]]:
    """Two pictures: the failure rate and the count, then the reliability and the mean gap.

    Beside Outlook stand the first of `fits`, and the most and least hopeful of the others.
    """
    data, outlook, end = decision.data, decision.outlook, decision.data.end_time
    t, future = np.linspace(end / 100, end + ahead, 200), np.linspace(end, end + ahead, 50)
    others = sorted(fits[1:], key=lambda fit: float(f"{fit.current_intensity(end):.4g}"))
    models = {fit.model.name: fit for fit in [*fits[:1], *others[:1], *others[-1:]]}
    mission = decision.mission or float(f"{end / max(data.n_failures, 1):.2g}")

    def chart(title: str, label: str, band: Any, curve: Any, target: Any, **more: Any) -> Chart:
        x, (middle, *limits) = on_clock(data, future), band.to_numpy().T
        with np.errstate(divide="ignore", over="ignore"):
            lines = {name: (on_clock(data, t), curve(fit)) for name, fit in models.items()}
        if target:
            lines["target"] = on_clock(data, [0, end + ahead]), [target, target]
        return Chart(
            time_axis(data),
            literal(label),
            {"Outlook": (x, middle)} | lines,
            bands={"Outlook's 95% interval": (x, *np.sort(limits, axis=0))},
            marks={"end of the data": on_clock(data, end)},
            title=literal(title),
            **more,
        )

    middles, seen = _observed_rates(data)
    rates, target = outlook.band("intensity", future), decision.target_rate
    reach = np.r_[seen, rates.to_numpy().ravel(), [target] if target else []]
    low, high = reach.min() / 3, reach.max() * 2
    counts = outlook.band("cumulative", future)
    own_mission = decision.mission is not None
    rate = chart(
        "Failure rate",
        f"failures {per_unit(data)}",
        rates,
        lambda fit: fit.current_intensity(t),
        target,
        points={"observed": (on_clock(data, middles), seen)},
        log_y=True,
        ylim=(low, high),
    )
    count = chart(
        "Cumulative failures",
        "failures",
        counts,
        lambda fit: fit.mean(t),
        None,
        points={"observed": (on_clock(data, data.times), data.cumulative)},
        ylim=(0, 1.1 * counts["upper"].max() + 1),
    )
    reliability = chart(
        f"Reliability over {length(data, mission)}" + " (a default)" * (not own_mission),
        "chance of no failure",
        outlook.band("reliability", future, mission),
        lambda fit: fit.reliability(mission, t),
        decision.reliability or (target and np.exp(-target * mission)),
        ylim=(0, 1.02),
    )
    gap = chart(
        "Mean time between failures",
        data.unit,
        1 / rates,
        lambda fit: 1 / fit.current_intensity(t),
        target and 1 / target,
        points={"observed": (on_clock(data, middles), 1 / seen)},
        log_y=True,
        ylim=(1 / high, 1 / low),
    )
    return [[rate, count], [reliability, gap]]


def demonstration(test: Demonstration) -> Chart:
    """The record, against the regions of the sequential test."""
    data = test.data
    needed = test.mttf * test.accept_line(data.n_failures)
    t = np.linspace(0, 1.05 * np.clip(needed, data.end_time, 3 * data.end_time), 20)
    slope = test.accept_line(1) - test.accept_line(0)
    accept, reject = (
        (t / test.mttf - line(0)) / slope for line in (test.accept_line, test.reject_line)
    )
    x, top = on_clock(data, t), 1.25 * max(data.n_failures, reject[0]) + 1
    accept, reject = accept.clip(max=100 * top), reject.clip(max=100 * top)
    regions = {"continue": (x, accept, reject), "reject": (x, reject, np.inf)}
    return Chart(
        time_axis(data),
        "failures since the test began",
        {"record": record_line(data)},
        bands=regions | {"accept": (x, -np.inf, accept)},
        ylim=(0, top),
    )


def _observed_rates(data: FailureData) -> tuple[Any, Any]:
    """The middles and rates of up to 20 stretches. Each holds failures, to suit a log scale."""
    n, ends = data.n_failures, [0.0]
    even = np.linspace(0, data.end_time, 21)[1:-1]
    for end in (
        even if isinstance(data, FailureTimes) else data.times[data.times.searchsorted(even)]
    ):
        before = data.count_by(ends[-1]) if ends[-1] else 0
        if before + 3 <= data.count_by(end) < n:
            ends.append(end)
    edges = np.array([*ends, data.end_time] if n else ends)
    widths = np.diff(edges)
    return edges[1:] - widths / 2, np.diff(data.count_by(edges[1:]), prepend=0) / widths
