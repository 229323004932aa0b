"""Sliders over a picture."""

from __future__ import annotations

import json
from collections.abc import Callable
from types import FunctionType
from typing import Any

import ipywidgets as ui
import numpy as np

from ..tables import format_value
from .chart import Chart
from .controls import Choice, Slider, row
from .framing import Framed, framed
from .scene import scene
from .screen import Screen
from .still import png

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_NO_PICTURE = "No picture for these values. {}"


def live(widget: Any) -> dict[str, Any]:
    """The part of an output that shows the widget. It is left out of committed notebooks."""
    return {WIDGET_VIEW: widget._repr_mimebundle_()[WIDGET_VIEW]}


def _with_own_globals(view: Callable[..., Any]) -> Callable[..., Any]:
    """`view`, tied to the notebook's variables as they are now. A later cell may reuse a name."""
    if not isinstance(view, FunctionType):
        return view
    names = dict(view.__globals__)

    def tied(function: FunctionType) -> FunctionType:
        copy = FunctionType(
            function.__code__, names, function.__name__, function.__defaults__, function.__closure__
        )
        copy.__kwdefaults__ = function.__kwdefaults__
        return copy

    for name, value in view.__globals__.items():
        if isinstance(value, FunctionType) and value.__globals__ is view.__globals__:
            names[name] = tied(value)
    return tied(view)


class Panel:
    """Controls that redraw a picture. Put it last in a cell to show it.

    You write a function, the view, that turns some numbers into a `Chart`. The panel gives each
    number a control, and calls the view again whenever one moves. The opening curves stay behind
    in a pale colour, so that you can see what changed.

    Parameters
    ----------
    view : callable
        It is called with the controls' values, by name. It returns a Chart, or a list of charts
        and sentences. If it raises ValueError, the panel shows that message.
    **controls : Slider or Choice
        One for each argument of `view`, under that argument's name.

    Attributes
    ----------
    values : dict
        Where each control stands.
    charts : list of Chart
        What the view last returned.
    caption : str
        Its sentences, joined.
    controls, widget, image
        The ipywidgets: each control by name, the whole panel, and a still picture of its charts.

    Examples
    --------
    A made-up program has 100 faults. How does the rate b change what we find in ten weeks?

    >>> import numpy as np
    >>> from srgm_lib.widgets import Chart, Panel, Slider
    >>> def view(b):
    ...     t = np.linspace(0, 10)
    ...     m = 100 * (1 - np.exp(-b * t))
    ...     return Chart("time (weeks)", "failures", {"m(t)": (t, m)}), f"{m[-1]:.0f} found."
    >>> panel = Panel(view, b=Slider("b, per week", 0.01, 0.5, 0.1))
    >>> panel.caption
    '63 found.'
    >>> panel.set(b=0.2)
    >>> panel.caption
    '86 found.'

    Doubling the rate does not double the faults found, because fewer are left to find.
    """

    def __init__(self, view: Callable[..., Any], /, **controls: Slider | Choice) -> None:
        self._view = _with_own_globals(view)
        self.controls = {name: control.widget() for name, control in controls.items()}
        self._defaults = self._told = self.values
        self._listeners: list[Callable[[dict[str, Any]], Any]] = []
        self._held = False
        self._screen = Screen()
        self._opening, caption = self._look(self.values, [])
        self._show(self._opening, caption)
        for control in self.controls.values():
            control.observe(self._changed, "value")
        button = ui.Button(description="Reset", icon="undo", tooltip="Back to the first values")
        button.on_click(lambda _: self.reset())
        self.widget = ui.VBox([row(list(self.controls.values()), button), self._screen])
        self.widget.add_class("srgm-panel")
        self.widget.panel = self  # by which the site finds a panel inside another widget

    @property
    def values(self) -> dict[str, Any]:
        """Where each control stands, by its name."""
        return {name: control.value for name, control in self.controls.items()}

    @property
    def image(self) -> ui.Image:
        """The charts as they stand, in a still picture."""
        return ui.Image(value=png(self.charts, [], self._opening), format="png")

    def set(self, **values: Any) -> None:
        """Move several controls, and redraw once.

        Parameters
        ----------
        **values
            The new value of each control, by its name. The others stay where they are.

        Examples
        --------
        >>> from srgm_lib.widgets import Chart, Panel, Slider
        >>> def view(k):
        ...     return Chart("x", "y", {"line": ([0, 1], [0, k])}), f"The slope is {k}."
        >>> panel = Panel(view, k=Slider("k", 0, 9, 1, step=1))
        >>> panel.set(k=3)
        >>> panel.caption
        'The slope is 3.'
        """
        strangers = sorted(values.keys() - self.controls.keys())
        if strangers:
            known = ", ".join(self.controls)
            raise KeyError(f"This panel has no control called {strangers[0]}. It has {known}.")
        afresh = self._changes_a_menu(values)
        self._held = True
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._held = False
        self._redraw(afresh)

    def reset(self) -> None:
        """Put every control back where it started, as the Reset button does."""
        self.set(**self._defaults)

    def on_change(self, listener: Callable[[dict[str, Any]], Any]) -> None:
        """Ask to be told whenever the values have changed and the picture is redrawn.

        Parameters
        ----------
        listener : callable
            It is called with one argument, the dict of `values`.

        Examples
        --------
        >>> from srgm_lib.widgets import Chart, Panel, Slider
        >>> def view(k):
        ...     return Chart("x", "y", {"line": ([0, 1], [0, k])}), f"The slope is {k}."
        >>> panel = Panel(view, k=Slider("k", 0, 9, 1, step=1))
        >>> panel.on_change(print)
        >>> panel.set(k=3)
        {'k': 3}
        """
        self._listeners.append(listener)

    def scene_at(self, **values: Any) -> dict[str, Any]:
        """What the browser would be sent after `set(**values)`. The panel does not change.

        Parameters
        ----------
        **values
            The new value of each control, by its name. The others stay where they are.

        Returns
        -------
        dict
            The charts, their arrays and the caption, ready to be written as JSON.
        """
        opening = [] if self._changes_a_menu(values) else self._opening
        try:
            return scene(*self._look(self.values | values, opening))
        except ValueError as error:
            return scene([], _NO_PICTURE.format(error))

    def _changes_a_menu(self, values: dict[str, Any]) -> bool:
        return any(
            isinstance(self.controls[name], ui.Dropdown) and self.controls[name].value != value
            for name, value in values.items()
        )

    def _changed(self, change: Any) -> None:
        if not self._held:
            self._redraw(afresh=isinstance(change.owner, ui.Dropdown))

    def _look(self, values: dict[str, Any], opening: list[Framed]) -> tuple[list[Framed], str]:
        with np.errstate(all="ignore"):
            parts = self._view(**values)
        parts = [parts] if isinstance(parts, Chart) else list(parts or [])
        charts = [part for part in parts if isinstance(part, Chart)]
        if not charts:
            raise TypeError("A panel's view must return a Chart, or a list with one in it.")
        caption = " ".join(part for part in parts if isinstance(part, str)).strip()
        return framed(charts, opening), caption

    def _redraw(self, afresh: bool) -> None:
        if afresh:
            self._opening = []
        try:
            plots, caption = self._look(self.values, self._opening)
        except Exception as error:
            # Jupyter would hide an error raised here, and leave a picture of the wrong values.
            self._show([], _NO_PICTURE.format(error))
            if not isinstance(error, ValueError):
                raise
        else:
            self._opening = self._opening or plots
            self._show(plots, caption)
        if self.values != self._told:
            self._told = self.values
            for listener in self._listeners:
                listener(self.values)

    def _show(self, plots: list[Framed], caption: str) -> None:
        self.charts, self.caption = [plot.chart for plot in plots], caption
        self._screen.scene = json.dumps(scene(plots, caption), separators=(",", ":"))

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """The live widget, and a still picture for wherever no kernel runs."""
        has_commas = any("," in control.description for control in self.controls.values())
        separator = "; " if has_commas else ", "
        settings = separator.join(
            f"{control.description} = {format_value(control.value)}"
            for control in self.controls.values()
        )
        lines = [
            self.caption,
            f"Run the notebook down to this cell to move the sliders. They stand at: {settings}.",
        ]
        lines = [line for line in lines if line]
        return live(self.widget) | {
            "image/png": png(self.charts, lines, self._opening),
            "text/plain": "\n".join(lines),
        }
