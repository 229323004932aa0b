"""A reader's own model, from a formula or from a SciPy distribution."""

from __future__ import annotations

import re
from itertools import product
from tokenize import TokenError
from typing import Any

import numpy as np

from .base import Formula, Model

# A name that is not a function's: no digit begins it, and no bracket follows it.
_NAME = re.compile(r"\b[^\W\d]\w*\b(?!\s*\()")

# When every time is multiplied by c, a parameter of this kind is multiplied by c**power.
_KIND_BY_POWER = {0: "shape", -1: "rate", 1: "time", -2: "rate-squared"}

_PROBE_TIMES = np.array([0.3, 0.9, 1.7])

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
    """Make a model from its mean value function m(t), typed as text.

    Type "a * t / (c + t)", and SymPy differentiates it to find the intensity. The kind of each
    parameter is found by experiment. Doubling a doubles the curve, so a is the size. Tripling t
    changes nothing if c is tripled too, so c is a time.

    Parameters
    ----------
    formula : str
        m(t), the failures expected by time t. It must be 0 at t = 0. Write * for every product,
        and plain exp or log. Every name but t, e and pi is a positive parameter. SymPy runs the
        text as Python code, so pass only text that you trust.
    name : str, optional
        What to call the model, given by position. By default it is the formula.
    **kinds : str
        A kind for any parameter whose guess you want to overrule, as in mu="location".
        `srgm_lib.models.KINDS` lists them.

    Returns
    -------
    Model
        Its `formula` is your text, and its `meanings` say as much as the kinds can.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> hyperbola = srgm.from_formula("a * t / (c + t)", "hyperbola")
    >>> hyperbola.parameters
    {'a': 'size', 'c': 'time'}
    >>> print(round(hyperbola.at(a=100, c=5).intensity(0), 1))
    20.0

    With these made-up values, testing starts at a/c = 20 failures per unit of time.
    """
    import sympy  # slow to load, and seldom needed
    from sympy.codegen.rewriting import expm1_opt, log1p_opt, optimize

    words = dict.fromkeys(_NAME.findall(formula))  # each once, in the order typed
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
    unknown_calls = list(expression.atoms(sympy.core.function.AppliedUndef))
    if unknown_calls:
        function = unknown_calls[0].func
        raise ValueError(f"{function} is not a function that SymPy knows. Is a * missing?")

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
    """Make a model from the distribution of the time that it takes to find one fault.

    Suppose that each fault has a 30% chance of being found by week 5. Of 100 faults, we then expect
    30 by week 5. In general, if F(t) is the chance of being found by time t, and we expect a faults
    in all, then

        m(t) = a·F(t).

    A distribution that allows negative times, such as the normal, is cut off at t = 0:

        m(t) = a·(F(t) − F(0)) / (1 − F(0)).

    Parameters
    ----------
    distribution : scipy.stats.rv_continuous
        A continuous family with no parameter values: scipy.stats.gamma, not scipy.stats.gamma(2).
    **kinds : str
        Shape parameters are taken to be positive. To overrule one, name it, as in c="real".

    Returns
    -------
    Model
        Its parameters are a, SciPy's shapes, `loc` if the distribution allows negative times, and
        `scale`. The last two are in units of time. If one of the shapes is called a, the total is
        called `size`.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from scipy import stats
    >>> rayleigh = srgm.from_distribution(stats.rayleigh)
    >>> rayleigh.formula
    'a·stats.rayleigh.cdf(t/scale)'
    >>> print(round(rayleigh.at(a=100, scale=5).mean(5), 1))
    39.3

    With these made-up values, 39 of the 100 faults should be found by time 5.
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
        loc = -distribution.support(*shape)[0] * scale
        return *shape, loc, scale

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
    """The kind of each parameter, found by experiment on m(t)."""
    size = _find_size(mean, count)
    powers = _find_powers(mean, count, size)
    kinds = ["positive"] * count if powers is None else [_KIND_BY_POWER[p] for p in powers]
    if size is not None:
        kinds[size] = "size"
    return kinds


def _find_size(mean: Formula, count: int) -> int | None:
    """The position of the first parameter that doubles the curve when it is doubled."""
    curve = mean(_PROBE_TIMES, *_probe(count))
    for position in range(count):
        values = _probe(count)
        values[position] *= 2
        if np.allclose(mean(_PROBE_TIMES, *values), 2 * curve, atol=0):
            return position
    return None


def _find_powers(mean: Formula, count: int, size: int | None) -> tuple[int, ...] | None:
    """The power of time in each parameter's unit: those that make up for tripling every time."""
    values = _probe(count)
    curve = mean(_PROBE_TIMES, *values)
    choices = [[0] if position == size else list(_KIND_BY_POWER) for position in range(count)]
    for powers in product(*choices):
        ratio = mean(3 * _PROBE_TIMES, *(values * 3.0 ** np.array(powers))) / curve
        wanted = 1 if size is None else ratio[0]  # a size can make up for any constant factor
        if np.allclose(ratio, wanted, rtol=1e-9, atol=0):
            return powers
    return None


def _overruled(guessed: dict[str, str], kinds: dict[str, str]) -> dict[str, str]:
    """The guessed kinds, with the reader's own in place of any that they name."""
    for name in kinds:
        if name not in guessed:
            raise ValueError(
                f"There is no parameter {name!r}. The parameters: {', '.join(guessed)}."
            )
    return guessed | kinds
