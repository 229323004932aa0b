"""Does the second dimension earn its parameter? Three clocks, judged on the past and the future."""

from collections.abc import Sequence

import pandas as pd

from ..data import FailureData
from ..fitting import fit
from ..judging.prediction import held_out_log_likelihood
from ..models import Model
from ..papers.shrivastava.resources import on_resources

CLOCKS = {"weeks": 1.0, "CPU hours": 0.0, "both": None}  # each clock's α; None is estimated


def compare_clocks(
    models: Sequence[Model], datasets: Sequence[FailureData], share: float = 2 / 3
) -> pd.DataFrame:
    """For each model, release and clock: the AIC, and a score on the weeks held out.

    The score is minus the log-likelihood of the last weeks, under a likelihood fit to the first
    `share` of them. Lower is better for both. The held-out weeks' effort is taken as known.
    """
    rows = {}
    for model in models:
        for data in datasets:
            seen = data.until(share * data.end_time)
            row: dict[tuple[str, str], float | str] = {}
            for clock, alpha in CLOCKS.items():
                clocked = on_resources(model, data, alpha)
                early = fit(clocked, seen)
                row["AIC", clock] = fit(clocked, data).aic
                row["held out", clock] = -held_out_log_likelihood(early, data)
                row["early status", clock] = early.status
            rows[model.name, data.name] = row
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis(["model", "release"])
    return table[["AIC", "held out", "early status"]]
