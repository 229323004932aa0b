"""Chapter 10: the ledger in one picture, and its findings as linked lists."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import Markdown
from matplotlib.axes import Axes

from .. import plots
from ..papers.evidence import GIVES, VERDICTS
from ..papers.printed import HOLDS, TOLERANCE, Printed
from ..plots.style import COLOURS
from ..tables import MARKS, by_reason, computed_text
from ..widgets import Chart, Panel, Slider

# Each paper's authors, and the chapter that studies it.
_SOURCES = {
    "malaiya": ("Malaiya and Denton", "03_what_parameters_mean"),
    "subburaj": ("Subburaj, Gopal and Kapur", "04_debugging_index"),
    "gupta": ("Gupta et al.", "05_detection_and_removal"),
    "ahmad": ("Ahmad et al.", "06_testing_effort"),
    "shrivastava": ("Shrivastava and Sharma", "08_two_dimensions"),
}


def counts(rows: pd.DataFrame) -> pd.DataFrame:
    """How many rows of each paper got each verdict.

    Parameters
    ----------
    rows : pandas.DataFrame
        The result of `srgm.ledger()`, or some of its rows.

    Returns
    -------
    pandas.DataFrame
        A row for each paper, and a column for each of the four verdicts.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.audit import overview
    >>> overview.counts(srgm.ledger("gupta")).loc["gupta"].to_dict()
    {'reproduced': 11, 'explained': 2, 'differs': 2, 'no data': 12}

    Twelve of this paper's claims cannot be tested, mostly because our copy lacks its figures.
    """
    table = pd.crosstab(rows["paper"], rows["verdict"]).rename_axis(columns=None)
    return table.reindex(index=rows["paper"].unique(), columns=VERDICTS, fill_value=0)


def summary(rows: pd.DataFrame) -> Axes:
    """Draw the table of `counts`: a bar for each paper, split by verdict.

    Parameters
    ----------
    rows : pandas.DataFrame
        The result of `srgm.ledger()`, or some of its rows.

    Returns
    -------
    matplotlib.axes.Axes
        The chart. A piece of a bar shows its count if that is above 8.

    Examples
    --------
    One paper gives one bar, of four pieces:

    >>> import srgm_lib as srgm
    >>> from srgm_lib.audit import overview
    >>> ax = overview.summary(srgm.ledger("gupta"))
    >>> len(ax.patches)
    4
    """
    table, ax = counts(rows), plots.axes("published results", "", "The ledger")
    names = [_SOURCES[paper][0] for paper in table.index]
    starts = table.cumsum(axis=1) - table  # each piece of a bar begins where the last one ends
    shades = [COLOURS[0], COLOURS[5], COLOURS[1], "#CCCCCC"]
    for verdict, shade in zip(VERDICTS, shades, strict=True):
        label = f"{MARKS[verdict]} {verdict}"
        bars = ax.barh(names, table[verdict], left=starts[verdict], color=shade, label=label)
        ink = "white" if shade in COLOURS[:2] else "black"
        numbers = [str(count) if count > 8 else "" for count in table[verdict]]
        ax.bar_label(bars, numbers, label_type="center", color=ink)
    ax.invert_yaxis()
    ax.grid(axis="y", visible=False)
    ax.legend(loc="upper right")
    return ax


def tolerance_panel(rows: pd.DataFrame) -> Panel:
    """A slider that shows how many printed numbers would agree with ours under other tolerances.

    The ledger allows 1%, and that is a choice. If the count leaps when we allow 2%, the differences
    were small. If it hardly moves, they need causes.

    Parameters
    ----------
    rows : pandas.DataFrame
        The result of `srgm.ledger()`, or some of its rows. Statements, and rows with no data, are
        left out.

    Returns
    -------
    Panel
        Its one control, `percent`, is the tolerance, from 0 to 20%.

    Examples
    --------
    >>> import srgm_lib as srgm
    >>> from srgm_lib.audit import overview
    >>> panel = overview.tolerance_panel(srgm.ledger("malaiya"))
    >>> print(panel.caption)
    At 1%, 17 of the 18 numbers would agree.
    """
    numbers = rows[(rows["published"] != HOLDS) & (rows["verdict"] != "no data")]
    pairs = [
        (Printed.of(row.quantity, row.published), row.computed) for row in numbers.itertuples()
    ]

    def agreeing(percent: float) -> int:
        return sum(printed.matches(value, percent / 100) for printed, value in pairs)

    grid = np.linspace(0, 20, 41)
    lines = {"numbers that agree": (grid, [agreeing(percent) for percent in grid])}

    def view(percent: float) -> list[Any]:
        rules: dict[str, Any] = {
            "levels": {"all with data": len(pairs)},
            "marks": {"tolerance": percent},
        }
        return [
            Chart("tolerance (%)", "printed numbers", lines, **rules, ylim=(0, 1.05 * len(pairs))),
            f"At {percent:g}%, {agreeing(percent)} of the {len(pairs)} numbers would agree.",
        ]

    return Panel(view, percent=Slider("tolerance (%)", 0, 20, 100 * TOLERANCE, step=0.1))


def findings(rows: pd.DataFrame, verdict: str) -> Markdown:
    """List the reasons behind one verdict, paper by paper.

    One cause can account for dozens of rows. So each reason is given once, with the places that it
    covers, an example if it is about numbers, and a link to its chapter.

    Parameters
    ----------
    rows : pandas.DataFrame
        The result of `srgm.ledger()`, or some of its rows.
    verdict : {"reproduced", "explained", "differs", "no data"}
        The verdict to list.

    Returns
    -------
    IPython.display.Markdown
        Numbered lists, which a notebook displays. The text itself is in `.data`.

    Examples
    --------
    Two of this paper's equations fail for a reason that we can name:

    >>> import srgm_lib as srgm
    >>> from srgm_lib.audit import overview
    >>> print(overview.findings(srgm.ledger("gupta"), "explained").data)
    **Gupta et al.**
    <BLANKLINE>
    1. *Equation 7 (...).* As printed in our copy, eq. 7 has 1/p₁ ...
    2. *Equation 18 (...).* Eq. 18 is eq. 16 applied to the printed eq. 15. ...
    """
    lines = []
    for paper, own in rows[rows["verdict"] == verdict].groupby("paper", sort=False):
        lines += ["", f"**{_SOURCES[paper][0]}**", ""]
        for number, (note, where, group) in enumerate(by_reason(own), 1):
            row = group.iloc[0]
            text = f"{_plain(note)} {_plain(_example(row))}".rstrip()
            lines.append(f"{number}. *{_plain(where)}.* {text} {_link(row)}")
    return Markdown("\n".join(lines).strip())


def _example(row: Any) -> str:
    if row.published == HOLDS or row.verdict == "no data":
        return ""
    explained = row.note.partition(GIVES)[2].removesuffix(".")
    cause = f", with this cause {explained}" if explained else ""
    return f"({row.quantity}: printed {row.published}, ours {computed_text(row)}{cause}.)"


def _link(row: Any) -> str:
    on_release = row.paper == "ahmad" and row["item"].startswith(("Section 5", "Theorem"))
    chapter = "07_when_to_release" if on_release else _SOURCES[row.paper][1]
    return f"[Chapter {int(chapter[:2])}]({chapter}.ipynb)"


def _plain(text: str) -> str:
    return re.sub(r"([\\`*_$<\[\]])", r"\\\1", text)
