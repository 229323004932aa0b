"""Every hazard with every subset of the covariates, ranked."""

from collections.abc import Iterable
from itertools import combinations, product
from typing import Any

import pandas as pd

from .._common.arguments import DataError, probability
from .._common.progress import progress
from ..covariates import CovariateFit, fit_covariates
from ..covariates.activities import Names, chosen_covariates, require_counts
from ..covariates.hazards import HAZARDS, get_hazard
from ..data import FailureCounts, FailureData
from .comparison import NOTHING_BEFORE_HOLDOUT, by_aic, first_only, fit_scores, scatter_scores
from .prediction import poisson_log_chance

_MOST_COVARIATES = 8  # 256 subsets for each hazard


def compare_covariates(
    data: FailureData,
    covariates: Names = None,
    hazards: str | Iterable[str] | None = None,
    *,
    holdout: float | None = None,
    form: str = "cox",
) -> pd.DataFrame:
    """Fit each hazard with each subset of the covariates. A row a model, lowest AIC first.

    The columns are those of `compare`, and `total`. `recommended` marks the best model whose status
    is "ok", though the best of many owes something to luck.

    With `holdout=0.25`, each model is also refitted without the last quarter of the periods, and
    scored on them, given the covariates that they really had. `holdout_aic` is the refit's own
    AIC, which shows what would have been chosen at the time.
    """
    data = require_counts(data)
    names = list(chosen_covariates(data, covariates))
    if len(names) > _MOST_COVARIATES:
        raise DataError(
            f"{len(names)} covariates have {2 ** len(names):,} subsets, and the best of so many "
            f"would owe much to luck. Name at most {_MOST_COVARIATES}."
        )
    if hazards is None:
        hazards = HAZARDS
    elif isinstance(hazards, str):
        hazards = [hazards]
    chosen = dict.fromkeys(get_hazard(hazard).name for hazard in hazards)  # each once, in order
    if not chosen:
        raise ValueError("Give one or more hazards, or leave hazards out to try all eight.")
    subsets = [subset for size in range(len(names) + 1) for subset in combinations(names, size)]
    early = None if holdout is None else _earlier_part(data, holdout)
    models = list(product(chosen, subsets))
    rows = []
    for hazard, subset in progress(models, "Comparing models"):
        row = _scores(fit_covariates(data, subset, hazard, form=form))
        if early:
            try:
                row |= _held_out_scores(fit_covariates(early, subset, hazard, form=form), data)
            except DataError as error:
                raise DataError(f"Before the held-out part: {error} Or hold out less.") from None
        rows.append(row)
    labels = [(hazard, ", ".join(subset) or "none") for hazard, subset in models]
    table = pd.DataFrame(rows, pd.MultiIndex.from_tuples(labels, names=["hazard", "covariates"]))
    table = by_aic(table)
    return table.assign(recommended=first_only(table["status"] == "ok"))


def _earlier_part(data: FailureCounts, holdout: float) -> FailureCounts:
    kept = int((1 - probability(holdout, "holdout")) * len(data.times) + 1e-9)
    kept = min(kept, len(data.times) - 1)
    if not data.counts[:kept].any():
        raise DataError(NOTHING_BEFORE_HOLDOUT)
    return data.first(kept)


def _scores(fitted: CovariateFit) -> dict[str, Any]:
    return fit_scores(fitted) | {"total": fitted.total} | scatter_scores(fitted)


def _held_out_scores(early: CovariateFit, data: FailureCounts) -> dict[str, Any]:
    past, table = len(early.data.times), data.covariates
    counts = data.counts[past:]
    scores = {
        "holdout_status": early.status,
        "holdout_aic": early.aic,
        "holdout_observed": int(counts.sum()),
    }
    if early.status == "failed":
        return scores
    means = early.expected({} if table is None else table.iloc[past:], len(counts))
    return scores | {
        "holdout_log_likelihood": poisson_log_chance(counts, means).sum(),
        "holdout_predicted": means.sum(),
    }
