"""What the record says before any model is fitted."""

from typing import Any

from ....data import FailureCounts, FailureData
from ....judging.trend import laplace_factors, laplace_test
from ..markup import Caution


def on_trend(data: FailureData) -> list[Any]:
    if laplace_factors(data).empty:
        return [Caution("There are too few failures or intervals to test for a trend.")]
    test = laplace_test(data)
    if test.trend == "growth":
        return [f"{test}."]
    return [f"{test}.", Caution("These data do not show growth, so distrust any growth model.")]


def on_other_columns(data: FailureData) -> list[Any]:
    """The chapters that use what this worksheet leaves aside."""
    found = []
    if isinstance(data, FailureCounts):
        if data.covariates is not None:
            found.append(
                f"The file has covariates ({', '.join(data.covariates)}), which this analysis "
                "does not use. Chapter 12 fits them, with srgm.fit_covariates."
            )
        if data.corrected is not None:
            found.append(
                f"The file counts corrections: {int(data.corrected.sum()):,}, against "
                f"{data.n_failures:,} failures. This analysis uses only the failures. "
                "Chapter 4 fits both series together."
            )
        if data.effort is not None:
            found.append(
                "The file records effort, but this analysis runs on time. If the effort has "
                "fallen, so will the failures, and that is not growth. Chapter 6 allows for it."
            )
    return found
