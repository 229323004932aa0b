"""What a fit returns."""

from dataclasses import dataclass, field
from functools import cached_property
from math import log
from textwrap import fill
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._common.arguments import Array, dispersion_factor, probability, unknown
from ..data import FailureCounts, FailureData
from ..models.base import Curve, checked_times
from . import intervals
from .diagnosis import UNDETERMINED
from .objectives import Objective, likelihood
from .pairing import Sandwich

METHODS = {"mle": "maximum likelihood", "lse": "least squares"}


class Undetermined(float):
    """Where the search stopped, for a parameter with no estimate. It shows as words."""

    words: str

    def __new__(cls, value: float, words: str = UNDETERMINED) -> Self:
        number = super().__new__(cls, value)
        number.words = words
        return number

    def __repr__(self) -> str:
        return self.words

    def __format__(self, spec: str) -> str:
        return self.words


@dataclass(frozen=True, eq=False, repr=False)
class Estimate(Curve):
    """A fitted curve. `status` is "ok", "unbounded", "unidentified" or "failed"."""

    status: str
    message: str  # what the status means for these data
    undetermined: tuple[str, ...]  # the parameters that have no estimate
    _objective: Objective = field(compare=False)
    _point: Array

    @property
    def total(self) -> float:
        """m(∞). If the search was running off after an ever larger total, that is infinity."""
        total = super().total
        runaway = self.status == "unbounded" and total > 1000 * self.mean(self._objective.end)
        return np.inf if runaway else total

    @property
    def covariance(self) -> pd.DataFrame:
        """The estimates' covariance matrix. Its diagonal holds the squared standard errors."""
        self._require_estimate("covariance")
        with np.errstate(all="ignore"):
            matrix = self._covariance()
        return pd.DataFrame(matrix, index=list(self.params), columns=list(self.params))

    def _covariance(self) -> Array:
        return intervals.covariance(self._objective, self.params)

    def _require_estimate(self, wanted: str) -> None:
        if self.status != "ok":
            raise ValueError(f"A fit that is {self.status} has no {wanted}. {self.message}")

    def _lines(self) -> list[str]:
        values = ", ".join(
            f"{name} {'' if isinstance(value, Undetermined) else '= '}{value:.4g}"
            for name, value in self.params.items()
        )
        lines = values, f"{self.status}: {self.message}"
        return [fill(line, 88, subsequent_indent="    ") for line in lines]

    def __repr__(self) -> str:
        return "\n  ".join([f"{self.model.name}, by least squares", *self._lines()])


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Estimate):
    """A model fitted to failure data."""

    data: FailureData
    method: str

    @cached_property
    def log_likelihood(self) -> float:
        """The full log-likelihood at these parameters, whichever method found them."""
        with np.errstate(all="ignore"):
            scored = self._objective if self.method == "mle" else likelihood(self.model, self.data)
            return -scored.cost_at(np.array([list(self.params.values())])).item()

    @property
    def aic(self) -> float:
        return 2 * len(self.params) - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        """The sample size is the number of failure times, or of intervals."""
        return len(self.params) * log(len(self.data.times)) - 2 * self.log_likelihood

    @property
    def claims_perfection(self) -> bool:
        """Whether a stepped model has concluded that its last fault is gone."""
        return self.model.hazard is not None and self.current_intensity(self.data.end_time) == 0

    def current_intensity(self, t: ArrayLike) -> Any:
        """The failure rate at t. For a stepped model it depends on the failures seen by then."""
        if self.model.hazard is None:
            return self.intensity(t)
        # After the data end, the failures that are expected stand in for those seen.
        end, values = self.data.end_time, self._values
        pace = self.model.hazard(self.data.n_failures, *values) / max(self.intensity(end), 1e-300)
        ahead = pace * super().expected(np.maximum(np.subtract(t, end), 0), end)
        return self.model.hazard(self.data.count_by(t) + ahead, *values)

    def expected(self, mission: ArrayLike, t: ArrayLike) -> Any:
        """The failures expected in a mission that starts at t."""
        smooth = super().expected(mission, t)
        if self.model.hazard is None:
            return smooth
        return smooth * self.current_intensity(t) / np.maximum(self.intensity(t), 1e-300)

    def reliability(self, mission: ArrayLike, t: ArrayLike) -> Any:
        """R(mission | t), the chance of no failure between t and t + mission."""
        if self.model.hazard is None:
            return super().reliability(mission, t)
        length, start = checked_times(mission, "mission"), checked_times(t, "t")
        return np.exp(-self.current_intensity(start) * length)

    def intervals(
        self,
        level: float = 0.95,
        method: str | None = None,
        *,
        dispersion: float | None = None,
        paired: bool = True,
    ) -> pd.DataFrame:
        """Confidence intervals, by "profile" (the default for a likelihood fit) or "wald".

        A least-squares fit has only Wald intervals. They treat the cumulative counts as
        independent, which they are not, so they are too narrow: chapter 02 shows by how much.
        `dispersion`, the factor φ of `dispersion_test`, divides the log-likelihood by φ, which
        widens a standard error by √φ.

        For a likelihood fit to both detections and corrections, the intervals allow for each
        correction following its own detection, and for the overdispersion that the two series
        show. `dispersion` then replaces the estimate for the detections. With `paired=False`,
        the series count as independent Poisson processes.
        """
        level = probability(level, "level")
        factor = 1.0 if dispersion is None else dispersion_factor(dispersion)
        if factor > 1 and self.method != "mle":
            raise ValueError('dispersion scales a likelihood. Fit with method="mle".')
        method = method or ("profile" if self.method == "mle" else "wald")
        if method not in ("profile", "wald"):
            raise ValueError(unknown("kind of interval", method, ["profile", "wald"]))
        if method == "profile" and self.method != "mle":
            raise ValueError('Profile intervals need a likelihood. Fit with method="mle".')
        if self.status == "failed" or method == "wald":
            self._require_estimate(f"{method} intervals")
        with np.errstate(all="ignore"):
            sandwich = self._sandwich(dispersion, level) if paired else None
            if method == "wald":
                matrix = sandwich.covariance() if sandwich else factor * super()._covariance()
                limits = intervals.wald(self._objective, self.params, level, matrix)
            else:
                fates = {name: repr(self.params[name]) for name in self.undetermined}
                inflation = sandwich.inflation() if sandwich else factor
                limits = intervals.profile(self._objective, self._point, level, fates, inflation)
        table = pd.DataFrame.from_dict(limits, "index", float, ["lower", "upper"])
        return table.rename_axis("parameter")

    def _covariance(self) -> Array:
        sandwich = self._sandwich()
        return sandwich.covariance() if sandwich else super()._covariance()

    def _sandwich(
        self, dispersion: float | None = None, level: float | None = None
    ) -> Sandwich | None:
        """None, unless this is a likelihood fit to both detections and corrections."""
        data = self.data
        if not isinstance(data, FailureCounts) or data.corrected is None:
            return None
        if self.method != "mle" or self.model.corrected is None:
            return None
        return Sandwich(self, data, self._objective, self._point, dispersion, level)

    def __repr__(self) -> str:
        source = f" to {self.data.name}" if self.data.name else ""
        values, verdict = self._lines()
        scores = f"log-likelihood = {self.log_likelihood:.2f}, AIC = {self.aic:.2f}"
        title = f"{self.model.name}, fitted{source} by {METHODS[self.method]}"
        return "\n  ".join([title, values, scores, verdict])
