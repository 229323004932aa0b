"""One reader's file, target and range, and the results that depend on them."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import ipywidgets as ui

from ..._common.arguments import DataError
from ...data import FailureData
from ...deciding.decision import Decision
from ...deciding.demonstration import Demonstration
from ...deciding.phrases import extent
from ...widgets import Panel
from ..forms.notices import notice
from ..forms.transfer import ReportButton
from . import sliders
from .file_choice import FileChoice
from .outputs import Banner, NotReady, Shown, display_parts, replace_children
from .storage import safe_name
from .target_form import TargetForm, target_of

_RUN_ALL = "Choose Run ▸ Run All Cells."


class Worksheet:
    """Put it last in a cell, to choose a file. With `path`, it reads that file.

    The file and the choices made for it are kept in the folder worksheet-files. A target or a
    range belongs to one reading of one file, and is never carried over to another.
    """

    _latest: ClassVar["Worksheet | None"] = None

    def __init__(self, path: str | Path | None = None) -> None:
        if Worksheet._latest:
            Worksheet._latest._retire()
        Worksheet._latest = self
        self._taken: str | None = None  # the state when `choices` was last called
        self._title = ""
        self._on_sliders: dict[str, sliders.Moved] = {}  # the demonstration's, by state
        self._banners: list[Banner] = []
        self._forms: list[tuple[Any, Callable[[], Any]]] = []
        self._buttons: list[ReportButton] = []
        self.file = FileChoice(path, self._reading_changed)

    @property
    def record(self) -> FailureData:
        """All of the file's data."""
        if self.file.data is None:
            raise NotReady(f"{self.file.name} has not been read. See section 9.1. {self.file.why}")
        return self.file.data

    def choices(self) -> tuple[FailureData, dict[str, float]]:
        """The data in the chosen range, and the target as arguments for `decide`."""
        record, settings = self.record, self.file.settings
        try:
            target = target_of(settings.get("target", {}), record)
        except ValueError as error:
            raise NotReady(f"The target in section 9.2 is unfinished. {error}") from None
        try:
            data = sliders.chosen_range(record, settings.get("range", {}))
        except DataError as error:
            raise NotReady(f"See the sliders in section 9.3. {error}") from None
        if data.n_failures < 2 or not ((data.cumulative > 0) & (data.times > 0))[:-1].any():
            raise NotReady(
                f"{data.name} has {extent(data)}. An analysis needs failures before the last "
                "moment or interval, and at least two. Widen the range, or bring more data."
            )
        self._taken, self._title = self._state, f"{data.name}: {extent(data)}"
        self._title += f", out of {extent(record)}" * (data is not record)
        return data, target

    def show(self, *parts: Any) -> None:
        """Display results under the file's name. A later change of choices marks them as old."""
        self._require_fresh()
        self._banners.append(Banner(self._title, self._state))
        display_parts(parts)

    def target_form(self) -> Shown:
        def build() -> TargetForm:
            typed = self.file.settings.get("target", {})
            return TargetForm(self.record, typed, self._setter("target"))

        return self._live(build)

    def range_panel(self) -> Shown:
        def build() -> Panel:
            moved = self.file.settings.get("range", {})
            return sliders.range_panel(self.record, moved, self._setter("range"))

        return self._live(build)

    def demonstration_panel(self, decision: Decision) -> Panel:
        self.show()
        state, setter = self._state, self._setter("demonstration")

        def changed(moved: sliders.Moved) -> None:
            self._on_sliders[state] = moved
            if state == self._state:
                setter(dict(moved))

        self._on_sliders[state] = moved = dict(self.file.settings.get("demonstration", {}))
        return sliders.demonstration_panel(decision, moved, changed)

    def demonstration(self, decision: Decision) -> Demonstration | None:
        """The test that the sliders show, unless its MTTF is a mere default."""
        moved = self._on_sliders.get(self._state, self.file.settings.get("demonstration", {}))
        if decision.goals or "mttf" in moved:
            return sliders.chosen_demonstration(decision, moved)
        return None

    def report_button(self, write: Callable[[Path], Path]) -> Shown:
        """A button that calls `write` with a folder named after the file, and offers its files."""
        self.show()
        state = self._state

        def checked() -> Path:
            if state != self._state:
                raise NotReady(f"The choices have changed since this cell ran. {_RUN_ALL}")
            return write(Path("reports", safe_name(Path(safe_name(self.record.name)).stem)))

        self._buttons.append(button := ReportButton(checked))
        words = "Run the notebook down to this cell to get the button that writes the report."
        return Shown(button.widget, {"text/plain": words}, button)

    @property
    def _state(self) -> str:
        """Everything that the results depend on."""
        settings = self.file.settings
        choices = [settings.get(name) or None for name in ("target", "range")]
        return json.dumps([self is Worksheet._latest, self.file.identity, *choices], sort_keys=True)

    def _require_fresh(self) -> None:
        if self._taken != self._state:
            self.choices()  # which may have more to say
            self._taken = None
            raise NotReady(f"The file, target or range has changed. {_RUN_ALL}")

    def _setter(self, name: str) -> Callable[[Any], None]:
        settings = self.file.settings  # of this reading, whatever is chosen later

        def store(value: Any) -> None:
            if value == settings.get(name, {}):
                return
            settings[name] = value
            # The demonstration's MTTF follows a new target, and its start a new range.
            follower = {"target": "mttf", "range": "start"}.get(name)
            settings.get("demonstration", {}).pop(follower, None)
            self.file.save()
            self._mark_results()

        return store

    def _live(self, build: Callable[[], Any]) -> Shown:
        """Controls that are made afresh for each reading of each file."""
        box = ui.VBox()
        self._forms.append((box, build))
        made = self._fill(box, build)
        if isinstance(made, Panel):
            return Shown(box, made._repr_mimebundle_(), made)
        words = made.words if made else "Waiting for the file of section 9.1."
        return Shown(box, {"text/plain": f"{words}\nRun the notebook to set a target."}, made)

    def _fill(self, box: Any, build: Callable[[], Any]) -> Any:
        try:
            made = build()
        except DataError as error:
            replace_children(box, [ui.HTML(notice(str(error), warning=True))])
            return None
        replace_children(box, [made.widget])
        return made

    def _reading_changed(self) -> None:
        for box, build in self._forms:
            self._fill(box, build)
        self._mark_results()

    def _mark_results(self) -> None:
        for banner in self._banners:
            banner.compare(self._state)
        for button in self._buttons:
            button.withdraw()

    def _retire(self) -> None:
        """A newer worksheet has taken over, so these controls would steer nothing."""
        Worksheet._latest = None
        for box in [self.file.widget, *(box for box, _ in self._forms)]:
            replace_children(box, [ui.HTML(notice(f"This is out of date. {_RUN_ALL}", True))])
        self._mark_results()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        words = f"{self.file.summary}\nRun the notebook down to this cell to choose your own file."
        return Shown(self.file.widget, {"text/plain": words}, self)._repr_mimebundle_()
