"""Models that tell a failure seen from a fault corrected. Chapters 04 and 05 derive them."""

from typing import Any

import numpy as np
from numpy import exp, expm1, log1p
from scipy.special import exprel

from .base import Model


def _exposure(t: Any, r: Any, alpha: Any, beta: Any) -> Any:
    """s(t), the integral of Gupta et al.'s detection rate r·b(t). Their u^r is e^(-s)."""
    x = alpha * t
    # Above x = 30 the 1 in e^x - 1 no longer matters, and e^x would soon overflow.
    early = log1p(expm1(np.minimum(x, 30)) / (1 + beta))
    late = np.logaddexp(x, np.log(beta)) - log1p(beta)
    return r * np.where(x < 30, early, late)


def _accumulated(s: Any, k: Any) -> Any:
    """(1 - e^(-ks))/k, which is s at k = 0. exprel(x) is (e^x - 1)/x."""
    return np.where(np.isinf(s), _inverse(k), s * exprel(-k * s))


def _inverse(k: Any) -> Any:
    """The limit of that for endless s: 1/k, or infinity unless k is above zero."""
    never_zero = np.where(k > 0, k, 1)
    return np.where(k > 0, 1 / never_zero, np.inf)


def _detected(t: Any, a: Any, r: Any, alpha: Any, beta: Any, p1: Any, p2: Any, xi: Any = 0) -> Any:
    return a * _accumulated(_exposure(t, r, alpha, beta), p1 - xi)


def _detection_rate(
    t: Any, a: Any, r: Any, alpha: Any, beta: Any, p1: Any, p2: Any, xi: Any = 0
) -> Any:
    rate = r * alpha / (1 + beta * exp(-alpha * t))
    return a * rate * exp(-(p1 - xi) * _exposure(t, r, alpha, beta))


def _removed(t: Any, a: Any, r: Any, alpha: Any, beta: Any, p1: Any, p2: Any, xi: Any = 0) -> Any:
    """m_r(t), arranged so that neither p2 = q nor q = 0 divides by zero (q = p1 - xi)."""
    s = _exposure(t, r, alpha, beta)
    q = p1 - xi
    # m_r is symmetric in q and p2, so we can always divide by the one further from zero.
    q_is_nearer = abs(q) < p2
    near = np.where(q_is_nearer, q, p2)
    far = np.where(q_is_nearer, p2, q)
    lag = exp(-np.minimum(q, p2) * s) * _accumulated(s, abs(p2 - q))
    series = s**2 / 2 * (1 - (q + p2) * s / 3)
    closed = np.where(abs(far * s) < 1e-5, series, (_accumulated(s, near) - lag) / far)
    # Far out, the closed form meets ∞ - ∞ or 0 × ∞, and the limit takes over.
    far_out = np.isinf(s) | (q * s < -700)
    return a * np.where(far_out, _inverse(q) * _inverse(p2), closed)


_GUPTA = {
    "a": "size",
    "r": "shape",
    "alpha": "rate",
    "beta": "weight",
    "p1": "fraction",
    "p2": "fraction",
}
_FAULTS = "the number of faults at the start"
_GUPTA_MEANINGS = {
    "a": _FAULTS,
    "r": "a factor on the rate at which faults are detected and removed (no unit)",
    "alpha": "the level to which that rate rises, before the factor r, per unit of time",
    "beta": "how slow the start is: the rate begins at 1/(1 + beta) of its level (no unit)",
    "p1": "the probability that a detection succeeds",
    "p2": "the probability that a removal succeeds",
}
_GUPTA_SOURCE = (
    'R. Gupta, M. Jain, A. Yadav, A. Chooramani and S. Kumar, "Software reliability growth model '
    'in perfect and imperfect debugging environment"'
)

DEBUGGING_MODELS = [
    Model(
        "kapur-garg",
        {"a": "size", "b": "rate", "p": "fraction"},
        formula="(a/p)·(1 − exp(−b·p·t))",
        meanings={
            "a": _FAULTS,
            "b": "the failure rate of one fault, per unit of time",
            "p": "the probability that a fix removes its fault",
        },
        source='P. K. Kapur and R. B. Garg, "Optimal software release policies for software '
        'reliability growth models under imperfect debugging", Operations Research 24(3),'
        " 1990",
        mean=lambda t, a, b, p: a * _accumulated(b * t, p),
        intensity=lambda t, a, b, p: a * b * exp(-b * p * t),
        corrected=lambda t, a, b, p: a * -expm1(-b * p * t),
    ),
    Model(
        "debugging-index",
        {"a": "size", "c": "shape", "theta": "time", "beta": "shape"},
        formula="(a/c)·(1 − exp(−c·t/theta))^beta",
        meanings={
            "a": _FAULTS,
            "c": "the debugging index, in faults corrected per failure",
            "theta": "how far the curve is stretched, in units of time",
            "beta": "the shape: above 1, the intensity rises before it falls (no unit)",
        },
        source='R. Subburaj, G. Gopal and P. K. Kapur, "A software reliability growth model for '
        'vital quality metrics", South African Journal of Industrial Engineering 18(2)',
        mean=lambda t, a, c, theta, beta: a / c * (-expm1(-c * t / theta)) ** beta,
        intensity=lambda t, a, c, theta, beta: (
            a * beta / theta * exp(-c * t / theta) * (-expm1(-c * t / theta)) ** (beta - 1)
        ),
        corrected=lambda t, a, c, theta, beta: a * (-expm1(-c * t / theta)) ** beta,
    ),
    Model(
        "gupta-1",
        _GUPTA,
        formula="(a/p1)·(1 − ((1 + beta) / (beta + exp(alpha·t)))^(r·p1))",
        meanings=_GUPTA_MEANINGS,
        source=_GUPTA_SOURCE,
        mean=_detected,
        intensity=_detection_rate,
        corrected=_removed,
    ),
    Model(
        "gupta-2",
        _GUPTA | {"xi": "fraction"},
        formula="a/(p1 − xi)·(1 − ((1 + beta) / (beta + exp(alpha·t)))^(r·(p1 − xi)))",
        meanings=_GUPTA_MEANINGS | {"xi": "the number of new faults brought in per detection"},
        source=_GUPTA_SOURCE,
        mean=_detected,
        intensity=_detection_rate,
        corrected=_removed,
    ),
]
