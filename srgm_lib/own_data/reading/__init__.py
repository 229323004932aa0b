"""Read failure data from the files that people really have.

Each stage hands one value to the next, and any of them may raise a Question instead:

    content     the source, as bytes or text
    cells/      a Grid of text cells, from text, a sheet, JSON or a DataFrame
    cutting/    a Table of columns, without its titles, totals and unwanted rows
    roles/      the role of each column, if only one reading accounts for the table
    building/   the data, checked, with an account of the reading

`pipeline` runs them, and tries the choices of a Question so as to offer only those that work.
"""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from ..._common.arguments import DataError
from ...data import FailureData
from .options import Question
from .pipeline import Pipeline

__all__ = ["read_failures"]


def read_failures(
    source: Any,
    kind: str | None = None,
    *,
    columns: Mapping[str, str | int | Sequence[str | int] | None] | None = None,
    covariates: Sequence[str | int] | None = None,
    where: Mapping[Any, Any] | None = None,
    period: str | None = None,
    unit: str | None = None,
    end_time: float | str | date | None = None,
    sheet: str | None = None,
    table: int | str | None = None,
    cells: str | None = None,
    header: int | None = None,
    transposed: bool | None = None,
    wrapped: Sequence[Any] | None = None,
    hidden_rows: str | None = None,
    row_names: bool | None = None,
    dayfirst: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> FailureData:
    """Failure data from a CSV, text, xlsx or JSON file. Its `.reading` says how it was read.

    Start with the source alone. If the file can be read in more than one way, a DataError
    names the readings and the arguments that pick each.

    source       A path, a FileUpload widget or its value, bytes, an open file or a DataFrame.
    kind         "gaps", "times", "counts", "cumulative-counts" or "dates".
    columns      Role to heading, to position from 1, or to None: {"times": "Week", "counts": 3}.
                 The roles are the kinds, "lengths", "number", "indicator", "group", "effort",
                 "corrected" (both also with "cumulative-"), "id", "closed" and "time-of-day".
                 A list of columns is added up: {"counts": ["Major", "Minor"]}.
    covariates   The columns to keep beside counts. By default, any headed E, F or C.
    where        The rows to keep: {"Issue Type": "Bug", "Priority": ["High", "Highest"]}.
    period       Count dated rows, and their closing dates, by "day", "week" or "month".
    unit         The name of the time unit. Dates are converted to it; numbers are not.
    end_time     When observation stopped, if after the last failure. For dates, may be a date.
    sheet        The name of a workbook's sheet.
    table        Which of several tables, from 1, or "all" if they are pages of one.
    cells        The block to read, such as "B3:E40", or "B3:E" to the last row.
    header       The number of the row of headings, or 0 if there is none.
    transposed   Whether each row, and not each column, holds one quantity.
    wrapped      One series in blocks of n columns: ["across", n] or ["down", n].
    hidden_rows  "skip" or "keep" the rows that a spreadsheet hides.
    row_names    Whether the first column holds row names, with no cell in the header.
    dayfirst     Whether 01/02/2024 is the first of February.
    decimal      The decimal mark, "." or ",".
    encoding     The encoding of a text file, such as "cp1251".
    """
    given = {name: value for name, value in locals().items() if value is not None}
    given.pop("source", None)
    pipeline = Pipeline(source)
    made = pipeline.attempt(given)
    if made.data:
        return made.data
    if isinstance(made.error, Question) and not made.error.listed:
        raise DataError(pipeline.message(made, *pipeline.answers(made.error, given)))
    raise DataError(pipeline.message(made, [], []))
