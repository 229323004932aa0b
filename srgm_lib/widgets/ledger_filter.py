"""The ledger's rows, behind a filter."""

from __future__ import annotations

from typing import Any

import ipywidgets as ui
import pandas as pd

from ..tables import verdicts
from .panel import live

_ALL = "all"


class LedgerFilter:
    """The ledger's rows, under menus for the paper, verdict and evidence, and a search box.

    Put it last in a cell to show it. In a saved notebook it shows every row.

    Parameters
    ----------
    rows : DataFrame
        Rows of the ledger, as `ledger` gives them.

    Attributes
    ----------
    selected : DataFrame
        The rows that pass the filter.
    menus, search, table, widget
        Its ipywidgets: the menus by column, the search box, the table, and all of them together.
        The search looks in each row's item, quantity and note, and ignores case.

    Examples
    --------
    Two made-up rows. We set a menu from code, as a click would:

    >>> import pandas as pd
    >>> from srgm_lib.widgets import LedgerFilter
    >>> rows = pd.DataFrame({
    ...     "paper": "made up", "item": "Table 1", "quantity": ["a", "b"],
    ...     "published": ["142.9", "0.50"], "computed": [142.88, 0.75],
    ...     "verdict": ["reproduced", "differs"], "note": "",
    ... })
    >>> browser = LedgerFilter(rows)
    >>> browser.menus["verdict"].value = "differs"
    >>> list(browser.selected["quantity"])
    ['b']
    """

    def __init__(self, rows: pd.DataFrame) -> None:
        self._rows = rows
        self.menus = {
            column: ui.Dropdown(description=column, options=[_ALL, *rows[column].unique()])
            for column in ("paper", "verdict", "evidence")
            if column in rows
        }
        self.search = ui.Text(description="search", placeholder="Table 3")
        self.table = ui.HTML(self._html(rows))
        self.table.add_class("jp-RenderedHTMLCommon")
        controls = [*self.menus.values(), self.search]
        for control in controls:
            control.observe(self._update, "value")
        self.widget = ui.VBox([ui.Box(controls, layout={"flex_flow": "row wrap"}), self.table])

    @property
    def selected(self) -> pd.DataFrame:
        """The rows that pass the filter."""
        rows = self._rows
        text = rows["item"] + " " + rows["quantity"] + " " + rows["note"]
        kept = text.str.contains(self.search.value.strip(), case=False, regex=False)
        for column, menu in self.menus.items():
            if menu.value != _ALL:
                kept &= rows[column] == menu.value
        return rows[kept]

    def _update(self, _: Any) -> None:
        self.table.value = self._html(self.selected)

    def _html(self, rows: pd.DataFrame) -> str:
        table = verdicts(rows)._repr_html_() if len(rows) else ""
        return (
            f"<p>{len(rows)} of {len(self._rows)} rows</p>"
            f'<div style="max-height:32em;overflow:auto;line-height:1.35">{table}</div>'
        )

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        still = {"text/html": self.table.value, "text/plain": f"{len(self.selected)} ledger rows"}
        return live(self.widget) | still
