"""What Figures 1 to 6 plot: the times, the model, and the parameters that vary."""

import numpy as np

from .solution import DEFAULTS

TIMES = np.linspace(0, 10, 1001)  # by T = 10, R has levelled off at the defaults

# Each figure's model, and the parameter that each of its panels varies.
_FIRST = DEFAULTS.but(xi=0)
FIGURES = {
    1: (_FIRST, ("alpha", "beta")),
    2: (_FIRST, ("a", "r")),
    3: (_FIRST, ("p1", "p2")),
    4: (DEFAULTS, ("alpha", "beta")),
    5: (DEFAULTS, ("a", "r")),
    6: (DEFAULTS, ("p1", "p2", "xi")),
}
