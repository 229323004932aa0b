"""Malaiya and Denton: what the exponential and logarithmic models' parameters mean."""

from typing import TYPE_CHECKING

from ..._common.lazy import on_demand
from .density import MATURITY, PHASE, PHASE_STUDIES, TEAM, Factors, calibrate
from .exposure import exposure_ratio, linear_time, overall_exposure_ratio, usual_d_min
from .priors import Project, to_logarithmic
from .refitting import musa, parameter_paths

if TYPE_CHECKING:
    from ..._released.stability import (
        a_priori,
        blind_errors,
        drift_in_all_sets,
        early_errors,
        forecast_errors,
        late_drift,
    )

__all__ = [
    "MATURITY",
    "PHASE",
    "PHASE_STUDIES",
    "TEAM",
    "Factors",
    "Project",
    "a_priori",
    "blind_errors",
    "calibrate",
    "drift_in_all_sets",
    "early_errors",
    "exposure_ratio",
    "forecast_errors",
    "late_drift",
    "linear_time",
    "musa",
    "overall_exposure_ratio",
    "parameter_paths",
    "to_logarithmic",
    "usual_d_min",
]

# Names that earlier copies of the chapter use.
__getattr__, __dir__ = on_demand(
    __name__,
    a_priori="_released.stability",
    blind_errors="_released.stability",
    drift_in_all_sets="_released.stability",
    early_errors="_released.stability",
    forecast_errors="_released.stability",
    late_drift="_released.stability",
    t2_project="audit.malaiya.malaiya_rows",
)
