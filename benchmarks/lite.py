"""Time the workbook in the browser: python benchmarks/lite.py SITE, after building with --pyodide.

The browser test uses this module's driver too.
"""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

from lab import find_chromium
from playwright.sync_api import Page, sync_playwright

_CELLS = "[...jupyterapp.shell.currentWidget.content.model.cells]"


@dataclass
class Lite:
    page: Page
    address: str
    served: dict[str, int] = field(default_factory=dict)  # the size of each file fetched
    elsewhere: list[str] = field(default_factory=list)  # requests to other hosts, all refused

    def open(self, notebook: str) -> None:
        self.page.goto(f"{self.address}/lab/index.html?path={notebook}&reset")
        self.page.wait_for_function(
            """name => {
                const context = window.jupyterapp?.shell.currentWidget?.context;
                return context?.path === name && context.isReady
                    && context.sessionContext.session?.kernel;
            }""",
            arg=notebook,
        )

    def run_all(self) -> list[str]:
        """Run every cell to the end, and return the errors and warnings shown."""
        self.page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => {})")
        return [
            str(output.get("traceback") or output["text"])
            for outputs in self.outputs()
            for output in outputs
            if output["output_type"] == "error" or output.get("name") == "stderr"
        ]

    def outputs(self) -> list[list[dict[str, Any]]]:
        code = f"{_CELLS}.filter(cell => cell.type === 'code')"
        return self.page.evaluate(f"{code}.map(cell => cell.outputs.toJSON())")


@contextmanager
def running_lite(folder: Path, inside: str = "") -> Iterator[Lite]:
    """Serve `folder` on loopback, to a browser that can reach nothing else."""
    served: dict[str, int] = {}

    class Files(SimpleHTTPRequestHandler):
        def copyfile(self, source: Any, output: Any) -> None:
            content = source.read()
            served[self.path.partition("?")[0]] = len(content)
            output.write(content)

        def log_message(self, *_: Any) -> None:
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Files, directory=str(folder)))
    Thread(target=server.serve_forever, daemon=True).start()
    origin = f"http://127.0.0.1:{server.server_port}"
    try:
        with sync_playwright() as playwright:
            sealed = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
            browser = playwright.chromium.launch(executable_path=find_chromium(), args=[sealed])
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(300_000)
            page.on("dialog", lambda dialog: dialog.accept())
            lite = Lite(page, f"{origin}/{inside}".rstrip("/"), served)

            def note(request: Any) -> None:
                if request.url.startswith("http") and not request.url.startswith(origin):
                    lite.elsewhere.append(request.url)

            page.context.on("request", note)
            yield lite
            browser.close()
    finally:
        server.shutdown()
        server.server_close()


def main(site: Path) -> None:
    with running_lite(site, "lite") as lite:
        start = time.perf_counter()
        lite.open("00_start_here.ipynb")
        lite.page.evaluate("void jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
        lite.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        lite.page.wait_for_function(f"{_CELLS}.some(cell => cell.outputs?.length)")
        print(f"First result after {time.perf_counter() - start:.0f} s", end=", ")
        print(f"and {sum(lite.served.values()) / 1e6:.0f} MB")
        for path in sorted((site / "lite" / "files").glob("[0-9]*.ipynb")):
            start = time.perf_counter()
            lite.open(path.name)
            faults = lite.run_all()
            print(f"{path.name}: {time.perf_counter() - start:.0f} s", *faults, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
