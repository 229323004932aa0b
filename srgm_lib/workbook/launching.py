"""Start JupyterLab as the workbook needs it. Both launchers run this module."""

import sys

from jupyterlab.labapp import LabApp

# The default, 10 MiB, drops a larger upload without a word.
LARGEST_MESSAGE = 256 * 2**20  # bytes
FIRST_PAGE = "--LabApp.default_url=/lab/tree/00_start_here.ipynb"


def main(options: list[str]) -> None:
    settings = {"websocket_max_message_size": LARGEST_MESSAGE}
    LabApp.serverapp_config = LabApp.serverapp_config | {"tornado_settings": settings}
    chosen = any(option.startswith("--LabApp.default_url") for option in options)
    LabApp.launch_instance(options if chosen else [FIRST_PAGE, *options])


if __name__ == "__main__":
    main(sys.argv[1:])
