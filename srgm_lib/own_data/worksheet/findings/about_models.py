"""Which models to look at, and how far to trust them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from ....data import FailureData
from ....deciding.forecasting import Forecast
from ....deciding.phrases import NO_UNIT, counted, moment
from ....fitting import Fit, fit
from ....judging.dispersion import dispersion_test
from ....models import Model
from ....tables import as_frame, show
from ..formulas import formula
from ..markup import Caution

_PLAUSIBLE, _TIED = 4, 2  # differences in AIC
NO_MODEL = "No model has a finite estimate, stepped models aside, so none is recommended."


def rivals(table: pd.DataFrame, data: FailureData, model: str | Model | None = None) -> list[Fit]:
    """Fits of `model` or the recommended one, then of its rivals in the table of `compare`.

    A rival has a finite estimate, and an AIC within 4 of the recommended model's or among the
    best three. With no model to put first, the list is empty.
    """
    best = table[table["recommended"]]
    if not model and best.empty:
        return []
    first, sound = fit(model or best.index[0], data), table["aic"][table["status"] == "ok"]
    if first.status == "failed":
        return []
    near = (sound < best["aic"].min() + _PLAUSIBLE) | (np.arange(len(sound)) < 3)
    return [first, *(fit(name, data) for name in sound.index[near] if name != first.model.name)]


def widening(fitted: Fit) -> float:
    """The `dispersion` for a fit's intervals: φ if an NHPP model fits poorly, or else 1."""
    test = dispersion_test(fitted)
    return test.factor if test.poor_fit and not fitted.model.hazard else 1.0


def on_ranking(table: pd.DataFrame) -> list[Any]:
    best = table[table["recommended"]]
    if best.empty:
        return [Caution(f"{NO_MODEL} The decision needs none.")]
    sound = table[table["status"] == "ok"]
    tied = ((sound["aic"] - best["aic"].iloc[0]).abs() < _TIED).sum() - 1
    words = f"AIC recommends {best.index[0]}, "
    words += f"but cannot tell it from {counted(tied, 'other')}." if tied else "and no other ties."
    words += f" The lowest BIC is that of {sound['bic'].round(4).idxmin()}."
    if "holdout_status" in table:
        seen = int(table["holdout_observed"].iloc[0])
        if seen < 10:
            words += f" With {counted(seen, 'failure')}, the held-out part can tell little."
        else:
            winner = sound["holdout_log_likelihood"].round(4).idxmax()
            words += f" The held-out part was best predicted by {winner}."
    return [words]


def on_model(fitted: Fit, intervals: pd.DataFrame) -> list[Any]:
    """Its formula, its estimates beside these intervals, and any reason to doubt it."""
    data, estimates = fitted.data, as_frame(fitted.params)["value"].rename("estimate")
    unit = "" if data.unit == NO_UNIT else f" in {data.unit}"
    start = moment(data, 0) if data.offset or data.start else "the start"
    origin = f"the time{unit} since {start}"
    widened = ", widened for the scatter" * (widening(fitted) > 1)
    scatter = f"{dispersion_test(fitted)}".partition("\n")[0].removesuffix(".")
    return [
        f"The model is {fitted.model.name}. {formula(fitted.model, origin)}",
        show(pd.concat([estimates, intervals], axis=1).rename_axis("parameter")),
        f"The limits are those of 95% profile-likelihood intervals{widened}. {scatter}.",
        doubts_about(fitted),
    ]


def on_predictions(u_values: Mapping[str, Any]) -> list[Any]:
    """Each model's largest distance from the diagonal of the u-plot, against chance."""
    found: list[Any] = []
    for name, u in u_values.items():
        test, limit = stats.kstest(u, "uniform"), stats.kstwo.ppf(0.95, len(u))
        if not found:
            found.append(
                f"With {counted(len(u), 'prediction')}, chance alone keeps the largest distance "
                f"under {limit:.2f} in 95% of tests." + " So few can show little." * (len(u) < 10)
            )
        words = f"{name} strays by {test.statistic:.2f}"
        if test.statistic <= limit:
            found.append(f"{words}, and passes.")
        else:
            lean = "sooner" if test.statistic_sign > 0 else "later"
            found.append(Caution(f"{words}, and fails: failures came {lean} than it predicted."))
    return found


def on_forecast(forecast: Forecast) -> list[Any]:
    data, name = forecast.data, forecast.fit.model.name
    words = (
        f"Each wait counts from {moment(data, data.end_time)}. These {forecast.level:.0%} "
        f"intervals take {name} to be true. On real projects, a model's 95% intervals hold "
        "only a little over half the time, so the decision does not use them."
    )
    return [words, doubts_about(forecast.fit)]


def doubts_about(fitted: Fit) -> list[Caution]:
    name, test, found = fitted.model.name, dispersion_test(fitted), []
    if fitted.status != "ok" or fitted.claims_perfection:
        found.append(f"{name}: {fitted.message}")
    if test.poor_fit and not fitted.model.scatter:
        found.append(
            f"The {name} model is a poor fit: the failures scatter about it {test.factor:.1f} "
            "times as much as it allows. Distrust its curve and its forecasts."
        )
    return [*map(Caution, found)]
