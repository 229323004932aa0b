"""The paper's procedure, as its tables reveal it: least squares on ten equally spaced points."""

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
    """One of Musa's sets, by the paper's name for it, ended at the last failure."""
    if project not in PROJECTS:
        raise ValueError(unknown("project", project, PROJECTS))
    data = load_dataset(f"musa-{project.replace('P', 'sys').lower()}")
    assert isinstance(data, FailureTimes)
    return data.without_tail()


def ten_points(data: FailureTimes, end: float | None = None) -> FailureCounts:
    """The counts at ten equally spaced times up to `end`: by default, the end of the data."""
    end = data.end_time if end is None else positive(end, "end")
    seen = data.times[data.times <= end]  # not `until`, which refuses an end beyond the data
    return FailureTimes(seen, end, unit=data.unit, name=data.name).grouped(GRID)


def fit_points(points: FailureData) -> Fit:
    """Eq. 2 by least squares. That is also eq. 11, in the three parameters that data determine."""
    return fit("generalized-exponential", points, "lse")


def summary(curve: Curve, points: FailureData) -> pd.Series:
    """The figures of Tables 1, 2 and 4 for a curve of eq. 2. N is NaN if it has no estimate."""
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
