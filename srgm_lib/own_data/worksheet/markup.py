"""The parts of a result as HTML, for the notebook and the report alike. All text is escaped."""

from collections.abc import Iterable, Iterator
from html import escape
from typing import Any

from ...tables import Table
from ...widgets import Chart
from ..forms.notices import notice, paragraph


class Caution(str):
    """A sentence that must not be missed."""


class Headline(str):
    """The decision."""


def flattened(parts: Iterable[Any]) -> Iterator[Any]:
    """Lists are opened, except that a list of charts is one picture. Empty parts are dropped."""
    for part in parts:
        if isinstance(part, Chart):
            yield [part]
        elif isinstance(part, list) and not is_picture(part):
            yield from flattened(part)
        elif part is not None and not (isinstance(part, str) and not part):
            yield part


def is_picture(part: Any) -> bool:
    return isinstance(part, list) and bool(part) and all(isinstance(p, Chart) for p in part)


def as_html(part: Any) -> str:
    if isinstance(part, Table):
        return f'<div style="overflow-x:auto">{part._repr_html_()}</div>'
    if isinstance(part, Headline):
        return paragraph(part, "font-size:1.35em;font-weight:700;line-height:1.25")
    if isinstance(part, Caution):
        return notice(part, warning=True)
    if isinstance(part, str):
        return paragraph(part)
    return f'<pre style="white-space:pre-wrap;margin:.6em 0">{escape(repr(part))}</pre>'


def as_text(part: Any) -> str:
    return f"Beware: {part}" if isinstance(part, Caution) else str(part)
