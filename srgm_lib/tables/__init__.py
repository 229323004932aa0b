"""Tables for reading: any frame, a reader's numbers beside a paper's, and the ledger's rows."""

from ..papers.printed import printed_table
from .layout import MARKS, Table, as_frame, format_value, ranking, show
from .ledger_rows import beside, by_reason, computed_text, reasons, tally, verdicts
from .reproducing import against

__all__ = [
    "MARKS",
    "Table",
    "against",
    "as_frame",
    "beside",
    "by_reason",
    "computed_text",
    "format_value",
    "printed_table",
    "ranking",
    "reasons",
    "show",
    "tally",
    "verdicts",
]
