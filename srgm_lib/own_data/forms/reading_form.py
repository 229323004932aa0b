"""A control for each argument of read_failures."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets as ui

from ...deciding.phrases import counted
from ..reading.options import Arguments
from ..reading.preview import ColumnView, Preview
from .notices import paragraph, reveal

ROLE_WORDS = {
    "counts": "failures in the interval",
    "cumulative-counts": "failures so far",
    "times": "time since the start",
    "gaps": "time between failures",
    "dates": "date",
    "lengths": "length of the interval",
    "number": "row number",
    "id": "ID, to count once",
    "closed": "date closed",
    "time-of-day": "time of day",
    "group": "group, to add up over",
    "indicator": "1 if it ends in a failure",
    "effort": "effort in the interval",
    "cumulative-effort": "effort so far",
    "corrected": "corrections in the interval",
    "cumulative-corrected": "corrections so far",
}
_ROLE_MENU = [
    ("no role", ""),
    *((words, role) for role, words in ROLE_WORDS.items()),
    ("more failures, to add", "+counts"),
    ("more corrections, to add", "+corrected"),
]
_WRAPS = {
    f"{way}, {counted(n, 'column')} each": (way, n) for way in ("across", "down") for n in (1, 2, 3)
}
_MENUS: dict[str, tuple[str, dict[str, Any]]] = {
    "sheet": ("Sheet", {}),
    "transposed": ("Each quantity is", {"a column": False, "a row": True}),
    "wrapped": ("Wrapped series", _WRAPS),
    "hidden_rows": ("Hidden rows", {"leave out": "skip", "keep": "keep"}),
    "row_names": ("Row names", {"in the first column": True, "none": False}),
    "decimal": ("Decimal mark", {"point": ".", "comma": ","}),
    "dayfirst": ("01/02 is", {"1 February": True, "2 January": False}),
    "period": ("Count dates by", {"day": "day", "week": "week", "month": "month"}),
}
_BOXES = {
    "unit": ("Unit of time", "such as hours"),
    "end_time": ("Observed until", "a time, or 2024-01-31"),
    "header": ("Header row", "its number, or 0 for none"),
    "cells": ("Block of cells", "such as B3:E40"),
    "table": ("Table", "its number, or all"),
    "encoding": ("Encoding", "such as cp1251"),
}
_RESHAPING = {"table", "cells", "header", "transposed", "wrapped", "row_names", "encoding"}
_OF_COLUMNS = ("kind", "columns", "where", "covariates")
_ORDER = ["sheet", "unit", "end_time", "period", "header", "cells", "table"]


class ReadingForm:
    """Calls `read` with all the arguments whenever the reader changes one."""

    def __init__(self, read: Callable[[Arguments], Any]) -> None:
        self._read, self._seen, self._showing = read, Preview({}), False
        self.fields = {name: _menu(label, choices) for name, (label, choices) in _MENUS.items()}
        for name, (label, hint) in _BOXES.items():
            self.fields[name] = _sized(ui.Text(placeholder=hint, continuous_update=False), label)
        self.roles: dict[str | int, Any] = {}
        self.filter_by = _sized(ui.Dropdown(), "Filter rows by")
        self.kept = _sized(ui.SelectMultiple(rows=5), "Keep only")
        self.covariates = _sized(ui.SelectMultiple(rows=5), "Covariates")
        for name, field in self.fields.items():
            self._watch(field, partial(self._set, name))
        self._watch(self.filter_by, lambda _: self.show(self._seen))
        self._watch(self.kept, self._filter)
        self._watch(self.covariates, lambda names: self._with(covariates=list(names)))
        self._role_rows = _wrapping([])
        self.widget = ui.VBox(
            [
                _wrapping([self.fields[name] for name in dict.fromkeys([*_ORDER, *self.fields])]),
                ui.HTML(paragraph("What each column holds", "font-weight:600")),
                self._role_rows,
                ui.HTML(paragraph("Ctrl-click or ⌘-click to pick several values, or to drop one.")),
                _wrapping([self.filter_by, self.kept, self.covariates]),
            ]
        )

    def show(self, seen: Preview) -> None:
        """Set every control to what these arguments say, or to what the reader found."""
        reshaped = _titles(seen) != _titles(self._seen)
        self._seen, self._showing = seen, True
        try:
            self._show_fields(seen)
            if reshaped:
                self._list_columns(seen.columns)
            self._show_columns(seen)
        finally:
            self._showing = False

    def _show_fields(self, seen: Preview) -> None:
        sheet = self.fields["sheet"]
        sheet.options = [("automatic", ""), *((name, name) for name in seen.sheets)]
        reveal(sheet, len(seen.sheets) > 1)
        for name, field in self.fields.items():
            value = seen.arguments.get(name, "")
            value = tuple(value) if isinstance(value, list) else value
            if name in _BOXES:
                field.value = str(value)
                continue
            if value not in dict(field.options).values():
                field.options = [*field.options, (str(value), value)]
            field.value = value

    def _list_columns(self, columns: list[ColumnView]) -> None:
        self.roles, rows = {}, []
        for column in columns:
            self.roles[column.name] = menu = ui.Dropdown(
                options=_ROLE_MENU,
                layout={"width": "190px", "flex": "none"},
                tooltip=_label(column),
            )
            self._watch(menu, partial(self._cast, column.name))
            label = ui.HTML(paragraph(_label(column), "text-align:right;margin:.3em"))
            label.layout.width = "122px"
            rows.append(ui.HBox([label, menu]).add_class("srgm-role"))
        self._role_rows.children = rows
        self.filter_by.options = [("no column", ""), *((_label(c), c.name) for c in columns)]
        self.filter_by.value = ""
        self.covariates.options = [(_label(c), c.name) for c in columns if c.holds == "numbers"]

    def _show_columns(self, seen: Preview) -> None:
        given = seen.arguments.get("columns", {})
        named = {name: role for role, names in given.items() for name in _listed(names)}
        for column in seen.columns:
            role = column.role or named.get(column.name) or named.get(column.position)
            self.roles[column.name].value = role or ""
        self.covariates.value = [
            c.name for c in seen.columns if c.covariate and c.holds == "numbers"
        ]
        where = self._where()
        filtered = [name for name in where if name in self.roles]
        if self.filter_by.value == "" and filtered:
            self.filter_by.value = filtered[0]
        values = next((c.values for c in seen.columns if c.name == self.filter_by.value), {})
        self.kept.options = [
            (f"{value or '(empty)'} ({n:,})", value) for value, n in values.items()
        ]
        wanted = _listed(where.get(self.filter_by.value, []))
        self.kept.value = [value for value in wanted if value in values]

    def _watch(self, control: Any, act: Callable[[Any], Any]) -> None:
        def changed(change: Any) -> None:
            if not self._showing:  # so the reader made this change
                act(change.new)

        control.observe(changed, "value")

    def _with(self, **changes: Any) -> None:
        self._read({k: v for k, v in (self._seen.arguments | changes).items() if v is not None})

    def _where(self) -> dict[Any, Any]:
        return dict(self._seen.arguments.get("where", {}))

    def _set(self, name: str, value: Any) -> None:
        if name in _BOXES:
            value = value.strip()
        if name in ("header", "table", "end_time"):
            value = _number(value)
        if value == "":
            value = None
        elif isinstance(value, tuple):
            value = list(value)
        # Answers about one table say nothing about another.
        changes: Arguments = {}
        if name == "sheet":
            changes = dict.fromkeys(self._seen.arguments, None)
        elif name in _RESHAPING:
            changes = dict.fromkeys(_OF_COLUMNS, None)
        changes[name] = value
        self._with(**changes)

    def _cast(self, name: str | int, role: str) -> None:
        """Give a column its role. A role left with no column must not be inferred again."""
        before = [*self._seen.arguments.get("columns", {}), *(c.role for c in self._seen.columns)]
        columns: dict[str, Any] = {held: None for held in before if held}
        holders: dict[str, list[str | int]] = {}
        for own, menu in self.roles.items():
            holders.setdefault(menu.value.removeprefix("+"), []).append(own)
        if role in ROLE_WORDS:  # and not one that adds to the others
            holders[role] = [name]
        for held, names in holders.items():
            if held:
                columns[held] = names if len(names) > 1 else names[0]
        self._with(kind=None, columns=columns or None)

    def _filter(self, values: tuple[str, ...]) -> None:
        where = self._where() | {self.filter_by.value: list(values)}
        self._with(where={name: kept for name, kept in where.items() if kept != []} or None)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _titles(seen: Preview) -> list[Any]:
    return [(column.name, column.title, column.holds) for column in seen.columns]


def _label(column: ColumnView) -> str:
    return column.title[:30] or f"column {column.position}"


def _number(text: str) -> Any:
    """The text as a number if it is one. Otherwise the reader says what is wrong with it."""
    try:
        value = float(text)
    except ValueError:
        return text
    return int(value) if value.is_integer() else value


def _menu(label: str, choices: dict[str, Any]) -> Any:
    return _sized(ui.Dropdown(options=[("automatic", ""), *choices.items()]), label)


def _sized(control: Any, label: str) -> Any:
    control.description, control.style.description_width = label, "118px"
    control.layout.width = "316px"
    return control


def _wrapping(children: list[Any]) -> Any:
    return ui.Box(children, layout={"flex_flow": "row wrap"})
