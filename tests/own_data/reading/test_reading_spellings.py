"""Encodings, separators, numbers and dates give the same result however they are written."""

import datetime

import pytest

from srgm_lib import DataError
from srgm_lib.own_data.reading import read_failures

CLEAN = "Failure,Gap,Note\n1,3.5,café\n2,1200.25,b\n3,30,c\n"
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def read(text, *args, **options):
    return read_failures(text.encode(), *args, **options)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
def test_encodings(encoding):
    assert read_failures(CLEAN.encode(encoding)).gaps.tolist() == [3.5, 1200.25, 30]


def test_a_named_encoding_gives_the_headings():
    content = "Неделя;Сбои\n1;4\n2;1\n".encode("cp1251")
    assert "cp1252" in read_failures(content, "counts").reading
    assert read_failures(content, columns={"counts": "Сбои"}, encoding="cp1251").n_failures == 5


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", ",\r\n") + ",,,\r\n",
        CLEAN.replace("\n", "\n \n"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " "),
        CLEAN.replace(",", " , "),
        CLEAN.upper(),
        CLEAN.replace("1200.25", '"1,200.25"'),
        CLEAN.replace("30", "３０"),
        CLEAN.replace("café", '"two\nlines, 4"'),
        "Test log,,\n,,\n" + CLEAN,
        "sep=,\n" + CLEAN,
        f"```csv\n{CLEAN}```\n",
        SEMICOLONS,
        SEMICOLONS.replace(";", " "),
        SEMICOLONS.replace("1200", "1.200"),
        SEMICOLONS.replace("1200", "1\xa0200"),
        "Gap\n3,5\n1200,25\n30\n",
    ],
)
def test_same_result(text):
    assert read(text).gaps.tolist() == [3.5, 1200.25, 30]


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("FN;IF\n1;1.234\n2;5\n", 6.234, 1239),
        ("FN;IF\n1;1,234\n2;5\n", 1239, 6.234),
        ("gap\n1,234\n5\n", 1239, 6.234),
    ],
)
def test_decimals_or_thousands(text, point, comma):
    with pytest.raises(DataError, match='row 2.*decimal="." or decimal=","'):
        read(text)
    assert read(text, decimal=".").end_time == pytest.approx(point)
    assert read(text, decimal=",").end_time == pytest.approx(comma)


def test_one_column_of_decimal_commas():
    with pytest.raises(DataError, match='decimal=","'):
        read("gap\n3,5\n1,25\n")
    assert read("gap\n3,5\n1,25\n", decimal=",").end_time == 4.75


MOMENTS = [datetime.datetime(2024, *parts) for parts in [(2, 3, 18), (1, 15, 6), (2, 3, 18)]]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%SZ",
        "%Y-%m-%dT%H:%M:%S.000+0100",
        "%Y-%m-%d %H:%M:%S UTC",
        "%Y-%m-%d %H:%M PST",
        "%Y/%m/%d %H:%M",
        "%d/%m/%Y %H:%M",
        "%m/%d/%y %I:%M %p",
        "%d.%m.%Y %H:%M",
        "%d/%b/%y %I:%M %p",
        "%d %B %Y %H:%M",
        "%b %d, %Y, %I:%M:%S %p",
        "%a, %d %b %Y %H:%M:%S -0500",
    ],
)
def test_date_spellings_unsorted_and_tied(form):
    cells = [f'"{moment.strftime(form)}"' for moment in MOMENTS]
    tracker = "".join(f"A-{i},Crash at 9,,{cell},3600\n" for i, cell in enumerate(cells))
    for text in ("Key,Summary,Resolved,Created,Time Spent\n" + tracker, "\n".join(cells)):
        data = read(text)
        assert (data.times.tolist(), data.unit) == ([0, 19.5, 19.5], "days")


@pytest.mark.parametrize(
    "text",
    [
        "Created\n45306.25\n45307.75\n",
        "created_at\n1705298400\n1705428000\n",
        "Date,Time,What\n2024-01-15,06:00,a\n2024-01-16,18:00,b\n",
        "Opened\n2024-01-15T08:00+02:00\n2024-01-16 10:00 PST\n",
        "Bug ID,Changed,Opened\n71,2024-03-01,2024-01-15 06:00\n95,2024-03-09,2024-01-16 18:00\n",
        "number,title,closedAt,createdAt\n7,a,,2024-01-15T06:00Z\n9,b,,2024-01-16T18:00Z\n",
        "Summary,Id,Created,Votes\nCrash,7,2024-01-15T06:00,1\nTotal is off,9,2024-01-16T18:00,1\n",
        "Issue,Date\n7,2024-01-15T06:00Z\n9,2024-01-16T18:00Z\n",
    ],
)
def test_other_dates(text):
    assert read(text, "dates" if text.startswith("Issue") else None).times.tolist() == [0, 1.5]


def test_day_or_month_first():
    text = "Created\n01/02/2024\n01/03/2024\n"
    with pytest.raises(DataError, match="row 2.*dayfirst=True or dayfirst=False"):
        read(text)
    assert (read(text, dayfirst=True).end_time, read(text, dayfirst=False).end_time) == (29, 1)


def test_dates_of_fixes_are_not_taken_unasked():
    text = "Key,Resolved\nA,2024-01-01\nB,2024-01-05\n"
    with pytest.raises(DataError, match='columns={"dates": "Resolved"}'):
        read(text)
    assert read(text, columns={"dates": "Resolved"}).end_time == 4


def test_dates_with_a_unit_and_an_end():
    text = "Created\n2024-01-01\n2024-01-08\n"
    for end in ("2024-01-15", datetime.date(2024, 1, 15), 2):
        data = read(text, unit="weeks", end_time=end)
        assert (data.times.tolist(), data.end_time) == ([0, 1], 2)


def test_mixed_issue_types_are_pointed_out():
    assert "filter" in read("Issue Type,Created\nBug,2024-01-01\nStory,2024-01-08\n").reading
