"""From a file of failure times to a system's reliability, saved and reopened, by keyboard at 80x24."""

import csv
import math
import re

import pytest
from scipy import optimize

from tests.paths import WORKED

MISSION = 20


def station_reliability(first_time, second_time):
    """By hand: the Weibull likelihood equation for the shape, then series(valve, parallel(pump, spare))."""
    with (WORKED / "ebeling-type2.csv").open() as file:
        rows = [(float(row["time"]), row["status"] == "F", int(row["count"])) for row in csv.DictReader(file)]
    rows[:2] = [(first_time, True, 1), (second_time, True, 1)]
    failures = [time for time, failed, _ in rows if failed]

    def total(shape, weight=lambda time: 1):
        return sum(count * time**shape * weight(time) for time, _, count in rows)

    mean_log = sum(map(math.log, failures)) / len(failures)
    shape = optimize.brentq(lambda b: total(b, math.log) / total(b) - 1 / b - mean_log, 0.1, 10)
    pump = math.exp(-(MISSION**shape) * len(failures) / total(shape))
    return 0.99 * (1 - (1 - pump) * (1 - 0.7))


def shown_reliability(ui):
    return float(re.search(r"\bR(?:\([^)]*\))? +(0\.\d+)", ui.line("station"))[1])


def test_the_whole_chain_is_live_and_survives_saving(start, tmp_path):
    ui = start()
    ui.type(f"i{WORKED / 'ebeling-type2.csv'}\n")
    assert "36 rows to import" in ui.text
    ui.press("enter")
    assert "35 failed, 15 suspended" in ui.text

    ui.press("down", "enter", *"7.5", "enter", "escape")
    ui.type(f"t{MISSION}\n3")
    ranked = [
        match[1] for line in ui.lines if (match := re.match(r"[▸ ] (\S+) +[\d.]+  (not )?rejected", line))
    ]
    assert [name for name in ranked if name in ("Exponential", "Weibull", "Normal", "Lognormal")] == [
        "Exponential",
        "Lognormal",
        "Weibull",
        "Normal",
    ]
    ui.press(*["down"] * ranked.index("Weibull"))
    assert "Weibull paper" in ui.text
    assert ui.text.count("◆") > 10

    ui.type("upump\n")
    ui.type("5nBlock\nstation\n")
    ui.type("spump\n")
    ui.type("pspare\n\t\t0.7\n")
    ui.press("up", "up")
    ui.type("svalve\n\t\t0.99\n")
    assert ui.project.items["station"].diagram == "series(parallel(pump, spare), valve)"
    assert all(name in ui.text for name in ("pump", "spare", "valve"))
    before = station_reliability(1.3, 7.5)
    assert shown_reliability(ui) == pytest.approx(before, abs=5e-5)

    ui.press("2", "home", "enter", *"120", "enter", "escape", "5")
    after = station_reliability(120, 7.5)
    assert after - before > 1e-3
    assert shown_reliability(ui) == pytest.approx(after, abs=5e-5)
    ui.press("ctrl+z")
    assert shown_reliability(ui) == pytest.approx(before, abs=5e-5)

    ui.press("ctrl+s", *"plant", "enter")
    project = ui.project
    ui.press("q")
    assert ui.app.return_code == 0
    ui.close()

    again = start(tmp_path / "plant.toml")
    assert again.project == project
    assert shown_reliability(again) == pytest.approx(before, abs=5e-5)
