"""Long printed tables, kept beside this module as CSV with the figures as they were printed."""

import csv
from pathlib import Path


def printed_table(name: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
