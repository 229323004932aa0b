"""Known data, however they are written, are read back exactly or asked about."""

import csv
import io
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from srgm_lib import FailureCounts, FailureTimes
from srgm_lib.own_data.reading import read_failures
from srgm_lib.own_data.reading.preview import preview
from srgm_lib.own_data.reading.saving import data_csv

seeded = settings(
    derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
NOTES = ["ok", "two words", "a, b; c", 'says "stop, now"']


@st.composite
def records(draw):
    """A table, and the times and counts that it stands for."""
    n = draw(st.integers(3, 8))
    scale = draw(st.sampled_from([1, 4, 8]))
    steps = np.array(draw(st.lists(st.integers(1, 3000), min_size=n, max_size=n)))
    steps = steps if scale == 1 else steps / scale
    counts = np.array(draw(st.lists(st.integers(0, 40), min_size=n, max_size=n)))
    ends, rows = steps.cumsum(), np.arange(1, n + 1)
    days = [str(date(2024, 1, 7) + timedelta(7 * i)) for i in range(n)]
    columns, *truth = draw(
        st.sampled_from(
            [
                ({"IF": steps}, ends, None),
                ({"FT": ends}, ends, None),
                ({"FN": rows, "IF": steps, "FT": ends}, ends, None),
                ({"Failures": counts}, rows, counts),
                ({"T": ends, "FC": counts}, ends, counts),
                ({"Week": rows, "CFC": counts.cumsum()}, rows, counts),
                ({"time": [7] * n, "fault": counts}, 7 * rows, counts),
                ({"Date": days, "Bugs": counts}, 7 * rows, counts),
                ({"Created": [f"{day} 10:30:00" for day in days]}, 7 * rows - 7, None),
            ]
        )
    )
    if draw(st.booleans()):
        columns["Note"] = draw(st.lists(st.sampled_from(NOTES), min_size=n, max_size=n))
    return pd.DataFrame(columns), *truth


def as_r_writes(frame, separator, decimal, quote, row_names, corner):
    """write.table. write.csv and write.csv2 put an empty heading in the `corner`."""

    def text(value):
        if not isinstance(value, str):
            return f"{value:.15g}".replace(".", decimal)
        return '"' + value.replace('"', '""' if corner else '\\"') + '"' if quote else value

    rows = [[""] * (row_names and corner) + list(frame)]
    rows += [
        [str(i + 1)] * row_names + row for i, row in enumerate(frame.astype(object).values.tolist())
    ]
    return "".join(separator.join(map(text, row)) + "\n" for row in rows)


@st.composite
def written(draw, frame):
    writer, flag = draw(st.sampled_from(["csv", "pandas", "R", "R"])), draw(st.booleans())
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]))
    if writer == "csv":
        dialect = draw(st.sampled_from(sorted(csv.list_dialects())))
        out = csv.writer(text := io.StringIO(), dialect, **{"quoting": quoting} if flag else {})
        out.writerows([list(frame), *frame.astype(object).values.tolist()])
        return text.getvalue()
    separator, decimal = draw(st.sampled_from([",.", ";,", ";.", "\t.", "\t,", " .", " ,", "|."]))
    if writer == "pandas":
        return frame.to_csv(sep=separator, decimal=decimal, index=flag, quoting=quoting)
    quote = "Note" in frame or "Created" in frame or draw(st.booleans())
    return as_r_writes(frame, separator, decimal, quote, flag, corner=draw(st.booleans()))


@pytest.mark.slow
@settings(seeded, max_examples=700)
@given(records(), st.data())
def test_every_dialect(record, draws):
    frame, times, counts = record

    def is_right(data):
        same = counts is None or np.array_equal(getattr(data, "counts", None), counts)
        form = FailureTimes if counts is None else FailureCounts
        return isinstance(data, form) and same and np.array_equal(data.times, times)

    def leads_to_it(seen, depth=2):
        if seen.data:
            return is_right(seen.data)
        further = (preview(content, **answer.arguments) for answer in seen.answers)
        return depth > 0 and any(leads_to_it(each, depth - 1) for each in further)

    content = draws.draw(written(frame)).encode()
    seen = preview(content)
    assert leads_to_it(seen), (content, seen.message)
    if seen.data:  # the roles that a picker shows give the same data when they are named
        roles = {column.role: column.name for column in seen.columns if column.role}
        assert is_right(read_failures(content, columns=roles))


amounts = st.floats(0, 1e9) | st.integers(0, 2000).map(float)
texts = st.text(max_size=8) | st.sampled_from(
    ["=1+1", "@x", "-", "+3", " a ", "NA", "12", "'", "a;=b", "1,5", "failures", "E", "Jan 2024"]
)


@st.composite
def any_data(draw):
    labels = {"unit": draw(texts), "offset": draw(st.sampled_from([0, 39, -1, 0.1]))}
    if draw(st.booleans()):
        labels["unit"] = draw(st.sampled_from(["days", "weeks", "months"]))
        labels["start"] = draw(st.datetimes(pd.Timestamp(1980, 1, 1), pd.Timestamp(2100, 1, 1)))
    n = draw(st.integers(1, 5))

    def column(values):
        return draw(st.lists(values, min_size=n, max_size=n))

    if draw(st.booleans()):
        times = np.cumsum(column(amounts))[: draw(st.integers(0, n))]
        last = times.max(initial=0)
        return FailureTimes(times, last + draw(amounts) or 1, **labels)
    first = draw(st.sampled_from([0, 39, 2020]))
    ends = first + np.cumsum(column(st.just(1) | st.floats(0.001, 1e6)))
    effort = np.cumsum(column(amounts)) if draw(st.booleans()) else None
    corrected = column(st.integers(0, 50)) if draw(st.booleans()) else None
    names = draw(st.lists(texts, max_size=3, unique=True))
    covariates = {name: column(st.floats(-1e9, 1e9)) for name in names} or None
    counts = column(st.integers(0, 50))
    return FailureCounts(ends, counts, effort, corrected=corrected, covariates=covariates, **labels)


@pytest.mark.slow
@settings(seeded, max_examples=300)
@given(any_data())
def test_saved_data_read_back_whole(data):
    text = data_csv(data)
    back = read_failures(text.encode())
    assert type(back) is type(data)
    assert (back.end_time, back.unit) == (data.end_time, data.unit)
    assert (back.start, back.offset) == (data.start, data.offset)
    pd.testing.assert_frame_equal(back.to_frame(), data.to_frame(), check_exact=True)
    for row in csv.reader(io.StringIO(text)):
        for cell in row:  # no spreadsheet takes a cell for a formula, whatever its separator
            assert ";" not in cell and "\t" not in cell
            assert not cell.lstrip().startswith(tuple("=+@-")) or np.isfinite(float(cell))
