"""What the record says before any model is fitted."""

from __future__ import annotations

from typing import Any

from ....data import FailureCounts, FailureData
from ....deciding.phrases import extent
from ....judging.trend import laplace_factors, laplace_test
from ..markup import Caution


def on_trend(data: FailureData) -> list[Any]:
    """Say whether failures are thinning out, which every growth model takes for granted.

    If the failure rate is constant, the Laplace factor is close to a standard normal variable.
    So a factor well below 0 means that failures came earlier than chance would put them.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The failures to test.

    Returns
    -------
    list of str
        The result of `laplace_test`, with a caution unless it shows growth. If the data are too
        few to test, just a caution.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.worksheet import findings
    >>> counts = [14, 12, 9, 8, 5, 3, 2, 1]  # made up
    >>> data = srgm.FailureCounts(range(1, 9), counts, unit="weeks")
    >>> findings.on_trend(data)
    ['Laplace factor -4.81 (p < 0.001): reliability is growing.']

    The factor is nearly five standard deviations below 0, so the fall is no accident.

    References
    ----------
    Chapter 09, section 9.3.
    """
    if laplace_factors(data).empty:
        return [Caution("There are too few failures or intervals to test for a trend.")]
    test = laplace_test(data)
    if test.trend == "growth":
        return [f"{test}."]
    return [f"{test}.", Caution("These data do not show growth, so distrust any growth model.")]


def on_other_columns(data: FailureData) -> list[Any]:
    """Name the columns that the worksheet leaves aside, and the chapters that use them.

    Parameters
    ----------
    data : FailureTimes or FailureCounts
        The data as they were read.

    Returns
    -------
    list of str
        A remark for each of covariates, corrections and effort that the data hold.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.worksheet import findings
    >>> [remark] = findings.on_other_columns(srgm.load_dataset("ohba"))
    >>> print(remark)
    The file records effort, but this analysis runs on time. If the effort has fallen, so will
    the failures, and that is not growth. Chapter 6 allows for it.
    """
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


def extent_within(data: FailureData, record: FailureData) -> str:
    """How much the data hold and, if they were cut from a record, how much that holds."""
    if data is record:
        return extent(data)
    return f"{extent(data)}, out of {extent(record)}"
