"""How well a model predicts data that it was not fitted to."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import gammaln, pdtr, xlogy

from .._common.arguments import Array, DataError, probability, whole
from .._common.progress import progress
from ..data import FailureData, FailureTimes, require_data
from ..fitting import Fit, fit
from ..fitting.estimation import likeliest_curves
from ..fitting.objectives import likelihood
from ..fitting.simulation import Seed
from ..models import Curve, Model, get_model

_MOST_REFITS = 100


def refits(
    model: str | Model, data: FailureData, ends: Iterable[float], method: str = "mle"
) -> list[Fit]:
    """The fits that could have been made at earlier times, each from the data seen by then.

    An estimate that you can trust should settle down as the data grow. Use this to see if it does.

    Parameters
    ----------
    model : str or Model
        The model, or its name, such as "goel-okumoto".
    data : FailureTimes or FailureCounts
        The record of failures.
    ends : iterable of float
        The times at which to cut the record, in its own unit.
    method : {"mle", "lse"}, default "mle"
        Maximum likelihood, or least squares.

    Returns
    -------
    list of Fit
        One for each end, in the same order. Look at `status`: an early fit may have no estimate.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> fits = srgm.refits("goel-okumoto", srgm.load_dataset("tandem-1"), [12, 16, 20])
    >>> [round(fit.total) for fit in fits]
    [183, 138, 112]

    These are the totals of faults that you would have estimated in weeks 12, 16 and 20.
    """
    require_data(data)
    return [fit(model, data.until(end), method) for end in progress(list(ends), "Refitting")]


def prediction_errors(
    model: str | Model,
    data: FailureData,
    fractions: ArrayLike = (0.2, 0.4, 0.6, 0.8),
    method: str = "mle",
) -> pd.DataFrame:
    """Fit to the early part of a record, and see how well that predicts the count at its end.

    If the first half of testing predicts 120 failures by the end, and 100 come, the error is +0.2:

        relative error = (predicted - observed) / observed.

    Parameters
    ----------
    model : str or Model
        The model, or its name, such as "goel-okumoto".
    data : FailureTimes or FailureCounts
        The record of failures.
    fractions : array_like, default (0.2, 0.4, 0.6, 0.8)
        The shares of the test time to fit to.
    method : {"mle", "lse"}, default "mle"
        Maximum likelihood, or least squares.

    Returns
    -------
    pandas.DataFrame
        A row for each fraction, with the `predicted` total at the end of the record, its
        `relative_error`, and the `status` of the early fit.

    References
    ----------
    J. D. Musa, A. Iannino and K. Okumoto, Software Reliability: Measurement, Prediction,
    Application, McGraw-Hill, 1987.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> errors = srgm.prediction_errors("goel-okumoto", srgm.load_dataset("musa-sys1"))
    >>> errors["relative_error"].round(2).to_dict()
    {0.2: -0.28, 0.4: -0.28, 0.6: -0.06, 0.8: -0.02}

    Every error is negative: at each stage, this model expected fewer failures than came.
    """
    require_data(data)
    index = pd.Index(np.atleast_1d(fractions), name="fraction of time")
    fits = refits(model, data, index * data.end_time, method)
    predicted = np.array([early.mean(data.end_time) for early in fits])
    columns = {
        "predicted": predicted,
        "relative_error": predicted / data.n_failures - 1,
        "status": [early.status for early in fits],
    }
    return pd.DataFrame(columns, index=index)


def held_out_log_likelihood(early: Fit, data: FailureData) -> float:
    """ln P(the rest of `data` | the part that `early` was fitted to). Higher is better."""
    with np.errstate(all="ignore"):
        values = np.array([list(early.params.values())])
        of_all = -likelihood(early.model, data).cost_at(values).item()
    return float(np.nan_to_num(of_all - early.log_likelihood, nan=-np.inf, neginf=-np.inf))


def poisson_log_chance(count: Any, mean: Any) -> Any:
    """ln P(a Poisson variable with this mean equals `count`)."""
    return xlogy(count, mean) - mean - gammaln(count + 1)


def prequential(
    model: str | Model, data: FailureData, start: float = 0.5, *, seed: Seed = 0
) -> pd.DataFrame:
    """Predict each observation from those before it, and score every prediction.

    Fit the model to the first 68 failures. It gives a distribution F, with a density f, for the
    next gap. Now look at the gap x that really came, and note two numbers:

        u = F(x), the predicted chance of a gap as short as that, and
        log_density = ln f(x), which is high if the gap was no surprise.

    Then refit to 69 failures, and so on to the end. The sum of `log_density` is the log of the
    prequential likelihood. The model with the higher sum predicted better.

    A fit with no finite estimate predicts from the best point reached, so no step is left out.

    Parameters
    ----------
    model : str or Model
        The model, or its name, such as "goel-okumoto".
    data : FailureTimes or FailureCounts
        The record of failures.
    start : float or int, default 0.5
        The share of the observations, or their whole number, behind the first prediction.
    seed : int or numpy.random.Generator, default 0
        Used only for counts. A count covers a range of u, and a random point of it is taken.

    Returns
    -------
    pandas.DataFrame
        A row for each failure or interval predicted, indexed by its time.

        - `u` is as in `u_values`.
        - `y` is the running share of the sum of -ln(1 - u). It rises evenly unless the bias drifts.
        - `log_density` is ln of the predicted density of the gap, or probability of the count.

    References
    ----------
    A. A. Abdel-Ghaly, P. Y. Chan and B. Littlewood, "Evaluation of competing software reliability
    predictions", IEEE Transactions on Software Engineering SE-12(9), 1986.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> data = srgm.load_dataset("musa-sys1")
    >>> for model in ["goel-okumoto", "musa-okumoto"]:
    ...     scores = srgm.prequential(model, data)
    ...     print(f"{model}: {scores['log_density'].sum():.1f}")
    goel-okumoto: -545.0
    musa-okumoto: -538.5

    Musa-Okumoto has the higher sum, so it predicted the second half of the gaps better.
    """
    return _predictions(model, data, np.arange(_first(data, start), len(data.times)), seed)


def u_values(
    model: str | Model, data: FailureData, start: float = 0.5, *, seed: Seed = 0
) -> pd.Series:
    """Where each observation fell in the distribution predicted for it from earlier data alone.

    Suppose that a model gave a chance of 0.1 to a gap as short as the one that then came. That gap
    has u = 0.1. For an NHPP, and a gap x that starts at time t,

        u = 1 - exp(-[m(t + x) - m(t)]).

    Good predictions give values spread evenly over (0, 1). Small values mean that failures came
    sooner, or in greater number, than predicted. `plots.u_plot` draws them.

    Parameters
    ----------
    model : str or Model
        The model, or its name, such as "goel-okumoto".
    data : FailureTimes or FailureCounts
        The record of failures.
    start : float or int, default 0.5
        The share of the observations, or their whole number, behind the first prediction.
    seed : int or numpy.random.Generator, default 0
        Used only for counts. A count covers a range of u, and a random point of it is taken.

    Returns
    -------
    pandas.Series
        u, indexed by time. At most 100 observations, evenly spaced, are predicted.

    References
    ----------
    A. A. Abdel-Ghaly, P. Y. Chan and B. Littlewood, "Evaluation of competing software reliability
    predictions", IEEE Transactions on Software Engineering SE-12(9), 1986.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> u = srgm.u_values("goel-okumoto", srgm.load_dataset("musa-sys1"))
    >>> print(f"{u.mean():.2f}")
    0.41

    The mean should be near 0.5. It is lower, so this model is too hopeful about the next gap.
    """
    steps = np.linspace(_first(data, start), len(data.times) - 1, _MOST_REFITS)
    return _predictions(model, data, np.unique(steps.astype(int)), seed)["u"]


def recalibrate(predictions: pd.DataFrame, bins: int = 5) -> pd.DataFrame:
    """Correct each prediction of `prequential` for the bias of the predictions before it.

    Suppose that 40% of the earlier u fell below 0.2. Then what the model calls a 20% chance has
    really been a 40% chance, and we should say 40% next time. In general, let G be the distribution
    of the earlier u. It turns a predicted distribution F into G(F), so

        new u = G(u),    new log_density = log_density + ln G'(u).

    G comes from counting the earlier u in equal bins. Each bin starts with a count of one, so that
    nothing is ever called impossible.

    Parameters
    ----------
    predictions : pandas.DataFrame
        The table that `prequential` returns.
    bins : int, default 5
        The number of bins. More bins follow the bias more closely, but need more data.

    Returns
    -------
    pandas.DataFrame
        The corrected `u`, `y` and `log_density`. For counts, the last is approximate.

    References
    ----------
    S. Brocklehurst, P. Y. Chan, B. Littlewood and J. Snell, "Recalibrating software reliability
    models", IEEE Transactions on Software Engineering 16(4), 1990. The bins are our own
    simplification.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> raw = srgm.prequential("delayed-s", srgm.load_dataset("musa-sys1"))
    >>> corrected = srgm.recalibrate(raw)
    >>> print(f"{raw['u'].mean():.2f} becomes {corrected['u'].mean():.2f}")
    0.22 becomes 0.35

    The mean of u moves towards 0.5, where unbiased predictions would have it.
    """
    if not isinstance(predictions, pd.DataFrame) or not {"u", "log_density"} <= set(predictions):
        raise ValueError("Pass the table that srgm.prequential returns.")
    edges = np.linspace(0, 1, whole(bins, "bins") + 1)
    u = predictions["u"].to_numpy()
    own_bin = np.minimum(u * bins, bins - 1).astype(int)
    # These tables have a row for each prediction, and a column for each bin.
    hits = np.where(own_bin[:, None] == np.arange(bins), 1, 0)
    earlier = 1 + hits.cumsum(axis=0) - hits
    shares = earlier / earlier.sum(axis=1, keepdims=True)
    part_below_u = np.clip((u[:, None] - edges[:-1]) * bins, 0, 1)
    corrected = np.sum(shares * part_below_u, axis=1)  # G(u)
    slope = bins * shares[hits == 1]  # G'(u)
    log_density = predictions["log_density"].to_numpy() + np.log(slope)
    return _table(corrected, log_density, predictions.index)


def _first(data: FailureData, start: float) -> int:
    """The number of observations behind the first prediction."""
    require_data(data)
    count = len(data.times)
    if isinstance(start, Integral):
        first = whole(start, "start")
    else:
        first = int(probability(start, "start") * count)
    fittable = np.flatnonzero((data.cumulative > 0) & (data.times > 0))
    fewest = fittable[0] + 1 if len(fittable) else count
    first = max(first, fewest)
    if first >= count:
        raise DataError("There is nothing left to predict. Give more data, or a lower `start`.")
    return first


def _predictions(model: str | Model, data: FailureData, steps: Any, seed: Seed) -> pd.DataFrame:
    rng, rows = np.random.default_rng(seed), []
    curves = likeliest_curves(get_model(model), (data.first(seen) for seen in steps))
    for seen, curve in zip(progress(steps, "Predicting one step ahead"), curves, strict=True):
        now, later = data.times[seen - 1 : seen + 1]
        with np.errstate(all="ignore"):
            if isinstance(data, FailureTimes):
                rows.append(_gap_scores(curve, seen, now, later))
            else:
                rows.append(_count_scores(curve.expected(later - now, now), data.counts[seen], rng))
    u, log_density = np.transpose(rows)
    return _table(u, log_density, pd.Index(data.times[steps], name="time"))


def _gap_scores(curve: Curve, seen: int, now: float, later: float) -> tuple[float, float]:
    if curve.model.hazard:
        rate, expected = curve.model.gap_law(seen, later - now, *curve.params.values())
    else:
        rate, expected = curve.intensity(later), curve.expected(later - now, now)
    return -np.expm1(-expected), np.log(rate) - expected


def _count_scores(mean: float, found: float, rng: np.random.Generator) -> tuple[float, float]:
    # A count covers a range of probability, so take a random point within it.
    below = pdtr(found - 1, mean) if found else 0
    u = 1 - below - rng.random() * (pdtr(found, mean) - below)
    return max(u, 0), poisson_log_chance(found, mean)


def _table(u: Array, log_density: Array, index: pd.Index) -> pd.DataFrame:
    running = np.cumsum(-np.log1p(-np.minimum(u, 1 - 1e-16)))
    y = running / running[-1] if running[-1] else np.ones(len(u))
    return pd.DataFrame({"u": u, "y": y, "log_density": log_density}, index)
