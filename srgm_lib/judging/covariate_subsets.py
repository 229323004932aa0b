"""Every hazard with every subset of the covariates, ranked."""

from __future__ import annotations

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
    """Fit each hazard with each subset of the covariates, and rank the fits.

    Two covariates, E and F, have four subsets: neither, E, F, and both. Adding one never lowers the
    best likelihood L, so the fits are ranked by AIC = 2k - 2 ln L, which charges for each of the k
    parameters. Remember that the best of many models owes something to luck.

    Parameters
    ----------
    data : FailureCounts
        The failures and the covariates in each period.
    covariates : list of str, optional
        At most 8 columns of `data.covariates`. By default, all of them.
    hazards : str or list of str, optional
        The baseline hazards to try, such as "geometric". By default, all eight.
    holdout : float, optional
        A share of the periods. With 0.25, each model is also refitted without the last quarter of
        them, and scored on them, given the covariates that they really had.
    form : {"cox", "c-sfrat"}, default "cox"
        The form of the model, as in `fit_covariates`.

    Returns
    -------
    pandas.DataFrame
        A row for each hazard and subset, lowest AIC first. The columns are those of `compare`, and
        `total`, the estimated number of faults. `recommended` marks the best model whose status is
        "ok". With a holdout, `holdout_aic` is the refit's own AIC, which shows what would have been
        chosen at the time.

    References
    ----------
    V. Nagaraju, C. Jayasinghe and L. Fiondella, "Optimal test activity allocation for covariate
    software reliability and security models", Journal of Systems and Software, article 110643,
    2020. Chapter 12 builds the model.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> weeks = srgm.load_dataset("covariates-ds1")
    >>> table = srgm.compare_covariates(weeks, ["E", "F"], "geometric")
    >>> table.loc["geometric", "delta_aic"].round(1).to_dict()
    {'E, F': 0.0, 'F': 0.4, 'E': 10.2, 'none': 18.9}

    Each number is a subset's AIC, less the lowest. The model with no covariate is well behind.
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
