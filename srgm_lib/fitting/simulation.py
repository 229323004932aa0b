"""Simulated failure data from a known curve, and the parametric bootstrap built on them."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._common.arguments import Array, dispersion_factor, positive, whole
from .._common.bisection import first_time
from .._common.progress import progress
from ..data import FailureCounts, FailureData, FailureTimes
from ..models import Curve
from .estimation import fit
from .pairing import queue
from .results import Fit

Seed = int | np.random.Generator

_MOST_FAILURES = 10_000_000


def simulate(
    curve: Curve,
    until: ArrayLike,
    *,
    seed: Seed,
    unit: str = "time units",
    dispersion: float = 1,
    paired: bool = False,
) -> Any:
    """One possible test history. The same seed gives the same history.

    If `until` is a time, the result is FailureTimes. If it is a list of interval ends, the result
    is FailureCounts, with counts of corrected faults where the model describes them. Those are
    independent of the failures, unless `paired`: then each follows a detection of its own.
    With a `dispersion` above 1, failures come in bursts, and a count's variance is that many
    times its mean.
    """
    if not isinstance(curve, Curve):
        raise ValueError('Simulate from a fit, or from srgm.get_model("name").at(a=..., b=...).')
    rng, ends = np.random.default_rng(seed), np.asarray(until, dtype=float)
    end = positive(float(ends.max(initial=0)), "until")
    expected = curve.mean(end)
    if not expected <= _MOST_FAILURES:
        raise ValueError(
            f"This curve expects {expected:.3g} failures, and at most {_MOST_FAILURES:,} are "
            "simulated. Choose a shorter time or a smaller curve."
        )
    dispersion = dispersion_factor(dispersion)
    if ends.ndim:
        ends = FailureCounts(ends, np.zeros(ends.shape)).times
    if paired and not (ends.ndim and curve.model.corrected):
        raise ValueError(
            "paired=True needs a model of corrected faults, such as kapur-garg, and a list of "
            "interval ends. Give both, or drop paired."
        )
    if curve.model.hazard:
        if ends.ndim:
            raise ValueError(f"{curve.model.name} gives failure times. Pass one end time.")
        require_no_bursts(curve, dispersion)
        times = stepped_times(curve, 0, int(expected + 10 * expected**0.5 + 20), rng)
        return FailureTimes(times[times <= end], end, unit=unit, name="simulated data")
    if not ends.ndim:
        # Given their number, the failures are spread evenly on the scale of m(t).
        bursts = rng.poisson(expected / burst_size(dispersion))
        levels = np.sort(rng.uniform(0, expected, bursts))
        levels = np.repeat(levels, draw_bursts(bursts, dispersion, rng).astype(np.intp))
        return FailureTimes(time_of(curve, levels, end), end, unit=unit, name="simulated data")

    def draw(cumulative: Array) -> Any:
        return draw_counts(np.diff(cumulative, prepend=0).clip(min=0), dispersion, rng)

    counts = draw(curve.mean(ends))
    if paired:
        corrected = _corrections_of(counts, curve, ends, rng)
    else:
        corrected = draw(curve.corrected(ends)) if curve.model.corrected else None
    return FailureCounts(ends, counts, corrected=corrected, unit=unit, name="simulated data")


def bootstrap(
    fitted: Fit, resamples: int = 200, *, seed: Seed = 0, dispersion: float = 1
) -> list[Fit]:
    """Refits to histories simulated from `fitted`. Their spread is the spread of the estimate.

    Unbounded refits are kept: dropping them would hide the worst of the uncertainty. For a fit
    to both detections and corrections, the histories are paired.
    """
    if not isinstance(fitted, Fit) or fitted.status == "failed":
        raise ValueError("The bootstrap needs the result of srgm.fit, and one that has not failed.")
    rng = np.random.default_rng(seed)
    refits = [
        fit(fitted.model, _history_like(fitted, rng, dispersion), fitted.method)
        for _ in progress(range(whole(resamples, "resamples")), "Bootstrap")
    ]
    return [refit for refit in refits if refit.status != "failed"]


def draw_counts(means: Array, dispersion: float, rng: np.random.Generator) -> Any:
    """Counts whose variance is `dispersion` times their mean: Poisson, or negative binomial."""
    extra = dispersion - 1
    return rng.poisson(rng.gamma(means / extra, extra) if extra else means)


def draw_bursts(shape: Any, dispersion: float, rng: np.random.Generator) -> Any:
    """Failures in each burst. Poisson bursts of these sizes add up to `draw_counts`' counts."""
    return rng.logseries(1 - 1 / dispersion, shape) if dispersion > 1 else np.ones(shape, int)


def burst_size(dispersion: float) -> float:
    """The mean of `draw_bursts`."""
    return (dispersion - 1) / np.log(dispersion) if dispersion > 1 else 1.0


def require_no_bursts(curve: Curve, dispersion: float) -> None:
    if dispersion > 1:
        raise ValueError(f"{curve.model.name} has no bursts. Use an NHPP, or drop dispersion.")


def time_of(curve: Curve, levels: Array, latest: float) -> Array:
    """The times at which m(t) reaches `levels`, by bisection in ln t. None is after `latest`."""
    values = list(curve.params.values())

    def reached(t: Array) -> Any:
        return curve.model.mean(t, *values) >= levels

    with np.errstate(all="ignore"):
        times = first_time(reached, np.full(len(levels), float(latest)), log_range=128)
    return np.minimum(times, latest)


def stepped_times(curve: Curve, seen: int, count: int, rng: np.random.Generator) -> Array:
    """The waits until each of the next `count` failures, for a model with a stepped rate."""
    return np.cumsum(curve.draw_gaps(seen, count, rng))


def _corrections_of(counts: Any, curve: Curve, ends: Array, rng: np.random.Generator) -> Any:
    """The corrections in each interval, when these detections join the curve's queue."""
    jobs, chances = queue(curve, ends)
    if jobs <= 1:
        opened = rng.binomial(counts, jobs)
    else:  # a sum of geometric numbers is negative binomial
        opened = counts + rng.poisson(rng.gamma(counts, jobs - 1))
    waiting, corrected = 0, np.zeros(len(ends))
    for i, chance in enumerate(chances):
        corrected[i] = done = rng.binomial(waiting + opened[i], chance)
        waiting += opened[i] - done
    return corrected


def _history_like(fitted: Fit, rng: np.random.Generator, dispersion: float) -> FailureData:
    """A history observed just as the real one was, and with at least one failure, as it had."""
    data = fitted.data
    for _ in range(1000):
        if isinstance(data, FailureTimes):
            history = simulate(fitted, data.end_time, seed=rng, dispersion=dispersion)
        else:
            paired = data.corrected is not None and fitted.model.corrected is not None
            history = simulate(fitted, data.times, seed=rng, dispersion=dispersion, paired=paired)
            if not paired:
                history = FailureCounts(history.times, history.counts)
        if history.n_failures:
            return history
    raise ValueError("This curve expects almost no failures, so there is nothing to refit.")
