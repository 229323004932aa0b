"""The checks behind the exercises. Exercise "04.2" is `exercise_2` in `chapter04.py`.

Every expected answer is computed when it is asked for, so there is no list of answers to read.
"""

import re
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from .marking import Exercise, Feedback


def check(number: str, answer: Any) -> Feedback:
    """Mark an answer to an exercise such as "04.2". A wrong one gets a hint."""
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
