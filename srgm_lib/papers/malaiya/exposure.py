"""The fault exposure ratio K, which links a model's rate to the program and the machine."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._common.arguments import positive

EXPANSION = 4  # object instructions per source line, as in Examples 2 and 4
K_MIN = 1.5e-7  # the paper's suggestion for the least value of K


def linear_time(ksloc: float, mips: float, expansion: float = EXPANSION) -> float:
    """T_L: the seconds needed to run every instruction once."""
    instructions = 1e3 * positive(ksloc, "ksloc") * positive(expansion, "expansion")
    return instructions / (1e6 * positive(mips, "mips"))


def exposure_ratio(density: ArrayLike, d_min: float, k_min: float = K_MIN) -> Any:
    """K(D) under the logarithmic model: equation 9, with the constants of equation 12."""
    relative = np.asarray(density, dtype=float) / positive(d_min, "d_min")
    if not (relative > 0).all():
        raise ValueError("density must be above zero: with no faults, K is not defined.")
    return positive(k_min, "k_min") * np.exp(relative - 1) / relative


def overall_exposure_ratio(density: float) -> float:
    """Li and Malaiya's estimate of a constant K for a whole test, from the initial density."""
    return float(1.2e-6 / positive(density, "density") * np.exp(0.05 * density))


def usual_d_min(density: float) -> float:
    """The paper's rule of thumb for the density at which K is least."""
    return 2.0 if positive(density, "density") < 10 else density / 3
