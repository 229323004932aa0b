"""Awkward files give their value, at once or by an answer on offer, or a message that helps."""

import ast
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from srgm_lib import DataError
from srgm_lib.own_data.reading import read_failures
from srgm_lib.own_data.reading.pipeline import Pipeline
from srgm_lib.own_data.reading.preview import preview

FILES = Path(__file__).parent / "files"


def totals(data):
    return data.n_failures, data.end_time


def offered(source, **arguments):
    """The totals of each answer, which must also follow from typing it as the message has it."""
    seen = preview(source, **arguments)
    with pytest.raises(DataError) as caught:
        read_failures(source, **arguments)
    assert seen.data is None and seen.message == str(caught.value)
    for answer in seen.answers:
        assert answer.code in seen.message
        call = ast.parse(f"f({answer.code})").body[0].value
        typed = {word.arg: ast.literal_eval(word.value) for word in call.keywords}
        assert totals(read_failures(source, **arguments | typed)) == totals(answer.data)
        assert totals(read_failures(source, **answer.arguments)) == totals(answer.data)
    return [totals(answer.data) for answer in seen.answers]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("quoted-rownames-gaps.csv", (5, 687)),
        ("quoted-dates-two-counts.csv", (21, 35)),
        ("quoted-dates-one-count.csv", (21, 35)),
        ("quoted-rownames-time-fault.csv", (10, 35)),
        ("tracker-backslash-quotes.csv", (3, 20)),
        ("issues.json", (3, 20)),
        ("casre-seven-columns.dat", (24, 73)),
        ("poor-fit-no-warning.csv", (1490, 10)),
    ],
)
def test_read_at_once(name, expected):
    assert totals(read_failures(FILES / name)) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("repeated-dates-with-counts.csv", [(37, 91), (22, 91), (15, 91), (6, 60)]),
        ("event-log.csv", [(3, 20), (3, 20)]),
        ("event-log-open-bug.csv", [(3, 20), (3, 20)]),
        ("filtered-rows.xlsx", [(4, 20), (8, 28)]),
        ("bugs-per-class.csv", [(8, 5)]),
        ("column-pairs.txt", [(79, 7), (17, 7)]),
        ("settings-above-transposed.xlsx", [(64, 6), (19, 6), (17, 6), (6, 5)]),
        ("failures-heading-holds-times.csv", [(5, 44), (5, 79.6)]),
    ],
)
def test_asked_about(name, expected):
    assert offered(FILES / name) == expected


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("gh-issue-list.tsv", "last update.*--json number,createdAt"),
        ("tracker-no-date.csv", "no column holds a date"),
        ("time-typo.csv", "row 5, 'T' is '7.2'.*'7.9' in row 4"),
        ("word-table.docx", "Word file.*paste"),
    ],
)
def test_refused_with_no_false_offer(name, message):
    with pytest.raises(DataError, match=message):
        read_failures(FILES / name)
    assert offered(FILES / name) == []


def test_other_archives():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("log.csv", "T,FC\n1,4\n")
    with pytest.raises(DataError, match="zip archive. Unpack"):
        read_failures(file.getvalue())


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("14 9 2 15\n11 30 48 12\n25 21 37 110\n", (12, 334)),
        ("14 9 2 15\n11 30 48 12\n25 21\n", (10, 187)),
        ("1 5 4 9\n2 7 5 30\n3 2\n", (5, 53)),
        ("1 5 2 9\n3 7 4 30\n5 2 6 1\n", (6, 54)),
        ("FN,IF,,FN,IF\n1,5,,4,9\n2,7,,5,30\n3,2,,,\n", (5, 53)),
        ("Nr;Ereignis;Datum\nF-1;neu;2024-01-02\nF-1;zu;2024-03-01\nF-2;neu;2024-01-09\n", (2, 7)),
        ("Release,Week,Bugs\nA,1,4\nA,2,1\nB,1,5\nB,2,2\nB,3,1\n", (13, 3)),
        ("Team,Week,CFC\nA,1,4\nA,2,6\nB,1,5\nB,2,7\nB,3,8\n", (14, 3)),
        ("Week,Team,Bugs\n1,A,4\n2,A,1\n1,All,6\n2,All,3\n1,B,2\n2,B,2\n", (5, 2)),
        ("Date,What,Ref\n2024-01-01,a,A-1\n2024-01-03,z,A-1\n2024-01-05,a,A-2\n", (2, 4)),
        ("Date,Event\n2024-01-01,Opened\n2024-01-03,Closed\n2024-01-05,Opened\n", (2, 4)),
        ("Module,Defects\nparser,4\nlexer,1\nui,7\n", (12, 3)),
        ("Datum,Ort,Wer,Pannen\n2024-01-01,a,x,4\n2024-01-08,b,y,0\n2024-01-15,c,z,3\n", (7, 21)),
        ("T\tFC\n1\t2\t4\n2\t4\t0\n3\t6\t3\n", (7, 6)),
    ],
)
def test_the_likeliest_answer_comes_first(text, first):
    assert offered(text.encode())[0] == first


def test_wrapping_keeps_the_order():
    text = b"14 9 2\n11 30 48\n25 21 37\n"
    assert read_failures(text, "gaps", wrapped=["across", 1]).gaps[:4].tolist() == [14, 9, 2, 11]
    assert read_failures(text, "gaps", wrapped=["down", 1]).gaps[:4].tolist() == [14, 11, 25, 9]


def test_a_slip_is_pointed_at_and_not_read_another_way():
    text = b"Time\n2\n4\n79\n9\n11\n15\n21\n"
    assert offered(text) == []
    assert "row 5, 'Time' is '9'" in preview(text).question


def test_weeks_numbered_from_40():
    text = b"Week,Bugs\n40,4\n41,5\n42,3\n"
    assert offered(text) == [(12, 3), (12, 42)]
    data = preview(text).answers[0].data
    assert (data.offset, data.unit, data.between(1, 3).offset) == (39, "weeks", 40)
    assert read_failures(b"Year,Bugs\n2021,4\n2022,1\n").offset == 2020
    assert read_failures(b"Week,Bugs\n40,400\n41,5\n42,3\n").end_time == 42


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("Week ending,Bugs\n2024-01-07,4\n2024-01-14,1\n", "2023-12-31"),
        ("Week starting,Bugs\n2024-01-08,4\n2024-01-15,1\n", "2024-01-08"),
        ("Week,Date,Bugs\n1,2024-01-07,4\n2,2024-01-14,1\n", "2023-12-31"),
        ("Month,Bugs\n2024-02,4\n2024-03,1\n", "2024-02-01"),
    ],
)
def test_dated_counts_know_their_start(text, start):
    data = read_failures(text.encode())
    assert (str(data.start.date()), data.counts.tolist()) == (start, [4, 1])


@pytest.mark.parametrize("kind", ["counts", "cumulative-counts", "gaps", "times"])
def test_a_leftover_kind_does_not_read_ids(kind):
    text = b"id,created_at,state\n2500,2024-01-02,open\n3600,2024-01-09,closed\n"
    assert offered(text, kind=kind) == [(2, 7), (2, 2)]
    with pytest.raises(DataError):
        read_failures(b"id,title,state\n2500,a,open\n3600,b,closed\n", kind)


def test_covariates():
    text = b"T,FC,E,F,C,Tests\n1,4,.5,2,1,7\n2,0,.25,3,0,9\n"
    data = read_failures(text)
    assert data.covariates.to_dict("list") == {"E": [0.5, 0.25], "F": [2, 3], "C": [1, 0]}
    assert data.effort.tolist() == [0.5, 0.75]
    assert list(read_failures(text, covariates=["tests", 4]).covariates) == ["Tests", "F"]
    assert read_failures(text, covariates=[]).covariates is None
    spoiled = text.replace(b",3,", b",x,")
    assert "'F' was not kept" in read_failures(spoiled).reading
    with pytest.raises(DataError, match="row 3, 'F'"):
        read_failures(spoiled, covariates=["F"])


def test_a_column_that_may_count_failures_is_pointed_out():
    assert "'Anzahl' may count" in read_failures(b"Failure time,Anzahl\n5,2\n9,4\n").reading
    assert "Caution" not in read_failures(b"Failure time,Severity\n5,2\n9,4\n").reading


def test_settings_above_a_transposed_table_in_any_language():
    text = b"Projekt,X\nBeginn,2024-01-01\n\nWoche,1,2,3\nFehler,5,3,2\n"
    assert totals(read_failures(text, "counts")) == (10, 3)


def test_a_filter_cannot_lose_time():
    assert read_failures(b"IF,FT,Who\n5,5,a\n2,7,b\n3,10,a\n", where={"Who": "a"}).end_time == 10
    with pytest.raises(DataError, match="hold some of the time"):
        read_failures(b"IF,Who\n5,a\n2,b\n3,a\n", where={"Who": "a"})


def two_sheets():
    book = openpyxl.Workbook()
    for row in (["Отчёт"], [], ["Неделя", "Сбои", None, 7], [1, 4, None, 8], [2, 1], [3, 2]):
        book.active.append(row)
    other = book.create_sheet("B")
    for row in (["gap"], [5], [2]):
        other.append(row)
    book.save(file := io.BytesIO())
    return {"name": "log.xlsx", "content": file.getvalue()}


def test_a_preview_leads_from_a_question_to_a_call():
    source = Pipeline(two_sheets())
    seen = preview(source)
    assert seen.sheets == ["Sheet", "B"]
    assert [answer.arguments for answer in seen.answers] == [{"sheet": "Sheet"}, {"sheet": "B"}]
    assert "2 failures" in seen.answers[1].words
    for arguments in ({"cells": "A3:B"}, {"header": 3}):
        seen = preview(source, sheet="Sheet", **arguments)
        assert (seen.header_rows, seen.span, seen.rows[4][:2]) == ([3], (4, 6), ["1", "4"])
        assert [column.name for column in seen.columns[:2]] == ["Неделя", "Сбои"]
    seen = preview(source, **seen.arguments, columns={"times": "Неделя", "counts": 2}, unit="weeks")
    assert [column.role for column in seen.columns[:2]] == ["times", "counts"]
    assert totals(seen.data) == (7, 3)
    assert seen.call == (
        'srgm.read_failures("log.xlsx", sheet="Sheet", header=3, '
        'columns={"times": "Неделя", "counts": 2}, unit="weeks")'
    )


def test_a_preview_lists_values_to_filter_by_and_never_raises():
    seen = preview(b'Created,Labels\n2024-01-01,"bug, ui"\n2024-01-03,bug\n2024-01-04,\n')
    assert seen.columns[1].values == {"bug": 2, "ui": 1, "": 1}
    for source, arguments in [((), {}), (b"", {}), (b"1\n2", {"cells": "x"}), (None, {"a": 1})]:
        assert preview(source, **arguments).question


def test_a_role_can_be_left_empty():
    text = b"T,FC\n10,4\n30,1\n"
    assert read_failures(text, columns={"counts": "FC"}).end_time == 30
    assert read_failures(text, columns={"counts": "FC", "times": None}).end_time == 2
