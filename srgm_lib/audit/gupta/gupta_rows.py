"""The paper's equations against numerical integration, and its statements against the curves."""

from collections.abc import Mapping

import numpy as np

from ..._common.arguments import Array
from ...papers.gupta import DEFAULTS, FIGURES, SYMBOLS, TIMES, Setting, influence, integrate
from ...papers.gupta import equations as eq
from ...papers.printed import Key, Printed
from ..rules import Gives, Result

_INTEGRATED = "Compared with numerical integration of the differential equations, at the defaults."
_WRONG_SUBSCRIPT = (
    "As printed in our copy, eq. 7 has 1/p₁ inside its first bracket where 1/p₂ belongs. With that "
    "change, which eq. 17 already has, it agrees with numerical integration."
)
_WRONG_TERMS = (
    "As printed in our copy, eq. 15 does not start at 0, as eq. 13 requires. No single slip "
    "accounts for it. Its second term lacks a factor 1/(p₁ − ξ), its last term is a constant where "
    "it should decay, and that term's coefficient is +260.5 at the defaults, where −285.7 belongs."
)
_INHERITED = (
    "Eq. 18 is eq. 16 applied to the printed eq. 15. That m_r falls with time at the defaults, so "
    "the result exceeds 1."
)
_SHAPE = "Tested on the solution at the defaults, for T from 0 to 10."
_ONE_WAY = (
    "The direction is the same at every T from 0 to 10, for values from a fifth of the default "
    "upwards, so it does not depend on what the figure plots."
)
_OPPOSITE = (
    "R rises with p₂ at every T and every value tried, in SRGM-2 as in SRGM-1. No choice of axes "
    "would show it falling."
)
_CROSSING = (
    "The curves for different values of α, β or r cross, so the direction depends on the times "
    "that the figure shows, and we have not seen it."
)
_DIP = "R dips before it rises. The figure, which we have not seen, may begin after the dip."
_SIZE = "The size of an effect depends on the values plotted, which the text does not give."

# What the text says of each figure's direction.
_DIRECTIONS = {
    1: {"alpha": "rises", "beta": "falls"},
    2: {"a": "falls", "r": "falls"},
    3: {"p1": "rises", "p2": "rises"},
    4: {"alpha": "rises", "beta": "rises"},
    5: {"a": "falls"},
    6: {"p1": "rises", "p2": "falls"},
}


def results(printed: Mapping[Key, Printed]) -> dict[Key, Result]:
    return _equations() | _shapes() | _directions() | _sizes()


def _equations() -> dict[Key, Result]:
    one, two, t = DEFAULTS.but(xi=0), DEFAULTS, TIMES
    found_1, removed_1, r_1 = _integrated(one)
    found_2, removed_2, r_2 = _integrated(two)
    with_p2 = eq.eq_7(t, one) + one.a / one.p1 * (1 / one.p2 - 1 / one.p1)
    from_15 = np.exp(eq.eq_15(t, two) - eq.eq_15(t + two.x, two))

    def check(formula: Array, truth: Array, *causes: Gives) -> Result:
        return Result(_same(formula, truth), _INTEGRATED, causes)

    slip = Gives(_WRONG_SUBSCRIPT, _same(with_p2, removed_1), "one slip")
    inherited = Gives(_INHERITED, _same(eq.eq_18(t, two), from_15), "printed inputs")
    return {
        ("Equation 6", "the printed m_d solves eq. 1"): check(eq.eq_6(t, one), found_1),
        ("Equation 7", "the printed m_r solves eq. 2 and starts at 0"): check(
            eq.eq_7(t, one), removed_1, slip
        ),
        ("Equation 14", "the printed m_d solves eq. 8"): check(eq.eq_14(t, two), found_2),
        ("Equation 15", "the printed m_r solves eq. 9 and starts at 0"): Result(
            _same(eq.eq_15(t, two), removed_2), _WRONG_TERMS, evidence="inconsistent in print"
        ),
        ("Equation 17", "the printed R is the reliability of SRGM-1"): check(eq.eq_17(t, one), r_1),
        ("Equation 18", "the printed R is the reliability of SRGM-2"): check(
            eq.eq_18(t, two), r_2, inherited
        ),
    }


def _integrated(setting: Setting) -> tuple[Array, Array, Array]:
    """m_d, m_r and R over TIMES, by numerical integration."""
    found, removed = integrate(setting, TIMES)
    _, removed_later = integrate(setting, TIMES + setting.x)
    return found, removed, np.exp(removed - removed_later)


def _shapes() -> dict[Key, Result]:
    dips = Result(_dips_recovers_and_levels(DEFAULTS.but(xi=0).reliability(TIMES)), _SHAPE)
    rows = {(f"Figure {n}", "R dips, recovers and levels off"): dips for n in (1, 3)}
    rising = "R rises from the start and levels off"
    return rows | {(f"Figure {n}", rising): _unseen(_DIP) for n in (4, 6)}


def _dips_recovers_and_levels(reliability: Array) -> bool:
    """It falls, then rises to the end, where it has under a fifth of its steepest slope."""
    steps, lowest = np.diff(reliability), int(reliability.argmin())
    turns_once = (steps[:lowest] < 0).all() and (steps[lowest:] > 0).all()
    return bool(0 < lowest < len(steps) and turns_once and steps[-1] < steps.max() / 5)


def _directions() -> dict[Key, Result]:
    rows = {}
    for figure, verbs in _DIRECTIONS.items():
        setting, _ = FIGURES[figure]
        for name, verb in verbs.items():
            claim = f"R {verb} with {SYMBOLS[name]}"
            rows[f"Figure {figure}", claim] = _direction(setting, name, verb == "rises")
    return rows


def _direction(setting: Setting, name: str, said_to_rise: bool) -> Result:
    """A verdict is possible only if R moves one way, whichever values and times were plotted."""
    default = getattr(setting, name)
    values = np.linspace(default / 5, 1 if name in ("p1", "p2") else 5 * default, 9)
    removals = np.array([setting.but(**{name: value}).removals(TIMES) for value in values])
    rises = np.diff(removals, axis=0) < 0
    if rises.any() and not rises.all():
        return _unseen(_CROSSING)
    holds = bool(rises.all()) == said_to_rise
    return Result(holds, _ONE_WAY if holds else _OPPOSITE)


def _sizes() -> dict[Key, Result]:
    slopes = influence(DEFAULTS, 5)
    return {
        ("Figure 1", "the fall with β is marked"): _unseen(_SIZE),
        ("Figure 4", "α has a marked effect"): _unseen(_SIZE),
        ("Figure 5", "r has a marked effect"): _unseen(_SIZE),
        ("Figure 6", "ξ has no marked effect"): _unseen(_SIZE),
        ("Section 5", "each of the seven parameters influences R"): Result(
            all(abs(slopes[name]) > 1e-6 for name in DEFAULTS.curve().params),
            "The derivative of R(5) by each parameter, at the defaults.",
        ),
        ("Abstract", "fit and prediction are improved"): Result(
            None, "The paper reports no data set and no fit against which to test this."
        ),
    }


def _unseen(note: str) -> Result:
    return Result(None, note, evidence="figure not available")


def _same(first: Array, second: Array) -> bool:
    return np.allclose(first, second, rtol=1e-6, atol=1e-6)
