"""The parts that columns can play, and how to put a choice of them to the caller."""

from collections.abc import Iterable, Mapping
from typing import Any

from ...._common.arguments import DataError, unknown
from ..cutting.columns import Column, Table, added_up
from ..options import COUNTED, KINDS, Arguments, Question

_EXTRAS = ("effort", "cumulative-effort", "corrected", "cumulative-corrected")
_OF_COUNTS = (*KINDS, "lengths", "number", "indicator", "group", *_EXTRAS)
ROLES = (*_OF_COUNTS, "closed", "id", "time-of-day")
GO_WITH = {
    "dates": ("dates", "closed", "id", "time-of-day"),
    **dict.fromkeys(("gaps", "times"), ("gaps", "times", "number", "indicator")),
    **dict.fromkeys(COUNTED, _OF_COUNTS),
}
FAILURE_TIMES = ("gaps", "times", "gaps or times")  # the meanings of headings
TOO_LONG_FOR_CHANCE = 10  # rows that never fall

Roles = dict[str, Column]


def kind_of(roles: Roles) -> str | None:
    return next((kind for kind in (*COUNTED, "gaps", "times", "dates") if kind in roles), None)


def unused(columns: list[Column], roles: Roles) -> list[Column]:
    """The columns that have no role, and are no part of a sum that has one."""
    used = {part.position for column in roles.values() for part in column.parts or [column]}
    return [column for column in columns if column.position not in used]


def headed(columns: list[Column], *meanings: str) -> list[Column]:
    """The columns whose headings have one of these meanings."""
    return [column for column in columns if column.heading.meaning in meanings]


def first_as(role: str, columns: list[Column]) -> Roles:
    """The first of the columns in that role, if there is one."""
    return {role: columns[0]} if columns else {}


def naming(roles: Mapping[str, Column | None]) -> Arguments:
    """The argument that gives these roles."""
    names: dict[str, Any] = {}
    for role, column in roles.items():
        if column is None:
            names[role] = None
        elif column.parts:
            names[role] = [part.name for part in column.parts]
        else:
            names[role] = column.name
    return {"columns": names}


def renamed(roles: Roles, old: str, new: str | None) -> Roles:
    """The same roles with one of them changed, or left out."""
    pairs = ((new if role == old else role, column) for role, column in roles.items())
    return {role: column for role, column in pairs if role}


def which_columns(doubt: str, choices: Iterable[Mapping[str, Column | None]]) -> Question:
    return Question(doubt, [naming(roles) for roles in choices])


def which_kind(doubt: str, column: Column, kinds: Iterable[str] = KINDS[:4]) -> Question:
    """Ask what a column holds. One that rises for long enough is a running total of some kind."""
    running = [kind for kind in kinds if kind in ("times", "cumulative-counts")]
    rises = (column.steps > 0).sum() >= TOO_LONG_FOR_CHANCE and column.never_falls
    if running and (column.has_slip or rises):
        others = [kind for kind in kinds if kind not in running]
        kinds = running if rises else running + others
    return Question(doubt, [{"kind": kind} for kind in kinds])


def divider(key: Column, table: Table) -> Column | None:
    """A column of a few labels, such as teams, that tells apart rows with one key.

    It may need the help of the other labels, as with a row for each team and severity.
    """
    size = len(key.cells)
    if key.distinct == size:
        return None
    others = [column for column in table.columns if column is not key]
    labels = [c for c in others if c.holds == "text" or c.heading.meaning in ("", "other")]
    few = [column for column in labels if 1 < column.distinct <= min(50, size * 2 // 3)]
    for columns in [*([column] for column in few), [c for c in few if c.holds == "text"]]:
        if columns and len(set(zip(key.cells, *(c.cells for c in columns), strict=True))) == size:
            return columns[0]
    return None


def named_roles(table: Table, names: Mapping[str, Any]) -> Roles:
    """The columns that the caller named, by heading or by position from 1."""
    roles: Roles = {}
    for role, name in names.items():
        if role not in ROLES:
            raise DataError(unknown("role", role, ROLES) + ' Write columns={"role": "heading"}.')
        if name is None:
            continue
        several = isinstance(name, list | tuple)
        if several and not (name and role in (*COUNTED, *_EXTRAS)):
            raise DataError(f'"{role}" needs one column. Only counts and effort can be added up.')
        found = [c for each in (name if several else [name]) for c in table.called(each)]
        if len(found) > 1 and not several:
            choices = [{"columns": {**names, role: each.position}} for each in found[:12]]
            raise Question(f"Several columns are called {name!r}.", choices)
        if len(set(unused(found, roles))) < len(found):
            raise DataError(f"Column {name!r} is given two roles. Give it one.")
        roles[role] = added_up(found) if len(found) > 1 else found[0]
    return roles
