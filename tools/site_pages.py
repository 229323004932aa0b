"""Turn a saved notebook into a page of the site: a link to run it, and panels that play."""

import copy
import json
import re
from base64 import b64decode
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_output

from srgm_lib.widgets.panel import WIDGET_VIEW

# What a widget leaves in a saved output. A notebook is run only as far as the last of these.
_WIDGET = re.compile(r"Run the notebook|slider|Box\(")
_RECORD = """__import__("sys").path.append({tools!r})
__import__("record_panels").save({model!r}, {file!r})"""


def prepare(source: Path, name: Path, lite: bool) -> None:
    """Rewrite the notebook `source / name`, and put its panels' frames in `source / _static`."""
    notebook = nbformat.read(source / name, as_version=4)
    root = "../" * len(name.parent.parts)
    link = f"{root}lite/lab/index.html?path={name.as_posix()}" if lite else None
    count = 0
    for index, outputs in _recorded(notebook).items():
        shown = notebook.cells[index].outputs = []
        for output, panels in outputs:
            data = output.get("data", {})
            only_picture = panels and set(data) <= {"image/png", "text/plain"}
            shown += [] if only_picture else [output]
            for panel in panels:
                count += 1
                folder = f"_static/panels/{name.with_suffix('').as_posix()}/{count}"
                picture = data.get("image/png") if only_picture else None
                page = _player(panel, picture, source / folder, root + folder, link)
                shown.append(new_output("display_data", {"text/html": page}))
    if link and any(cell.cell_type == "code" for cell in notebook.cells):
        _add_link(notebook, link, "these solutions" if root else "this chapter")
    nbformat.write(notebook, source / name)


def _recorded(saved: Any) -> dict[int, list[tuple[Any, list[Any]]]]:
    """For each cell that shows a panel: its outputs, each with the recordings of its panels."""
    texts = [
        " ".join(output.get("data", {}).get("text/plain", "") for output in cell.get("outputs", []))
        for cell in saved.cells
    ]
    last = max((i for i, text in enumerate(texts) if _WIDGET.search(text)), default=None)
    if last is None:
        return {}
    notebook, found = copy.deepcopy(saved), {}
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:  # for what a chapter writes
        client = NotebookClient(
            notebook,
            coalesce_streams=True,
            extra_arguments=["--log-level=ERROR"],
            resources={"metadata": {"path": folder}},
        )
        file, tools = Path(folder, "recording.json"), str(Path(__file__).resolve().parent)

        def panels(output: Any, index: int) -> list[Any]:
            if not (view := output.get("data", {}).pop(WIDGET_VIEW, None)):
                return []
            code = _RECORD.format(tools=tools, model=view["model_id"], file=str(file))
            client.execute_cell(new_code_cell(code), index, store_history=False)
            return json.loads(file.read_text(encoding="utf-8"))

        with client.setup_kernel():
            for index, cell in enumerate(notebook.cells[: last + 1]):
                outputs = [
                    (output, panels(output, index))
                    for output in client.execute_cell(cell, index).get("outputs", [])
                    if output.get("data") != {} and output.get("name") != "stderr"
                ]
                if any(recordings for _, recordings in outputs):
                    found[index] = outputs
    return found


def _player(panel: Any, picture: str | None, folder: Path, url: str, link: str | None) -> str:
    """A panel's HTML. Frames go in scripts, since a page opened as a file may not fetch."""
    folder.mkdir(parents=True)
    for number, control in enumerate(panel["controls"]):
        film = json.dumps(
            {key: control.pop(key) for key in ("pool", "frames")}, separators=(",", ":")
        )
        (folder / f"{number}.js").write_text(f"document.currentScript.film={film}", "utf-8")
        control["film"] = f"{url}/{number}.js"
    still = ""
    if picture:
        (folder / "still.png").write_bytes(b64decode(picture))
        words = escape(panel["opening"]["caption"])
        still = f'<noscript><img src="{url}/still.png" alt="{words}"></noscript>'
    data = json.dumps(panel, separators=(",", ":")).replace("<", r"\u003c")
    return (
        f'<div class="srgm-player"><script type="application/json">{data}</script>{still}'
        f'<p class="srgm-note">{_note(panel["controls"], link)}</p></div>'
    )


def _note(controls: list[Any], link: str | None) -> str:
    note = "These frames were computed in advance by the notebook"
    if any(control["thinned"] for control in controls):
        note += ", in coarser steps than it allows"
    if len(controls) < 2:
        return f"{note}."
    kind = "control" if any(control["menu"] for control in controls) else "slider"
    run = f'<a href="{link}">run this chapter</a>' if link else "run the notebook"
    return f"{note}, one {kind} at a time: moving one puts the others back. To combine them, {run}."


def _add_link(notebook: Any, link: str, what: str) -> None:
    """Put the link under the page's title."""
    button = (
        f'<p class="srgm-run"><a href="{link}">Run {what}</a> '
        "<span>in your browser, with nothing to install.</span></p>"
    )
    cell = next(cell for cell in notebook.cells if cell.cell_type == "markdown")
    title, _, rest = cell.source.partition("\n")
    cell.source = f"{title}\n\n{button}\n\n{rest}"
