"""Choose what a fit minimises: minus the log-likelihood, or a sum of squares."""

from __future__ import annotations

import numpy as np

from .._common.arguments import DataError
from ..data import FailureCounts, FailureData, FailureTimes
from ..models import Model
from .costs import Objective, Values
from .least_squares import Squares
from .likelihoods import CountsLikelihood, Likelihood, StepLikelihood, TimesLikelihood

__all__ = [
    "CountsLikelihood",
    "Likelihood",
    "Objective",
    "Squares",
    "StepLikelihood",
    "TimesLikelihood",
    "Values",
    "likelihood",
    "squares",
]


def likelihood(model: Model, data: FailureData) -> Likelihood:
    """The likelihood that suits this model and this form of data."""
    if isinstance(data, FailureTimes):
        return StepLikelihood(model, data) if model.hazard else TimesLikelihood(model, data)
    if model.hazard:
        raise DataError(
            f"{model.name} needs the time of each failure, and these data are counts. "
            "Choose an NHPP model, such as goel-okumoto."
        )
    return CountsLikelihood(model, data)


def squares(model: Model, data: FailureData) -> Squares:
    """Least squares on the cumulative count, at each failure or at each interval's end."""
    if model.hazard:
        raise ValueError(f'{model.name} is fitted by likelihood only. Use method="mle".')
    corrected = None
    if model.corrected and isinstance(data, FailureCounts) and data.corrected is not None:
        corrected = np.cumsum(data.corrected)
    return Squares(model, data.times, data.cumulative, np.ones(len(data.times)), corrected)
