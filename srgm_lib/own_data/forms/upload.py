"""A button that takes a file from the reader's computer."""

from typing import Any

import ipywidgets as ui

from ..._common.arguments import DataError
from ...widgets.panel import live
from ..reading import read_failures
from .notices import notice
from .transfer import Receiver


class Upload:
    """Says at once how the chosen file reads. Pass it, or its `value`, to read_failures."""

    accept = ""  # any type of file. By this attribute, read_failures knows an upload button

    def __init__(self) -> None:
        self.button, self.message = Receiver(), ui.HTML()
        self.button.observe(self._preview, ["value", "problem"])
        self.widget = ui.VBox([self.button, self.message])

    @property
    def value(self) -> tuple[Any, ...]:
        """Empty until a file is chosen. If that file has not arrived, a DataError says why."""
        if self.button.problem:
            raise DataError(": ".join(self.button.problem))
        return self.button.value

    def _preview(self, _: Any) -> None:
        try:
            self.message.value = notice(f"{read_failures(self.value)!r}") if self.value else ""
        except DataError as error:
            self.message.value = notice(str(error), warning=True)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        return live(self.widget) | {
            "text/plain": "Run the notebook down to this cell to get the upload button."
        }
