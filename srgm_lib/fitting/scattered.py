"""The fit of a stepped model whose rates are scattered, as Littlewood and Verrall's are."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..models.base import Curve, checked_times
from .results import Fit


@dataclass(frozen=True, eq=False, repr=False)
class ScatteredFit(Fit):
    """The rate since the last failure is unknown, so each quiet moment is evidence that it is low.

    Gaps are therefore Pareto, and depend on how long the wait has already been.
    """

    def current_intensity(self, t: ArrayLike) -> Any:
        return self.model.gap_law(*self._state(t), *self._values)[0]

    def expected(self, mission: ArrayLike, t: ArrayLike) -> Any:
        """By the smooth curve, which runs high for a shape below 2. `Forecast` simulates it."""
        return Curve.expected(self, mission, t)

    def reliability(self, mission: ArrayLike, t: ArrayLike) -> Any:
        assert self.model.scatter
        shape, length = self.model.scatter(*self._values), checked_times(mission, "mission")
        return np.exp(-shape * np.log1p(self.current_intensity(t) * length / shape))

    def draw_gaps(self, seen: int, count: int, rng: np.random.Generator) -> Any:
        assert self.model.hazard
        gaps = super().draw_gaps(seen, count, rng)
        if seen == self.data.n_failures:  # the first gap has outlasted the failure-free tail
            now = self.current_intensity(self.data.end_time)
            gaps[0] *= self.model.hazard(seen, *self._values) / now
        return gaps

    def _state(self, t: ArrayLike) -> tuple[Any, Any]:
        """The failures by t, and the time since the last. Past the data, both are expectations."""
        t, data = checked_times(t, "t"), self.data
        known = np.minimum(t, data.end_time)
        seen, ahead = data.count_by(known), self.expected(t - known, known)
        waited = known - np.append(0, data.times)[seen.astype(int)]
        return seen + ahead, waited * np.exp(-ahead)
