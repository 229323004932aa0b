"""Learn an Outlook's four constants from what happened next on the bundled projects."""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import gammaln

from .._common.arguments import unknown
from ..judging.backtesting import CUTS, project_of, trials
from .fan import Constants, Fan, Recent, normal_grid, recent

SAVED = Path(__file__).with_name("outlook.json")  # written by tools/calibrate_outlook.py

_CUTS = (1 / 3, *CUTS)
_HORIZONS = (0.05, 0.2, None)


@cache
def calibrate(without: str | None = None) -> Constants:
    """The constants that make the bundled records' outcomes most probable.

    Each record is cut at four points and forecast over three horizons. With `without`, the name
    of a bundled record, every record of that project is left out.
    """
    cases = _cases()
    if without is not None:
        project = project_of(without)
        if project != without:
            return calibrate(project)
        if project not in set(cases["project"]):
            raise ValueError(unknown("bundled project", without, cases["project"].unique()))
        cases = cases[cases["project"] != project]
    return best_constants(cases)


def best_constants(cases: pd.DataFrame) -> Constants:
    """Maximum likelihood, treating the cases as independent."""
    # Each of these is a column, with a row for each case. The values of z run across.
    count = cases[["weighted"]].to_numpy(float)
    dispersion = cases[["dispersion"]].to_numpy(float)
    length = cases[["length"]].to_numpy(float)
    observed = cases[["observed"]].to_numpy(float)
    log_factorial = gammaln(observed + 1)
    z, chances = normal_grid(101)

    def cost(values: Any) -> float:
        means = Fan(Recent(count, dispersion), Constants(*values)).expected(z, length)
        log_poisson = observed * np.log(means) - means - log_factorial
        poisson = np.exp(np.maximum(log_poisson, -600))  # never 0, which has no logarithm
        return -np.log(poisson @ chances).mean()

    bounds = [(-3, 3), (0.01, 5), (0.01, 3), (0, 2)]
    found = minimize(cost, [0, 0.5, 0.5, 0.5], bounds=bounds, options={"ftol": 1e-10})
    return Constants(*found.x.tolist())


def findings() -> dict[str, Any]:
    """What is saved: the constants, and the range of the cases behind them."""
    cases = _cases()
    return {
        "constants": {name: round(value, 3) for name, value in calibrate()._asdict().items()},
        "projects": cases["project"].nunique(),
        "most_failures": int(cases["seen"].max()),
        "farthest": int(cases["length"].max()),  # in lengths of the record
    }


@cache
def saved() -> dict[str, Any]:
    """The `findings`, as last saved."""
    return json.loads(SAVED.read_text(encoding="utf-8"))


@cache
def _cases() -> pd.DataFrame:
    return pd.DataFrame(
        {
            "project": project_of(past.name),
            "seen": past.n_failures,
            **recent(past)._asdict(),
            "length": ahead / past.end_time,
            "observed": observed,
        }
        for horizon in _HORIZONS
        for past, _, ahead, observed in trials(None, _CUTS, horizon)
    )
