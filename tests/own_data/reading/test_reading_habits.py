"""Files as people really keep them: logs, pivot tables, and what R and pandas print."""

import io
import json

import openpyxl
import pytest

from srgm_lib import DataError
from srgm_lib.own_data.reading import read_failures
from srgm_lib.own_data.reading.preview import preview

EVENTS = [
    (101, "opened", "2024-01-02"),
    (102, "opened", "2024-01-05"),
    (101, "closed", "2024-01-09"),
    (102, "resolved", "2024-01-10"),
    (103, "opened", "2024-01-22"),
    (101, "reopened", "2024-01-23"),
    (103, "closed", "2024-01-25"),
    (103, "reopened", "2024-01-26"),
    (101, "closed", "2024-02-02"),
    (102, "closed", "2024-02-03"),
]
GERMAN = {"opened": "neu", "closed": "zu", "resolved": "behoben", "reopened": "offen"}


def encoded(text):
    return text.replace(" / ", "\n").encode()


def log(header, row, events=EVENTS):
    rows = [row.format(id=i, what=what, was=GERMAN[what], date=date) for i, what, date in events]
    return "\n".join([header, *(row.replace("N,", f"{n},") for n, row in enumerate(rows))])


def totals(data):
    return data.n_failures, data.end_time


def offered(content):
    seen = preview(content)
    assert seen.data is None
    return [totals(answer.data) for answer in seen.answers]


def sheet(rows, hidden=""):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for letter in hidden:
        book.active.column_dimensions[letter].hidden = True
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        log("issue,action,timestamp", "{id},{what},{date}"),
        log("id,bug_id,event,date", "N,{id},{what},{date}"),
        log("Title,State,Date", "Crash {id} again,{what},{date}"),
        log("Fehlernr;Vorgang;Datum", "{id};{was};{date}"),
        log("ref,what,when", "a{id}f9c,{was},{date}"),
        log("Datum;Ref", "{date};F-{id}"),
        log("Datum;Fehler;Vorgang", "{date};F{id};{was}", EVENTS[::-1]),
    ],
)
def test_a_log_counts_each_report_once(text):
    answers = offered(text.encode())
    assert answers[0] == (3, 20)
    assert {failures for failures, _ in answers} <= {3, len(EVENTS)}


def test_a_log_gives_the_closings_that_last():
    content = log("issue,action,timestamp", "{id},{what},{date}").encode()
    data = preview(content, period="week").answers[0].data
    assert (data.counts.tolist(), data.corrected.tolist()) == ([2, 0, 0, 1, 0], [0, 1, 0, 0, 1])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("  week faults / 1    1      7 / 2    2      4 / 3    3      5", (16, 3)),
        ("Row Labels,Count of Key / 2024-01-07,5 / 2024-01-14,3 / Grand Total,8", (8, 14)),
        ("Week,Bugs / 4,1 / 3,2 / 2,3 / 1,5", (11, 4)),
        ("Date,Bugs / 03/02/2024,1 / 27/01/2024,4 / 20/01/2024,3", (8, 21)),
        ("Week 1 2 3 / Bugs 5 3 4 / Week 4 5 6 / Bugs 1 0 1", (14, 6)),
        ("ID,Date,Status / 1,2024-01-02,Open / 2,2024-01-03,Closed / 3,2024-01-09,Open", (3, 7)),
        ("Found,Build,By / 2024-01-02,B1,Al / 2024-01-03,B1,Bo / 2024-01-09,B2,Al", (3, 7)),
        ("Date,Who,Done / 2024-01-02,Al,y / 2024-01-03,Al,n / 2024-01-09,Bo,y", (3, 7)),
    ],
)
def test_read_at_once(text, expected):
    assert totals(read_failures(encoded(text))) == expected


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (" [1]   3  30 113 /  [4]   9   2  91 /  [7] 138", (7, 386)),
        (",0 / 0,12 / 1,30 / 2,9", (3, 51)),
        ("created,0 / 2024-01-07,5 / 2024-01-14,0 / 2024-01-21,3", (8, 21)),
        ("Created,Issue key / 2024-01-07,5 / 2024-01-14,1 / 2024-01-21,3", (9, 21)),
        ("ID,Date,Anomalies / 1,2024-01-07,4 / 2,2024-01-14,3 / 3,2024-01-21,1", (8, 21)),
        ("Date,Anomalies / 2024-01-07,1 / 2024-01-14,2 / 2024-01-21,3", (6, 21)),
        ("Opened,Type,Qty / 2024-01-07,x,4 / 2024-01-14,y,3 / 2024-01-21,x,1", (8, 21)),
        ("Week,Type,Count / 1,Found,4 / 1,Fixed,3 / 2,Found,1 / 2,Fixed,2", (5, 2)),
        ("Severity,Jan,Feb,Mar / High,2,1,0 / Low,5,4,2", (14, 3)),
        ("Date,Result / 2024-01-02,FAIL / 2024-01-03,PASS / 2024-01-09,FAIL", (2, 7)),
        ("Bug,Event,Time / 1,found,5 / 1,fixed,9 / 2,found,12 / 3,found,30 / 2,fixed,31", (3, 30)),
        ("Week,Critical,Major,Minor / 1,1,4,7 / 2,,3,5 / 3,1,1,2", (24, 3)),
        ("Week,Alpha,Beta,Total / 1,1,4,5 / 2,0,3,3 / 3,1,1,2", (10, 3)),
        ("Week,Defects, / ,Major,Minor / 1,5,1 / 2,3,4 / 3,2,3", (18, 3)),
        ("Team,Week 1,Week 2,Week 3 / Team A,2,1,0 / Team B,5,4,2", (14, 3)),
        ("Week,Team,Type,Bugs / 1,A,x,1 / 1,A,y,2 / 1,B,x,3 / 2,A,x,0 / 2,B,x,1 / 2,B,y,1", (8, 2)),
        ("Week,Open bugs,New / 1,5,5 / 2,6,3 / 3,4,2", (10, 3)),
        ("Week,Bugs / 202351,5 / 202352,3 / 202401,2", (10, 3)),
        ("Week,Bugs / 45298,5 / 45305,3 / 45312,2", (10, 21)),
        ("Year,Month,Bugs / 2023,11,5 / 2023,12,3 / 2024,1,2", (10, 3)),
        ("Woche;Fehler / 1;5 / 2;3 / 3;2 / Summe;10", (3, 10)),
        ("Projekt,A / Tester,4 / Woche,1,2,3,4,5 / Fehler,6,4,5,2,1", (5, 18)),
        ("Week,Bugs,Week.1,Bugs.1 / 1,5,3,2 / 2,3,4,1", (11, 4)),
        ("No. TBF  No. TBF / 1 3 4 81 / 2 30 5 115 / 3 113 6 9", (6, 351)),
        ("Time between failures / 3 30 113 / 81 115 9 / 2 91 112", (9, 556)),
        ("Art;Auf;Zu / Bug;02.01.2024;03.02.2024 / Bug;22.01.2024;", (2, 20)),
    ],
)
def test_the_likeliest_answer_comes_first(text, first):
    assert offered(encoded(text))[0] == first


def test_columns_are_added_up():
    content = encoded("Week,A,B,C,Fixed A,Fixed B / 1,1,4,2,0,1 / 2,,3,1,1,2")
    seen = preview(content, columns={"counts": ["A", "B", 4], "corrected": [5, 6]})
    assert (seen.data.counts.tolist(), seen.data.corrected.tolist()) == ([7, 4], [1, 3])
    assert [view.role for view in seen.columns] == ["times", *["counts"] * 3, *["corrected"] * 2]
    assert seen.data.covariates is None and "Ignored" not in seen.message
    for columns, message in [({"counts": ["A", 2]}, "two roles"), ({"gaps": [2, 3]}, "one column")]:
        with pytest.raises(DataError, match=message):
            read_failures(content, columns=columns)


def test_pages_are_joined_but_releases_are_not():
    assert offered(encoded("T,FC / 1,5 / 2,3 / T,FC / 3,2 / 4,1"))[-1] == (11, 4)
    with pytest.raises(DataError, match="start afresh"):
        read_failures(encoded("FN,IF / 1,5 / 2,3 / FN,IF / 1,2 / 2,1"), table="all")


def test_hidden_columns():
    across = sheet([["Week", 1, 2, 3, 4], ["Bugs", 5, 3, 9, 2]], hidden="D")
    assert offered(across) == [(10, 4), (19, 4)]
    down = sheet([["Week", "Bugs"], [1, 5], [2, 3]], hidden="BF")
    assert read_failures(down).reading.count("Caution: the sheet hides column") == 1


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Bugs / 5 / 3 / 2 / 4 / 1 / 15", "Caution: row 7 may be a total"),
        (
            "Date / 2024-01-07 / 2004-01-21 / 2024-01-28 / 2024-02-04 / 2024-02-09",
            "2004-01-21 lies",
        ),
        ("time,fault / 10,5 / 20,4 / 30,3 / 4,2 / 50,1 / 60,1 / 70,0", "row 5, 'time' is '4'"),
        ("Module,Test hours,Bugs / Parser,10,4 / UI,25,11 / Net,7,2", "not periods"),
        ("9\tOPEN\tA b\t\t2024-01-02 10:00:00 +0000 UTC", "last update"),
        ('{"week":{"0":1,"1":2},"bugs":{"0":5,"1":3}}', 'orient="records"'),
        ("[3, 30, 113]", "where an issue or a row should be"),
    ],
)
def test_the_real_cause_is_named(text, said):
    assert said in preview(encoded(text)).message


def test_an_open_issue_may_have_a_closing_date_in_year_1():
    issues = [
        {"number": 1, "createdAt": "2024-01-02T10:00:00Z", "closedAt": "0001-01-01T00:00:00Z"},
        {"number": 2, "createdAt": "2024-01-03T10:00:00Z", "closedAt": "2024-01-04T10:00:00Z"},
    ]
    assert read_failures(json.dumps(issues).encode(), period="week").corrected.tolist() == [1]
