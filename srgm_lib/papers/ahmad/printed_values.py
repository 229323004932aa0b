"""The paper's printed parameters, and the curves that they give."""

from collections.abc import Mapping

from ..._common.arguments import unknown
from ..printed import Key, Printed, published
from .growth import Curves, burr_curves

Paper = Mapping[Key, Printed]

# All that section 4.3 tells us of DS2's record.
DS2_DAYS, DS2_HOURS, DS2_FAILURES = 22, 93, 86


def printed_parameters(name: str, printed: Paper | None = None) -> dict[str, float]:
    """α, β, θ, a and r as printed. DS2's r is that of Table V: the text has ten times as much."""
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
    """W(t) and m(t) at the printed parameters of "DS1", "DS2" or "DS3"."""
    return burr_curves(**printed_parameters(name, printed))
