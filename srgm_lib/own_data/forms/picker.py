"""Shows how a file reads, and lets the reader answer its questions without writing code."""

import json
import re
from collections.abc import Callable
from dataclasses import replace
from html import escape
from typing import Any

import ipywidgets as ui
from openpyxl.utils import get_column_letter

from ...deciding.phrases import extent
from ...widgets.chart import Chart
from ...widgets.framing import framed
from ...widgets.scene import scene
from ...widgets.screen import Screen
from ..reading.options import Arguments
from ..reading.pipeline import Answer, Pipeline
from ..reading.preview import Preview, preview
from .notices import cautions_in, notice, paragraph, reveal
from .reading_form import ROLE_WORDS, ReadingForm
from .timeline import record_line, time_axis

_ROWS_SHOWN = 10
_SCROLLING = "max-height:24em;overflow:auto;contain:inline-size"


class Picker:
    """`seen` is the preview of the open file. `changed` is called after each answer."""

    def __init__(self, changed: Callable[[], Any]) -> None:
        self._changed = changed
        self.seen: Preview | None = None
        self.status, self.rows, self._code = ui.HTML(), ui.HTML(), ui.HTML()
        self.answers, self._screen = ui.VBox(), Screen(scene=json.dumps(scene([], "")))
        self.form = ReadingForm(self.read)
        self.afresh = ui.Button(description="Forget my answers", layout={"width": "auto"})
        self.afresh.on_click(lambda _: self.read({}))
        self.rows.layout = {"flex": "1 1 380px", "min_width": "0"}
        self._plot = ui.VBox([self._screen], layout={"flex": "0 1 340px"}).add_class("srgm-panel")
        look = ui.Box([self.rows, self._plot], layout={"flex_flow": "row wrap"})
        self._more = ui.Accordion([self.form.widget], titles=["Change how the file is read"])
        self.widget = ui.VBox(
            [self.status, self.answers, look, self._more, self._code, ui.Box([self.afresh])],
            layout={"display": "none"},
        )

    def open_file(self, name: str, content: bytes, arguments: Arguments, path: str) -> None:
        """`path` is where the call that repeats the reading will look for the file."""
        self._source, self._path = Pipeline({"name": name, "content": content}), path
        self._more.selected_index = None
        self._show(arguments)
        reveal(self.widget, True)

    def close_file(self) -> None:
        self.seen = None
        reveal(self.widget, False)

    def read(self, arguments: Arguments) -> None:
        self._show(arguments)
        self._changed()

    @property
    def call(self) -> str:
        return replace(self.seen, name=self._path).call if self.seen else ""

    @property
    def question(self) -> str:
        """Why there are no data. Where buttons give the answers, the advice to type them is cut."""
        if not self.seen:
            return ""
        words = self.seen.question
        return re.sub(r"(?s) Pass (one of:|\w+=).*", "", words) if self.seen.answers else words

    def _show(self, arguments: Arguments) -> None:
        self.seen = seen = preview(self._source, **arguments)
        if data := seen.data:
            cautions = cautions_in(seen.message)
            notes = [n for n in seen.message.splitlines()[1:] if not cautions_in(n)]
            self.status.value = "".join(
                [
                    notice(f"{seen.name}: {extent(data)}", strong=True),
                    paragraph(" ".join(notes)),
                    *(notice(caution, warning=True) for caution in cautions),
                    paragraph("If that is right, go on to the target, and then run all the cells."),
                ]
            )
            chart = Chart(time_axis(data), "failures so far", {"_record": record_line(data)})
            self._screen.scene = json.dumps(scene(framed([chart]), ""))
        else:
            trouble = "needs an answer." if seen.answers else "cannot be read yet."
            title = f"{seen.name} {trouble}"
            self.status.value = notice(title, True, strong=True) + paragraph(self.question)
        reveal(self._plot, data)
        self.answers.children = [self._offer(answer) for answer in seen.answers]
        self.rows.value = _first_rows(seen)
        self.form.show(seen)
        if seen.rows and not data and not seen.answers:
            self._more.selected_index = 0
        code = paragraph(self.call, "font-family:monospace")
        self._code.value = (
            paragraph("To read it like this in your own code:") + code if data else ""
        )
        reveal(self.afresh, seen.arguments)

    def _offer(self, answer: Answer) -> Any:
        button = ui.Button(description="Use this", layout={"width": "90px", "flex": "none"})
        button.on_click(lambda _: self.read(answer.arguments))
        words = f"It {answer.words}" if answer.data else f"{answer.code}: a question follows"
        return ui.HBox([button, ui.HTML(paragraph(words, "margin:.3em"))]).add_class("srgm-answer")


def _first_rows(seen: Preview) -> str:
    """The cells as a spreadsheet shows them, under each column's role. Unread rows are faint."""
    if not seen.rows:
        return ""
    first, last = seen.span or (min(seen.rows), max(seen.rows))
    numbers = [n for n in seen.rows if n < first + _ROWS_SHOWN]
    width = max((len(seen.rows[n]) for n in numbers), default=0)
    roles = {c.position: ROLE_WORDS[c.role] for c in seen.columns if c.role}
    roles = {c.position: "covariate" for c in seen.columns if c.covariate} | roles
    if seen.transposed or seen.arguments.keys() & {"wrapped", "cells"}:
        roles = {}  # the table's columns are not those of the file

    def row(stub: Any, cells: list[str], style: str) -> str:
        look = "padding:1px 8px;text-align:left;white-space:nowrap;border:1px solid #8884"
        texts = [str(stub), *(c if len(c) < 30 else f"{c[:28]}…" for c in cells)]
        texts += [""] * (width + 1 - len(texts))
        html = "".join(f'<td style="{look}">{escape(text)}</td>' for text in texts)
        return f'<tr style="{style}">{html}</tr>'

    places = range(1, width + 1)
    lines = [row("", [get_column_letter(place) for place in places], "background:#8882")]
    if roles:
        lines.append(row("read as", [roles.get(p, "") for p in places], "background:#0072B233"))
    for number in numbers:
        skipped = number in seen.hidden and seen.arguments.get("hidden_rows") != "keep"
        unread = skipped or not (seen.transposed or first <= number <= last)
        style = ""
        if number in seen.header_rows:
            style = "font-weight:700"
        elif unread:
            style = "opacity:.55"
        stub = f"{number} (hidden)" if number in seen.hidden else number
        lines.append(row(stub, seen.rows[number], style))
    return (
        f'<div class="tex2jax_ignore mathjax_ignore" style="{_SCROLLING}">'
        f'<table style="border-collapse:collapse;line-height:1.4">{"".join(lines)}</table></div>'
    )
