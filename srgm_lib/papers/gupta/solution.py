"""The paper's two models at chosen values: their curves, and which parameter matters most."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from ..._common.arguments import Array, positive, unknown
from ...models import Curve, get_model

SYMBOLS = {
    "alpha": "α",
    "beta": "β",
    "p1": "p₁",
    "p2": "p₂",
    "xi": "ξ",
    "a": "a",
    "r": "r",
    "x": "x",
}


@dataclass(frozen=True)
class Setting:
    """Values for SRGM-2, and the mission time x. With xi = 0 it is SRGM-1."""

    alpha: float
    beta: float
    p1: float
    p2: float
    xi: float
    a: float
    r: float
    x: float

    def __post_init__(self) -> None:
        positive(self.x, "x")
        self.curve()  # checks the rest

    def but(self, **changes: float) -> "Setting":
        """The same setting, with some values changed."""
        for name in changes:
            if name not in SYMBOLS:
                raise ValueError(unknown("parameter", name, SYMBOLS))
        return replace(self, **changes)

    def curve(self) -> Curve:
        """Its `mean` is m_d(t), and its `corrected` is m_r(t)."""
        model = get_model("gupta-2")
        return model.at(**{name: getattr(self, name) for name in model.parameters})

    def removals(self, t: ArrayLike) -> Any:
        """m_r(t + x) - m_r(t), the removals expected during a mission that starts at t."""
        curve = self.curve()
        return np.maximum(curve.corrected(np.add(t, self.x)) - curve.corrected(t), 0)

    def reliability(self, t: ArrayLike) -> Any:
        """R(T) of eq. 16, which counts removals and not detections."""
        return np.exp(-self.removals(t))


DEFAULTS = Setting(alpha=2.5, beta=2.5, p1=0.9, p2=0.5, xi=0.05, a=50, r=0.6, x=0.1)  # section 4


def integrate(setting: Setting, times: Array) -> Array:
    """m_d and m_r at these rising times, from eqs. 8 to 13 alone, by numerical integration."""
    s = setting

    def slopes(t: float, m: Array) -> Array:
        rate = s.r * s.alpha / (1 + s.beta * np.exp(-s.alpha * t))
        detected, removed = m
        to_detect = s.a + s.xi * detected - s.p1 * detected
        to_remove = detected - s.p2 * removed
        return rate * np.array([to_detect, to_remove])

    return solve_ivp(slopes, (0, times[-1]), [0, 0], "DOP853", times, rtol=1e-11, atol=1e-11).y


def influence(setting: Setting, t: float) -> dict[str, float]:
    """The percentage change in R(t) for a 1% rise in each parameter, the strongest first.

    This is ∂ ln R / ∂ ln(parameter). As ln R is minus the removals, it stays exact where R is tiny.
    """
    step, values = 1e-5, asdict(setting)
    removals = setting.removals(t)
    # Step downwards, since a probability may already stand at 1.
    slopes = {
        name: float(setting.but(**{name: value * (1 - step)}).removals(t) - removals) / step
        for name, value in values.items()
    }
    return dict(sorted(slopes.items(), key=lambda pair: -abs(pair[1])))
