"""The limits of a count whose mean is itself uncertain."""

import numpy as np
from scipy.special import betainc, pdtr

from .._common.arguments import Array
from .._common.bisection import first_count


def count_quantile(means: Array, dispersion: float, share: float) -> Array:
    """For each column, a quantile of a count whose mean is one of the rows, taken at random."""
    means = means.clip(1e-12, 1e12)

    def chance_of_at_most(k: Array) -> Array:
        if dispersion == 1:
            return pdtr(k, means).mean(axis=0)
        return betainc(means / (dispersion - 1), k + 1, 1 / dispersion).mean(axis=0)

    high = np.ceil(means.mean(axis=0) / (1 - share)).clip(max=1e15)  # Markov's inequality
    return first_count(lambda k: chance_of_at_most(k) >= share, high)
