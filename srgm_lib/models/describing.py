"""A model in words: its equation, the functions in it, and its card in a notebook."""

from __future__ import annotations

import re
from html import escape
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .base import Model

_FUNCTIONS = {
    "Φ": "Φ is the standard normal distribution function.",
    "P": "P is the regularised lower incomplete gamma function.",
    "W": "W(t) is the effort spent by time t.",
}


def equation(model: Model) -> str:
    """The model's formula as a statement, or "" if it has none."""
    if not model.formula:
        return ""
    if model.scatter:
        return f"After i failures, the mean failure rate is {model.formula}"
    if model.hazard:
        return f"After i failures, the failure rate is {model.formula}"
    return f"m(t) = {model.formula}"


def legend(model: Model) -> list[str]:
    """A sentence for each function in the formula that a reader may not know."""
    called = re.findall(r"(\w+)\(", model.formula)
    return [sentence for name, sentence in _FUNCTIONS.items() if name in called]


def card(model: Model) -> str:
    """The model as HTML. Its text may be a reader's, so all of it is escaped and none typeset."""
    parts = [f"<p><b>{escape(str(model.name))}</b></p>"]
    for sentence in [equation(model), *legend(model)]:
        if sentence:
            parts.append(f"<p>{escape(sentence)}</p>")

    rows = [_row("th", "parameter", "kind", "meaning")]
    for name, kind in model.parameters.items():
        rows.append(_row("td", name, kind, model.meanings.get(name, "")))
    parts.append(f'<table style="table-layout:auto">{"".join(rows)}</table>')

    if model.source:
        parts.append(f"<p>Source: {escape(model.source)}</p>")
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _row(tag: str, *texts: str) -> str:
    cells = [f'<{tag} style="text-align:left">{escape(str(text))}</{tag}>' for text in texts]
    return f"<tr>{''.join(cells)}</tr>"
