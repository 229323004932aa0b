"""How well a model predicts data that it was not fitted to."""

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
    """The fits that could have been made at each of these times, from the data seen by then."""
    require_data(data)
    return [fit(model, data.until(end), method) for end in progress(list(ends), "Refitting")]


def prediction_errors(
    model: str | Model,
    data: FailureData,
    fractions: ArrayLike = (0.2, 0.4, 0.6, 0.8),
    method: str = "mle",
) -> pd.DataFrame:
    """Fit to each fraction of the test time, and predict the count at the end.

    The relative error is (predicted - observed) / observed.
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
    """A row for each failure, or interval, with the scores of the prediction made just before it.

    `start` is the share of the observations, or their whole number, behind the first prediction.

    `log_density` is ln of the predicted density of the gap, or probability of the count. Its sum
    is the log of the prequential likelihood: higher is better. `u` is as in `u_values`. `y` is
    the running share of the sum of -ln(1 - u), which rises evenly unless the bias drifts. A fit
    with no finite estimate predicts from the best point reached, so no step is left out.
    """
    return _predictions(model, data, np.arange(_first(data, start), len(data.times)), seed)


def u_values(
    model: str | Model, data: FailureData, start: float = 0.5, *, seed: Seed = 0
) -> pd.Series:
    """Where each observation fell in the distribution predicted for it from earlier data alone.

    Good predictions give values spread evenly over (0, 1). Small values mean that failures came
    sooner, or in greater number, than predicted. Prediction begins after the fraction `start`
    of the observations, and at most 100 of the rest, evenly spaced, are predicted.
    """
    steps = np.linspace(_first(data, start), len(data.times) - 1, _MOST_REFITS)
    return _predictions(model, data, np.unique(steps.astype(int)), seed)["u"]


def recalibrate(predictions: pd.DataFrame, bins: int = 5) -> pd.DataFrame:
    """The table of `prequential`, had each prediction been corrected for the bias seen before it.

    The earlier u are counted in equal bins, each of which starts with one. Their distribution G
    turns a predicted distribution F into G(F). For counts, the new `log_density` is approximate.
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
