"""The rule that turns a printed result and a computed one into a verdict, with its evidence."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import isnan
from typing import NamedTuple

from ..papers.evidence import EVIDENCE, GIVES
from ..papers.printed import Printed

# A range is a cause only if it is narrower than this share of the printed number. A wider one
# would account for a false number too.
WIDEST = 0.2

Value = float | bool | None  # None: the input is not available. NaN: it has no estimate.


@dataclass(frozen=True)
class Gives:
    """A cause that predicts the printed result. It counts only if the two match.

    `value` may rest on the paper's other numbers, but never on the one being judged. For a
    statement, it is whether the statement holds under this cause. A function is called if needed.
    """

    note: str
    value: float | bool | Callable[[], float | bool]
    evidence: str = "another method"

    def account(self, printed: Printed) -> str | None:
        value = self.value() if callable(self.value) else self.value
        if isnan(value) or not printed.matches(value):
            return None
        return self.note if printed.is_statement else f"{self.note}{GIVES}{printed.styled(value)}."


@dataclass(frozen=True)
class Spans:
    """A cause that predicts a narrow range, found without looking at the number being judged."""

    note: str
    limits: tuple[float, float] | Callable[[], tuple[float, float]]
    evidence: str = "within rounding"

    def account(self, printed: Printed) -> str | None:
        low, high = self.limits() if callable(self.limits) else self.limits
        reached = low - printed.half_unit <= printed.value <= high + printed.half_unit
        if not reached or high - low > WIDEST * printed.scale:
            return None
        return f"{self.note}{GIVES}{printed.styled(low)} to {printed.styled(high)}."


@dataclass(frozen=True)
class Result:
    """What we computed for one printed result, and the causes to try, in order, if they differ."""

    value: Value
    note: str = ""  # how it was computed, or what is missing
    causes: Sequence[Gives | Spans] = ()
    evidence: str = ""  # for "differs" or "no data", where more can be said than the default


class Judgement(NamedTuple):
    verdict: str
    note: str
    evidence: str


def judge(printed: Printed, result: Result) -> Judgement:
    if result.value is None:
        return _checked("no data", result.note, result.evidence or "data not available")
    if printed.matches(result.value):
        if printed.is_statement:
            return _checked("reproduced", result.note, "checked")
        exact = printed.rounds_from(result.value)
        return _checked("reproduced", result.note, "exact" if exact else "within 1%")
    for cause in result.causes:
        note = cause.account(printed)
        if note:
            return _checked("explained", note, cause.evidence)
    if printed.is_statement:
        default = "contradicted"
    elif isnan(result.value):
        default = "no estimate"
    else:
        default = "unexplained"
    return _checked("differs", result.note, result.evidence or default)


def _checked(verdict: str, note: str, evidence: str) -> Judgement:
    if evidence not in EVIDENCE[verdict]:
        raise ValueError(f"{evidence!r} is not a kind of evidence for {verdict!r}.")
    return Judgement(verdict, note, evidence)
