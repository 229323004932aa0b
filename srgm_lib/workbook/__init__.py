"""The srgm-workbook command, which copies the chapters and starts JupyterLab."""

from .command import copy_chapters, main

__all__ = ["copy_chapters", "main"]
