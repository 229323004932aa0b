"""Whatever comes in, the reader returns data or raises DataError."""

import io
import re
from itertools import zip_longest

import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from srgm_lib import DataError
from srgm_lib.own_data.reading import read_failures
from srgm_lib.own_data.reading.roles import KINDS, ROLES

quick = settings(
    max_examples=200,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)

HEADINGS = """T|FC|CFC|FN|IF|FT|E|time|fault|indicator|Week|CPU hours|Created|Resolved|corrected
length|Total|Hours|Time to failure|Severity|x|"""
ODDITIES = """|NA|-1|0|1,5|1.234|1e400|1e-320|nan|"|3 s|Week 2|2024-01-05|01/02/2024|45000|12:30|---
# a|Column2: Failures|Interval length = 0|0001-01-01|9999-12-31T23:59-23:00|Total"""
headings = st.sampled_from(re.split("[|\n]", HEADINGS))
oddities = st.sampled_from(re.split("[|\n]", ODDITIES))
numbers = st.integers(0, 9).map(str)
cells = st.one_of(numbers, numbers, numbers, oddities, headings, st.text(max_size=4))
options = st.fixed_dictionaries(
    {},
    optional={
        "kind": st.sampled_from(KINDS),
        "columns": st.dictionaries(st.sampled_from(ROLES), st.integers(1, 4), max_size=3),
        "covariates": st.lists(st.integers(1, 4), max_size=2),
        "where": st.dictionaries(st.integers(1, 3), numbers, max_size=1),
        "period": st.sampled_from(["day", "week", "month"]),
        "cells": st.sampled_from(["A2:C", "B1:B3", "C9:A1"]),
        "header": st.integers(0, 3),
        "transposed": st.booleans(),
        "wrapped": st.tuples(st.sampled_from(["across", "down"]), st.integers(1, 2)),
        "row_names": st.booleans(),
        "table": st.integers(1, 2),
        "decimal": st.sampled_from(".,"),
        "dayfirst": st.booleans(),
        "end_time": st.sampled_from([50, "2025-01-01"]),
    },
)
one_option = options.map(lambda chosen: dict(list(chosen.items())[-1:]))
kinds = st.sampled_from([{"kind": kind} for kind in KINDS])
rarely_options = st.one_of(st.just({}), kinds, one_option, options)


@st.composite
def tables(draw):
    """A plausible table with a few cells spoiled, or rows of anything."""
    if draw(st.integers(0, 3)) == 0:
        return draw(st.lists(st.lists(cells, max_size=5), max_size=7))
    length = draw(st.integers(1, 6))
    column = st.one_of(
        st.just([str(i + 1) for i in range(length)]),
        st.just([f"2024-01-{i + 10}" for i in range(length)]),
        st.lists(numbers, min_size=length, max_size=length),
        st.lists(numbers, min_size=length, max_size=length).map(sorted),
    )
    columns = [[draw(headings), *c] for c in draw(st.lists(column, min_size=1, max_size=4))]
    for _ in range(draw(st.integers(0, 2))):
        draw(st.sampled_from(columns))[draw(st.integers(0, length))] = draw(cells)
    rows = columns if draw(st.integers(0, 5)) == 0 else list(zip(*columns, strict=True))
    return draw(st.lists(st.lists(cells, max_size=2), max_size=1)) + rows


def check(source, chosen):
    try:
        data = read_failures(source, **chosen)
    except DataError as error:
        assert str(error)
    else:
        assert data.end_time > 0
        assert f"{data.n_failures:,} failures" in data.reading


@quick
@given(st.binary(max_size=60), rarely_options)
def test_any_bytes(content, chosen):
    check(content, chosen)


@pytest.mark.slow
@settings(quick, max_examples=600)
@given(tables(), st.sampled_from(",;\t |"), rarely_options)
def test_any_text_table(rows, separator, chosen):
    check("\n".join(map(separator.join, rows)).encode(), chosen)


@pytest.mark.slow
@quick
@given(tables(), st.booleans(), rarely_options)
def test_any_frame(rows, headed, chosen):
    frame = pd.DataFrame(list(zip_longest(*rows))).T
    if headed and len(frame):
        frame = frame[1:].set_axis(list(frame.iloc[0]), axis=1)
    check(frame, chosen)


def small_workbook():
    book = openpyxl.Workbook()
    for row in (["T", "FC"], [1, 4], [2, 1]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


WORKBOOK = small_workbook()


@settings(quick, max_examples=60)
@given(st.integers(0, 4000), st.binary(max_size=4))
def test_any_damage_to_a_workbook(position, damage):
    check(WORKBOOK[:position] + damage + WORKBOOK[position + len(damage) :], {})


@quick
@given(st.lists(st.integers(1, 10**6), min_size=1, max_size=30), st.sampled_from(",;\t "))
def test_no_gap_is_lost_or_changed(gaps, separator):
    lines = [f"FN{separator}IF", *(f"{i}{separator}{gap}" for i, gap in enumerate(gaps, 1))]
    assert read_failures("\n".join(lines).encode(), "gaps").gaps.tolist() == gaps
