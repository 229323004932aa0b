"""The controls by which a file comes in, is read, and goes out again as a report."""

from pathlib import Path

BROWSER = Path(__file__).with_name("browser")
