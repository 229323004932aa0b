"""Sentences as HTML. Their text may come from a reader's file, so it is never typeset or run."""

import re
from html import escape
from typing import Any

from ...plots.style import COLOURS


def paragraph(text: str, style: str = "") -> str:
    return (
        '<p class="tex2jax_ignore mathjax_ignore" style="white-space:pre-line;line-height:1.45;'
        f'overflow-wrap:anywhere;margin:.5em 0;{style}">{escape(text)}</p>'
    )


def notice(text: str, warning: bool = False, strong: bool = False) -> str:
    """A sentence beside a coloured rule. A warning is shaded too."""
    colour = COLOURS[1] if warning else COLOURS[0]
    style = f"border-left:4px solid {colour};padding:.15em .7em;"
    if warning:
        style += "background-color:rgba(213,94,0,0.12);"
    if strong:
        style += "font-weight:600;"
    return paragraph(text, style)


def reveal(widget: Any, wanted: object) -> None:
    widget.layout.display = "" if wanted else "none"  # JupyterLite never sends a value of None


def cautions_in(reading: str) -> list[str]:
    """The lines of `data.reading` that could change a conclusion."""
    found = re.findall(r"^(?:Caution|Incomplete): (.*)", reading, re.MULTILINE)
    return [line[:1].upper() + line[1:] for line in found]
