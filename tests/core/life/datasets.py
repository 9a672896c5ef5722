"""Life data for the tests."""

import csv

from store_tui.core.life import LifeData
from tests.paths import WORKED


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    return LifeData(
        [float(row["time"]) for row in rows],
        [row["status"] for row in rows],
        [int(row["count"]) for row in rows],
        [float(row["time_end"]) if row.get("time_end") else None for row in rows],
    )


def worked(name):
    return read(WORKED / f"{name}.csv")


def rows(text):
    """Data from words such as "F10 S20x3 L5 I2-4": a status, a time or two, and a count."""
    columns = []
    for word in text.split():
        times, _, count = word[1:].partition("x")
        start, _, end = times.partition("-")
        columns.append((float(start), word[0], int(count or 1), float(end) if end else None))
    return LifeData(*zip(*columns, strict=True))
