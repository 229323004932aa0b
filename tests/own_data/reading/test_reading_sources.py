"""Paths, uploads, open files, DataFrames and workbooks, and the limits on their size."""

import datetime
import io
import re
import struct
import zipfile

import ipywidgets
import openpyxl
import pandas as pd
import pytest

from srgm_lib import DataError
from srgm_lib.own_data.reading import limits, read_failures

CSV = b"T,FC\n1,4\n2,1\n"
ROWS = [["T", "FC"], [1, 4], [2, 1]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def with_sheet_xml(change):
    """A small workbook, with its sheet's XML changed."""
    original, file = zipfile.ZipFile(io.BytesIO(workbook(A=ROWS))), io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in sorted(original.namelist(), key=lambda name: "sheet1" in name):
            part = original.read(name)
            archive.writestr(name, change(part) if "sheet1" in name else part)
    return file.getvalue()


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "log.CSV"
    path.write_bytes(CSV)
    with path.open() as text, path.open("rb") as binary:
        for source in (path, str(path), text, binary):
            data = read_failures(source)
            assert (data.name, data.n_failures) == ("log.CSV", 5)
    assert read_failures(io.StringIO(CSV.decode())).n_failures == 5


def test_uploads():
    upload = ipywidgets.FileUpload()
    with pytest.raises(DataError, match="No file has been uploaded"):
        read_failures(upload)
    entry = {"name": "log.csv", "type": "", "size": len(CSV), "content": memoryview(CSV)}
    upload.value = (entry | {"last_modified": datetime.datetime(2024, 1, 1)},)
    for source in (upload, upload.value, upload.value[0]):
        data = read_failures(source)
        assert (data.name, data.n_failures) == ("log.csv", 5)
    with pytest.raises(DataError, match="2 files"):
        read_failures((entry, entry))


def test_what_is_not_a_file(tmp_path):
    for source, message in [
        (tmp_path / "absent.csv", "no file at"),
        (tmp_path, "no file at"),
        ("scheme://log.csv", "web address"),
        ([3, 5], "srgm.FailureTimes"),
        (None, "NoneType"),
    ]:
        with pytest.raises(DataError, match=message):
            read_failures(source)


def test_frames():
    created = pd.to_datetime(["2024-01-03", "2024-01-01"], utc=True)
    assert read_failures(pd.DataFrame({"Created": created, "n": ["a", "b"]})).end_time == 2
    assert read_failures(pd.DataFrame([[1, 4], [2, 1]]), "counts").n_failures == 5
    assert read_failures(pd.Series([1.234, 2.0]), "gaps").end_time == pytest.approx(3.234)
    with pytest.raises(DataError, match="DataFrame: In the row at index 7, 'gap'.*missing"):
        read_failures(pd.DataFrame({"gap": [1, None, 2]}, index=[3, 7, 9]))


def test_the_sheet_with_a_table_is_found():
    notes = [["Read me"], ["Version", 3]]
    data = read_failures(workbook(Notes=notes, Data=[[], *([None, *row] for row in ROWS)], End=[]))
    assert data.n_failures == 5
    assert "Sheet: 'Data'" in data.reading


def test_choosing_a_sheet():
    content = workbook(A=ROWS, B=[["gap"], [2.5], [], ["x"], [1]])
    with pytest.raises(DataError, match='sheet="A" or sheet="B"'):
        read_failures(content)
    assert read_failures(content, sheet="a").n_failures == 5
    with pytest.raises(DataError, match="sheet 'B': In row 4"):
        read_failures(content, sheet="B")
    with pytest.raises(DataError, match="Choose from: A, B"):
        read_failures(content, sheet="C")


def test_typed_cells():
    dates = [["Created"], [datetime.datetime(2024, 2, 1, 12)], [datetime.date(2024, 1, 2)]]
    assert read_failures(workbook(A=dates)).end_time == 30.5
    assert read_failures(workbook(A=[["gap"], [1.125], ["2,5"]]), decimal=",").end_time == 3.625


def test_a_wrong_declared_size_hides_no_rows():
    content = with_sheet_xml(lambda xml: xml.replace(b'ref="A1:B3"', b'ref="A1:B2"'))
    assert read_failures(content).n_failures == 5


def test_a_small_workbook_that_unpacks_to_a_huge_one():
    content = bytearray(with_sheet_xml(lambda xml: xml + b" " * 30_000_000))
    assert len(content) < 50_000
    with pytest.raises(DataError, match="once unpacked"):
        read_failures(content)
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 500)  # a false size
    with pytest.raises(DataError, match="once unpacked"):
        read_failures(content)


def test_a_workbook_with_one_distant_row(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 5000)
    content = with_sheet_xml(lambda xml: re.sub(rb'r="([AB]?)3"', rb'r="\g<1>999999999"', xml))
    with pytest.raises(DataError, match="more than 5,000 rows"):
        read_failures(content)


def test_too_large_a_file_is_not_read(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    with pytest.raises(DataError, match="more than 250,000,000 bytes"):
        read_failures(tmp_path / "big.csv")


@pytest.mark.parametrize(
    ("content", "what"),
    [
        (b"1\n" * (limits.MAX_ROWS + 2), "rows"),
        (b"1,2\n" + b"," * limits.MAX_CELLS, "cells"),
        (b"T,FC\n1,2\n" * (limits.MAX_TABLES + 1), "tables"),
    ],
    ids=["rows", "cells", "tables"],
)
def test_limits(content, what):
    with pytest.raises(DataError, match=f"more than [0-9,]+ {what}"):
        read_failures(content)


def test_a_long_file_is_read_to_its_last_row():
    text = "FN,IF\n" + "".join(f"{i},{i % 7}\n" for i in range(1, 20_001))
    assert read_failures(text.encode()).n_failures == 20_000
    with pytest.raises(DataError, match="row 20002"):
        read_failures(f"{text}20001,x\n".encode())
