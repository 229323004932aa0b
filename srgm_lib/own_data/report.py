"""The analysis of chapter 09 in one call: a self-contained HTML page, and its tables as CSV."""

from __future__ import annotations

from base64 import b64encode
from codecs import BOM_UTF8
from html import escape
from itertools import count
from pathlib import Path
from typing import Any

import pandas as pd

from .._common.arguments import DataError, positive, probability
from ..data import FailureData, require_data
from ..deciding.decision import Decision, decide
from ..deciding.demonstration import Demonstration
from ..deciding.forecasting import Forecast
from ..deciding.phrases import length, moment, significant
from ..exporting import holds, to_csv
from ..fitting import Fit
from ..judging.comparison import compare
from ..judging.prediction import u_values
from ..judging.trend import laplace_factors
from ..models import Model
from ..tables import as_frame, ranking, show
from ..widgets.still import png
from .reading.building import totals
from .reading.saving import data_csv
from .worksheet import findings, pictures
from .worksheet.findings.about_data import extent_within
from .worksheet.markup import Caution, as_html, flattened, is_picture

_CSS = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.5rem; overflow-wrap: anywhere } h2 { margin: 2rem 0 .5rem; font-size: 1.2rem }
table { border-collapse: collapse; font-size: 14px; margin: .6rem 0 }
img { max-width: 100% }
th, td { padding: .2rem .6rem; border-bottom: 1px solid #ddd }
"""


class _Report:
    """A page under construction. Everything that it is given is escaped on the way in."""

    def __init__(self) -> None:
        self.html: list[str] = []
        self.files: dict[str, bytes] = {}

    def section(self, heading: str, *parts: Any) -> None:
        self.html.append(f"<h2>{escape(heading)}</h2>")
        self.add(*parts)

    def add(self, *parts: Any) -> None:
        for part in flattened(parts):
            if is_picture(part):
                words = " and ".join(chart.title or chart.ylabel for chart in part)
                source = f"data:image/png;base64,{b64encode(png(part)).decode()}"
                self.html.append(f'<img alt="Charts of {escape(words)}" src="{source}">')
            else:
                self.html.append(as_html(part))

    def table(self, name: str, frame: pd.DataFrame) -> pd.DataFrame:
        self.files[f"{name}.csv"] = to_csv(frame).encode()
        return frame


def write_report(
    data: FailureData,
    folder: str | Path = "report",
    *,
    model: str | Model | None = None,
    ahead: float | None = None,
    mission: float | None = None,
    intensity: float | None = None,
    reliability: float | None = None,
    mttf: float | None = None,
    demonstration: Demonstration | None = None,
    record: FailureData | None = None,
) -> Path:
    """Run the analysis of chapter 09, and write it as a page that opens with the decision.

    The page, report.html, needs no other file, so you can send it to someone who has no Python.
    After the decision come the forecasts, the trend and the models. Its tables are saved beside
    it as CSV, and `read_failures` reads data.csv back whole.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The failures to analyse.
    folder : str or Path, default "report"
        Where to write. If that would overwrite a different file, "report-2" is used, and so on.
    model : str or Model, optional
        The model to describe in full. By default, the one that `compare` recommends.
    ahead : float, optional
        How far to forecast, in the data's unit of time. By default, about half of the test time.
    mission : float, optional
        How long the software must run without a failure, in the data's unit of time. It defaults
        to the mean gap for the forecasts, but never for the decision.
    intensity : float, optional
        A target: the highest acceptable failure rate, in failures per unit of time.
    reliability : float, optional
        A target: the lowest acceptable chance of no failure during the `mission`.
    mttf : float, optional
        Add a demonstration chart for this mean time to failure, in the data's unit of time.
    demonstration : Demonstration, optional
        In place of `mttf`: add the chart of this test, which has its own data and risks.
    record : FailureTimes or FailureCounts, optional
        The whole record, if `data` is a range cut from it. The report says what is left out.

    Returns
    -------
    Path
        The folder that was used.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.report import write_report
    >>> counts = [14, 12, 9, 8, 5, 3, 2, 1]  # made up
    >>> data = srgm.FailureCounts(range(1, 9), counts, unit="weeks")
    >>> folder = write_report(data, "report", intensity=20)
    >>> sorted(path.name for path in folder.iterdir())
    ['data.csv', 'forecast.csv', 'models.csv', 'outlook.csv', 'parameters.csv', 'report.html']
    >>> "Release: the target is met." in (folder / "report.html").read_text(encoding="utf-8")
    True

    The last weeks brought 3, 2 and 1 failures, so a target of at most 20 a week is safely met.

    References
    ----------
    Chapter 09 takes the same steps one at a time.
    """
    require_data(data)
    if record is None:
        record = data
    require_data(record)
    ahead = positive(significant(data.end_time / 2, 3) if ahead is None else ahead, "ahead")
    if mttf is not None:
        if demonstration is not None:
            raise ValueError("Give mttf or demonstration, not both: a demonstration has its mttf.")
        demonstration = Demonstration(data, mttf)
    targets = {"intensity": intensity, "reliability": reliability, "mission": mission}
    default = None
    if reliability is not None and mission is None:
        targets["mission"] = mean_gap = data.end_time / max(data.n_failures, 1)
        default = Caution(
            f"The reliability of {probability(reliability, 'reliability'):g} came with no mission, "
            "so it takes no part in the decision. The forecasts use a default mission, the mean "
            f"gap of {length(data, mean_gap)}."
        )
        reliability = None
    decision = decide(data, intensity=intensity, reliability=reliability, mission=mission)
    holdout = 0.25 if data.count_by(0.75 * data.end_time) > 0 else None  # it needs early failures
    table = compare(data, holdout=holdout) if data.n_failures else None
    fits = [] if table is None else findings.rivals(table, data, model)

    report = _Report()
    report.add(f"{extent_within(data, record)}.")
    report.section("Decision", findings.on_decision(decision, fits, record), default)
    _outlook(report, decision, fits, ahead, targets)
    _data(report, data, record)
    _models(report, table, fits, chosen=bool(model))
    if fits:
        _model_forecast(report, fits[0], ahead, targets)
    if demonstration:
        _demonstrate(report, demonstration, decision)

    title = escape(f"Reliability report: {data.name or 'failure data'}")
    head = '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
    head += f"<title>{title}</title><style>{_CSS}</style>"
    body = "\n".join([f"<h1>{title}</h1>", *report.html])
    page = f'<!doctype html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'
    return _save(report.files | {"report.html": page.encode()}, Path(folder))


def _outlook(
    report: _Report, decision: Decision, fits: list[Fit], ahead: float, targets: dict[str, Any]
) -> None:
    data = decision.data
    report.add(pictures.forecasts(decision, fits, ahead))
    if fits:
        report.section("What the fitted models say", findings.on_rivals(decision, fits))
    report.section(
        "What to expect if testing goes on",
        f"By Outlook, with 95% intervals. Each wait counts from {moment(data, data.end_time)}. "
        "0 means no wait, and ∞ means perhaps never.",
        show(report.table("outlook", decision.outlook.summary(ahead, 5, **targets).iloc[1:])),
    )


def _data(report: _Report, data: FailureData, record: FailureData) -> None:
    report.files["data.csv"] = data_csv(data).encode()
    if record is not data:
        report.files["whole-record.csv"] = data_csv(record).encode()
    notes = [line for line in record.reading.splitlines() if totals(record) not in line]
    report.section("The data, and their trend", "\n".join(notes), findings.on_other_columns(data))
    report.add(findings.on_trend(data), pictures.trend(data) if len(laplace_factors(data)) else [])


def _models(report: _Report, table: pd.DataFrame | None, fits: list[Fit], chosen: bool) -> None:
    if table is None:
        report.section("Models", Caution("There are no failures to fit a model to."))
        return
    report.section(
        "Models",
        "Lowest AIC first. Only a model whose status is ok has a finite estimate. For the "
        "held-out columns, each model was refitted without the last quarter of the test time. "
        "AIC flatters jelinski-moranda and geometric, so they are never recommended.",
        ranking(report.table("models", table)),
        findings.on_ranking(table),
    )
    if not fits:
        return
    fitted = fits[0]
    intervals = fitted.intervals(dispersion=findings.widening(fitted))
    estimates = as_frame(fitted.params)["value"].rename("estimate")
    report.table("parameters", pd.concat([estimates, intervals], axis=1).rename_axis("parameter"))
    heading = f"{'Chosen' if chosen else 'Recommended'} model: {fitted.model.name}"
    report.section(heading, findings.on_model(fitted, intervals))
    try:
        u = {each.model.name: u_values(each.model, each.data) for each in fits[:3]}
    except DataError:
        report.add("There are too few observations for a u-plot.")
    else:
        report.add(pictures.u_plot(u), findings.on_predictions(u))


def _model_forecast(report: _Report, fitted: Fit, ahead: float, targets: dict[str, Any]) -> None:
    forecast = Forecast(fitted, dispersion=findings.widening(fitted))
    report.section(
        f"If {fitted.model.name} were true",
        show(report.table("forecast", forecast.summary(ahead, 5, **targets))),
        findings.on_forecast(forecast),
    )


def _demonstrate(report: _Report, test: Demonstration, decision: Decision) -> None:
    report.section(
        "Reliability demonstration",
        "This is a separate test, and no part of the decision. It takes the failure rate to be "
        f"constant. The consumer's risk is {test.consumer_risk:g}, the supplier's risk "
        f"{test.supplier_risk:g} and the discrimination ratio {test.discrimination:g}.",
        findings.on_demonstration(test, decision),
        pictures.demonstration(test),
    )


def _save(files: dict[str, bytes], folder: Path) -> Path:
    folder = folder.resolve() if folder.name in ("", "..") else folder
    folder.parent.mkdir(parents=True, exist_ok=True)
    for number in count(1):
        place = folder if number == 1 else folder.with_name(f"{folder.name}-{number}")
        if all(_is_saved(place / name, content) for name, content in files.items()):
            break
        if not place.exists() or (place.is_dir() and not any((place / n).exists() for n in files)):
            place.mkdir(exist_ok=True)
            for name, content in files.items():
                with (place / name).open("xb") as file:
                    file.write(content)
            break
    return place


def _is_saved(path: Path, content: bytes) -> bool:
    """JupyterLite's drive drops a byte-order mark."""
    return holds(path, content) or holds(path, content.removeprefix(BOM_UTF8))
