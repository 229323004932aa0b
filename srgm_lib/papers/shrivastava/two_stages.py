"""The six models of Table 1: a detection time plus a correction time, for each fault.

In all but the first, one stage is exponential with rate b. A `_pending` function is the chance
that the other stage is over and this one is not, so the intensity is a × b × pending.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy import exp, expm1
from scipy.special import erfcx, exprel, gammainc, gammaln, hyp1f1, ndtr, xlogy

from ...models import Model, get_model

SOURCE = (
    'A. K. Shrivastava and R. Sharma, "Generalized modeling for multiple release of two '
    'dimensional software reliability growth model", ISSN 2278-0211'
)
_FAULTS = "the number of faults in the release"
_DETECTION = "the rate at which each hidden fault is detected, per unit of time"
_MEAN_WAIT = "the mean wait for a correction, in units of time"


def _exponential_pending(t: Any, slow: Any, fast: Any) -> Any:
    """The slower stage is the one pending. exprel(x) = (e^x - 1)/x has no 0/0 at equal rates."""
    return fast * t * exp(-slow * t) * exprel((slow - fast) * t)


def _two_rates_mean(t: Any, a: Any, b1: Any, b2: Any) -> Any:
    slow, fast = np.minimum(b1, b2), np.maximum(b1, b2)
    return a * (-expm1(-slow * t) - slow / fast * _exponential_pending(t, slow, fast))


def _two_rates_intensity(t: Any, a: Any, b1: Any, b2: Any) -> Any:
    slow, fast = np.minimum(b1, b2), np.maximum(b1, b2)
    return a * slow * _exponential_pending(t, slow, fast)


def _normal_pending(t: Any, b: Any, mu: Any, sigma: Any) -> Any:
    """Table 1's second term. Where its exponential would overflow, erfcx takes over."""
    z, spread = (t - mu) / sigma, np.multiply(b, sigma)
    plain = exp(spread * (spread / 2 - np.maximum(z, spread))) * ndtr(z - spread)
    scaled = exp(-(z**2) / 2) * erfcx(np.maximum(spread - z, 0) / 2**0.5) / 2
    return np.where(z > spread, plain, scaled)


def _gamma_pending(t: Any, b: Any, shape: Any, scale: Any) -> Any:
    """Table 1's second term where bβ < 1, and its continuation by Kummer's ₁F₁ elsewhere."""
    x = (1 / scale - b) * t
    plain = exp(-b * t) / np.power(1 - b * scale, shape) * gammainc(shape, x)
    far = shape / (shape - 1 - x)  # ₁F₁(1; shape + 1; x) as x → -∞, where SciPy is slow
    kummer = np.where(x < -1e6, far, hyp1f1(1, shape + 1, np.clip(x, -1e6, 1)))
    front = exp(xlogy(shape, t / scale) - t / scale - gammaln(shape + 1))
    return np.where(x > 1, plain, front * kummer)


MODELS = {
    1: replace(
        get_model("goel-okumoto"),
        name="SRGM-1",
        meanings={
            "a": _FAULTS,
            "b": _DETECTION,
        },
        source=SOURCE,
    ),
    2: replace(
        get_model("delayed-s"),
        name="SRGM-2",
        meanings={
            "a": _FAULTS,
            "b": "the rate of each of the two stages, per unit of time",
        },
        source=SOURCE,
    ),
    3: Model(
        "SRGM-3",
        {"a": "size", "b1": "rate", "b2": "rate"},
        formula="a·(1 − (b1·exp(−b2·t) − b2·exp(−b1·t)) / (b1 − b2))",
        meanings={
            "a": _FAULTS,
            "b1": "the rate of one stage, per unit of time",
            "b2": "the rate of the other stage: swapping the two gives the same curve",
        },
        source=SOURCE,
        mean=_two_rates_mean,
        intensity=_two_rates_intensity,
    ),
    4: Model(
        "SRGM-4",
        {"a": "size", "b": "rate"},
        formula="a·(1 − (1 + b·t + (b·t)^2/2)·exp(−b·t))",
        meanings={
            "a": _FAULTS,
            "b": "the rate of each of the three stages, per unit of time",
        },
        source=SOURCE,
        mean=lambda t, a, b: a * gammainc(3, b * t),
        intensity=lambda t, a, b: a * b**3 * t**2 / 2 * exp(-b * t),
    ),
    5: Model(
        "SRGM-5",
        {"a": "size", "b": "rate", "mu": "time", "sigma": "time"},
        formula="a·(Φ((t − mu)/sigma) "
        "− exp(−b·(t − mu) + (b·sigma)^2/2)·Φ((t − mu)/sigma − b·sigma))",
        meanings={
            "a": _FAULTS,
            "b": _DETECTION,
            "mu": _MEAN_WAIT,
            "sigma": "the standard deviation of that wait, in units of time",
        },
        source=SOURCE,
        mean=lambda t, a, b, mu, sigma: (
            a * (ndtr((t - mu) / sigma) - _normal_pending(t, b, mu, sigma))
        ),
        intensity=lambda t, a, b, mu, sigma: a * b * _normal_pending(t, b, mu, sigma),
    ),
    6: Model(
        "SRGM-6",
        {"a": "size", "b": "rate", "alpha1": "shape", "beta1": "time"},
        formula="a·(P(alpha1, t/beta1) "
        "− exp(−b·t)·P(alpha1, (1 − b·beta1)·t/beta1) / (1 − b·beta1)^alpha1)",
        meanings={
            "a": _FAULTS,
            "b": _DETECTION,
            "alpha1": "the shape of the gamma wait for a correction (no unit)",
            "beta1": "its scale, in units of time. The formula as written needs b·beta1 < 1",
        },
        source=SOURCE,
        mean=lambda t, a, b, shape, scale: (
            a * (gammainc(shape, t / scale) - _gamma_pending(t, b, shape, scale))
        ),
        intensity=lambda t, a, b, shape, scale: a * b * _gamma_pending(t, b, shape, scale),
    ),
}

# SRGM-5 with σ = share × μ/3, so that almost no correction takes a negative time and m(0) ≈ 0.
NARROW_NORMAL = Model(
    "SRGM-5",
    {"a": "size", "b": "rate", "mu": "time", "share": "fraction"},
    formula=MODELS[5].formula.replace("sigma", "(share·mu/3)"),
    meanings={
        "a": _FAULTS,
        "b": _DETECTION,
        "mu": _MEAN_WAIT,
        "share": "the standard deviation of that wait, as a share of mu/3 (no unit)",
    },
    source=SOURCE,
    mean=lambda t, a, b, mu, share: MODELS[5].mean(t, a, b, mu, share * mu / 3),
    intensity=lambda t, a, b, mu, share: MODELS[5].intensity(t, a, b, mu, share * mu / 3),
)

# SRGM-6 as one gamma stage, in which b plays no part. Like Table 6, it takes β₁ to be a rate.
GAMMA_ALONE = Model(
    "gamma alone",
    {"a": "size", "b": "rate", "alpha1": "shape", "beta1": "rate"},
    formula="a·P(alpha1, beta1·t)",
    meanings={
        "a": _FAULTS,
        "b": "not used: it is kept so that the parameters line up with the paper's Table 6",
        "alpha1": "the shape of the gamma stage (no unit)",
        "beta1": "its rate, per unit of time",
    },
    source=SOURCE,
    mean=lambda t, a, b, shape, rate: get_model("gamma").mean(t, a, rate, shape),
    intensity=lambda t, a, b, shape, rate: get_model("gamma").intensity(t, a, rate, shape),
)
