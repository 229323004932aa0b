"""F ⊗ G by numerical integration, and the formulas of Table 1 as our copy prints them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy import exp
from scipy import stats
from scipy.integrate import quad
from scipy.special import gammainc, ndtr

from ..._common.arguments import Array

# For each model: its parameters after a → the distributions of detection and correction time.
STAGES: dict[int, Callable[..., tuple[Any, Any]]] = {
    1: lambda b: (stats.expon(scale=1 / b), None),
    2: lambda b: (stats.expon(scale=1 / b), stats.expon(scale=1 / b)),
    3: lambda b1, b2: (stats.expon(scale=1 / b1), stats.expon(scale=1 / b2)),
    4: lambda b: (stats.erlang(2, scale=1 / b), stats.expon(scale=1 / b)),
    5: lambda b, mu, sigma: (stats.expon(scale=1 / b), stats.norm(mu, sigma)),
    6: lambda b, shape, scale: (stats.expon(scale=1 / b), stats.gamma(shape, scale=scale)),
}

AS_PRINTED: dict[int, Callable[..., Any]] = {
    1: lambda t, a, b: a * (1 - exp(-b * t)),
    2: lambda t, a, b: a * (1 - (1 + b * t) * exp(-b * t)),
    3: lambda t, a, b1, b2: 1 - (b1 * exp(-b2 * t) - b2 * exp(-b1 * t)) / (b1 - b2),
    4: lambda t, a, b: a * (1 - (1 + b * t + b**2 * t**2 / 2) * exp(-b * t)),
    5: lambda t, a, b, mu, sd: (
        a * ndtr((t - mu) / sd)
        - a * exp((-b * t + mu * b + (b * sd) ** 2) / 2) * ndtr((t - mu - b * sd**2) / sd)
    ),
    6: lambda t, a, b, k, scale: (
        a * gammainc(k, t / scale)
        - a * exp(-b * t) / np.power(1 - b * scale, k) * gammainc(k, t * (1 - b * scale) / scale)
    ),
}

# Unremarkable values, a first, at which to compare the two.
TRIAL_VALUES = {
    1: (100, 0.3),
    2: (100, 0.3),
    3: (100, 0.3, 0.8),
    4: (100, 0.3),
    5: (100, 0.3, 2.0, 0.8),
    6: (100, 0.3, 2.5, 1.2),
}


def convolved(number: int, times: Sequence[float], a: float, *values: float) -> Array:
    """a ∫ F(t - y) g(y) dy for one model of Table 1, with no use of its closed form."""
    detection, correction = STAGES[number](*values)
    if correction is None:
        return a * detection.cdf(times)
    first = correction.support()[0]

    def share(t: float) -> float:
        return quad(lambda y: detection.cdf(t - y) * correction.pdf(y), first, t)[0]

    return a * np.array([share(t) for t in times])
