"""Chapter 5: detection and removal."""

from typing import Any

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from ..papers.gupta import DEFAULTS, TIMES, Setting
from .marking import Exercise


def exercise_1() -> Exercise:
    def limits(setting: Setting) -> list[float]:
        return [setting.curve().mean(np.inf), setting.curve().corrected(np.inf)]

    setting = DEFAULTS.but(a=80, p1=0.7, p2=0.8, xi=0.2)
    detections, removals = limits(setting)
    return Exercise(
        [detections, removals],
        parts=("the detections", "the removals"),
        hint="At the limit nothing changes: set the brackets of eqs. 8 and 9 to zero.",
        mistakes={
            "That is SRGM-1. New faults change p₁ to p₁ − ξ.": limits(setting.but(xi=0)),
            "Eq. 9 stops when p₂·m_r = m_d: divide by p₂.": [detections, detections * setting.p2],
        },
    )


def exercise_2() -> Exercise:
    def removed(s: Any, a: float, q: float) -> Any:
        return a / q**2 * (1 - (1 + q * s) * np.exp(-q * s))

    return Exercise(
        removed,
        inputs=(np.array([0.5, 2.0, 8.0]), 50.0, 0.6),
        hint="With p₂ = q, the right side of d(e^(qs)·m_r)/ds is (a/q)(e^(qs) - 1). Integrate it.",
        mistakes={
            "You lost the term in s·e^(-qs). It comes from integrating the constant 1.": (
                lambda s, a, q: a / q**2 * (1 - np.exp(-q * s))
            ),
            "The shape is right, but the limit should be a/(q·p₂), which is a/q² here.": (
                lambda s, a, q: q * removed(s, a, q)
            ),
        },
        lesson="That is the delayed S-shaped curve of exercise 1.3: two equal stages in a row.",
    )


def exercise_3() -> Exercise:
    def recovery(setting: Setting) -> float:
        dip = TIMES[setting.reliability(TIMES).argmin()]
        return brentq(lambda t: setting.reliability(t) - 0.9, dip, TIMES[-1])

    first_crossing = brentq(lambda t: DEFAULTS.reliability(t) - 0.9, 0, 1)
    early = "R is above 0.9 at the very start, but then it dips. Find the last crossing."
    return Exercise(
        recovery(DEFAULTS),
        hint="Solve gupta.DEFAULTS.reliability(T) = 0.9, searching to the right of the dip.",
        mistakes={
            early: 0,
            "That is where R falls through 0.9. Find where it comes back.": first_crossing,
            "That is SRGM-1. Keep ξ at its default.": recovery(DEFAULTS.but(xi=0)),
        },
        tolerance=0.005,
    )


def exercise_4() -> Exercise:
    reliability = DEFAULTS.curve().reliability(DEFAULTS.x, 5)
    return Exercise(
        reliability,
        hint="Use exp(-[m_d(T + x) - m_d(T)]), with eq. 14 for m_d.",
        mistakes={
            "That is eq. 16, with m_r. Use m_d.": DEFAULTS.reliability(5),
            "That is the chance of at least one detection.": 1 - reliability,
        },
        tolerance=0.002,
        lesson="Your number leaves out the caught faults, which a customer can still meet.",
    )


def exercise_5() -> Exercise:
    s = DEFAULTS

    def stages(t: Any, finding: float, fixing: float) -> Any:
        def slopes(time: float, m: Any) -> list[float]:
            rate = s.r * s.alpha / (1 + s.beta * np.exp(-s.alpha * time))
            return [finding * rate * (s.a - s.p1 * m[0]), fixing * rate * (m[0] - s.p2 * m[1])]

        return solve_ivp(slopes, (0, t[-1]), [0, 0], t_eval=t, rtol=1e-8).y

    def backlog(t: Any, finding: float, fixing: float, closing: float = s.p2) -> Any:
        detected, removed = stages(t, finding, fixing)
        return detected - closing * removed

    return Exercise(
        lambda t, k: backlog(t, 1, k),
        inputs=(np.array([0.5, 1.0, 2.0]), 3.0),
        tolerance=0.02,  # room for solve_ivp's default accuracy
        hint="Adapt `slopes` from section 5.3, with ξ = 0, and integrate from [0, 0] at time 0.",
        mistakes={
            "That is m_d − m_r. Only a share p₂ of the attempts close a job.": (
                lambda t, k: backlog(t, 1, k, closing=1)
            ),
            "k speeds up the repairs alone. Leave eq. 1 as it is.": (lambda t, k: backlog(t, k, k)),
            "You have not used k.": lambda t, k: backlog(t, 1, 1),
        },
        lesson="Quicker repairs shrink the backlog, and leave the detections as they were.",
    )


def exercise_7() -> Exercise:
    s = DEFAULTS
    detections = s.a / (s.p1 - s.xi)
    jobs = s.p1 * detections
    return Exercise(
        jobs / s.p2,
        tolerance=0.02,  # room for the noise of 2,000 simulated tests
        hint="Draw `caught` first, and call `repair` only if it is true. Then count the attempts.",
        mistakes={
            "That is the paper's model, in which every detection opens a job.": detections / s.p2,
            "You have left out the new faults. Each of them needs a job too.": s.a / s.p2,
            "That is the number of jobs. Each takes 1/p₂ attempts on average.": jobs,
        },
        lesson="There is now one job for each fault, old or new: p₁·a/q jobs, of 1/p₂ attempts.",
    )
