"""The named models. To add one, declare it here: docs/extending.md shows how.

expm1(x) is e^x - 1 and log1p(x) is ln(1 + x). Both stay exact for tiny x, where a fit to data
with no reliability growth ends up.
"""

from typing import Any

import numpy as np
from numpy import exp, expm1, log, log1p
from scipy.special import erfcx, expit, gammainc, gammaln, log_ndtr, ndtr, xlogy

from .._common.arguments import unknown
from .base import Model
from .debugging import DEBUGGING_MODELS

_LOG_ROOT_2PI = log(2 * np.pi) / 2
_ON_LOG_TIME = {"a": "size", "mu": "log-time", "sigma": "shape"}


def _log_share(x: Any) -> Any:
    """ln(1 - e^(-x)), exact at both ends. At x = 0 it is finite, so that 0 times it is 0."""
    return np.maximum(np.where(x < 1, log(-expm1(-x)), log1p(-exp(-x))), -1e300)


def _normal_beyond(x: Any, step: Any) -> Any:
    """P(Z < x + step | Z > x) for a standard normal Z. erfcx keeps it exact far into the tail."""
    tail = log(erfcx((x + step) / 2**0.5) / erfcx(x / 2**0.5)) - step * (x + step / 2)
    return np.where(x > 0, -expm1(tail), (ndtr(x + step) - ndtr(x)) / ndtr(-x))


def _normal_density_beyond(x: Any, step: Any) -> Any:
    """The derivative of that with respect to `step`."""
    tail = -step * (x + step / 2) - log(erfcx(x / 2**0.5) / 2)
    return exp(np.where(x > 0, tail, -((x + step) ** 2) / 2 - log_ndtr(-x)) - _LOG_ROOT_2PI)


def _typical_psi(t: Any, alpha: Any, psi1: Any, beta1: Any) -> tuple[Any, Any]:
    """Littlewood-Verrall's smooth curve solves dm/dt = pace / (psi1 + beta1 m). Pace, and that ψ.

    The mean gap is ψ/(α - 1). As α nears 1 it runs off to ∞, so below 2 the pace is α/2.
    """
    pace = np.maximum(alpha - 1, alpha / 2)
    return pace, np.sqrt(psi1**2 + 2 * pace * beta1 * t)


_MODELS = [
    Model(
        "goel-okumoto",
        {"a": "size", "b": "rate"},
        mean=lambda t, a, b: a * -expm1(-b * t),
        intensity=lambda t, a, b: a * b * exp(-b * t),
    ),
    Model(
        "musa-okumoto",
        {"beta0": "size", "beta1": "rate"},
        mean=lambda t, beta0, beta1: beta0 * log1p(beta1 * t),
        intensity=lambda t, beta0, beta1: beta0 * beta1 / (1 + beta1 * t),
    ),
    Model(
        "delayed-s",
        {"a": "size", "b": "rate"},
        mean=lambda t, a, b: a * gammainc(2, b * t),  # a(1 - (1 + bt)e^(-bt))
        intensity=lambda t, a, b: a * b**2 * t * exp(-b * t),
    ),
    Model(
        "inflection-s",
        {"a": "size", "b": "rate", "beta": "weight"},
        mean=lambda t, a, b, beta: a * -expm1(-b * t) / (1 + beta * exp(-b * t)),
        intensity=lambda t, a, b, beta: (
            a * b * (1 + beta) * (decay := exp(-b * t)) / (1 + beta * decay) ** 2
        ),
    ),
    Model(
        "generalized-exponential",
        {"N": "size", "theta": "time", "beta": "shape"},
        mean=lambda t, n, theta, beta: n * exp(beta * _log_share(t / theta)),
        intensity=lambda t, n, theta, beta: (
            n * beta / theta * exp((beta - 1) * _log_share(t / theta) - t / theta)
        ),
    ),
    Model(
        "gamma",
        {"a": "size", "b": "rate", "k": "shape"},
        mean=lambda t, a, b, k: a * gammainc(k, b * t),
        intensity=lambda t, a, b, k: a * b * exp(xlogy(k - 1, b * t) - b * t - gammaln(k)),
    ),
    Model(
        "weibull",
        {"a": "size", "theta": "time", "beta": "shape"},
        mean=lambda t, a, theta, beta: a * -expm1(-((t / theta) ** beta)),
        intensity=lambda t, a, theta, beta: (
            a * beta / theta * (t / theta) ** (beta - 1) * exp(-((t / theta) ** beta))
        ),
    ),
    Model(
        "pareto",
        {"a": "size", "theta": "time", "k": "shape"},
        mean=lambda t, a, theta, k: a * -expm1(-k * log1p(t / theta)),
        intensity=lambda t, a, theta, k: a * k / theta * exp(-(k + 1) * log1p(t / theta)),
    ),
    Model(
        "log-normal",
        _ON_LOG_TIME,
        mean=lambda t, a, mu, sigma: a * ndtr((log(t) - mu) / sigma),
        intensity=lambda t, a, mu, sigma: np.where(
            t > 0, a * exp(-(((log(t) - mu) / sigma) ** 2) / 2 - _LOG_ROOT_2PI) / (sigma * t), 0
        ),
    ),
    Model(
        "log-logistic",
        {"a": "size", "theta": "time", "beta": "shape"},
        mean=lambda t, a, theta, beta: a * expit(beta * log(t / theta)),
        intensity=lambda t, a, theta, beta: (
            a * beta / theta * (t / theta) ** (beta - 1) / (1 + (t / theta) ** beta) ** 2
        ),
    ),
    Model(
        "frechet",
        _ON_LOG_TIME,
        mean=lambda t, a, mu, sigma: a * exp(-exp((mu - log(t)) / sigma)),
        intensity=lambda t, a, mu, sigma: np.where(
            t > 0, a * exp((z := (mu - log(t)) / sigma) - exp(z)) / (sigma * t), 0
        ),
    ),
    Model(
        "gompertz",
        {"a": "size", "b": "rate", "c": "shape"},
        mean=lambda t, a, b, c: a * -expm1(-c * expm1(b * t)),
        intensity=lambda t, a, b, c: a * b * c * exp(b * t - c * expm1(b * t)),
    ),
    Model(
        "truncated-normal",
        {"a": "size", "mu": "location", "sigma": "time"},
        mean=lambda t, a, mu, sigma: a * _normal_beyond(-mu / sigma, t / sigma),
        intensity=lambda t, a, mu, sigma: (
            a / sigma * _normal_density_beyond(-mu / sigma, t / sigma)
        ),
    ),
    Model(
        "truncated-gumbel",
        {"a": "size", "b": "rate", "c": "shape"},
        mean=lambda t, a, b, c: a * exp(-c * exp(-b * t)) * expm1(c * expm1(-b * t)) / expm1(-c),
        intensity=lambda t, a, b, c: a * b * c * exp(-b * t - c * exp(-b * t)) / -expm1(-c),
    ),
    Model(
        "power-law",
        {"a": "size", "b": "shape"},
        mean=lambda t, a, b: a * t**b,
        intensity=lambda t, a, b: a * b * t ** (b - 1),
    ),
    Model(
        "jelinski-moranda",
        {"N": "faults", "phi": "size"},
        mean=lambda t, n, phi: n * -expm1(-phi * t),
        intensity=lambda t, n, phi: n * phi * exp(-phi * t),
        hazard=lambda i, n, phi: phi * np.maximum(n - i, 0),
    ),
    Model(
        "geometric",
        {"D": "size", "ratio": "ratio"},
        # The mean has no closed form. This is the solution of dm/dt = D ratio^m, a close match.
        mean=lambda t, d, ratio: np.where(
            ratio < 1, log1p(-log(ratio) * d * t) / -log(ratio), d * t
        ),
        intensity=lambda t, d, ratio: d / (1 - log(ratio) * d * t),
        hazard=lambda i, d, ratio: d * ratio**i,
    ),
    Model(
        "littlewood-verrall",
        {"alpha": "shape", "psi1": "gap", "beta1": "gap-step"},
        mean=lambda t, *p: 2 * t * (smooth := _typical_psi(t, *p))[0] / (p[1] + smooth[1]),
        intensity=lambda t, *p: np.divide(*_typical_psi(t, *p)),
        hazard=lambda i, alpha, psi1, beta1: alpha / (psi1 + beta1 * i),
        scatter=lambda alpha, psi1, beta1: alpha,
    ),
    *DEBUGGING_MODELS,
]


def model_names() -> list[str]:
    """The names that `fit` takes."""
    return [model.name for model in _MODELS]


def get_model(model: str | Model) -> Model:
    """The model of that name. A model object passes straight through."""
    if isinstance(model, Model):
        return model
    for known in _MODELS:
        if isinstance(model, str) and known.name == model:
            return known
    raise ValueError(unknown("model", model, model_names()))
