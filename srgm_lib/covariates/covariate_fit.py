"""Fit the discrete Cox model, and ask the fit about the periods to come."""

from dataclasses import dataclass, field
from functools import cached_property
from math import inf, log
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import betainc, ndtri, pdtr

from .._common.arguments import Array, DataError, dispersion_factor, probability, unknown, whole
from .._common.bisection import first_count
from .._common.progress import progress
from ..data import FailureCounts, FailureData
from ..fitting import Undetermined, intervals
from ..fitting.diagnosis import diagnose
from ..fitting.simulation import draw_counts
from .activities import Names, cautions, chosen_covariates, planned, require_counts
from .cox import FORMS, CoxLikelihood
from .hazards import get_hazard


def fit_covariates(
    data: FailureData, covariates: Names = None, hazard: str = "geometric", *, form: str = "cox"
) -> "CovariateFit":
    """Fit the discrete Cox model by maximum likelihood. Look at `status` before you use it.

    `covariates` names columns of `data.covariates`: by default all of them, and [] for none.
    `hazard` is geometric (GM), negative-binomial (NB2), discrete-weibull-2 (DW2),
    discrete-weibull-3 (DW3), s-distribution (S), truncated-logistic (TL), salvia-bollinger (IFRSB)
    or generalized-salvia-bollinger (IFRGSB). `form="c-sfrat"` computes as that tool does, which
    differs unless the hazard is constant. Its omega is then not a number of faults.
    """
    data, baseline = require_counts(data), get_hazard(hazard)
    if (form := {"csfrat": "c-sfrat"}.get(str(form).lower(), str(form).lower())) not in FORMS:
        raise ValueError(unknown("form", form, FORMS))
    table = chosen_covariates(data, covariates)
    objective = CoxLikelihood(baseline, form, data.counts, table)
    if (wanted := len(objective.model.parameters)) > len(data.times):
        raise DataError(
            f"This model has {wanted} parameters, and the data have only {len(data.times)} "
            "periods. Choose fewer covariates, or add periods."
        )
    with np.errstate(all="ignore"):
        found = objective.search()
        status, message, fates = diagnose(objective, found)
        params = objective.params(found.point)
    for name, fate in fates.items():
        params[name] = Undetermined(np.nan if status == "failed" else params[name], fate)
    names, message = tuple(table.columns), " ".join([message, *cautions(data, table)])
    return CovariateFit(
        data, baseline.name, names, form, params, status, message, objective, found.point
    )


@dataclass(frozen=True, eq=False, repr=False)
class CovariateFit:
    """`params` holds omega, the hazard's parameters, and beta_NAME for each covariate.

    A plan gives each covariate's value in the periods after the data. It is a DataFrame, or a dict
    of numbers or lists. A single number holds for all the `periods`, by default one.
    """

    data: FailureCounts
    hazard: str
    covariates: tuple[str, ...]
    form: str
    params: dict[str, float]
    status: str  # "ok", "unbounded", "unidentified" or "failed"
    message: str
    _objective: CoxLikelihood
    _point: Array
    _refits: dict[Any, tuple[Array, Array]] = field(default_factory=dict)

    @property
    def undetermined(self) -> tuple[str, ...]:
        """The parameters that have no estimate."""
        return tuple(name for name, v in self.params.items() if isinstance(v, Undetermined))

    @property
    def effects(self) -> dict[str, float]:
        """Each covariate's β. One more unit of it multiplies a period's exposure by exp(β)."""
        return {name: self.params[f"beta_{name}"] for name in self.covariates}

    @property
    def total(self) -> float:
        """ω, the faults expected in all. If the search was running off after more, infinity."""
        omega = float(self.params["omega"])
        runaway = self.status == "unbounded" and omega > 1000 * self.data.n_failures
        return inf if runaway else omega

    @cached_property
    def log_likelihood(self) -> float:
        with np.errstate(all="ignore"):
            return -self._objective.cost(self._point[None]).item()

    @property
    def aic(self) -> float:
        return 2 * len(self.params) - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        """The sample size is the number of periods."""
        return len(self.params) * log(len(self.data.times)) - 2 * self.log_likelihood

    @property
    def fitted(self) -> Array:
        """The failures expected in each period of the data."""
        return self._means(self._point[None], self.params["omega"], self._objective.x)[0]

    def mean(self, t: ArrayLike) -> Any:
        """m(t) within the data, joined by straight lines between the ends of the periods."""
        t = np.asarray(t, dtype=float)
        if not ((t >= 0) & (t <= self.data.end_time)).all():
            raise ValueError(
                f"t must lie between 0 and {self.data.end_time:g}. "
                "What comes later depends on the effort: use expected(plan)."
            )
        return np.interp(t, np.append(0, self.data.times), np.append(0, self.fitted.cumsum()))

    def expected(self, plan: Any, periods: int | None = None) -> Array:
        """The failures expected in each period of a plan."""
        x = self._followed_by(plan, periods)
        return self._means(self._point[None], self.params["omega"], x)[0, len(self.data.times) :]

    def next_period(self) -> tuple[float, float]:
        """(R, Λ), such that the next period is expected to find R [1 - exp(-Λ exp(β·x))]."""
        x = self._followed_by(dict.fromkeys(self.covariates, 0), 1)
        with np.errstate(all="ignore"):
            during, before = self._objective.exposures(self._objective.values(self._point[None]), x)
        return float(self.params["omega"] * np.exp(-before[0, -1])), float(during[0, -1])

    def forecast(
        self,
        plan: Any,
        periods: int | None = None,
        *,
        level: float = 0.95,
        resamples: int = 200,
        seed: int = 0,
        dispersion: float = 1,
    ) -> pd.DataFrame:
        """Estimate, lower and upper for the further failures by the end of each planned period.

        The limits allow for chance and, by a bootstrap, for the uncertain parameters. They take
        the model to be right. The refits are kept, so a second plan costs next to nothing.
        """
        x, past = self._followed_by(plan, periods), len(self.data.times)
        tail, dispersion = (1 - probability(level, "level")) / 2, dispersion_factor(dispersion)
        key = whole(resamples, "resamples"), whole(seed, "seed", 0), dispersion
        if key not in self._refits:
            self._refits[key] = self._bootstrap(*key)
        means = np.nan_to_num(self._means(*self._refits[key], x)[:, past:]).cumsum(axis=1)
        lower, upper = (_quantile(means, dispersion, share) for share in (tail, 1 - tail))
        table = {"estimate": self.expected(plan, periods).cumsum(), "lower": lower, "upper": upper}
        return pd.DataFrame(table, pd.RangeIndex(past + 1, len(x) + 1, name="period"))

    @property
    def covariance(self) -> pd.DataFrame:
        """The inverse observed information. A parameter on a limit of its range has NaN."""
        self._require("covariance", self.status == "ok")
        with np.errstate(all="ignore"):
            matrix = self._objective.covariance(self._point)
        return pd.DataFrame(matrix, list(self.params), list(self.params))

    def intervals(
        self, level: float = 0.95, method: str = "profile", *, dispersion: float = 1
    ) -> pd.DataFrame:
        """Confidence intervals, by "profile" or "wald". `dispersion` is φ, as for `Fit`."""
        level, dispersion = probability(level, "level"), dispersion_factor(dispersion)
        if method == "wald":
            self._require("wald intervals", self.status == "ok")
            margins = ndtri((1 + level) / 2) * np.sqrt(dispersion * np.diag(self.covariance))
            pairs = zip(self.params.items(), margins, strict=True)
            limits = {name: (value - margin, value + margin) for (name, value), margin in pairs}
        elif method == "profile":
            self._require("profile intervals", self.status != "failed")
            fates = {name: repr(self.params[name]) for name in self.undetermined}
            with np.errstate(all="ignore"):
                limits = intervals.profile(self._objective, self._point, level, fates, dispersion)
        else:
            raise ValueError(unknown("kind of interval", method, ["profile", "wald"]))
        table = pd.DataFrame.from_dict(limits, "index", float, ["lower", "upper"])
        return table.rename_axis("parameter")

    def _require(self, wanted: str, available: bool) -> None:
        if not available:
            raise ValueError(f"A fit that is {self.status} has no {wanted}. {self.message}")

    def _followed_by(self, plan: Any, periods: int | None) -> Array:
        self._require("forecast", self.status != "failed")
        return np.vstack([self._objective.x, planned(plan, self.covariates, periods)])

    def _means(self, points: Array, omegas: Any, x: Array) -> Array:
        with np.errstate(all="ignore"):
            logs = self._objective.log_chances(self._objective.values(points), x)
        return np.reshape(omegas, (-1, 1)) * np.exp(logs)

    def _bootstrap(self, resamples: int, seed: int, dispersion: float) -> tuple[Array, Array]:
        """The point and ω of refits to simulated counts, under the effort that was really spent."""
        table = pd.DataFrame(self._objective.x, columns=list(self.covariates))
        means = np.tile(self.fitted, (resamples, 1))
        histories = draw_counts(means, dispersion, np.random.default_rng(seed))
        points, omegas = np.tile(self._point, (resamples, 1)), np.zeros(resamples)
        for row in progress(np.flatnonzero(histories.any(axis=1)), "Refitting"):
            objective = CoxLikelihood(self._objective.hazard, self.form, histories[row], table)
            with np.errstate(all="ignore"):
                points[row] = objective.search().point
                omegas[row] = objective.params(points[row])["omega"]
        return points, omegas

    def __repr__(self) -> str:
        source = f", fitted to {self.data.name}" if self.data.name else ""
        names = ", ".join(self.covariates) or "no covariates"
        form = ", in C-SFRAT's form" * (self.form != "cox")
        values = ", ".join(
            f"{name}\xa0{value}".replace(" ", "\xa0")
            if isinstance(value, Undetermined)
            else f"{name}\xa0=\xa0{value:.4g}"
            for name, value in self.params.items()
        )
        lines = [
            f"{self.hazard} hazard with {names}{source}{form}",
            values,
            f"log-likelihood = {self.log_likelihood:.2f}, AIC = {self.aic:.2f}",
            f"{self.status}: {self.message}",
        ]
        wrapped = (fill(line, 88, subsequent_indent="    ") for line in lines)
        return "\n  ".join(wrapped).replace("\xa0", " ")


def _quantile(means: Array, dispersion: float, share: float) -> Array:
    """For each column, a quantile of a count whose mean is one of the rows, taken at random."""
    means = means.clip(1e-12, 1e12)

    def chance_of_at_most(k: Array) -> Array:
        if dispersion == 1:
            return pdtr(k, means).mean(axis=0)
        return betainc(means / (dispersion - 1), k + 1, 1 / dispersion).mean(axis=0)

    high = np.ceil(means.mean(axis=0) / (1 - share)).clip(max=1e15)  # Markov's inequality
    return first_count(lambda k: chance_of_at_most(k) >= share, high)
