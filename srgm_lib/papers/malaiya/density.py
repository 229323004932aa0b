"""The multiplicative model of defect density (equations 15 and 16, Tables 2 to 4)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import geometric_mean
from typing import NamedTuple

from ..._common.arguments import positive, unknown

PHASE = {"unit": 4.0, "subsystem": 2.5, "system": 1.0, "operation": 0.35}
TEAM = {"high": 0.4, "average": 1.0, "low": 2.5}
MATURITY = {1: 1.5, 2: 1.0, 3: 0.4, 4: 0.1, 5: 0.05}
# The two studies behind PHASE. The first had too little data on subsystem testing.
PHASE_STUDIES = {
    "Musa et al.": {"unit": 3.28, "system": 1.0, "operation": 0.25},
    "Piwowarski et al.": {"unit": 5.0, "subsystem": 2.5, "system": 1.0, "operation": 0.45},
}
USUAL_CONSTANTS = (6.0, 20.0)  # the paper's range for C, in defects per KSLOC


@dataclass(frozen=True)
class Factors:
    """What is known of a project before testing. Each default is the average case."""

    phase: str = "system"
    team: str = "average"
    maturity: int = 2
    assembly: float = 0.0  # the share of the code that is in assembly language
    volatility: float = 1.0  # the multiplier itself: the paper gives no table for it

    def __post_init__(self) -> None:
        if self.phase not in PHASE:
            raise ValueError(unknown("phase", self.phase, PHASE))
        if self.team not in TEAM:
            raise ValueError(unknown("skill level", self.team, TEAM))
        if self.maturity not in MATURITY:
            raise ValueError(f"maturity must be a CMM level from 1 to 5, not {self.maturity!r}.")
        if positive(self.assembly, "assembly", or_zero=True) > 1:
            raise ValueError("assembly is a share of the code: write 20% as 0.2.")
        positive(self.volatility, "volatility")

    @property
    def multiplier(self) -> float:
        """The product of the five factors."""
        tabled = PHASE[self.phase] * TEAM[self.team] * MATURITY[self.maturity]
        return tabled * (1 + 0.4 * self.assembly) * self.volatility

    def densities(self, *constants: float) -> list[float]:
        """Defects per KSLOC for each value of C. By default, the paper's low and high values."""
        if not constants:
            constants = USUAL_CONSTANTS
        return [positive(c, "C") * self.multiplier for c in constants]


class Calibration(NamedTuple):
    """The lowest, the typical and the highest C of an organisation's past projects."""

    low: float
    typical: float
    high: float


def calibrate(past: Iterable[tuple[float, float, Factors]]) -> Calibration:
    """C from past projects, each given as (defects, KSLOC, factors).

    The typical value is the geometric mean, because the model's errors multiply.
    """
    constants = [
        positive(defects, "defects") / positive(ksloc, "ksloc") / factors.multiplier
        for defects, ksloc, factors in past
    ]
    if not constants:
        raise ValueError("Give at least one past project, as (defects, KSLOC, factors).")
    return Calibration(min(constants), geometric_mean(constants), max(constants))
