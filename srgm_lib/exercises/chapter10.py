"""Chapter 10: the ledger."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._common.arguments import Array
from ..audit.recompute import ledger
from ..models import get_model
from .marking import Exercise


def exercise_1() -> Exercise:
    def means(*rates: float) -> list[float]:
        return [get_model("goel-okumoto").at(a=100, b=b).mean(20) for b in rates]

    return Exercise(
        means(0.0175, 0.0185),
        tolerance=0.003,
        parts=("the lowest", "the highest"),
        hint="Work out a(1 - e^(-bt)) at each end of the range for b, the lowest first.",
        mistakes={"Rounding moves b by half of its last digit at most.": means(0.017, 0.019)},
        lesson="Rounding alone moves m(20) by over 2% either way, which is twice our tolerance.",
    )


def exercise_2() -> Exercise:
    def points(spread: float) -> int:
        return round(2.108**2 / (2.108**2 - spread))

    return Exercise(
        points(4.25 - 0.5**2),
        hint="Show that (k - 1)·variation² = k·(MSE - bias²), and solve for k.",
        mistakes={
            "The variation is measured about the bias. Take bias² off the MSE.": points(4.25)
        },
        lesson="Section 4.A confirms the ten-point grid in this way.",
    )


def exercise_3() -> Exercise:
    verdicts = ledger("ahmad").query("item == 'Table 3'")["verdict"]
    return Exercise(
        (verdicts == "reproduced").sum(),
        hint='Keep the rows whose paper is "ahmad" and whose item is "Table 3", and then count.',
        mistakes={
            "That counts the explained rows too.": (verdicts != "differs").sum(),
            "That is the whole table. Keep only the reproduced rows.": len(verdicts),
        },
    )


def exercise_4() -> Exercise:
    def rule(digit: float = 0.5, share: float = 0.01, both: bool = False) -> Callable[..., Any]:
        def agrees(printed: Array, decimals: Array, ours: Array) -> Any:
            gap = np.abs(ours - printed)
            rounds, near = gap <= digit * 10.0**-decimals, gap <= share * np.abs(printed)
            return rounds & near if both else rounds | near

        return agrees

    printed = np.array([0.03, 0.03, 565.67, 565.67, -42.1, 1.2])
    ours = np.array([0.034, 0.038, 562.0, 575.0, -42.4, 1.2])
    return Exercise(
        rule(),
        inputs=(printed, np.array([2, 2, 2, 2, 1, 1]), ours),
        hint="Return an array of True and False, joined with |. Remember that a number can be "
        "negative.",
        mistakes={
            "Rounding moves a number by half of its last digit at most.": rule(digit=1),
            "Either test is enough: join them with |.": rule(both=True),
            "That is the 1% alone. 0.034 is rightly printed as 0.03.": rule(digit=0),
            "That is the rounding alone. Allow 1% of the printed number's size too.": rule(share=0),
        },
        lesson="A number printed to one digit is an easy target: 0.03 lets in 0.025 to 0.035.",
    )
