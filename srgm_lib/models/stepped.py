"""Models whose failure rate stays level between failures, and steps down at each one.

`hazard` is the model itself: the rate after i failures. `mean` and `intensity` are the smooth
curves that those steps follow.
"""

from typing import Any

import numpy as np
from numpy import exp, expm1, log, log1p

from .base import Model


def _geometric_mean(t: Any, d: Any, ratio: Any) -> Any:
    """The true mean has no closed form. This solves dm/dt = D ratio^m, which is a close match."""
    decay = -log(ratio)
    return np.where(ratio < 1, log1p(decay * d * t) / decay, d * t)


def _pace_and_psi(t: Any, alpha: Any, psi1: Any, beta1: Any) -> tuple[Any, Any]:
    """Littlewood-Verrall's smooth curve solves dm/dt = pace / ψ, where ψ = psi1 + beta1 m."""
    # The mean gap is ψ/(α - 1). As α nears 1 it runs off to ∞, so below 2 the pace is α/2.
    pace = np.maximum(alpha - 1, alpha / 2)
    psi = np.sqrt(psi1**2 + 2 * pace * beta1 * t)
    return pace, psi


def _littlewood_verrall_mean(t: Any, alpha: Any, psi1: Any, beta1: Any) -> Any:
    """(ψ - psi1) / beta1, arranged so that beta1 = 0 does not divide by zero."""
    pace, psi = _pace_and_psi(t, alpha, psi1, beta1)
    return 2 * t * pace / (psi1 + psi)


def _littlewood_verrall_intensity(t: Any, alpha: Any, psi1: Any, beta1: Any) -> Any:
    pace, psi = _pace_and_psi(t, alpha, psi1, beta1)
    return pace / psi


STEPPED_MODELS = [
    Model(
        "jelinski-moranda",
        {"N": "faults", "phi": "size"},
        formula="phi·(N − i)",
        meanings={
            "N": "the number of faults at the start",
            "phi": "the failure rate of one fault, per unit of time",
        },
        mean=lambda t, n, phi: n * -expm1(-phi * t),
        intensity=lambda t, n, phi: n * phi * exp(-phi * t),
        hazard=lambda i, n, phi: phi * np.maximum(n - i, 0),
    ),
    Model(
        "geometric",
        {"D": "size", "ratio": "ratio"},
        formula="D·ratio^i",
        meanings={
            "D": "the failure rate at the start, per unit of time",
            "ratio": "the share of the rate that is left after each fix (no unit)",
        },
        mean=_geometric_mean,
        intensity=lambda t, d, ratio: d / (1 - log(ratio) * d * t),
        hazard=lambda i, d, ratio: d * ratio**i,
    ),
    Model(
        "littlewood-verrall",
        {"alpha": "shape", "psi1": "gap", "beta1": "gap-step"},
        formula="alpha / (psi1 + beta1·i)",
        meanings={
            "alpha": "the shape of the gamma distribution that each rate is drawn from (no unit)",
            "psi1": "the scale of the first gap between failures, in units of time",
            "beta1": "what each fix adds to that scale, in units of time",
        },
        source='B. Littlewood and J. L. Verrall, "A Bayesian reliability growth model for '
        'computer software", Journal of the Royal Statistical Society C 22(3), 1973',
        mean=_littlewood_verrall_mean,
        intensity=_littlewood_verrall_intensity,
        hazard=lambda i, alpha, psi1, beta1: alpha / (psi1 + beta1 * i),
        scatter=lambda alpha, psi1, beta1: alpha,
    ),
]
