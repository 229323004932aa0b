"""A panel's sliders and menus."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import floor, log10
from typing import Any

import ipywidgets as ui

_LONGEST_BESIDE = 19  # characters. A longer label would leave its slider too short a track


@dataclass(frozen=True)
class Slider:
    """A number that the reader can drag, for a `Panel`.

    Parameters
    ----------
    label : str
        Its symbol and its meaning, such as "p₁, chance that a fix works". If any of a panel's
        labels is long, they all stand above their sliders.
    low, high : float
        The two ends, in the unit of the quantity that it sets.
    value : float
        Where it starts, from `low` to `high`.
    step : float, optional
        The smallest move. An int gives whole numbers. By default it is a power of ten that gives
        40 to 400 steps. On a log slider it is in powers of ten, and 0.02 by default.
    log : bool, default False
        Whether equal moves multiply the value by equal factors. This suits a rate that may be
        0.001 or 1. `low` must then be above 0.

    Examples
    --------
    >>> from srgm_lib.widgets import Slider
    >>> Slider("a, faults in all", 50, 200, 100).widget().step
    1.0

    So this slider starts at 100, and moves by one fault at a time.
    """

    label: str
    low: float
    high: float
    value: float
    step: float | None = None  # on a log slider, in powers of ten
    log: bool = False

    def __post_init__(self) -> None:
        if not self.low <= self.value <= self.high or self.low == self.high:
            raise ValueError(f"Slider {self.label}: it needs low ≤ value ≤ high, and low < high.")
        if self.log and self.low <= 0:
            raise ValueError(f"Slider {self.label}: a log slider must start above 0.")

    def widget(self) -> Any:
        """A new ipywidgets slider with these settings. A `Panel` calls this for you."""
        common = {"description": self.label, "value": self.value}
        if self.log:
            low, high, step = log10(self.low), log10(self.high), self.step or 0.02
            digits = ".3r" if low > -4.5 and high < 7.5 else ".3g"  # 15100 rather than 1.51e+4
            return ui.FloatLogSlider(min=low, max=high, step=step, readout_format=digits, **common)
        if isinstance(self.step, int):
            return ui.IntSlider(min=self.low, max=self.high, step=self.step, **common)
        step = self.step or 10.0 ** floor(log10((self.high - self.low) / 40))
        decimals = len(f"{step:.10f}".rstrip("0").partition(".")[2])
        return ui.FloatSlider(
            min=self.low, max=self.high, step=step, readout_format=f".{decimals}f", **common
        )


@dataclass(frozen=True)
class Choice:
    """A menu, for a `Panel`.

    Choosing from it starts the picture afresh: the axes are fitted again, and the pale curves go.

    Parameters
    ----------
    label : str
        The words beside the menu.
    options : sequence
        What can be chosen. The panel's view is given the chosen one.
    value : optional
        The option to start with. By default, the first.

    Examples
    --------
    >>> from srgm_lib.widgets import Choice
    >>> Choice("model", ["goel-okumoto", "delayed-s"]).widget().value
    'goel-okumoto'
    """

    label: str
    options: Sequence[Any]
    value: Any = None

    def widget(self) -> Any:
        """A new ipywidgets menu with these settings. A `Panel` calls this for you."""
        value = self.options[0] if self.value is None else self.value
        return ui.Dropdown(description=self.label, options=list(self.options), value=value)


def row(controls: Sequence[Any], button: Any) -> Any:
    """The controls in columns, as many as the page has room for."""
    box = ui.Box([*controls, button], layout={"flex_flow": "row wrap"}).add_class("srgm-controls")
    label = max((len(control.description) for control in controls), default=0)
    if label > _LONGEST_BESIDE:
        box.add_class("srgm-wordy")  # which puts each label above its control
        width = 260
    elif len(controls) > 6:  # these stand closer, to leave height for the charts
        width = 200 + 8 * label
    else:
        width = max(220 + 7 * label, 300)
    for control in controls:
        control.style.description_width = "initial"
        control.layout = {"width": f"{width}px", "max_width": "100%"}
    button.layout.width = "84px"
    return box
