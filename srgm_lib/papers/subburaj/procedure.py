"""The paper's procedure, as its tables reveal it: least squares on ten equally spaced points."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..._common.arguments import positive, unknown
from ...data import FailureCounts, FailureData, FailureTimes
from ...data.bundled import load_dataset
from ...fitting import Fit, fit
from ...judging.criteria import error_measures
from ...models import Curve, get_model

PROJECTS = ("P1", "P2", "P14C", "P17", "P6", "P27", "SS2", "SS3", "SS4", "P5")
GRID = 10


def load(project: str) -> FailureTimes:
    """One of Musa's records, by the paper's name for it, ended at the last failure.

    Parameters
    ----------
    project : str
        One of `PROJECTS`. "P1" is the bundled "musa-sys1", "SS3" is "musa-ss3", and so on.

    Returns
    -------
    FailureTimes
        The failure times, in seconds, without the failure-free time at the end.

    Examples
    --------
    >>> from srgm_lib.papers import subburaj
    >>> data = subburaj.load("P1")
    >>> print(data.n_failures, round(data.end_time))
    136 88682

    So P1 has 136 failures, and the last came after 88,682 seconds.
    """
    if project not in PROJECTS:
        raise ValueError(unknown("project", project, PROJECTS))
    data = load_dataset(f"musa-{project.replace('P', 'sys').lower()}")
    assert isinstance(data, FailureTimes)
    return data.without_tail()


def ten_points(data: FailureTimes, end: float | None = None) -> FailureCounts:
    """Reduce a record to its counts at ten equally spaced times, as the paper does.

    The paper does not fit to every failure time. Its tables show that it cuts the test into ten
    equal parts, and keeps the running count at the end of each. Chapter 4 finds this out.

    Parameters
    ----------
    data : FailureTimes
        The record.
    end : float, optional
        The tenth time, in the record's unit. By default it is the end of the data. Failures after
        it are left out. It may lie beyond the data.

    Returns
    -------
    FailureCounts
        Ten intervals of equal length.

    Examples
    --------
    >>> from srgm_lib.papers import subburaj
    >>> points = subburaj.ten_points(subburaj.load("P1"))
    >>> points.cumulative.astype(int).tolist()
    [49, 74, 85, 93, 104, 114, 122, 128, 132, 136]

    The first tenth of the time brought over a third of P1's 136 failures.
    """
    end = data.end_time if end is None else positive(end, "end")
    seen = data.times[data.times <= end]  # not `until`, which refuses an end beyond the data
    return FailureTimes(seen, end, unit=data.unit, name=data.name).grouped(GRID)


def fit_points(points: FailureData) -> Fit:
    """Fit the paper's equation 2 to the running count, by least squares.

        m(t) = N(1 - e^(-t/θ))^β

    This also fits its equation 11, which has a/c in the place of N and θ/c in the place of θ.
    Failures determine those two ratios and β, but not the debugging index c by itself.

    Parameters
    ----------
    points : FailureCounts or FailureTimes
        The data, usually from `ten_points`.

    Returns
    -------
    Fit
        A fit of "generalized-exponential". N is the failures expected in endless testing, `theta`
        is in the record's unit of time, and `beta` has no unit.

    Examples
    --------
    >>> from srgm_lib.papers import subburaj
    >>> fit = subburaj.fit_points(subburaj.ten_points(subburaj.load("P1")))
    >>> print(f"N = {fit.params['N']:.0f}, β = {fit.params['beta']:.2f}")
    N = 188, β = 0.50

    A β below 1 means that the failure intensity falls from the very start.

    References
    ----------
    Subburaj, Gopal and Kapur, equations 2 and 11. Chapter 4 has the full reference.
    """
    return fit("generalized-exponential", points, "lse")


def summary(curve: Curve, points: FailureData) -> pd.Series:
    """The figures that the paper's Tables 1, 2 and 4 give for a curve of equation 2.

    Parameters
    ----------
    curve : Curve or Fit
        A "generalized-exponential" curve, such as the result of `fit_points`.
    points : FailureCounts or FailureTimes
        The data whose running count it is compared with.

    Returns
    -------
    pandas.Series
        The measures of `srgm.error_measures`, with the mean squared error under the paper's name,
        "MSF". Then come "β" and "N". N is NaN if it has no estimate.

    Examples
    --------
    >>> from srgm_lib.papers import subburaj
    >>> points = subburaj.ten_points(subburaj.load("P1"))
    >>> figures = subburaj.summary(subburaj.fit_points(points), points)
    >>> print(f"{figures['MSF']:.1f}")
    3.2

    The square root of that is the typical miss at the ten points: about two failures.

    References
    ----------
    Subburaj, Gopal and Kapur, Tables 1, 2 and 4. Chapter 4 has the full reference.
    """
    measures = error_measures(points.cumulative, curve.mean(points.times))
    params = {"β": curve.params["beta"], "N": curve.params["N"]}
    if "N" in getattr(curve, "undetermined", ()):  # a plain curve has no such list
        params["N"] = np.nan
    return pd.concat([measures.rename({"MSE": "MSF"}), pd.Series(params)])


def on_ridge(curve: Curve, c: float) -> Curve:
    """The member of eq. 11 that has debugging index c, and the failure curve of this eq. 2."""
    c = positive(c, "c")
    total, scale, beta = curve.params.values()
    return get_model("debugging-index").at(a=c * total, c=c, theta=c * scale, beta=beta)


def long_term_error(data: FailureTimes, psi: float) -> float:
    """Eq. 16 at the end of the data, for a fit to the first fraction psi of the time (eq. 17)."""
    early = fit_points(ten_points(data, psi * data.end_time))
    return float(early.mean(data.end_time) / data.n_failures - 1)
