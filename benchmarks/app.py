"""The app and a command as whole processes, beside an empty Textual app and surpyval's import."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.compare import Comparison, best_times
from tests.paths import REFERENCE
from tests.process.terminal import COMMAND, Terminal

EMPTY_APP = """
from textual.app import App
from textual.widgets import Label
class Empty(App):
    def compose(self):
        yield Label("ready")
Empty().run()
"""
TABLE_APP = """
from textual.app import App
from textual.widgets import DataTable
class Table(App):
    def compose(self):
        table = DataTable()
        table.add_columns("ready", "b")
        table.add_rows((n, n) for n in range(20))
        yield table
Table().run()
"""
DOWN, UP = "\x1b[B", "\x1b[A"
INSTANT = 0.1
"""Seconds within which a response feels instant."""
ROWS = 100_000


def until_shown(text: str, *command: str | Path) -> None:
    with Terminal(*command) as terminal:
        while text.encode() not in terminal.received:
            terminal.read(0.001, emulate=False)


def rest(terminal: Terminal, seconds: float = 1.0) -> None:
    """Wait until the app has been silent, and has not been working, for `seconds`."""
    while terminal.read(seconds) or "esc cancels" in terminal.text:
        pass


def response(terminal: Terminal, keys: list[str], rounds: int = 15) -> tuple[float, float]:
    """The median seconds from a key to the last byte of the repaint, and the median bytes."""
    seconds, sizes = [], []
    for key in keys * rounds:
        before, start = len(terminal.received), time.perf_counter()
        terminal.send(key)
        terminal.read(5, emulate=False)
        last = time.perf_counter()
        while terminal.read(0.15, emulate=False):
            last = time.perf_counter()
        seconds.append(last - start)
        sizes.append(len(terminal.received) - before)
    return statistics.median(seconds), statistics.median(sizes)


def idling(terminal: Terminal, seconds: float = 5) -> str:
    def used() -> float:
        fields = Path(f"/proc/{terminal.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    before = used()
    sent = len(terminal.read(seconds))
    return f"Idle for {seconds:g} s: {used() - before:.2f} s of CPU, {sent} bytes."


def responses(
    case: str, file: Path, screen: str, ready: str, moves: list[str], peer: float
) -> Iterator[Comparison]:
    with Terminal(COMMAND, file) as terminal:
        terminal.until(ready)
        for digit in (screen, "1", screen):
            terminal.send(digit)
            rest(terminal)
        idle = idling(terminal)
        move, size = response(terminal, moves)
        switch, whole = response(terminal, ["1", screen], rounds=8)
    remark = f"It sends {size:.0f} bytes; a whole screen is {whole:.0f}. {idle}"
    table = "a cursor move in a 20-row Textual table"
    yield Comparison(f"a cursor move, {case}", table, move, peer, INSTANT / peer, remark)
    yield Comparison(f"a switch of screen, {case}", table, switch, peer, INSTANT / peer)


def compare() -> Iterator[Comparison]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["STORE_TUI_STATE_DIR"] = name
        ours, theirs = best_times(
            lambda: until_shown("Import a file", COMMAND),
            lambda: until_shown("ready", sys.executable, "-c", EMPTY_APP),
            rounds=10,
        )
        yield Comparison("the first frame", "an empty Textual app", ours, theirs, 1.6)

        lives = 1000 * np.random.default_rng(0).weibull(1.5, ROWS)
        rows = [f"{min(life, 1500):.2f},{'FS'[int(life > 1500)]}\n" for life in lives]
        (folder / "short.csv").write_text("".join(["time,status\n", *rows[:100]]))
        (folder / "long.csv").write_text("".join(["time,status\n", *rows]))
        ours, theirs = best_times(
            lambda: subprocess.run([COMMAND, "fit", folder / "short.csv"], check=True, capture_output=True),
            lambda: subprocess.run([sys.executable, "-c", "import surpyval"], check=True),
        )
        yield Comparison("`fit` on 100 rows", "importing surpyval", ours, theirs, 1)

        with Terminal(sys.executable, "-c", TABLE_APP) as terminal:
            terminal.until("ready")
            rest(terminal)
            peer, _ = response(terminal, [DOWN, UP])
        yield from responses("100,000 rows", folder / "long.csv", "2", "100,000 rows:", [DOWN, UP], peer)
        if (tree := REFERENCE / "fault-trees" / "das9701.xml").exists():
            os.environ["STORE_TUI_STATE_DIR"] = str(folder / "second")
            yield from responses("das9701", tree, "5", "[5 System]", [DOWN, UP], peer)


if __name__ == "__main__":
    for comparison in compare():
        print(comparison, flush=True)
