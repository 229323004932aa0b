"""Rows of the ledger, as tables."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ..papers.evidence import EVIDENCE, GIVES
from ..papers.printed import Printed, place
from .layout import MARKS, Table
from .reproducing import paired

_KEY = "   ".join(f"{mark} {verdict}" for verdict, mark in MARKS.items())
_KEY += ". Each row's note in the ledger says how ours is computed, whatever an older chapter says."


def beside(rows: pd.DataFrame, item: str) -> Table:
    """A paper's table, from ledger rows: each printed cell beside ours, with its verdict."""
    cells = {
        place(row.quantity): (row.published, f"{computed_text(row)} {MARKS[row.verdict]}".strip())
        for row in _select(rows, (item,)).itertuples()
    }
    return Table(paired(cells, item), _KEY)


def tally(rows: pd.DataFrame) -> Table:
    """How many rows have each verdict, on each kind of evidence."""
    counts = rows.value_counts(["verdict", "evidence"])
    lines = [
        [_marked(verdict), kind, str(counts[verdict, kind]), meaning]
        for verdict, kinds in EVIDENCE.items()
        for kind, meaning in kinds.items()
        if (verdict, kind) in counts
    ]
    return Table(pd.DataFrame(lines, columns=["verdict", "evidence", "rows", "meaning"]))


def verdicts(rows: pd.DataFrame, *items: str) -> Table:
    """Ledger rows in full, with their notes: those of the items named, or all."""
    chosen = _select(rows, items)
    text = chosen.assign(
        computed=[computed_text(row) for row in chosen.itertuples()],
        verdict=chosen["verdict"].map(_marked),
    )
    alike = [column for column in ("paper", "item") if text[column].nunique() == 1]
    return Table(text.drop(columns=alike).reset_index(drop=True))


def reasons(rows: pd.DataFrame, *items: str) -> Table:
    """Why rows were not reproduced: each reason once, with the rows that it covers."""
    lines = [
        [_marked(group["verdict"].iloc[0]), str(len(group)), where, note]
        for note, where, group in by_reason(_select(rows, items))
    ]
    return Table(pd.DataFrame(lines, columns=["verdict", "rows", "where", "why"]))


def by_reason(rows: pd.DataFrame) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """Each reason among the rows that were not reproduced, where it applies, and those rows."""
    missed = rows[rows["verdict"] != "reproduced"]
    notes = missed["note"].map(lambda note: note.partition(GIVES)[0])
    for (_, note), group in missed.groupby(["verdict", notes], sort=False):
        where = "; ".join(
            f"{item} ({', '.join(part['quantity']) if len(part) < 3 else f'{len(part)} rows'})"
            for item, part in group.groupby("item", sort=False)
        )
        yield note, where, group


def _marked(verdict: str) -> str:
    return f"{MARKS[verdict]}\N{NO-BREAK SPACE}{verdict}"


def _select(rows: pd.DataFrame, items: tuple[str, ...]) -> pd.DataFrame:
    for item in set(items) - set(rows["item"]):
        raise ValueError(f"These rows have no {item!r}, only: {', '.join(rows['item'].unique())}.")
    return rows[rows["item"].isin(items)] if items else rows


def computed_text(row: Any) -> str:
    """A ledger row's computed value, written for reading beside the printed one."""
    if row.verdict == "no data":
        return ""
    if isinstance(row.computed, str):
        return row.computed
    return Printed.of(row.quantity, row.published).styled(row.computed)
