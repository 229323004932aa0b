"""Fits to successive releases, with equation 5's carry-over, and the paper's five criteria."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._common.arguments import Array
from ...data import FailureData
from ...fitting import Fit, fit
from ...judging.criteria import error_measures
from ...models import Model
from .resources import cobb_douglas, effort_of, in_paper_units, on_resources

CRITERIA = ("MSE", "R²", "bias", "variation", "RMSPE")


@dataclass(frozen=True)
class Release:
    """One release's curve. `params` are in the paper's units, and their a is the new faults."""

    model: Model
    data: FailureData
    params: dict[str, float]
    carried: float = 0.0
    fitted: Fit | None = None  # the fit that gave the parameters, if one did

    @property
    def total(self) -> float:
        """The faults in this release: new and carried over."""
        return self.params["a"] + self.carried

    @property
    def shares(self) -> Array:
        """F ⊗ G at each week's end: the share of those faults corrected by then."""
        tau = cobb_douglas(self.data.times, effort_of(self.data), self.params["alpha"])
        return self.share_at(tau)

    def share_at(self, tau: ArrayLike) -> Any:
        """F ⊗ G at any amount of the resource τ."""
        own = list(self.params.values())[1:-1]  # all but a, which is first, and α, which is last
        with np.errstate(all="ignore"):
            return self.model.mean(np.asarray(tau, dtype=float), 1.0, *np.array(own))

    @property
    def start(self) -> float:
        """m(0), which should be zero."""
        return float(self.total * self.share_at(0))

    @property
    def predicted(self) -> Array:
        return self.total * self.shares

    @property
    def left_over(self) -> float:
        """What equation 5 passes on: this release's own new faults that were not corrected."""
        return float(self.params["a"] * (1 - self.shares[-1]))

    @property
    def criteria(self) -> dict[str, float]:
        """The paper's five. Its bias is predicted - observed, the reverse of `error_measures`."""
        measures = error_measures(self.data.cumulative, self.predicted).to_dict()
        return {name: measures[name] for name in CRITERIA} | {"bias": -measures["bias"]}


def carry_over(
    model: Model, datasets: Sequence[FailureData], params: Sequence[dict[str, float]]
) -> list[Release]:
    """Equations 4 and 5 at the given parameters."""
    releases: list[Release] = []
    for data, values in zip(datasets, params, strict=True):
        releases.append(Release(model, data, values, _passed_on(releases)))
    return releases


def refit(model: Model, datasets: Sequence[FailureData]) -> list[Release]:
    """Least squares on each release in turn. The data fix its total; equation 5 splits that."""
    releases: list[Release] = []
    for data in datasets:
        fitted = fit(on_resources(model, data), data, "lse")
        params = in_paper_units(model, fitted.params, data)
        carried = _passed_on(releases)
        params["a"] -= carried
        releases.append(Release(model, data, params, carried, fitted))
    return releases


def _passed_on(earlier: Sequence[Release]) -> float:
    """The faults that the next release inherits. The first inherits none."""
    return earlier[-1].left_over if earlier else 0.0
