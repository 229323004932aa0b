"""The paper's two models at chosen values: their curves, and which parameter matters most."""

from __future__ import annotations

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
    """Values for the paper's SRGM-2, and the mission time x. With xi = 0 it is SRGM-1.

    A fault is first detected, and then removed. The two counts, m_d and m_r, start at 0 and obey
    equations 8 to 12:

        dm_d/dt = r·b(t)·(a + ξ·m_d - p₁·m_d)
        dm_r/dt = r·b(t)·(m_d - p₂·m_r)
        b(t) = α / (1 + β·e^(-αt))

    The first bracket is the faults still hidden, and the second is those that await removal. The
    factor b(t) is the testers' learning. It rises from α/(1 + β) to α.

    Parameters
    ----------
    alpha : float
        The level that b(t) rises to, and how fast it does so, per unit of time.
    beta : float
        How slow the start is (no unit).
    p1 : float
        The probability that a detection takes a fault out of hiding.
    p2 : float
        The probability that a removal succeeds.
    xi : float
        The new faults brought in for each detection.
    a : float
        The number of faults at the start.
    r : float
        The factor that turns b(t) into the rate for each fault (no unit).
    x : float
        The length of a mission, in units of time.

    Examples
    --------
    >>> from srgm_lib.papers import gupta
    >>> print(f"{gupta.DEFAULTS.curve().total:.1f}")
    58.8

    That is a/(p₁ - ξ), the detections expected in endless testing. It is more than the 50 faults
    at the start, because some detections fail, and some bring in new faults.

    References
    ----------
    Gupta et al., sections 2 and 3. Chapter 5 has the full reference, and solves the equations.
    """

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

    def but(self, **changes: float) -> Setting:
        """The same setting, with some values changed.

        Parameters
        ----------
        **changes : float
            New values, by the names that `Setting` has.

        Returns
        -------
        Setting
            A copy. This one stays as it is.

        Examples
        --------
        With no new faults, the paper's SRGM-2 becomes its SRGM-1:

        >>> from srgm_lib.papers import gupta
        >>> first = gupta.DEFAULTS.but(xi=0)
        >>> first.xi, gupta.DEFAULTS.xi
        (0, 0.05)
        """
        for name in changes:
            if name not in SYMBOLS:
                raise ValueError(unknown("parameter", name, SYMBOLS))
        return replace(self, **changes)

    def curve(self) -> Curve:
        """The model "gupta-2" at these values.

        Returns
        -------
        Curve
            Its `mean` is the detections m_d(t), and its `corrected` is the removals m_r(t).

        Examples
        --------
        At time 1, the removals still lag behind the detections:

        >>> from srgm_lib.papers import gupta
        >>> curve = gupta.DEFAULTS.curve()
        >>> print(f"{curve.mean(1):.1f} {curve.corrected(1):.1f}")
        30.5 12.7
        """
        model = get_model("gupta-2")
        return model.at(**{name: getattr(self, name) for name in model.parameters})

    def removals(self, t: ArrayLike) -> Any:
        """m_r(t + x) - m_r(t), the removals expected during a mission that starts at t.

        Parameters
        ----------
        t : float or array_like
            When the mission starts, counted from the start of testing.

        Returns
        -------
        float or ndarray
            The expected number, for each t.

        Examples
        --------
        >>> from srgm_lib.papers import gupta
        >>> print(f"{gupta.DEFAULTS.removals(5):.2f}")
        0.64

        So between times 5 and 5.1 we expect less than one removal.
        """
        curve = self.curve()
        return np.maximum(curve.corrected(np.add(t, self.x)) - curve.corrected(t), 0)

    def reliability(self, t: ArrayLike) -> Any:
        """The paper's R(T) of equation 16: the chance of no removal during a mission.

            R(T) = exp(-(m_r(T + x) - m_r(T)))

        It counts removals, and not detections. For the chance of no detection, which is the usual
        meaning of reliability, use `curve().reliability(x, t)`.

        Parameters
        ----------
        t : float or array_like
            When the mission starts, counted from the start of testing.

        Returns
        -------
        float or ndarray
            A probability, for each t.

        Examples
        --------
        >>> from srgm_lib.papers import gupta
        >>> gupta.DEFAULTS.reliability([0, 2, 10]).round(2).tolist()
        [0.95, 0.03, 0.98]

        R starts high only because nothing has been found yet, so there is nothing to remove.
        It dips while the repairs are made, and then recovers.
        """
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
