"""The paper's closed forms, as printed in our copy. models/debugging.py has the ones we use."""

from __future__ import annotations

from typing import Any

import numpy as np

from .solution import Setting


def eq_6(t: Any, s: Setting) -> Any:
    """SRGM-1's detections, m_d(t)."""
    return s.a / s.p1 * (1 - _u(t, s) ** (s.r * s.p1))


def eq_7(t: Any, s: Setting) -> Any:
    """SRGM-1's removals, m_r(t). Its first bracket has 1/p₁ where 1/p₂ belongs."""
    u, gap = _u(t, s), s.p2 - s.p1
    first = s.a / s.p1 * (1 / s.p1 - u ** (s.r * s.p1) / gap)
    return first + s.a / (s.p2 * gap) * u ** (s.r * s.p2)


def eq_14(t: Any, s: Setting) -> Any:
    """SRGM-2's detections, m_d(t)."""
    q = s.p1 - s.xi
    return s.a / q * (1 - _u(t, s) ** (s.r * q))


def eq_15(t: Any, s: Setting) -> Any:
    """SRGM-2's removals, m_r(t). It should start at 0, and does not.

    Its second term lacks a factor 1/q. Its last term should be a·u^(r·p₂)/(p₂(p₂ - q)): as printed,
    it does not decay, and it has another coefficient.
    """
    q = s.p1 - s.xi
    first = 1 / (s.p2 * q) - _u(t, s) ** (s.r * q) / (s.p2 - q)
    second = (1 + s.beta) ** (s.r * s.p2) * (1 / (s.p2 * q) - 1 / (s.p2 - q))
    return s.a * (first + second)


def eq_17(t: Any, s: Setting) -> Any:
    """SRGM-1's reliability, R(T)."""

    def bracket(u: Any) -> Any:
        first = s.a / s.p1 * (1 / s.p2 - u ** (s.r * s.p1) / (s.p2 - s.p1))
        return first + s.a / (s.p2 * (s.p2 - s.p1)) * u ** (s.r * s.p2)

    return np.exp(-bracket(_u(t + s.x, s)) + bracket(_u(t, s)))


def eq_18(t: Any, s: Setting) -> Any:
    """Equation 18 as printed in our copy, which should be the reliability of SRGM-2.

    Its constant terms cancel in pairs. With q = p₁ - ξ and u(t) = (1 + β)/(e^(αt) + β), what
    remains is

        R(T) = exp(a/(p₂ - q) · (u(T + x)^(rq) - u(T)^(rq))).

    It inherits the slips of equation 15. Use `Setting.reliability` for the true solution.

    Parameters
    ----------
    t : float or ndarray
        The time T at which the mission starts.
    s : Setting
        The parameters, and the mission time x.

    Returns
    -------
    float or ndarray
        The formula's value, for each t.

    Examples
    --------
    >>> from srgm_lib.papers import gupta
    >>> print(f"{gupta.equations.eq_18(5, gupta.DEFAULTS):.2f}")
    1.06

    No probability can be above 1, so the formula cannot be right as it stands.
    """
    q = s.p1 - s.xi
    return np.exp(s.a / (s.p2 - q) * (_u(t + s.x, s) ** (s.r * q) - _u(t, s) ** (s.r * q)))


def _u(t: Any, s: Setting) -> Any:
    """The term in every formula that falls from 1 to 0 as testing goes on."""
    return (1 + s.beta) / (np.exp(s.alpha * t) + s.beta)
