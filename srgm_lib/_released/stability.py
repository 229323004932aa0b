"""Released as `srgm_lib.papers.malaiya.stability`: drift, and how a priori values compare."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import pandas as pd

from ..data import FailureData, FailureTimes
from ..data.bundled import datasets
from ..fitting import fit
from ..models import Curve
from ..papers.malaiya.density import Factors
from ..papers.malaiya.priors import (
    EXAMPLE_3_SHARE,
    EXPONENTIAL,
    LOGARITHMIC,
    Project,
    to_logarithmic,
)
from ..papers.malaiya.refitting import PARAMETERS as PARAMETERS
from ..papers.malaiya.refitting import musa, parameter_paths


def late_drift(paths: pd.DataFrame) -> pd.Series:
    """Each estimate's relative change over the last two thirds of the test time."""
    late = paths.loc[paths.index[-1] / 3 :]
    return late.iloc[-1] / late.iloc[0] - 1


def drift_in_all_sets() -> pd.DataFrame:
    """The relative change from a third of the failures to all, in each of Musa's sets."""
    names = [n for n in datasets() if n.startswith("musa-s") and not n.endswith("-daily")]
    drifts = {}
    for data in map(musa, names):
        paths = parameter_paths(data, data.times[[data.n_failures // 3, -1]])
        drifts[data.name] = paths.iloc[1] / paths.iloc[0] - 1
    return pd.DataFrame(drifts).T


def a_priori(project: Project, share_found: float = EXAMPLE_3_SHARE) -> dict[str, Curve]:
    """The paper's three a priori curves for a project."""
    exponential = project.exponential()
    return {
        "exponential": exponential,
        "logarithmic, by conversion": to_logarithmic(exponential, share_found),
        "logarithmic, direct": project.logarithmic(),
    }


def forecast_errors(curves: Mapping[str, Curve], data: FailureData) -> pd.Series:
    """The relative error with which each curve forecasts the count at the end of the data."""
    forecasts = pd.Series({name: curve.mean(data.end_time) for name, curve in curves.items()})
    return forecasts / data.n_failures - 1


def blind_errors(project: Project, data: FailureTimes) -> pd.DataFrame:
    """Forecast errors with the project's own density, and with the paper's low and high ones."""
    low, high = Factors().densities()
    densities = {"hindsight": project.density, f"C = {low:g}": low, f"C = {high:g}": high}
    curves = {name: a_priori(replace(project, density=d)) for name, d in densities.items()}
    return pd.DataFrame({name: forecast_errors(c, data) for name, c in curves.items()})


def early_errors(data: FailureTimes, counts: Iterable[int]) -> pd.DataFrame:
    """The same error, for both models fitted to the first few failures. NaN: no estimate."""
    errors = {}
    for count in counts:
        seen = data.first(count)
        fits = {"exponential": fit(EXPONENTIAL, seen), "logarithmic": fit(LOGARITHMIC, seen)}
        usable = [early.status == "ok" for early in fits.values()]
        errors[count] = forecast_errors(fits, data).where(usable)
    return pd.DataFrame(errors).T.rename_axis("failures seen")
