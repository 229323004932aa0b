"""Chapter 09 in JupyterLab, used as a reader uses it. Every record here is made up."""

import os
import zipfile

import openpyxl
import pytest
from chapter09 import (
    NOTEBOOK,
    answer,
    download_report,
    outputs,
    restart_kernel,
    scroll_to,
    set_target,
    upload,
)
from lab import find_chromium, running_lab
from playwright.sync_api import expect

import srgm_lib as srgm
from srgm_lib.own_data.reading.limits import MAX_BYTES
from srgm_lib.workbook import copy_chapters

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(
        not find_chromium() and not os.environ.get("SRGM_REQUIRE_BROWSER"),
        reason="no Chromium found: install it, or set SRGM_CHROMIUM to its path",
    ),
]
expect.set_options(timeout=60_000)

COUNTS = [14, 12, 13, 9, 8, 8, 5, 6, 3, 2, 3, 1]


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    folder = tmp_path_factory.mktemp("workbook")
    copy_chapters(folder)
    with running_lab(folder) as lab:
        lab.page.set_default_timeout(120_000)
        lab.open(NOTEBOOK)
        lab.run_all()
        yield lab


def says(lab, words):
    expect(lab.page.locator(".widget-html", has_text=words).first).to_be_visible()


def open_form(lab):
    lab.page.get_by_text("Change how the file is read").last.wait_for()
    lab.page.locator(".jupyter-widget-Collapse-header").click()


def test_a_two_sheet_workbook_reaches_a_report_and_survives_a_restart(lab, tmp_path):
    page, book = lab.page, openpyxl.Workbook()
    for name, counts in {"alpha": [9, 4, 1], "beta": COUNTS}.items():
        sheet = book.create_sheet(name)
        for row in [("Week", "Failures"), *enumerate(counts, 1)]:
            sheet.append(row)
    book.save(file := tmp_path / "two sheets.xlsx")
    scroll_to(page, "Worksheet()")
    upload(page, file)
    expect(outputs(page, "Out of date").first).to_contain_text("musa-sys17 (the example)")

    lab.run_all()  # with the question unanswered
    expect(outputs(page, "The worksheet has stopped here.")).to_have_count(1)
    expect(page.locator(".srgm-toast")).to_contain_text("It has 2 sheets")
    page.locator(".srgm-toast").click()
    assert not outputs(page, "Traceback").count() and not outputs(page, "musa-sys17").count()

    answer(page, "sheet 'beta'")
    says(lab, 'sheet="beta"')
    says(lab, "No target is set for two sheets.xlsx")
    set_target(page, "a failure rate of at most", "20")
    lab.drag("from", 0.25)
    expect(outputs(page, "45 failures from 3 to 12 weeks").first).to_be_visible()

    restart_kernel(page)
    lab.run_all()
    expect(outputs(page, "Release: the target is met.")).to_contain_text("at most 20 per week")
    assert outputs(page, "two sheets.xlsx: 45 failures from 3 to 12 weeks, out of").count() >= 9
    assert not outputs(page, "musa-sys17").count() and not outputs(page, "Out of date").count()

    report = download_report(page, tmp_path).read_text(encoding="utf-8")
    assert "Release: the target is met." in report and "45 failures from 3 to 12 weeks" in report
    with zipfile.ZipFile(download_report(page, tmp_path, "with its tables")) as archive:
        data = srgm.read_failures(archive.read("two sheets/data.csv"))
    assert (list(data.counts), data.offset, data.unit) == (COUNTS[3:], 3, "weeks")


def test_a_headerless_file_is_given_its_roles_and_unit_by_controls(lab, tmp_path):
    file = tmp_path / "bare.txt"
    file.write_text("".join(f"{10 * i} {n}\n" for i, n in enumerate(COUNTS, 1)), encoding="utf-8")
    upload(lab.page, file)
    says(lab, "bare.txt needs an answer.")
    open_form(lab)
    roles = lab.page.locator(".srgm-role select")
    roles.nth(1).select_option("failures in the interval")
    says(lab, "bare.txt: 84 failures")
    lab.page.get_by_label("Unit of time").fill("hours")
    lab.page.keyboard.press("Enter")
    says(lab, "bare.txt: 84 failures from 0 to 120 hours")
    says(lab, "No target is set for bare.txt")


def test_an_event_log_is_filtered_by_controls_and_shown_in_dates(lab, tmp_path):
    rows = [
        f"{bug},{event},2024-03-{day + lag:02}\n"
        for bug, day in enumerate([1, 2, 4, 9, 20], 1)
        for event, lag in (("öffnen", 0), ("<b>zu</b>", 3))
    ]
    file = tmp_path / "log.csv"
    file.write_text("".join(["Bug ID,Ereignis,Datum\n", *rows]), encoding="utf-8")
    upload(lab.page, file)
    says(lab, "log.csv needs an answer.")
    says(lab, "<b>zu</b>")
    open_form(lab)
    lab.page.get_by_label("Filter rows by").select_option("Ereignis")
    lab.page.get_by_label("Keep only").select_option(label="öffnen (5)")
    says(lab, "log.csv: 5 failures from 1 Mar 2024 to 20 Mar 2024")
    expect(lab.panel("to").locator(".widget-readout").last).to_have_text("20 Mar 2024")


def test_a_file_larger_than_a_message_arrives_whole_and_a_vast_one_is_refused(lab, tmp_path):
    pasted = "x" * 100_000
    rows = [f"{i},2024-{i // 28 + 1:02}-{i % 28 + 1:02},{pasted}\n" for i in range(120)]
    (file := tmp_path / "large.csv").write_text("id,created,body\n" + "".join(rows), "utf-8")
    upload(lab.page, file)
    says(lab, "large.csv: 120 failures")

    with (file := tmp_path / "vast.csv").open("wb") as vast:
        vast.truncate(MAX_BYTES + 10**7)
    upload(lab.page, file)
    says(lab, "vast.csv: It has 260 MB, and the limit is 250 MB.")
    lab.run_all()
    expect(outputs(lab.page, "The worksheet has stopped here.")).to_contain_text("vast.csv")
