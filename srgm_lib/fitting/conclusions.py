"""From the best point of a search to parameters, with words for any that has no estimate."""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np

from .._common.arguments import Array
from .costs import Objective
from .diagnosis import UNDETERMINED, diagnose
from .search import Minimum


class Undetermined(float):
    """Where the search stopped, for a parameter with no estimate. It shows as words."""

    words: str

    def __new__(cls, value: float, words: str = UNDETERMINED) -> Self:
        number = super().__new__(cls, value)
        number.words = words
        return number

    def __repr__(self) -> str:
        return self.words

    def __format__(self, spec: str) -> str:
        return self.words


class Conclusion(NamedTuple):
    """What a search found. The fields are in the order that `Estimate` takes them."""

    params: dict[str, float]
    status: str
    message: str
    undetermined: tuple[str, ...]
    objective: Objective
    point: Array


def conclude(objective: Objective, found: Minimum) -> Conclusion:
    """Diagnose the best point, and read the parameters off it."""
    status, message, fates = diagnose(objective, found)
    params = objective.params(found.point)
    for name, fate in fates.items():
        reached = np.nan if status == "failed" else params[name]
        params[name] = Undetermined(reached, fate)
    return Conclusion(params, status, message, tuple(fates), objective, found.point)
