"""The array type, and the argument checks that every layer shares."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches
from math import isfinite
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class DataError(ValueError):
    """Failure data that cannot be used. The message names the place, the cause and the cure.

    It is a kind of ValueError, so `except ValueError` catches it too.

    Examples
    --------
    These made-up times are really gaps between failures, so they do not keep rising:

    >>> import srgm_lib as srgm
    >>> try:
    ...     srgm.FailureTimes([3, 30, 12])
    ... except srgm.DataError as error:
    ...     print(error)
    Row 3 of times is 12. That is below the row before.
    Give cumulative times in order: np.cumsum(gaps).
    """


def positive(value: Any, name: str, *, or_zero: bool = False) -> float:
    """`value` as a float, if it is a finite number above zero (or zero, where allowed)."""
    if isinstance(value, Real) and isfinite(value):
        number = float(value)
        if number > 0 or (or_zero and number == 0):
            return number
    least = "zero or more" if or_zero else "above zero"
    raise ValueError(f"{name} must be a finite number, {least}, but it is {value!r}.")


def probability(value: Any, name: str) -> float:
    """`value` as a float, if it lies strictly between 0 and 1."""
    if not isinstance(value, Real) or not 0 < float(value) < 1:
        raise ValueError(
            f"{name} must lie strictly between 0 and 1 (write 95% as 0.95), but it is {value!r}."
        )
    return float(value)


def dispersion_factor(value: Any) -> float:
    """`value` as a float, if it can be the variance of a count over its mean."""
    if not isinstance(value, Real) or not 1 <= float(value) < float("inf"):
        raise ValueError(
            f"dispersion must be a number, 1 or more, but it is {value!r}. "
            "Use srgm.dispersion_test(fit).factor."
        )
    return float(value)


def whole(value: Any, name: str, least: int = 1) -> int:
    """`value` as an int, if it is a whole number no smaller than `least`."""
    if not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, but it is {value!r}.")
    return int(value)


def unknown(what: str, name: Any, known: Iterable[str]) -> str:
    """The message for a name that is not among the known ones."""
    names = list(known)
    near = get_close_matches(str(name).lower(), names, n=1)
    guess = f" Did you mean {near[0]!r}?" if near else ""
    return f"There is no {what} called {name!r}.{guess} Choose from: {', '.join(names)}."
