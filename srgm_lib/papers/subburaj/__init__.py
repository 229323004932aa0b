"""Subburaj, Gopal and Kapur: the debugging index. Chapter 04 follows this package."""

from ..._common.lazy import on_demand
from .procedure import PROJECTS, fit_points, load, on_ridge, summary, ten_points

__all__ = [
    "PROJECTS",
    "fit_points",
    "load",
    "on_ridge",
    "summary",
    "ten_points",
]

# Names that earlier copies of the chapter use.
__getattr__, __dir__ = on_demand(__name__, SHORTER="audit.subburaj.leads")
