"""A reader's actions in chapter 09, on a Playwright page of JupyterLab or JupyterLite."""

from pathlib import Path

from playwright.sync_api import Locator, Page

NOTEBOOK = "09_your_own_data.ipynb"


def upload(page: Page, file: Path) -> None:
    """Choose a file, and wait until the worksheet has said what it makes of it."""
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Upload a file").click()
    chooser.value.set_files(file)
    said = page.locator(".widget-html p", has_text=file.name)
    said.filter(has_not_text="not all arrived").first.wait_for()


def answer(page: Page, words: str) -> None:
    """Take the first reading on offer that has these words."""
    offer = page.locator(".srgm-answer", has_text=words)
    offer.first.get_by_role("button").click()
    offer.first.wait_for(state="detached")


def set_target(page: Page, kind: str, value: str, mission: str = "") -> None:
    """`kind` is "a failure rate of at most", "an MTTF of at least" or "a reliability of ..."."""
    page.get_by_label("Target", exact=True).select_option(kind)
    page.get_by_label("value", exact=True).fill(value)
    if mission:
        page.get_by_label("mission", exact=True).fill(mission)
    page.locator(".widget-html p", has_text="The target for").wait_for()


def download_report(page: Page, folder: Path, link: str = "Download the report") -> Path:
    """Press the button, follow one of its links, and save the download in `folder`."""
    page.get_by_role("button", name="Write the report").click()
    with page.expect_download() as download:
        page.get_by_role("link", name=link).click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def restart_kernel(page: Page) -> None:
    page.evaluate("jupyterapp.shell.currentWidget.context.sessionContext.restartKernel()")


def outputs(page: Page, text: str = "") -> Locator:
    """The notebook's outputs that hold this text."""
    return page.locator(".jp-OutputArea-output", has_text=text)


def scroll_to(page: Page, code: str) -> None:
    """Go to the first cell with this code. A page may hold only the cells that are in view."""
    page.evaluate(
        """code => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const index = [...notebook.model.cells].findIndex(
                cell => cell.type === "code" && cell.sharedModel.getSource().includes(code)
            );
            return notebook.scrollToItem(index, "start");
        }""",
        code,
    )
