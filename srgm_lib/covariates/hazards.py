"""The baseline hazards: h, the chance that period i finds a fault that is still there.

Each is declared by its exposure, -ln(1 - h), which is what the covariates multiply. A parameter
that lies between 0 and 1 reaches the formula as its log-odds, and so stays exact near both ends.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, log_expit

from .._common.arguments import unknown
from ..fitting.coordinates import COORDINATES, Coordinate


class Parameter(NamedTuple):
    kind: str  # one of models.KINDS
    working: Coordinate  # from z to what the formula takes

    @property
    def shown(self) -> Coordinate:
        """From z to the parameter as it is reported."""
        if self.kind not in ("ratio", "fraction"):
            return self.working

        def probability(z: Any, span: float, n: float) -> Any:
            log_odds = self.working.value(z, span, n)
            return expit(log_odds)

        return replace(self.working, value=probability)


@dataclass(frozen=True)
class Hazard:
    name: str
    short_name: str  # as C-SFRAT has it
    parameters: Mapping[str, Parameter]
    exposure: Callable[..., Any]  # exposure(i, *parameters), for i = 1, 2, ...


class _UpToLimit(Coordinate):
    """For a parameter that rises with z, up to a limit that it may take at z = 0."""

    def canonical(self, z: float) -> float:
        return -super().canonical(z)


_LEVELS = (-6.0, -4.0, -2.5, -1.0, 0.05, 0.8, 1.6, 2.8)
_FAR = 200.0  # covariates that are never near 0 put the baseline far from the data


def _chance(power: int, sign: int) -> Parameter:
    """A chance of finding a fault (sign 1) or of missing it (-1), with an exposure of e^(sign z).

    That exposure is measured against the number of periods, raised to `power`.
    """

    def log_odds(z: Any, span: float, n: float) -> Any:
        exposure = np.exp(sign * z) / span**power
        return sign * (exposure + np.log(-np.expm1(-exposure)))

    starts = tuple(sorted(sign * z for z in _LEVELS))
    return Parameter("ratio", Coordinate(log_odds, starts, -_FAR, _FAR))


def _log_sinh_squared(z: Any) -> Any:
    return np.log(np.sinh(z) ** 2)


_FOUND, _MISSED = _chance(1, 1), _chance(1, -1)
_STEPS = (0.3, 1.0, 1.8, 2.6, 3.6)
_CEILING = _UpToLimit(
    lambda z, span, n: -_log_sinh_squared(z), tuple(-z for z in _STEPS[::-1]), -_FAR, 0.0, (0.0,)
)
_LAG = Coordinate(lambda z, span, n: _log_sinh_squared(z), _STEPS, 0.0, _FAR, (0.0,))
_LEVEL = Coordinate(lambda z, span, n: np.exp(z) / span, (-9.0, *_LEVELS), -_FAR, _FAR)
_POWER = Coordinate(lambda z, span, n: np.sinh(z), (-0.7, 0.05, 0.7, 1.3))
_GROWTH = Coordinate(lambda z, span, n: (np.sinh(z) / span) ** 2, _STEPS, 0.0, turns=(0.0,))


def _s_exposure(i: Any, p: Any, pi: Any) -> Any:
    """-ln(1 - h) for h = p (1 - π^i), from the log-odds of p and of π."""
    log_lag = i * log_expit(pi)
    return np.log1p(-np.expm1(log_lag) / (np.exp(-p) + np.exp(log_lag)))


_DECLARED = [
    Hazard(  # b
        "geometric", "GM", {"b": _FOUND}, lambda i, b: -log_expit(-b) * np.ones_like(i)
    ),
    Hazard(  # i b² / (1 + b (i - 1))
        "negative-binomial",
        "NB2",
        {"b": _FOUND},
        lambda i, b: np.logaddexp(0, b + log_expit(b) + np.log(i / (1 + expit(b) * i))),
    ),
    Hazard(  # 1 - b^(2i - 1)
        "discrete-weibull-2", "DW2", {"b": _chance(2, -1)}, lambda i, b: -log_expit(b) * (2 * i - 1)
    ),
    Hazard(  # 1 - exp(-c i^b)
        "discrete-weibull-3",
        "DW3",
        {"c": Parameter("positive", _LEVEL), "b": Parameter("real", _POWER)},
        lambda i, c, b: c * i**b,
    ),
    Hazard(  # p (1 - π^i)
        "s-distribution",
        "S",
        {"p": Parameter("fraction", _CEILING), "pi": Parameter("fraction", _LAG)},
        _s_exposure,
    ),
    Hazard(  # (1 - exp(-1/d)) / (1 + exp(-(i - c)/d))
        "truncated-logistic",
        "TL",
        {
            "c": Parameter("location", COORDINATES["location"]),
            "d": Parameter("time", COORDINATES["time"]),
        },
        lambda i, c, d: np.log1p(np.expm1(1 / d) * expit((i - 1 - c) / d)),
    ),
    Hazard(  # 1 - c/i
        "salvia-bollinger", "IFRSB", {"c": _MISSED}, lambda i, c: np.log(i) - log_expit(c)
    ),
    Hazard(  # 1 - c / ((i - 1) α + 1)
        "generalized-salvia-bollinger",
        "IFRGSB",
        {"c": _MISSED, "alpha": Parameter("weight", _GROWTH)},
        lambda i, c, alpha: np.log1p((i - 1) * alpha) - log_expit(c),
    ),
]
HAZARDS = {hazard.name: hazard for hazard in _DECLARED}


def get_hazard(name: str) -> Hazard:
    """A hazard by our name or by C-SFRAT's, in either case."""
    wanted = str(name).lower().replace("_", "-").replace(" ", "-")
    for hazard in _DECLARED:
        if wanted in (hazard.name, hazard.short_name.lower()):
            return hazard
    short_names = ", ".join(hazard.short_name for hazard in _DECLARED)
    raise ValueError(f"{unknown('hazard', name, HAZARDS)} C-SFRAT's names work too: {short_names}.")
