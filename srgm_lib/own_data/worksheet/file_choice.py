"""Which file the worksheet is about, and how it is read."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as ui

from ..._common.arguments import DataError
from ...data import FailureData
from ...data.bundled import load_dataset
from ...deciding.phrases import extent
from ..forms.notices import notice, reveal
from ..forms.picker import Picker
from ..forms.transfer import Receiver
from ..reading.content import content_of, name_of
from .findings import on_other_columns
from .findings.about_release import EXAMPLE_READING
from .storage import open_store

_EXAMPLE = "musa-sys17"
_EXAMPLE_TARGET = {"kind": "mttf", "value": "20000", "mission": ""}


class FileChoice:
    """`data` is None, and `why` says why, until the file can be read. The example never steps in.

    `settings` holds the choices made for this reading of this file.
    """

    def __init__(self, path: str | Path | None, changed: Callable[[], Any]) -> None:
        self._store, self._changed = open_store(), changed
        self.picker, self.button, self._message = Picker(self._read), Receiver(), ui.HTML()
        self.button.observe(self._arrived, "value")
        self.button.observe(self._refused, "problem")
        self.back = ui.Button(description="Back to the example", layout={"width": "auto"})
        self.back.on_click(lambda _: self._choose({}))
        self._advice = ui.HTML()
        top = ui.Box([self.button, self.back], layout={"flex_flow": "row wrap"})
        if path:
            top = ui.HTML(notice("The cell above names this file. To upload one, leave that out."))
        self.widget = ui.VBox([top, self._message, self.picker.widget, self._advice])
        self._open({"name": name_of(path), "copy": str(path)} if path else self._store.current)

    @property
    def summary(self) -> str:
        return f"{self.name}: {extent(self.data) if self.data else self.why}"

    def save(self) -> None:
        self._store.save()

    def _arrived(self, _: Any) -> None:
        if self.button.value:
            [file] = self.button.value
            self._store.keep(name_of(file), bytes(file["content"]))
            self._open(self._store.current)
            self._changed()

    def _refused(self, _: Any) -> None:
        if self.button.problem:
            name, problem = self.button.problem
            self._choose({"name": name, "problem": problem})

    def _choose(self, current: dict[str, str]) -> None:
        self._store.current = current
        self.save()
        self._open(current)
        self._changed()

    def _open(self, current: dict[str, str]) -> None:
        reveal(self.back, current)
        self.name, self._advice.value = current.get("name", ""), ""
        self.data: FailureData | None = None
        self.why, self.identity = "", json.dumps(current)
        self.settings: dict[str, Any] = {}
        self.picker.close_file()
        if not current:
            self._open_example()
            return
        try:
            content = self._content(current)
        except DataError as error:
            self.why = str(error)
            self._message.value = notice(self.summary, warning=True)
            return
        self._message.value = notice(self._store.trouble, True) if self._store.trouble else ""
        self._key, self._known = self._store.about(self.name, content)
        arguments = self._known.get("arguments", {})
        self.picker.open_file(self.name, content, arguments, current.get("copy", self.name))
        self._adopt()

    def _content(self, current: dict[str, str]) -> bytes:
        if "problem" in current:
            raise DataError(current["problem"])
        content = content_of(current["copy"]) if "copy" in current else self._store.unsaved
        if not isinstance(content, bytes):
            raise DataError("No copy of it could be kept. Choose it again.")
        return content

    def _open_example(self) -> None:
        self.data = load_dataset(_EXAMPLE)
        self.name = self.data.name = f"{_EXAMPLE} (the example)"
        self.data.reading = EXAMPLE_READING
        _, self.settings = self._store.about(self.name, b"")
        self.settings.setdefault("target", _EXAMPLE_TARGET)
        self._message.value = notice(f"No file is chosen, so this is {self.summary}.")

    def _read(self) -> None:
        self._adopt()
        self.save()
        self._changed()

    def _adopt(self) -> None:
        seen = self.picker.seen
        assert seen
        self.data, self.why = seen.data, self.picker.question
        reading = json.dumps(seen.arguments, sort_keys=True)
        self._known["arguments"], self.identity = seen.arguments, f"{self._key} {reading}"
        self.settings = self._known.setdefault("readings", {}).setdefault(reading, {})
        if self.data:
            self.data.reading = f"{seen.message}\nTo read it again: {self.picker.call}"
        advice = on_other_columns(self.data) if self.data else []
        self._advice.value = "".join(map(notice, advice))
