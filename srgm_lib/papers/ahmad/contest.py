"""The comparisons of section 4, for any data that record effort."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...data import FailureData
from ...fitting import Estimate, Fit, fit
from ...judging.criteria import accuracy_of_estimation, error_measures
from ...judging.prediction import refits
from ...models import Curve, Model, get_model
from .effort import EFFORT_CURVES, effort_errors, fit_effort, observed_effort
from .growth import growth_model

# The paper's name for the growth model on each effort curve.
ON_EFFORT = {
    "Proposed": "Burr type X",
    "Yamada exponential": "exponential",
    "Yamada Rayleigh": "Rayleigh",
    "Yamada Weibull": "Weibull",
    "Huang logistic": "logistic",
    "Generalized exponential": "generalized exponential",
}


def fit_efforts(data: FailureData) -> dict[str, Estimate]:
    """Each of the six effort curves, by equation 13 with equal weights."""
    return {name: fit_effort(data, name) for name in EFFORT_CURVES}


def effort_table(data: FailureData) -> pd.DataFrame:
    """Table I, IV or VII, with all six curves. An unbounded fit is scored at its limit."""
    fits = fit_efforts(data)
    rows = {name: {**effort_errors(data, f), "status": f.status} for name, f in fits.items()}
    return pd.DataFrame.from_dict(rows, "index")


def rival_models(data: FailureData, efforts: Mapping[str, Curve]) -> dict[str, Model]:
    """The models of Tables III, VI and IX, but for the HGDM, which the paper only names.

    Nor does it define "Ohba exponential". We take it to be equation 5 on the observed effort.
    """
    return {
        **{label: growth_model(efforts[name]) for label, name in ON_EFFORT.items()},
        "Ohba exponential": growth_model(observed_effort(data)),
        "Inflection S-shaped": get_model("inflection-s"),
        "Delayed S-shaped": get_model("delayed-s"),
        "Goel-Okumoto": get_model("goel-okumoto"),
        "Delayed S-shaped with Rayleigh": get_model("delayed-s").on_effort(efforts["Rayleigh"]),
    }


def mse(growth: Curve, data: FailureData) -> float:
    """The mean squared error of the cumulative count."""
    return float(error_measures(data.cumulative, growth.mean(data.times))["MSE"])


def growth_row(fitted: Fit, known_faults: float | None = None) -> dict[str, float]:
    """A row of Table III, VI or IX. A parameter with no estimate is NaN."""
    estimates = fitted.params | dict.fromkeys(fitted.undetermined, np.nan)
    a, r = list(estimates.values())[:2]  # each rival starts with its total and its rate
    row = {"a": a, "r": r}
    if known_faults is not None:
        row["AE (%)"] = 100 * accuracy_of_estimation(a, known_faults)
    return {**row, "MSE": mse(fitted, fitted.data)}


def growth_table(
    data: FailureData, method: str = "lse", known_faults: float | None = None
) -> pd.DataFrame:
    """Every rival, fitted by one method. AE needs the number of faults known after long use."""
    models = rival_models(data, fit_efforts(data))
    fits = {label: fit(model, data, method) for label, model in models.items()}
    rows = {label: {**growth_row(f, known_faults), "status": f.status} for label, f in fits.items()}
    return pd.DataFrame.from_dict(rows, "index")


def relative_errors(fitted: Fit) -> pd.Series:
    """Figures 4, 8 and 12: refit a and r up to each t_e, and predict the final count.

    The effort curve stays as it is, so the future effort is taken as known. The error is NaN
    where the early data give no estimate.
    """
    data = fitted.data
    ends = data.times[2:][data.cumulative[2:] > 0]
    predicted = [
        early.mean(data.end_time) if early.status == "ok" else np.nan
        for early in refits(fitted.model, data, ends, fitted.method)
    ]
    index = pd.Index(ends / data.end_time, name="t_e / t_q")
    return pd.Series(predicted, index, name="relative error") / data.n_failures - 1
