"""Three pieces of formulas, arranged so that rounding does not spoil them far out in a tail."""

from typing import Any

import numpy as np
from numpy import exp, expm1, log, log1p
from scipy.special import erfcx, log_ndtr, ndtr

LOG_ROOT_2PI = log(2 * np.pi) / 2


def log_share(x: Any) -> Any:
    """ln(1 - e^(-x)), exact at both ends. At x = 0 it is finite, so that 0 times it is 0."""
    for_small_x = log(-expm1(-x))
    for_large_x = log1p(-exp(-x))
    return np.maximum(np.where(x < 1, for_small_x, for_large_x), -1e300)


def normal_beyond(x: Any, step: Any) -> Any:
    """P(Z < x + step | Z > x) for a standard normal Z. erfcx keeps it exact far into the tail."""
    tail = log(erfcx((x + step) / 2**0.5) / erfcx(x / 2**0.5)) - step * (x + step / 2)
    plain = (ndtr(x + step) - ndtr(x)) / ndtr(-x)
    return np.where(x > 0, -expm1(tail), plain)


def normal_density_beyond(x: Any, step: Any) -> Any:
    """The derivative of `normal_beyond` with respect to `step`."""
    tail = -step * (x + step / 2) - log(erfcx(x / 2**0.5) / 2)
    plain = -((x + step) ** 2) / 2 - log_ndtr(-x)
    return exp(np.where(x > 0, tail, plain) - LOG_ROOT_2PI)
