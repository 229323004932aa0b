"""Every printed result of the five papers, beside ours."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from math import nan
from typing import Any

import pandas as pd

from .._common.progress import progress
from ..papers.printed import FAILS, HOLDS, PAPERS, Key, Printed, published
from .rules import Result, judge

COLUMNS = ["paper", "item", "quantity", "published", "computed", "verdict", "note", "evidence"]


def ledger(paper: str | None = None) -> pd.DataFrame:
    """A row for each printed result of one paper, or of all five. Each call recomputes them.

    `published` is text, as printed. `computed` is a number (NaN where there is no estimate or no
    data) or, for an equation or a statement, "holds" or "fails". `evidence` is the kind of
    support that the verdict has.
    """
    papers = PAPERS if paper is None else (paper,)
    rows = [row for name in progress(papers, "Recomputing the papers") for row in _rows(name)]
    return pd.DataFrame(rows, columns=COLUMNS)


def recompute(paper: str, printed: Mapping[Key, Printed]) -> dict[Key, Result]:
    """Our result for each printed one, from the paper's package in this folder."""
    results = import_module(f"{__package__}.{paper}").results(printed)
    unpaired = printed.keys() ^ results.keys()  # in one of the two, but not in both
    if unpaired:
        raise LookupError(f"{paper}: printed and computed rows do not pair up: {sorted(unpaired)}")
    return results


def _rows(paper: str) -> Iterator[tuple[Any, ...]]:
    printed = published(paper)
    results = recompute(paper, printed)
    for key, number in printed.items():
        value = results[key].value
        computed: float | str
        if value is None:
            computed = nan
        elif number.is_statement:
            computed = HOLDS if value else FAILS
        else:
            computed = float(value)
        yield paper, *key, number.text, computed, *judge(number, results[key])
