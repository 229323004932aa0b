"""Fit a model, with no starting values."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._common.arguments import Array, DataError, unknown
from ..data import FailureCounts, FailureData, FailureTimes, require_data
from ..models import Curve, Model, get_model
from .diagnosis import diagnose
from .objectives import Objective, Squares, likelihood, squares
from .results import METHODS, Estimate, Fit, Undetermined
from .scattered import ScatteredFit
from .search import minimise

_MANY = 20_000  # rows


def fit(model: str | Model, data: FailureData, method: str = "mle") -> Fit:
    """Fit by maximum likelihood ("mle"), or by least squares on the cumulative count ("lse").

    If the model describes corrected faults and the data count them, both series are fitted.
    Look at `status` before you use the parameters.
    """
    model = get_model(model)
    require_data(data)
    if method not in METHODS:
        raise ValueError(unknown("method", method, METHODS))
    if data.n_failures == 0:
        raise DataError(
            "The data hold no failures, so no growth model can be fitted. "
            "A demonstration test (srgm.Demonstration) can still judge failure-free time."
        )
    with np.errstate(all="ignore"):
        objective = likelihood(model, data) if method == "mle" else squares(model, data)
        rough = fit(model, _thinned(data), method) if len(data.times) > _MANY else None
        kind = ScatteredFit if model.scatter else Fit
        return kind(**_solve(objective, rough), data=data, method=method)


def fit_curve(
    model: str | Model, t: ArrayLike, y: ArrayLike, weights: ArrayLike | None = None
) -> Estimate:
    """Fit m(t) to any rising points, such as cumulative effort, by weighted least squares."""
    t, y = np.asarray(t, dtype=float), np.asarray(y, dtype=float)
    weights = np.ones(t.shape) if weights is None else np.asarray(weights, dtype=float)
    if t.ndim != 1 or not t.shape == y.shape == weights.shape:
        raise DataError("t, y and weights must be flat lists of one length: one entry a point.")
    for name, column in {"t": t, "y": y, "weights": weights}.items():
        if not (np.isfinite(column).all() and (column >= 0).all() and column.any()):
            raise DataError(f"{name} must be finite and not negative, and not all zero.")
    model = get_model(model)
    if model.hazard:
        raise ValueError(f"{model.name} is fitted by likelihood only. Use srgm.fit.")
    order = np.argsort(t, kind="stable")
    with np.errstate(all="ignore"):
        return Estimate(**_solve(Squares(model, t[order], y[order], weights[order])))


def likeliest_curves(model: Model, parts: Iterable[FailureData]) -> Iterator[Curve]:
    """The curve of `fit` for each of many similar sets of data, without its diagnosis.

    Each search also starts from the last one's answer, which makes the other starts brief.
    """
    hint = None
    for part in parts:
        with np.errstate(all="ignore"):
            objective = likelihood(model, part)
            starts = [c.starts for c in objective.coordinates.values()]
            found = minimise(objective.cost, starts, hint)
            hint = found.point if np.abs(found.point).max(initial=0) < 5 else None  # no runaway
            curve = Curve(model, objective.params(found.point))
        yield curve


def _thinned(data: FailureData) -> FailureData:
    """The same shape in fewer rows: an even sample of the failures, or wider intervals."""
    kept = np.linspace(0, len(data.times) - 1, _MANY).astype(int)
    if isinstance(data, FailureTimes):
        return FailureTimes(data.times[kept], data.end_time)

    def merged(counts: Array) -> Array:
        return np.diff(np.cumsum(counts)[kept], prepend=0)

    corrected = None if data.corrected is None else merged(data.corrected)
    return FailureCounts(data.times[kept], merged(data.counts), corrected=corrected)


def _solve(objective: Objective, rough: Fit | None = None) -> dict[str, Any]:
    """`rough`, a fit to thinned data, spares long data the survey of the whole grid."""
    coordinates = objective.coordinates.values()
    starts = [c.starts for c in coordinates]
    if rough and rough.status != "failed":
        # A runaway is drawn back into the grid, since the full data may hold it after all.
        starts = [
            (z if rough.status == "ok" else np.clip(z, own[0], own[-1]),)
            for z, own in zip(rough._point, starts, strict=True)
        ]
    found = minimise(objective.cost, starts)
    point = np.array([c.canonical(z) for c, z in zip(coordinates, found.point, strict=True)])
    status, message, fates = diagnose(objective, found._replace(point=point))
    params = objective.params(point)
    for name, fate in fates.items():
        params[name] = Undetermined(np.nan if status == "failed" else params[name], fate)
    return {
        "model": objective.model,
        "params": params,
        "status": status,
        "message": message,
        "undetermined": tuple(fates),
        "_objective": objective,
        "_point": point,
    }
