"""The futures behind an Outlook: a fan of failure rates that opens from the recent rate.

Time is measured in lengths of the record, which therefore ends at 1. There is a curve for each
value z of a standard normal variable. At a further time s, its failure rate is

    recent rate × exp(shift + spread·z) × (1 + s)^(-decline × exp(-decline_spread·z)),

where spread² = level_spread² + noise. Every curve falls, and no two cross, so the curve at a
quantile of z gives that quantile of every rate, reliability and time to a target. Along a curve,
failures are Poisson.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy.special import exprel, ndtri, pdtr

from .._common.arguments import Array
from .._common.bisection import Condition, first_count, first_time
from ..data import FailureData, FailureTimes

POWER = 4  # a failure at time x has the weight x⁴
NEVER = 1e6  # lengths of the record
_BINS = 20


class Constants(NamedTuple):
    """How the rates of real projects went on from their recent rates. See the module's formula.

    Attributes
    ----------
    shift : float
        The median of ln(the rate now / the recent rate).
    decline : float
        The median power by which the rate falls. At 1, doubling the test time halves the rate.
    level_spread : float
        The standard deviation of ln(the rate now), apart from the luck of the count.
    decline_spread : float
        The standard deviation of ln(decline).
    """

    shift: float
    decline: float
    level_spread: float
    decline_spread: float


class Recent(NamedTuple):
    """All that a fan takes from a record."""

    weighted: Any  # the weighted count, and half a failure more, so that the rate is never 0
    dispersion: Any  # the variance of a count, over its mean

    @property
    def rate(self) -> Any:
        """The count, over the area under the weights."""
        return self.weighted * (POWER + 1)

    @property
    def noise(self) -> Any:
        """The variance of ln(rate) that comes from the luck of the count."""
        return np.log1p(self.dispersion * (POWER + 1) / (2 * POWER + 1) / self.weighted)


def recent(data: FailureData) -> Recent:
    """The weighted count and the dispersion. A count is spread evenly over its interval."""
    x = data.times / data.end_time
    if isinstance(data, FailureTimes):
        count = float(np.sum(x**POWER))
        edges = np.linspace(0, 1, _BINS + 1)
        # A failure on an edge must fall on the same side of it in any unit.
        totals = np.append(0, np.searchsorted(x, edges[1:] + 1e-12))
    else:
        x = np.append(0, x)
        count = float(data.counts @ (np.diff(x ** (POWER + 1)) / np.diff(x))) / (POWER + 1)
        kept = np.unique(np.linspace(0, len(x) - 1, _BINS + 1).round().astype(int))
        edges, totals = x[kept], np.append(0, data.cumulative)[kept]
    return Recent(count + 0.5, _dispersion(edges, totals))


def _dispersion(edges: Array, totals: Array) -> float:
    """Pearson's χ² for how each two neighbouring bins share their failures. It needs no curve."""
    counts, widths = np.diff(totals), np.diff(edges)
    both = counts[:-1] + counts[1:]
    share = widths[1:] / (widths[:-1] + widths[1:])  # of each pair's time, in its later bin
    if not both.any():
        return 1.0
    variance = np.maximum(both, 1) * share * (1 - share)
    squares = np.where(both > 0, (counts[1:] - both * share) ** 2 / variance, 1)
    return max(float(np.average(squares, weights=edges[1:-1] ** POWER)), 1.0)


def normal_grid(points: int) -> tuple[Array, Array]:
    """Values of z, and the probability that each stands for."""
    z = np.linspace(-5, 5, points)
    density = np.exp(-(z**2) / 2)
    return z, density / density.sum()


_Z, _CHANCES = normal_grid(201)


class Fan(NamedTuple):
    """The arguments of each method broadcast against each other."""

    recent: Recent
    constants: Constants

    def decline(self, z: Any) -> Any:
        """The power of (1 + s) by which the rate of curve z falls."""
        return self.constants.decline * np.exp(-self.constants.decline_spread * z)

    def rate(self, z: Any, after: Any) -> Any:
        """The failure rate of curve z, `after` the end of the record."""
        spread = np.sqrt(self.constants.level_spread**2 + self.recent.noise)
        start = self.recent.rate * np.exp(self.constants.shift + spread * z)
        return start * (1 + after) ** -self.decline(z)

    def expected(self, z: Any, length: Any, after: Any = 0.0) -> Any:
        """That rate, integrated over `length`. exprel(x) = (e^x - 1)/x holds at a decline of 1."""
        span = np.log1p(length / (1 + after))
        return self.rate(z, after) * (1 + after) * span * exprel((1 - self.decline(z)) * span)

    def failures(self, share: Array, length: Array) -> Array:
        """The quantiles of the number of failures in the next `length`."""
        means = self.expected(_Z, length[..., None])
        high_mean = self.expected(ndtri((1 + share) / 2), length)
        most = np.ceil(high_mean + 8 * np.sqrt(high_mean) + 20)  # safely above the quantile
        return first_count(lambda k: pdtr(k[..., None], means) @ _CHANCES >= share, most)

    def wait(self, share: Array, k: int) -> Array:
        """The quantiles of the time until k more failures have come."""

        def likely_enough(s: Array) -> Any:
            chance_of_fewer = pdtr(k - 1, self.expected(_Z, s[..., None])) @ _CHANCES
            return 1 - chance_of_fewer >= share

        return earliest(likely_enough, share.shape)

    def gap(self, share: Array, after: Array) -> Array:
        """The quantiles of an exponential gap, at the rate of that moment."""
        rates = self.rate(_Z, after[..., None])

        def likely_enough(s: Array) -> Any:
            chance_of_a_failure = -np.expm1(-rates * s[..., None]) @ _CHANCES
            return chance_of_a_failure >= share

        return earliest(likely_enough, np.broadcast_shapes(share.shape, after.shape))


def earliest(holds: Condition, shape: tuple[int, ...]) -> Array:
    """The first time at which each condition holds: 0 if it does already, ∞ if it never will."""
    latest = np.full(shape, NEVER)
    times = first_time(holds, latest, log_range=64)
    times = np.where(holds(latest), times, np.inf)
    return np.where(holds(np.zeros(shape)), 0, times)
