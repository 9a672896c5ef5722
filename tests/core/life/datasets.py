"""Life data for the tests."""

import csv

import numpy as np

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


def hard(seed):
    """Awkward random data: few rows, any mix of statuses, ties, outliers, big counts and extreme scales."""
    rng = np.random.default_rng(seed)
    n = rng.choice([1, 2, 3, 4, 6, 10, 25])
    time = rng.weibull(rng.choice([0.3, 1, 3, 20]), n) + rng.choice([0, 0, 0, 1, 1000])
    if rng.random() < 0.25:
        time = np.round(3 * time)
    if rng.random() < 0.2:
        time[0] *= 10.0 ** rng.integers(-6, 7)
    status = rng.choice(
        list(rng.choice(["F", "FS", "FSSS", "LS", "I", "IS", "FL", "LIS", "FSLI", "FSLI"])), n
    )
    count = np.ceil(10 ** (rng.random(n) * rng.choice([0, 0, 1, 6])))
    width = np.maximum(time, 1e-3) * 10 ** rng.uniform(*rng.choice([(-1, 0.5), (-1, 0.5), (-9, 3)]), n)
    unit = 10.0 ** rng.integers(-9, 13)
    return LifeData(time * unit, status, count, np.where(status == "I", (time + width) * unit, np.nan))


def observed(lives, scheme, rng):
    """The `lives` as they would be recorded under one kind of censoring."""
    n = len(lives)
    if scheme in ("complete", "rounded"):
        return LifeData(lives if scheme == "complete" else np.maximum(np.round(lives, 1), 0.01))
    if scheme in ("type1", "type2", "random"):
        stop = {"type1": 1.0, "type2": np.sort(lives)[int(0.6 * n)], "random": rng.uniform(0.2, 2.5, n)}[
            scheme
        ]
        return LifeData(np.minimum(lives, stop), np.where(lives <= stop, "F", "S"))
    if scheme == "inspected-once":
        seen = rng.uniform(0.2, 1.8, n)
        return LifeData(seen, np.where(lives <= seen, "L", "S"))
    visits = np.linspace(0.5, 1.2, 6) * (1 if scheme == "grouped" else rng.uniform(0.7, 1.4, (n, 1)))
    visits = np.broadcast_to(visits, (n, 6))
    passed = (visits < lives[:, None]).sum(axis=1)
    status = np.select([passed == 0, passed == 6], ["L", "S"], "I")
    time, end = (visits[np.arange(n), np.clip(index, 0, 5)] for index in (passed - 1, passed))
    return LifeData(time, status, None, np.where(status == "I", end, np.nan))
