"""For JSON, as bug trackers write it: a row for each issue, a column for each field."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...._common.arguments import DataError
from .. import limits
from ..spelling import is_pull_address, quoted
from .grid import Grid, cell_text

_FENCE = r"\s*+(?:(?:```|//|#)[^\n]*+\s*+)*+"  # what may come with text that was pasted
is_json = re.compile(_FENCE + r'(?:\[\s*+(?:[\[\]{]|[\d.]++,)|\{\s*+["}])').match

# The keys under which a page holds its issues, and those that only an issue has.
_WRAPPERS = ("issues", "bugs", "items", "data", "repository", "search", "nodes", "edges", "node")
_ISSUE_KEYS = {"created_at", "createdAt", "creation_time", "fields"}
_TOTALS = ("total", "total_count", "totalCount", "total_matches")
_NAMES = ("name", "title", "login", "value", "displayName", "key")
_PAGE_SIZES = (30, 50, 100, 1000)
_ALL_BUT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++', re.DOTALL)
_NEXT_VALUE = re.compile(rf"{_FENCE},?\s*+(?=\S)").match
_NEVER = "0001-01-01T00:00:00Z"  # when, according to some versions of gh, an open issue closed


def json_grid(text: str, decimal: str | None) -> Grid:
    pages: list[dict[str, Any]] = []
    entries = list(_entries(_values(text), pages))
    issues = [_flat(entry, decimal) for entry in entries if not _is_pull_request(entry)]
    if not issues:
        but = f", only {len(entries):,} pull requests" if entries else ""
        raise DataError(f"The JSON holds no issues{but}. Check the query that exported it.")
    keys = tuple({key: None for issue in issues for key in issue})
    limits.within(len(issues), limits.MAX_ROWS, "issues")
    limits.within(len(issues) * len(keys), limits.MAX_CELLS, "cells")
    rows = [keys, *(tuple([issue.get(key, "") for key in keys]) for issue in issues)]
    notes = _completeness(len(entries), pages)
    if pulls := len(entries) - len(issues):
        noun = "pull request" if pulls == 1 else "pull requests"
        notes.append(f"Left out: {pulls:,} {noun}.")

    def name_row(number: int) -> str:
        name = issues[number - 2].get("key") or issues[number - 2].get("number")
        return f"issue {name}" if name else f"entry {number - 1}"

    return Grid(rows, range(1, len(rows) + 1), None, name_row, is_table=True, notes=notes)


def _values(text: str) -> list[Any]:
    """One value, or several in a row, as paginated output and JSON Lines have them."""
    limits.within(text.count(",") + text.count("["), limits.MAX_CELLS, "values")
    brackets = np.frombuffer(_ALL_BUT_BRACKETS.sub("", text).encode(), np.uint8)
    steps = np.where(np.isin(brackets, list(b"[{")), np.int8(1), np.int8(-1))
    if steps.cumsum(dtype=np.int32).max() > limits.MAX_NESTING:
        raise DataError(
            f"The JSON is nested more than {limits.MAX_NESTING} deep, which is the limit. "
            "Export only the fields that you need."
        )
    decoder, values, position = json.JSONDecoder(strict=False), [], 0
    try:
        while start := _NEXT_VALUE(text, position):
            value, position = decoder.raw_decode(text, start.end())
            values.append(value)
    except ValueError as error:
        raise DataError(f"The JSON is damaged or cut short ({error}). Export it again.") from None
    return values


def _entries(value: Any, pages: list[dict[str, Any]]) -> Iterator[dict[str, Any]]:
    if isinstance(value, list):
        for item in value:
            yield from _entries(item, pages)
    elif not isinstance(value, dict):
        raise DataError(
            f"The JSON has {quoted(str(value))} where an issue or a row should be. Give a list "
            'such as [{"number": 1, "created_at": "2024-01-31"}], or a CSV file.'
        )
    elif value.keys() & _ISSUE_KEYS:
        yield value
    elif inner := [value[key] for key in _WRAPPERS if isinstance(value.get(key), list | dict)]:
        pages.append(value)
        yield from _entries(inner[0], pages)
    elif said := _tracker_error(value):
        raise DataError(f"It holds the tracker's error, {str(said)[:200]!r}. Export it again.")
    elif value and all(k.isdigit() or isinstance(v, list | dict) for k, v in value.items()):
        raise DataError(
            "The JSON is not a list of issues or rows. From pandas, save it with "
            'to_json(orient="records", date_format="iso"), or as CSV.'
        )
    else:
        yield value


def _tracker_error(value: dict[str, Any]) -> Any:
    """What the tracker said, if this is its error and no issue."""
    if value.get("errorMessages"):
        return value["errorMessages"]
    if value.keys() & {"documentation_url", "documentation"}:
        return value.get("message")
    return None


def _is_pull_request(entry: dict[str, Any]) -> bool:
    address = str(entry.get("html_url") or entry.get("url"))
    marked = entry.get("pull_request") not in (None, False) or entry.get("isPullRequest")
    return bool(marked or is_pull_address(address))


def _flat(entry: dict[str, Any], decimal: str | None) -> dict[str, str]:
    if isinstance(entry.get("fields"), dict):  # Jira
        entry = entry | entry["fields"] | {"fields": None}
    if entry.get("is_open") is True:  # Bugzilla keeps this date when a bug is reopened
        entry = entry | {"cf_last_resolved": None}
    return {key: _text(value, decimal) for key, value in entry.items() if value is not None}


def _text(value: Any, decimal: str | None) -> str:
    """An object is known by its name, and a list by the names in it."""
    if isinstance(value, str):
        return "" if value == _NEVER else value[:300]
    if isinstance(value, dict):
        for key in (*_NAMES, "nodes"):
            if key in value:
                return _text(value[key], decimal)
        return ""
    if isinstance(value, list):
        names = [_text(item, decimal) for item in value]
        return ", ".join(name for name in names if name)
    return cell_text(value, decimal)


def _completeness(found: int, pages: list[dict[str, Any]]) -> list[str]:
    """A tracker hands out a page at a time, and one page passes easily for the whole."""
    totals = [page[key] for page in pages for key in _TOTALS if isinstance(page.get(key), int)]
    if totals and max(totals) > found:
        return [f"Incomplete: it holds {found:,} of {max(totals):,} issues. Export every page."]
    if pages and (pages[-1].get("isLast") is False or pages[-1].get("nextPageToken")):
        return ["Incomplete: its last page says that more follow. Export every page."]
    if not totals and found in _PAGE_SIZES:
        return [f"It holds just {found:,} entries, a usual page size. Check that none is missing."]
    return []
