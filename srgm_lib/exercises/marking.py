"""What an exercise expects, and how an answer is marked."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real
from textwrap import fill
from typing import Any

import numpy as np

from .._common.arguments import Array


@dataclass(frozen=True)
class Exercise:
    """`answer` is a number, a list of numbers, a word, or a function to be called on `inputs`.

    With `symbols`, the reader gives a SymPy expression in them, and `answer` is its NumPy twin.
    `mistakes` maps the hint for a likely slip to the wrong answer that the slip leads to.
    """

    answer: Any
    hint: str
    mistakes: Mapping[str, Any] = field(default_factory=dict)
    lesson: str = ""  # shown with a right answer
    tolerance: float = 0.01  # relative
    inputs: tuple[Any, ...] = ()
    parts: tuple[str, ...] = ()  # what each number of a list is, such as "the lower limit"
    symbols: tuple[str, ...] = ()  # a name for each of the inputs

    def mark(self, given: Any) -> Feedback:
        """Compare an answer with the right one, and then with each foreseen mistake."""
        if self.inputs and not _blank(given):
            try:
                given = self._evaluated(given)
            except ValueError as error:
                return Feedback(False, f"Not yet. {error}")
        if _blank(given):
            return Feedback(
                False, "Not answered yet: replace the ... above, and run the cell again."
            )
        right = self._matches(given, self.answer)
        rounded = self._matches(given, self.answer, or_rounded=True)
        slips = self._slips(given, or_rounded=False) + self._slips(given, or_rounded=True)
        if right.all() or (rounded.all() and not slips):
            return Feedback(True, f"Correct. {self.lesson}".strip())
        if rounded.all() or (not slips and self._is_one_figure_of_it(given)):
            return Feedback(False, "Not yet. That is too rough to judge. Give more digits.")
        hint = slips[0] if slips else self.hint
        return Feedback(False, f"Not yet. {self._which(rounded)}{hint}")

    def _slips(self, given: Any, or_rounded: bool) -> list[str]:
        """The hint for each foreseen mistake that leads to this answer."""
        mistakes = self.mistakes.items()
        return [hint for hint, wrong in mistakes if self._matches(given, wrong, or_rounded).all()]

    def _is_one_figure_of_it(self, given: Any) -> bool:
        single = isinstance(given, Real) and isinstance(self.answer, Real)
        return single and given == float(f"{self.answer:.1g}")

    def _evaluated(self, given: Any) -> Any:
        if self.symbols and hasattr(given, "free_symbols"):
            given = _as_function(given, self.symbols)
        if not callable(given):
            wanted = "a SymPy expression" if self.symbols else "the function, without calling it"
            raise ValueError(f"Pass {wanted}.")
        try:
            with np.errstate(all="ignore"):
                result = given(*self.inputs)
        except Exception as error:
            problem = f"Your function raised {type(error).__name__}: {error}."
            raise ValueError(f"{problem} {self.hint}") from None
        if type(result).__module__.startswith("sympy") and not getattr(result, "is_number", False):
            raise ValueError("Your function returned a SymPy object. Use np.exp, np.log and so on.")
        return result

    def _matches(self, given: Any, expected: Any, or_rounded: bool = False) -> Any:
        """Whether each part is within the tolerance or, if allowed, is `expected` rounded."""
        expected = expected(*self.inputs) if self.inputs else expected
        if isinstance(expected, str):
            same = isinstance(given, str) and given.strip().casefold() == expected.casefold()
            return np.array(same)
        wanted = np.squeeze(np.asarray(expected, dtype=float))
        try:
            numbers = np.squeeze(np.asarray(given, dtype=float))
        except (TypeError, ValueError):
            return np.array(False)
        if numbers.shape != wanted.shape:
            return np.array(False)
        leeway = _rounding(numbers) if or_rounded and not self.inputs else 0
        leeway = np.minimum(leeway, np.where(abs(wanted) < 1, 0.005, np.inf))  # 0.97 is not "1"
        close = np.isclose(numbers, wanted, rtol=self.tolerance, atol=1e-12)
        return close | np.isclose(numbers, wanted, rtol=0, atol=leeway)

    def _which(self, right: Any) -> str:
        """Which parts of a list are wrong."""
        if self.inputs and not self.parts:
            return ""
        size = len(self.parts) or np.size(self.answer)
        if size == 1:
            return ""
        if right.size != size:
            if self.parts:
                return f"Give {size} numbers: {', then '.join(self.parts)}. "
            return f"Give {size} numbers. "
        names = self.parts or [f"number {i + 1}" for i in range(size)]
        marked = list(zip(names, right.ravel(), strict=True))
        good = ", ".join(name for name, is_right in marked if is_right)
        bad = ", ".join(name for name, is_right in marked if not is_right)
        if good:
            return f"Right: {good}. Wrong: {bad}. "
        return f"Wrong: {bad}. "


@dataclass(frozen=True)
class Feedback:
    """What `check` says of an answer. In an `if`, it counts as true when the answer is right.

    Attributes
    ----------
    correct : bool
        Whether the answer is right.
    message : str
        The verdict in words, with a hint or a lesson.
    """

    correct: bool
    message: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return fill(self.message, 90)


def _blank(given: Any) -> bool:
    if isinstance(given, tuple | list):
        return any(map(_blank, given))
    return given is ... or given is None


def _rounding(numbers: Array) -> Array:
    """Half of each number's last digit. Two significant figures suffice, or a whole number."""

    def half_digit(number: float) -> float:
        if not np.isfinite(number) or not number:
            return 0.0
        written = Decimal(repr(float(number))).normalize()
        coarsest = 0 if written.adjusted() == 0 else written.adjusted() - 1
        return 0.5 * 10.0 ** min(int(written.as_tuple().exponent), coarsest)

    return np.vectorize(half_digit, otypes=[float])(numbers)


def _as_function(expression: Any, names: tuple[str, ...]) -> Any:
    import sympy

    own = {symbol.name: symbol for symbol in expression.free_symbols}
    strangers = sorted(own.keys() - set(names))
    if strangers:
        raise ValueError(f"Write it in {', '.join(names)} alone, without {', '.join(strangers)}.")
    return sympy.lambdify([own.get(name, sympy.Dummy()) for name in names], expression.doit())
