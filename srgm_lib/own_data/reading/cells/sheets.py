"""For an xlsx workbook: the cells of each sheet, and which of them are hidden."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from itertools import islice

from ...._common.arguments import DataError
from .. import limits
from .grid import Grid, Row, cell_text

# Other files that are zip archives, by a member that gives each away.
_OTHER_ARCHIVES = {
    "word/document.xml": "a Word file. Copy the table in it, paste that into a spreadsheet,",
    "ppt/presentation.xml": "a PowerPoint file. Copy the table in it into a spreadsheet,",
    "content.xml": "an OpenDocument file. Open it in a spreadsheet,",
    "xl/workbook.bin": "a binary (.xlsb) workbook. Open it in a spreadsheet,",
}
_ROW_TAG = re.compile(rb"<(?:\w{1,20}:)?row\b[^<>]*+")
_COLUMN_TAG = re.compile(rb"<(?:\w{1,20}:)?col\b[^<>]*+")
_LAST_COLUMN = 16_384
_NUMBERS = re.compile(rb"""\s(?:r|min|max)=["'](\d+)""").findall
_HIDDEN = re.compile(rb"""h(?:idden=["'](?:1|true)|t=["']0["'])""").search  # or has no height


def is_zip(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


class Book:
    def __init__(self, content: bytes) -> None:
        import openpyxl  # slow to import, and text files do without it

        with _guarded():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            _check_members(self._archive.namelist())
            _check_unpacked_size(self._archive, len(content))
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            self.sheets = {sheet.title: sheet for sheet in book.worksheets}
        limits.within(len(self.sheets), limits.MAX_TABLES, "sheets")

    def grid(self, name: str, decimal: str | None, peek: int | None = None) -> Grid:
        """The whole sheet, or the first `peek` rows of it."""
        sheet = self.sheets[name]
        rows: list[Row] = []
        cells = 0
        with _guarded():
            sheet.reset_dimensions()  # the size that a sheet declares is often wrong
            for values in islice(sheet.iter_rows(values_only=True), peek or limits.MAX_ROWS + 1):
                cells += len(values)
                limits.within(cells, limits.MAX_CELLS, "cells")
                rows.append(tuple([cell_text(value, decimal) for value in values]))
            limits.within(len(rows), limits.MAX_ROWS, "rows")
            # In its read-only mode, openpyxl does not tell what is hidden.
            xml = b"" if peek else self._archive.read(sheet._worksheet_path)
            grid = Grid(rows, range(1, len(rows) + 1), notes=[f"Sheet: {name!r}."])
            if _HIDDEN(xml):
                grid.hidden = frozenset(_hidden(_ROW_TAG, xml))
                grid.hidden_columns = frozenset(_hidden(_COLUMN_TAG, xml))
        return grid


def _hidden(tags: re.Pattern[bytes], xml: bytes) -> Iterator[int]:
    """A tag gives a row's number, or a run of columns, or else follows on from the last."""
    last = 0
    for tag in tags.finditer(xml):
        span = sorted(map(int, _NUMBERS(tag[0]))) or [last + 1]
        end = max(span[0], _LAST_COLUMN)
        if _HIDDEN(tag[0]):
            yield from range(max(span[0], last + 1), min(span[-1], end) + 1)
        last = max(last, span[-1])


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not used
            yield
    except DataError:
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl raise a dozen kinds
        raise DataError(
            f"It is damaged, or is not an xlsx workbook ({str(error)[:100]}). "
            "Open it in a spreadsheet and save it as xlsx or CSV."
        ) from None


def _check_members(names: list[str]) -> None:
    for member, advice in _OTHER_ARCHIVES.items():
        if member in names:
            raise DataError(f"It is {advice} and save it as xlsx or CSV.")
    if "[Content_Types].xml" not in names:
        raise DataError("It is a zip archive. Unpack it, and give the table that it holds.")


def _check_unpacked_size(archive: zipfile.ZipFile, packed: int) -> None:
    plausible = max(limits.SMALL_WORKBOOK_BYTES, limits.MAX_UNPACKING_RATIO * packed)
    limit, what = min(limits.MAX_BYTES, plausible), "bytes once unpacked"
    limits.within(sum(member.file_size for member in archive.infolist()), limit, what)
    # The declared sizes may be false, so measure as well, a piece at a time.
    size = 0
    for member in map(copy, archive.infolist()):
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise zipfile.BadZipFile("unusual compression")
        member.file_size = 2 * limit
        with archive.open(member) as part:
            while piece := part.read(1 << 20):
                size += len(piece)
                limits.within(size, limit, what)
