"""A priori parameters: those that can be worked out before testing begins (section 4)."""

from __future__ import annotations

from dataclasses import dataclass
from math import exp, log

from ..._common.arguments import positive, probability
from ...models import Curve, get_model
from .exposure import EXPANSION, K_MIN, linear_time, overall_exposure_ratio, usual_d_min

EXPONENTIAL, LOGARITHMIC = get_model("goel-okumoto"), get_model("musa-okumoto")


@dataclass(frozen=True)
class Project:
    """Size in KSLOC, initial defects per KSLOC, and linear execution time in seconds."""

    ksloc: float
    density: float
    linear_time: float

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            positive(value, name)

    def exponential(self) -> Curve:
        """Equations 17 and 5. Debugging is taken to add 5% to the faults."""
        rate = overall_exposure_ratio(self.density) / self.linear_time
        return EXPONENTIAL.at(a=1.05 * self.density * self.ksloc, b=rate)

    def logarithmic(self, d_min: float | None = None, k_min: float = K_MIN) -> Curve:
        """The direct route: equations 13 and 14."""
        d_min = usual_d_min(self.density) if d_min is None else positive(d_min, "d_min")
        rate = positive(k_min, "k_min") / self.linear_time * exp(self.density / d_min - 1)
        return LOGARITHMIC.at(beta0=self.ksloc * d_min, beta1=rate)


def reduction(share_found: float) -> float:
    """α: the factor by which testing cuts the faults, if it finds this share of them."""
    return 1 / (1 - probability(share_found, "share_found"))


def to_logarithmic(exponential: Curve, share_found: float) -> Curve:
    """The route through the exponential model: equations 27 and 28."""
    if exponential.model is not EXPONENTIAL:
        raise ValueError(f"Start from a goel-okumoto curve, not {exponential.model.name}.")
    alpha = reduction(share_found)
    size, rate = exponential.params.values()
    return LOGARITHMIC.at(
        beta0=size * share_found / log(alpha), beta1=rate * (alpha - 1) / log(alpha)
    )


EXAMPLE_2 = Project(5.4, 25, linear_time(5.4, mips=4))
EXAMPLE_3 = EXPONENTIAL.at(a=142, b=0.35e-4)
EXAMPLE_3_SHARE = 0.92
T2_KSLOC = 27.7 / EXPANSION
T2_EXPOSURE_RATIO = 2.15e-7  # Musa, Iannino and Okumoto's value, as Example 4 quotes it
