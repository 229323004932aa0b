"""A faulty file is refused, with its name, the row as an editor numbers it, and the cause."""

import pytest

from srgm_lib import DataError
from srgm_lib.own_data.reading import read_failures


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\n\nT,FC\n1,4\n\n2,-1\n", "row 6, 'FC' is '-1'. It cannot be negative"),
        ("T,FC\n1,4\n2,about 3\n3,1\n", "row 3, 'FC' is 'about 3'. That is not a number"),
        ("T,FC\n1,4\n2,\n3,1\n", "row 3, 'FC' is empty"),
        ("T,FC\n1,4\n2,1\n3,\n", "row 4, 'FC' is empty"),
        ("T,FC\n1,4\n2,1\n,5\n", "row 4, 'T' is empty"),
        ("T,FC\n1,4\n2,1.5\n", "row 3.*whole number"),
        ("T,FC\n1,4\n2,inf\n", "row 3.*not a number"),
        ("T,FC\none,four\n2,3\n3,1\n", "row 2"),
        ("T,FC\n1,4\ntwo,three\n3,1\n", "row 3"),
        ("T,FC\n1,4\n2,1\nthree,two\n", "row 4"),
        ("T,FC\n1,4\n2,1\n3 2\n", "row 4"),
        ("T,FC\nx,4\ny,1\n3,2\n", "row 2, 'T'"),
        ("T,FC\n1,4\n3,1\n2,0\n", "row 4.*runs backwards"),
        ("T,FC\n1,\n2,\n", "'FC' is empty"),
        ("T,CFC\n1,4\n2,3\n", "row 3.*cannot fall"),
        ("T,FC,CFC\n1,4,4\n2,1,6\n", "row 3.*rise of 2, but 'FC' is 1"),
        ("T,FC\n1,4\n2,1\nTotal,6\n", "total in row 4 is 6, but 'FC' comes to 5"),
        ("T,FC,E\n1,4,2\n2,1,n/a\n", 'row 3.*pass columns={"times": "T", "counts": "FC"}'),
        ("FN,FT\n1,5\n2,4\n", "row 3.*runs backwards"),
        ("FN,IF,FT\n1,5,5\n2,2,8\n3,1,9\n", "row 3.*rise of 3"),
        ("FN,IF\n1,5\n2,2\n4,1\n", "row 4.*may be missing"),
        ("FN,IF\n1,5\n2,1,200\n3,1\n", "row 3 is 3 wide"),
        ("FN IF FT\n1 5 5\n2 7\n3 1 8\n", "row 3 is 2 wide"),
        ("gap\n5\n-2\n13\n", "row 3.*Only the last gap"),
        ("gap\nfive\n2\n13\n", "row 2"),
        ("gap\n5\nn/a\nn/a\n13\n", "row 3"),
        ("gap\n5\n2\nlots\n", "row 4"),
        ("gap\n5 s\n2 min\n", "row 3.*one unit"),
        ("5x\n2\n13\n", "row 1"),
        ("Hours\n1 2 8 1\n1 1 9 2\n2 1 8 1\n", "row 3.*another length"),
        ("week,1,2,3\nfailures,4,x,3\n", "column 3 of rows 1 to 2"),
        ('T,FC,Note\n1,4,"a\nb"\n2,x,c\n', "row 4"),
        ('T,FC,Note\n1,4,"oops\n2,1,b\n3,0,c\n', "Row 2.*never closed"),
        ("Key,Created\nA,2024-01-01\nB,\nC,2024-01-03\n", "row 3.*date is missing"),
        ("Key,Created\nA,\nB,2024-01-01\nC,2024-01-03\n", "row 2.*date is missing"),
        ("Key,Created\nA,2024-01-01\nB,2024-01-03\nC,\n", "row 4.*date is missing"),
        ("Key,What,Created\nA,time,\nB,x,2024-01-01\nC,y,2024-01-03\n", "row 2.*is missing"),
        ("Key,What,Created\nA,x,2024-01-01\nB,y,2024-01-03\nX,error,\nD,y,2024-01-04", "row 4"),
        ("Created\n2024-01-01\n2024-02-30\n", "row 3.*not a date"),
        ("Created\n13/01/2024\n14/01/2024\n01/15/2024\n", "row 4.*another order"),
        ("Created\n24-01-15\n24-01-16\n", "row 2.*year"),
        ("Created\n2024-01-01\n2024-01-01\n", "same date"),
        ("Created\n2024-01-01\n0001-01-01\n", "row 3.*stands for none"),
        ("Time,Percent of failures\n10,5\n20,40\n30,100\n", "percentages"),
        ("Month,Bugs\nJan,4\nFeb,1\nSubtotal,5\nMar,2\n", "total among the data, in row 4"),
        ("Interval,Bugs\n0-10,4\n10-35,1\n", "row 2, 'Interval'"),
        ("Failure,Gap\n1,\n2,\n", "'Gap' is empty"),
        ("", "no rows"),
        ("T,FC\n", "no rows"),
        ("%PDF-1.7", "a PDF"),
        ("<!DOCTYPE html>\n1\n2", "not a table"),
        ("PK\x03\x04 broken", "damaged"),
    ],
)
def test_faulty_files(tmp_path, text, message):
    (tmp_path / "log.csv").write_bytes(text.encode())
    with pytest.raises(DataError, match=f"(?s)^log.csv: .*{message}"):
        read_failures(tmp_path / "log.csv")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"kind": "count"}, "Did you mean 'counts'"),
        ({"kind": "dates"}, "No column holds dates"),
        ({"columns": {"count": "FC"}}, "no role called 'count'"),
        ({"columns": {"counts": "Bugs"}}, "Choose from: T, FC"),
        ({"columns": {"counts": "FC", "times": "FC"}}, "two roles"),
        ({"columns": {"gaps": "FC", "effort": "T"}}, "does not go with gaps"),
        ({"columns": {"counts": "FC"}, "kind": "gaps"}, "does not agree"),
        ({"columns": ["T", "FC"]}, "columns must be"),
        ({"table": 2}, "no table 2"),
        ({"table": 0}, "table must be"),
        ({"sheet": "A"}, "Only an xlsx"),
        ({"decimal": ";"}, "decimal must be"),
        ({"encoding": "nonesuch"}, "cannot be read as nonesuch"),
        ({"end_time": float("nan")}, "end_time must be"),
        ({"end_time": 9}, "Counts end with their last interval"),
    ],
)
def test_faulty_arguments(options, message):
    with pytest.raises(DataError, match=message):
        read_failures(b"T,FC\n1,4\n2,1\n", **options)
