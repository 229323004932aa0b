"""A reader's own model, from a formula or from a SciPy distribution."""

from __future__ import annotations

import re
from itertools import product
from tokenize import TokenError
from typing import Any

import numpy as np

from .base import Formula, Model

# When every time is multiplied by c, a parameter of this kind is multiplied by c**power.
_KIND_BY_POWER = {0: "shape", -1: "rate", 1: "time", -2: "rate-squared"}

# All that a parameter's kind tells of its meaning.
_MEANING_BY_KIND = {
    "size": "a factor on the whole curve",
    "rate": "a rate, per unit of time",
    "rate-squared": "a rate, per unit of time squared",
    "time": "a scale, in units of time",
    "location": "a position, of either sign, in units of time",
    "log-time": "a position, in log units of time",
    "shape": "a shape (no unit)",
    "weight": "a weight (no unit)",
    "fraction": "a share, from 0 to 1 (no unit)",
    "real": "a number of either sign (no unit)",
}


def from_formula(formula: str, name: str | None = None, /, **kinds: str) -> Model:
    """The model with this m(t), such as "a * (1 - exp(-b * t))". SymPy finds its intensity.

    Every name but t, e and pi is a positive parameter, whose kind is found from the formula.
    To overrule one, name it: mu="location". SymPy runs the text as Python code.
    """
    import sympy  # slow to load, and seldom needed
    from sympy.codegen.rewriting import expm1_opt, log1p_opt, optimize

    words = dict.fromkeys(re.findall(r"\b[^\W\d]\w*\b(?!\s*\()", formula))
    names = [word for word in words if word not in ("t", "pi", "e")]
    symbols = {word: sympy.Symbol(word, real=True) for word in ["t", *names]}
    try:
        expression = sympy.sympify(formula, locals=symbols | {"e": sympy.E})
    except (sympy.SympifyError, AttributeError, TypeError, TokenError):
        expression = None
    if not isinstance(expression, sympy.Expr) or "t" not in words or not names:
        raise ValueError(
            f"Cannot read {formula!r}. Write m(t) in t and one or more parameters, with * for "
            'every product and plain exp or log (no np.), as in "a * (1 - exp(-b * t))".'
        )
    for call in expression.atoms(sympy.core.function.AppliedUndef):
        raise ValueError(f"{call.func} is not a function that SymPy knows. Is a * missing?")

    def compiled(part: Any) -> Formula:
        exact = optimize(part, [expm1_opt, log1p_opt])
        return sympy.lambdify(list(symbols.values()), exact, ["scipy", "numpy"])

    mean, intensity = compiled(expression), compiled(expression.diff(symbols["t"]))
    with np.errstate(all="ignore"):
        at_zero = mean(np.float64(0), *_probe(len(names)))
        guessed = dict(zip(names, _guess_kinds(mean, len(names)), strict=True))
    for power in expression.atoms(sympy.Pow):  # an exponent has no unit, even in b * t**c
        if guessed.get(str(power.exp)) == "positive":
            guessed[str(power.exp)] = "shape"
    if abs(at_zero) > 1e-12:
        raise ValueError(f"{formula!r} is not 0 at t = 0, as m(t) must be. Subtract m(0) from it.")
    parameters = _overruled(guessed, kinds)
    return Model(
        name or formula,
        parameters,
        mean,
        intensity,
        formula=formula,
        meanings=_meanings(parameters),
    )


def from_distribution(distribution: Any, /, **kinds: str) -> Model:
    """The model a·F(t), where F is a continuous SciPy distribution such as scipy.stats.rayleigh.

    A distribution that allows negative times gets a location, and is cut off at t = 0.
    Shape parameters are taken to be positive. To overrule one, name it: c="real".
    """
    from scipy import stats  # slow to load, and seldom needed

    if not isinstance(distribution, stats.rv_continuous):
        raise ValueError(
            "Pass a continuous SciPy distribution with no parameter values: "
            "scipy.stats.gamma, not scipy.stats.gamma(2)."
        )
    shapes = distribution.shapes.replace(",", " ").split() if distribution.shapes else []
    start = distribution.support(*_probe(len(shapes)))[0]
    size = "size" if "a" in shapes else "a"
    names = {size: "size"} | dict.fromkeys(shapes, "shape")
    if start < 0:
        names["loc"] = "location"
    names["scale"] = "time"

    def arguments(values: tuple[Any, ...]) -> tuple[Any, ...]:
        """SciPy's shapes, loc and scale. Without a location, the distribution starts at t = 0."""
        if start < 0:
            return values
        *shape, scale = values
        return *shape, -distribution.support(*shape)[0] * scale, scale

    def mean(t: Any, a: Any, *values: Any) -> Any:
        p = arguments(values)
        below, above = distribution.cdf(0, *p), distribution.sf(0, *p)
        # Subtract in whichever tail is thin, where no digits are lost.
        gain = np.where(
            below < 0.5, distribution.cdf(t, *p) - below, above - distribution.sf(t, *p)
        )
        return a * gain / np.where(above > 1e-200, above, np.nan)  # or too few digits are left

    def intensity(t: Any, a: Any, *values: Any) -> Any:
        p = arguments(values)
        return a * distribution.pdf(t, *p) / distribution.sf(0, *p)

    parameters = _overruled(names, kinds)
    meanings = _meanings(parameters)
    meanings[size] = "the number of failures expected in endless testing"
    formula = _in_scipys_words(distribution, size, shapes, start)
    return Model(distribution.name, parameters, mean, intensity, formula=formula, meanings=meanings)


def _in_scipys_words(distribution: Any, size: str, shapes: list[str], start: float) -> str:
    """m(t) as text, for a distribution whose standard form begins at `start`."""
    from scipy import stats

    family = distribution.name
    if getattr(stats, family, None) is distribution:
        family = f"stats.{family}"

    def call(method: str, *arguments: str) -> str:
        return f"{family}.{method}({', '.join([*arguments, *shapes])})"

    if start < 0:
        return f"{size}·(1 − {call('sf', '(t − loc)/scale')} / {call('sf', '−loc/scale')})"
    if start == 0:
        return f"{size}·{call('cdf', 't/scale')}"
    shifted = f"t/scale + {call('support')}[0]"
    return f"{size}·{call('cdf', shifted)}"


def _meanings(parameters: dict[str, str]) -> dict[str, str]:
    return {
        name: _MEANING_BY_KIND[kind]
        for name, kind in parameters.items()
        if kind in _MEANING_BY_KIND
    }


def _probe(count: int) -> Any:
    """Parameter values with nothing special about them."""
    return 0.37 + 0.11 * np.arange(count)


def _guess_kinds(mean: Formula, count: int) -> list[str]:
    """Find the size by doubling each parameter, and the units by changing the unit of time."""
    t, values = np.array([0.3, 0.9, 1.7]), _probe(count)
    curve = mean(t, *values)
    doubled = [mean(t, *(values * (1 + row))) for row in np.eye(count)]
    size = next((i for i in range(count) if np.allclose(doubled[i], 2 * curve, atol=0)), None)
    kinds = ["positive"] * count
    for powers in product(*([0] if i == size else _KIND_BY_POWER for i in range(count))):
        ratio = mean(3 * t, *(values * 3.0 ** np.array(powers))) / curve
        if np.allclose(ratio, 1 if size is None else ratio[0], rtol=1e-9, atol=0):
            kinds = [_KIND_BY_POWER[power] for power in powers]
            break
    return ["size" if i == size else kind for i, kind in enumerate(kinds)]


def _overruled(guessed: dict[str, str], kinds: dict[str, str]) -> dict[str, str]:
    for name in kinds.keys() - guessed.keys():
        raise ValueError(f"There is no parameter {name!r}. The parameters: {', '.join(guessed)}.")
    return guessed | kinds
