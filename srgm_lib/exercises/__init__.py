"""The checks behind the exercises. Exercise "04.2" is `exercise_2` in `chapter04.py`.

Every expected answer is computed when it is asked for, so there is no list of answers to read.
"""

from __future__ import annotations

import re
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from .marking import Exercise, Feedback


def check(number: str, answer: Any) -> Feedback:
    """Mark your answer to an exercise. A wrong one gets a hint.

    A number usually has to be within 1% of ours, or to be ours rounded to two or more figures. If
    your answer is the one that a common slip leads to, the hint names that slip.

    Parameters
    ----------
    number : str
        The exercise's number as printed, in quotes, such as "04.2".
    answer : float, list, str, function or SymPy expression
        Whatever the exercise asks for, in the unit that it asks for. Pass a function without
        calling it: it is tried on inputs of our own. A `...` means "not answered yet".

    Returns
    -------
    Feedback
        It displays as its message. It has `correct` and `message`, and in an `if` it counts as true
        when the answer is right.

    Examples
    --------
    Exercise 2.2 asks for a difference between two AICs. Here is a try that forgets one term:

    >>> import srgm_lib as srgm
    >>> feedback = srgm.check("02.2", -2.6)
    >>> feedback
    Not yet. You left out the charge of 2 for each parameter.
    >>> feedback.correct
    False
    """
    return exercise(number).mark(answer)


def exercise(number: str) -> Exercise:
    """The exercise with that number, with its answer freshly computed."""
    parts = re.fullmatch(r"(\d\d?)\.(\d+)", str(number))
    if parts:
        module = f"{__name__}.chapter{int(parts[1]):02}"
        function = f"exercise_{parts[2]}"
        if find_spec(module) and hasattr(import_module(module), function):
            return getattr(import_module(module), function)()
    raise ValueError(
        f'There is no exercise {number!r}. Give its number as printed, such as "04.2".'
    )
