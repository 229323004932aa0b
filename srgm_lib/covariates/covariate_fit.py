"""Fit the discrete Cox model, and ask the fit about the periods to come."""

from __future__ import annotations

from dataclasses import dataclass, field
from math import inf
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._common.arguments import Array, DataError, dispersion_factor, probability, unknown, whole
from .._common.progress import progress
from ..data import FailureCounts, FailureData
from ..fitting.conclusions import Undetermined, conclude
from ..fitting.inference import Fitted, wrapped
from ..fitting.simulation import draw_counts
from .activities import Names, cautions, chosen_covariates, planned, require_counts
from .cox import FORMS, CoxLikelihood
from .hazards import get_hazard
from .mixtures import count_quantile

_NO_BREAK = "\xa0"  # a space at which a line is never folded


def fit_covariates(
    data: FailureData, covariates: Names = None, hazard: str = "geometric", *, form: str = "cox"
) -> CovariateFit:
    """Fit the discrete Cox model, in which the work done in a period decides what it finds.

    A week of hard testing finds more faults than an idle one, and a curve in time alone cannot
    know that. So we record each week's activities x, the covariates, such as hours of execution.

    Suppose that a fault is still there when period i begins. With every covariate at 0, it is
    found with the chance hᵢ, the baseline hazard. The work makes the period worth gᵢ = exp(β·xᵢ)
    such idle periods, and we say that it multiplies the fault's exposure by gᵢ. So the fault
    survives the period with the chance (1 − hᵢ)^gᵢ. To be found in period i, it must survive every
    earlier period k, and not this one:

        pᵢ = [1 − (1 − hᵢ)^gᵢ] × Π (1 − hₖ)^gₖ

    With ω faults expected in all, the count in period i is Poisson with mean ω pᵢ. Maximum
    likelihood then finds ω, the hazard's parameters, and a β for each covariate.

    Parameters
    ----------
    data : FailureCounts
        The failures and the covariates in each period. Every interval counts as one period,
        whatever its length.
    covariates : str or list of str, optional
        Columns of `data.covariates`: by default all of them, and [] for none. A covariate's unit
        changes only its β.
    hazard : str
        How hᵢ changes with i. It is geometric (GM), which is constant, negative-binomial (NB2),
        discrete-weibull-2 (DW2), discrete-weibull-3 (DW3), s-distribution (S), truncated-logistic
        (TL), salvia-bollinger (IFRSB) or generalized-salvia-bollinger (IFRGSB). The short names,
        which work too, are those of the tool C-SFRAT.
    form : {"cox", "c-sfrat"}
        "c-sfrat" computes as that tool does, with hᵢ in place of each hₖ. That differs unless the
        hazard is constant, and its omega is then not a number of faults.

    Returns
    -------
    CovariateFit
        Look at its `status` before you use it.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> weeks = srgm.load_dataset("covariates-ds1").first(12)
    >>> cox = srgm.fit_covariates(weeks, ["E", "F", "C"])
    >>> cox.status, round(cox.total), weeks.n_failures
    ('ok', 95, 46)

    Twelve weeks found 46 faults, and the model thinks that this is about half of them.

    References
    ----------
    Chapter 12 builds the model. For C-SFRAT's: V. Nagaraju, C. Jayasinghe and L. Fiondella,
    "Optimal test activity allocation for covariate software reliability and security models",
    Journal of Systems and Software, article 110643, 2020.
    """
    data = require_counts(data)
    baseline = get_hazard(hazard)
    form = _known_form(form)
    table = chosen_covariates(data, covariates)
    objective = CoxLikelihood(baseline, form, data.counts, table)
    wanted = len(objective.model.parameters)
    if wanted > len(data.times):
        raise DataError(
            f"This model has {wanted} parameters, and the data have only {len(data.times)} "
            "periods. Choose fewer covariates, or add periods."
        )
    with np.errstate(all="ignore"):
        found = conclude(objective, objective.search())
    return CovariateFit(
        data=data,
        hazard=baseline.name,
        covariates=tuple(table.columns),
        form=form,
        params=found.params,
        status=found.status,
        message=" ".join([found.message, *cautions(data, table)]),
        _objective=objective,
        _point=found.point,
    )


def _known_form(form: str) -> str:
    """The form's own spelling, whatever its case and with or without its hyphen."""
    form = str(form).lower()
    if form == "csfrat":
        return "c-sfrat"
    if form not in FORMS:
        raise ValueError(unknown("form", form, FORMS))
    return form


@dataclass(frozen=True, eq=False, repr=False)
class CovariateFit(Fitted):
    """The discrete Cox model, fitted: what `srgm.fit_covariates` returns.

    What it expects next depends on the work that will be done, so `expected` and `forecast` take
    a plan, which gives each covariate's value in the periods after the data.

    Attributes
    ----------
    data : FailureCounts
        The data that were fitted.
    hazard, form : str
        The baseline hazard's name, and "cox" or "c-sfrat".
    covariates : tuple of str
        The covariates' names.
    params : dict
        omega, the hazard's parameters, and beta_NAME for each covariate.
    effects : dict
        Each β, under its covariate's own name.
    total : float
        ω, the faults expected in all.
    fitted : array
        The failures expected in each period of the data.
    status : str
        "ok", "unbounded", "unidentified" or "failed", as for a `Fit`.
    message : str
        What the status means, and any caution about these data.
    undetermined, log_likelihood, aic, bic, covariance
        As for a `Fit`. The sample size in BIC is the number of periods.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> weeks = srgm.load_dataset("covariates-ds1").first(12)
    >>> cox = srgm.fit_covariates(weeks, ["E", "F", "C"])
    >>> print(f"{cox.fitted[5]:.1f} {weeks.counts[5]:.0f}")
    10.5 9

    Given the work done in week 6, the model expects 10.5 failures there. There were 9.
    """

    data: FailureCounts
    hazard: str
    covariates: tuple[str, ...]
    form: str
    params: dict[str, float]
    status: str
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
        """Each covariate's β. One more unit of it multiplies a period's exposure by exp(β).

        Examples
        --------
        >>> import srgm_lib as srgm
        >>> weeks = srgm.load_dataset("covariates-ds1").first(12)
        >>> cox = srgm.fit_covariates(weeks, ["E", "F", "C"])
        >>> round(cox.effects["C"], 2)
        0.24

        One more hour of computer time raises a week's exposure by about 27%, as e^0.24 = 1.27.
        """
        return {name: self.params[f"beta_{name}"] for name in self.covariates}

    @property
    def total(self) -> float:
        """ω, the faults expected in all. If the search was running off after more, infinity."""
        omega = float(self.params["omega"])
        runaway = self.status == "unbounded" and omega > 1000 * self.data.n_failures
        return inf if runaway else omega

    @property
    def fitted(self) -> Array:
        """The failures expected in each period of the data: ω pᵢ."""
        return self._means(self._point[None], self.params["omega"], self._objective.x)[0]

    def mean(self, t: ArrayLike) -> Any:
        """m(t), the failures expected by time t: the running total of `fitted`.

        Parameters
        ----------
        t : float or array
            A time within the data, in their unit. Between the ends of two periods, m(t) is a
            straight line.

        Returns
        -------
        float or array
            The mean number of failures.

        Examples
        --------
        >>> import srgm_lib as srgm
        >>> weeks = srgm.load_dataset("covariates-ds1").first(12)
        >>> cox = srgm.fit_covariates(weeks, ["E", "F", "C"])
        >>> print(f"{cox.mean(6):.1f}")
        21.8

        The model expects 21.8 failures in the first six weeks. There were 22.
        """
        t = np.asarray(t, dtype=float)
        if not ((t >= 0) & (t <= self.data.end_time)).all():
            raise ValueError(
                f"t must lie between 0 and {self.data.end_time:g}. "
                "What comes later depends on the effort: use expected(plan)."
            )
        return np.interp(t, np.append(0, self.data.times), np.append(0, self.fitted.cumsum()))

    def expected(self, plan: Any, periods: int | None = None) -> Array:
        """The failures expected in each coming period, ω pᵢ, if the work follows a plan.

        Parameters
        ----------
        plan : dict or DataFrame
            Each covariate's value, in the data's units: a list with one for each period, or a
            single number that holds for them all.
        periods : int, optional
            How many periods the plan covers. By default, the length of its lists, or else one.

        Returns
        -------
        array
            A mean for each period. They are not a running total.

        Examples
        --------
        >>> import srgm_lib as srgm
        >>> weeks = srgm.load_dataset("covariates-ds1").first(12)
        >>> cox = srgm.fit_covariates(weeks, ["E", "F", "C"])
        >>> cox.expected({"E": 2, "F": 20, "C": 3}, periods=3).round(1).tolist()
        [2.8, 2.6, 2.5]

        The same work finds a little less each week, because fewer faults are left.
        """
        x = self._followed_by(plan, periods)
        return self._means(self._point[None], self.params["omega"], x)[0, len(self.data.times) :]

    def next_period(self) -> tuple[float, float]:
        """The two numbers that say what any work x would find in the next period.

        That period is expected to find R [1 − exp(−Λ exp(β·x))] faults.

        Returns
        -------
        R : float
            The faults expected to be left, which is the most that any work could find.
        Λ : float
            The period's baseline exposure, −ln(1 − h).

        Examples
        --------
        >>> import srgm_lib as srgm
        >>> weeks = srgm.load_dataset("covariates-ds1").first(12)
        >>> cox = srgm.fit_covariates(weeks, ["E", "F", "C"])
        >>> left, exposure = cox.next_period()
        >>> round(left), round(exposure, 3)
        (49, 0.012)

        About 49 faults are left, and a week with every covariate at 0 would find 1.2% of them.
        """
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
        """The further failures by the end of each planned period, with limits.

        Two things are uncertain: the parameters, and the luck of the coming periods. A bootstrap
        refits the model to simulated counts, and each refit gives a mean for the plan. The limits
        are quantiles of a count whose mean is one of those, taken at random. They take the model
        to be right. The refits are kept, so a second plan costs next to nothing.

        Parameters
        ----------
        plan : dict or DataFrame
            Each covariate's value, in the data's units: a list with one for each period, or a
            single number that holds for them all.
        periods : int, optional
            How many periods the plan covers. By default, the length of its lists, or else one.
        level : float
            The chance that the limits should have of holding the count.
        resamples : int
            How many refits to make.
        seed : int
            The same seed gives the same limits.
        dispersion : float
            A count's variance over its mean: 1 for Poisson, and more for bursts.

        Returns
        -------
        DataFrame
            A row for each period, with `estimate`, `lower` and `upper` for the running total of
            failures since the data ended.

        Examples
        --------
        >>> import srgm_lib as srgm
        >>> weeks = srgm.load_dataset("covariates-ds1").first(12)
        >>> cox = srgm.fit_covariates(weeks, ["E", "F", "C"])
        >>> table = cox.forecast({"E": 2, "F": 20, "C": 3}, periods=3, resamples=10)
        >>> table.loc[15].round().astype(int).to_dict()
        {'estimate': 8, 'lower': 0, 'upper': 18}

        Weeks 13 to 15 should bring about 8 failures, but 0 or 18 would be no surprise. Ten refits
        keep this example quick, and are too few for real use.
        """
        x = self._followed_by(plan, periods)
        past = len(self.data.times)
        tail = (1 - probability(level, "level")) / 2
        dispersion = dispersion_factor(dispersion)
        key = whole(resamples, "resamples"), whole(seed, "seed", 0), dispersion
        if key not in self._refits:
            self._refits[key] = self._bootstrap(*key)
        points, omegas = self._refits[key]
        means = np.nan_to_num(self._means(points, omegas, x)[:, past:]).cumsum(axis=1)
        lower = count_quantile(means, dispersion, tail)
        upper = count_quantile(means, dispersion, 1 - tail)
        table = {"estimate": self.expected(plan, periods).cumsum(), "lower": lower, "upper": upper}
        return pd.DataFrame(table, pd.RangeIndex(past + 1, len(x) + 1, name="period"))

    def intervals(
        self, level: float = 0.95, method: str = "profile", *, dispersion: float = 1
    ) -> pd.DataFrame:
        """A confidence interval for each parameter, by the recipes of `Fit.intervals`.

        Parameters
        ----------
        level : float
            The share of tests in which the interval should capture the true value.
        method : {"profile", "wald"}
            Follow the real shape of ln L, or treat its peak as a parabola.
        dispersion : float
            The factor φ of `dispersion_test`, at least 1. It widens a standard error by √φ.

        Returns
        -------
        DataFrame
            A row for each parameter, with `lower` and `upper` in that parameter's unit.

        Examples
        --------
        >>> import srgm_lib as srgm
        >>> weeks = srgm.load_dataset("covariates-ds1").first(12)
        >>> cox = srgm.fit_covariates(weeks, ["E", "F", "C"])
        >>> cox.intervals(method="wald").loc["beta_E"].round(2).tolist()
        [-0.11, 0.34]

        The interval holds 0, so these weeks do not show that execution time, E, adds anything to
        the other two activities.
        """
        level, dispersion = probability(level, "level"), dispersion_factor(dispersion)
        self._require_intervals(method)
        return self._interval_table(level, method, dispersion)

    def _log_likelihood(self) -> float:
        return -self._objective.cost(self._point[None]).item()

    def _inverse_information(self) -> Array:
        return self._objective.covariance(self._point)

    def _followed_by(self, plan: Any, periods: int | None) -> Array:
        """The covariates in each period: those of the data, and then those of the plan."""
        self._require("forecast", self.status != "failed")
        return np.vstack([self._objective.x, planned(plan, self.covariates, periods)])

    def _means(self, points: Array, omegas: Any, x: Array) -> Array:
        """ω pᵢ, with a row for each point and a column for each period."""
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
        title = f"{self.hazard} hazard with {names}{source}"
        if self.form != "cox":
            title += ", in C-SFRAT's form"
        return self._summary(wrapped(title), space=_NO_BREAK).replace(_NO_BREAK, " ")
