"""The formulas of sections 2 and 4.1 and of the appendix that do not hold as printed."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from ...papers.ahmad.effort import approximate_peak_time, log_form_squares, peak_time, trend_test
from ...papers.ahmad.growth import mtbf
from ...papers.ahmad.printed_values import Paper, printed_curves, printed_parameters
from ...papers.printed import Key
from ..rules import Gives, Result
from .studies import Study

_APPROXIMATE = (
    "Tested at DS3's printed parameters. The formula is a first-order approximation to the peak "
    "of w(t): exact at θ = 1, and poor for large θ."
)
_BRACKET = (
    "As printed in our copy, the power θ covers the whole exponent. With θ on the factor "
    "1 - exp(-βt²) alone, the formula equals 1/λ(t)."
)
_TOTAL = (
    "The printed F divides by the total sum of squares, where an F test divides by the residual "
    "sum. It equals R²(n - 3)/2, so even a perfect fit cannot exceed (n - 3)/2."
)
_LOGARITHMS = (
    "Tested on DS1 and DS3. Taking logarithms changes the weights of the points, and the "
    "logarithmic sum goes on falling as β tends to 0."
)


def equation_rows(printed: Paper, studies: Mapping[str, Study]) -> Iterator[tuple[Key, Result]]:
    yield ("Section 2.1", "the formula for t_max gives the peak of w(t)"), _peak(printed)
    yield ("Equation 12", "the formula equals 1/λ(t)"), _mtbf(printed)
    yield ("Section 4.1", "F is the usual ratio for an F test"), _f_ratio(studies["DS1"])
    claim = "the logarithmic form has the same minimum as equation 13"
    yield ("Equation A1", claim), _log_form(studies.values())


def _peak(printed: Paper) -> Result:
    _, beta, theta, _, _ = printed_parameters("DS3", printed).values()
    same = np.isclose(approximate_peak_time(beta, theta), peak_time(beta, theta), rtol=0.01)
    return Result(bool(same), _APPROXIMATE)


def _mtbf(printed: Paper) -> Result:
    alpha, beta, theta, a, r = printed_parameters("DS1", printed).values()
    t = np.arange(1.0, 20)
    share, truth = -np.expm1(-beta * t**2), mtbf(printed_curves("DS1", printed).growth, t)
    below = 2 * a * r * alpha * beta * theta * t * share ** (theta - 1)
    as_printed = np.exp((beta * t**2 + r * alpha * share) ** theta) / below
    mended = np.exp(beta * t**2 + r * alpha * share**theta) / below
    cause = Gives(_BRACKET, np.allclose(mended, truth), "one slip")
    return Result(np.allclose(as_printed, truth), "At DS1's printed parameters.", [cause])


def _f_ratio(study: Study) -> Result:
    trend = trend_test(study.data, study.burr)
    return Result(bool(np.isclose(trend["F"], trend["usual F"])), _TOTAL)


def _log_form(studies: Iterable[Study]) -> Result:
    """It holds if no smaller β gives a lower A1 than the β that minimises equation 13."""
    factors = np.geomspace(1, 1e-4, 9)
    sums = [
        [log_form_squares(study.data, study.burr.params["beta"] * factor) for factor in factors]
        for study in studies
    ]
    least_at_first = np.argmin(sums, axis=1) == 0
    return Result(bool(least_at_first.all()), _LOGARITHMS)
