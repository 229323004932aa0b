"""Files between the browser and the kernel, in JupyterLab and JupyterLite alike."""

from collections.abc import Callable
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import anywidget
import ipywidgets as ui
import traitlets
from traitlets.utils.bunch import Bunch

from ..reading import limits
from . import BROWSER
from .notices import notice


class Receiver(anywidget.AnyWidget):
    """An upload button, whose `value` is like a FileUpload's.

    A server drops a message of over 10 MiB in silence, so the file comes in pieces. While the
    last file chosen is not here, `value` is empty and `problem` is its name and the reason.
    """

    _esm = (BROWSER / "receiver.js").read_text(encoding="utf-8")
    most_bytes = traitlets.Int(limits.MAX_BYTES).tag(sync=True)
    value = traitlets.Any(())
    problem = traitlets.Any(None)

    def __init__(self) -> None:
        super().__init__()
        self._content, self._upload = bytearray(), None
        self.on_msg(lambda _, piece, buffers: self.receive(piece, b"".join(buffers)))

    def receive(self, piece: dict[str, Any], content: bytes) -> None:
        name, size = piece["name"], piece["size"]
        if piece["start"] == 0:
            self._content, self._upload = bytearray(), piece["upload"]
            self.value, self.problem = (), None
        if size > self.most_bytes:
            sizes = f"It has {size / 1e6:,.0f} MB, and the limit is {self.most_bytes / 1e6:g} MB."
            self.problem = name, f"{sizes} Keep only the rows and columns that you need."
        elif piece.get("unreadable"):
            self.problem = name, "The browser could not read it. Close it elsewhere, and try again."
        elif (piece["upload"], piece["start"]) == (self._upload, len(self._content)):
            self._content += content
            if len(self._content) < size:
                self.problem = name, "It has not all arrived. If it has stopped, choose it again."
            else:
                modified = datetime.fromtimestamp(max(piece["modified"], 0) / 1000, UTC)
                whole, self._content, self.problem = bytes(self._content), bytearray(), None
                file = {"name": name, "type": piece["type"], "size": size}
                self.value = (Bunch(file, content=memoryview(whole), last_modified=modified),)
        self.send({"upload": piece["upload"]})


class Sender(anywidget.AnyWidget):
    """Links that download files. Their bytes are no part of the state that a notebook saves."""

    _esm = (BROWSER / "sender.js").read_text(encoding="utf-8")

    def offer(self, files: dict[str, tuple[str, bytes]]) -> None:
        """Each link's words, with the name and the content of its file."""
        links = [{"words": words, "name": name} for words, (name, _) in files.items()]
        self.send(links, [content for _, content in files.values()])


class ReportButton:
    """Calls `write`, and offers the report.html in the folder that it returns, and the folder."""

    def __init__(self, write: Callable[[], Path]) -> None:
        self._write, self.message, self._links = write, ui.HTML(), Sender()
        self.button = ui.Button(description="Write the report", button_style="primary")
        self.button.on_click(self._pressed)
        self.widget = ui.VBox([self.button, self.message, self._links])

    def withdraw(self) -> None:
        """Take back the links, whose report would no longer match the page."""
        if self.message.value:
            self.message.value = ""
            self._links.offer({})

    def _pressed(self, _: Any) -> None:
        self.withdraw()
        self.message.value = notice("Writing the report…")
        try:
            folder = self._write()
        except Exception as error:  # Jupyter would hide it
            self.message.value = notice(f"No report was written. {error}", warning=True)
            if not isinstance(error, ValueError | OSError):
                raise
            return
        archive = BytesIO()
        with ZipFile(archive, "w", ZIP_DEFLATED) as zipped:
            for path in [folder / "report.html", *sorted(folder.glob("*.csv"))]:
                zipped.writestr(f"{folder.name}/{path.name}", path.read_bytes())
        page = f"{folder.name}-report.html", (folder / "report.html").read_bytes()
        tables = f"{folder.name}-report.zip", archive.getvalue()
        self._links.offer({"Download the report": page, "Download it with its tables": tables})
        self.message.value = notice(f"The report is in the folder {folder.as_posix()}.")
