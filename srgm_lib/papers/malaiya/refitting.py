"""How estimates move as testing goes on (section 4.4)."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ...data import FailureData, FailureTimes
from ...data.bundled import load_dataset
from ...fitting import Fit
from ...judging.prediction import refits
from .priors import EXPONENTIAL, LOGARITHMIC

PARAMETERS = ["β0E", "β1E", "β0L", "β1L"]


def musa(name: str) -> FailureTimes:
    """One of Musa's sets, ended at its last failure, as the paper's own fit is."""
    return FailureTimes(load_dataset(name).times, unit="seconds", name=name)


def parameter_paths(data: FailureData, ends: Iterable[float] | None = None) -> pd.DataFrame:
    """The four estimates at each end (by default, each failure). NaN where there is none."""
    index = pd.Index(np.unique(data.times)[1:] if ends is None else list(ends), name="time")
    exponential = [_estimates(early) for early in refits(EXPONENTIAL, data, index)]
    logarithmic = [_estimates(early) for early in refits(LOGARITHMIC, data, index)]
    return pd.DataFrame(np.hstack([exponential, logarithmic]), index, PARAMETERS)


def _estimates(fitted: Fit) -> list[float]:
    """A fit's two parameters, or two NaNs if it has no estimate."""
    if fitted.status != "ok":
        return [np.nan, np.nan]
    return list(fitted.params.values())
