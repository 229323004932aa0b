"""Can the ledger fail? Put a false result in a printed one's place, and judge it afresh."""

from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from .._common.progress import progress
from ..papers.printed import FAILS, HOLDS, Key, Printed, published
from .recompute import recompute
from .rules import judge

FACTORS = (1.3, 0.75)


def falsified(printed: Printed, factor: float) -> Printed:
    """The number times `factor`, at its printed precision, and at least one last digit away.

    For R² it is 1 - R² that is multiplied. A statement is reversed.
    """
    if printed.is_statement:
        return replace(printed, text=FAILS if printed.text == HOLDS else HOLDS)
    unit = 2 * printed.half_unit
    if printed.is_r_squared:
        change = (factor - 1) * (printed.value - 1)
    elif printed.value == 0:
        change = (factor - 1) * unit
    else:
        change = (factor - 1) * printed.value
    steps = round(change / unit)
    if steps == 0:
        steps = 1 if change > 0 else -1
    return replace(printed, text=f"{round(printed.value / unit) + steps}e{-printed.decimals}")


def verdict_with(paper: str, key: Key, false: Printed) -> str:
    """The row's verdict had the paper printed `false`. The whole paper is recomputed for it."""
    results = recompute(paper, published(paper) | {key: false})
    return judge(false, results[key]).verdict


def falsify(rows: pd.DataFrame, factors: Iterable[float] = FACTORS) -> pd.DataFrame:
    """A trial for each of these ledger rows and each factor: the false value, and its verdict."""
    trials, factors = [], list(factors)
    for row in progress(list(rows.itertuples()), "Falsifying"):
        true = Printed.of(row.quantity, row.published)
        false_results = [falsified(true, factor) for factor in factors]
        for false in dict.fromkeys(false_results):  # each distinct one, in order
            value = false.text if false.is_statement else false.value
            verdict = verdict_with(row.paper, (row.item, row.quantity), false)
            trials.append((row.paper, row.item, row.quantity, row.published, value, verdict))
    columns = ["paper", "item", "quantity", "published", "false value", "verdict"]
    return pd.DataFrame(trials, columns=columns)
