"""The paper's printed parameters, and the curves that they give."""

from __future__ import annotations

from collections.abc import Mapping

from ..._common.arguments import unknown
from ..printed import Key, Printed, published
from .growth import Curves, burr_curves

Paper = Mapping[Key, Printed]

# All that section 4.3 tells us of DS2's record.
DS2_DAYS, DS2_HOURS, DS2_FAILURES = 22, 93, 86


def printed_parameters(name: str, printed: Paper | None = None) -> dict[str, float]:
    """The paper's own estimates of α, β, θ, a and r, as it prints them.

    Nothing is fitted here. DS2's r is that of Table V, because the text has ten times as much.

    Parameters
    ----------
    name : {"DS1", "DS2", "DS3"}
        The paper's name for a data set. DS1 is the bundled "ohba", and DS3 is "musa-t1-weekly".
        DS2, which is in days, is not bundled.
    printed : mapping, optional
        Other printed results to read in place of the paper's. Only the ledger needs this.

    Returns
    -------
    dict
        "alpha", "beta", "theta", "a" and "r". `burr_curves` gives their meanings and units.

    Examples
    --------
    >>> from srgm_lib.papers import ahmad
    >>> ahmad.printed_parameters("DS1")
    {'alpha': 178.35202, 'beta': 0.000277, 'theta': 0.5585, 'a': 565.6733, 'r': 0.019639}

    So the paper puts about 566 faults in Ohba's program at the start of testing.

    References
    ----------
    Ahmad, Khan, Quadri and Kumar (2009), section 4.4. Chapter 6 has the full reference.
    """
    names = ("DS1", "DS2", "DS3")
    if name not in names:
        raise ValueError(unknown("data set in the paper", name, names))
    printed = printed or published("ahmad")
    symbols = {"alpha": "α", "beta": "β", "theta": "θ", "a": "a", "r": "r"}
    values = {k: printed["Section 4.4", f"{symbol}: {name}"].value for k, symbol in symbols.items()}
    if name == "DS2":
        values["r"] = printed["Table 5", "r: estimate"].value
    return values


def printed_curves(name: str, printed: Paper | None = None) -> Curves:
    """The effort curve W(t) and the growth curve m(t), at the paper's printed parameters.

    It is short for `burr_curves(**printed_parameters(name))`.

    Parameters
    ----------
    name : {"DS1", "DS2", "DS3"}
        The paper's name for a data set. DS1 is the bundled "ohba", and DS3 is "musa-t1-weekly".
        DS2, which is in days, is not bundled.
    printed : mapping, optional
        Other printed results to read in place of the paper's. Only the ledger needs this.

    Returns
    -------
    Curves
        The pair `(effort, growth)`.

    Examples
    --------
    >>> from srgm_lib.papers import ahmad
    >>> effort, growth = ahmad.printed_curves("DS1")
    >>> print(f"{effort.mean(19):.1f} CPU hours, {growth.mean(19):.0f} failures")
    47.9 CPU hours, 345 failures

    That is the paper's account of week 19. The record itself has 47.65 hours and 328 failures.

    References
    ----------
    Ahmad, Khan, Quadri and Kumar (2009), equations 1 and 6, and section 4.4. Chapter 6 has the
    full reference.
    """
    return burr_curves(**printed_parameters(name, printed))
