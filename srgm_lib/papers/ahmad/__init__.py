"""Ahmad, Khan, Quadri and Kumar (2009): Burr type X testing effort, and when to release.

A week with ten CPU hours of testing finds more faults than a week with one. So the paper works
in two stages. First, a curve W(t) describes the effort spent by week t. Then the failures
follow that effort, and not the calendar: m(t) = a(1 - e^(-rW(t))).

`effort` and `growth` hold its models, `contest` its comparisons, and `policy` its release rule.

Attributes
----------
BURR : Model
    The Burr type X effort curve of equation 1, W(t) = α(1 - e^(-βt²))^θ. α is all the effort
    that will ever be spent. A larger β spends it sooner, and a larger θ delays the start.
EFFORT_CURVES : dict of str to Model
    That curve and its five rivals, by name. Each is a model for `srgm.fit_curve`. Its `mean`
    is the effort spent so far, W(t), and its `intensity` is the effort per unit of time, w(t).

Examples
--------
A made-up plan spends 60 CPU hours in all. About 24 of them are gone by week 10:

>>> from srgm_lib.papers import ahmad
>>> plan = ahmad.BURR.at(alpha=60, beta=0.01, theta=2)
>>> print(f"{plan.mean(10):.1f}")
24.0

With θ = 1, the Burr type X curve is the Rayleigh curve:

>>> print(ahmad.EFFORT_CURVES["Rayleigh"].formula)
alpha·(1 − exp(−beta·t^2))

References
----------
N. Ahmad, M. G. M. Khan, S. M. K. Quadri and M. Kumar, "Modelling and analysis of software
reliability with Burr type X testing-effort and release-time determination", Journal of
Modelling in Management 4(1), 28–54, 2009. Chapters 6 and 7 follow it.
"""

from .contest import effort_table, growth_table, relative_errors
from .effort import (
    BURR,
    EFFORT_CURVES,
    approximate_peak_time,
    fit_effort,
    log_form_squares,
    observed_effort,
    peak_time,
    trend_test,
)
from .growth import (
    Curves,
    burr_curves,
    fit_growth,
    growth_model,
    mtbf,
    parameter_table,
    remaining_faults,
    undetectable_faults,
)
from .policy import COSTS, Policy, cheapest_time, optimal_release
from .printed_values import printed_curves, printed_parameters

__all__ = [
    "BURR",
    "COSTS",
    "Curves",
    "EFFORT_CURVES",
    "Policy",
    "approximate_peak_time",
    "burr_curves",
    "cheapest_time",
    "effort_table",
    "fit_effort",
    "fit_growth",
    "growth_model",
    "growth_table",
    "log_form_squares",
    "mtbf",
    "observed_effort",
    "optimal_release",
    "parameter_table",
    "peak_time",
    "printed_curves",
    "printed_parameters",
    "relative_errors",
    "remaining_faults",
    "trend_test",
    "undetectable_faults",
]
