"""A nudge on a system of 100 components, beside a move of the cursor in a bare Textual table.

Each is timed from the key to the end of the repaint that shows its effect.
"""

import asyncio
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from unittest import mock

from textual import events
from textual.app import App, ComposeResult
from textual.widgets import DataTable

from benchmarks.compare import Comparison
from store_tui.core import life, structure
from store_tui.ui.app import StoreApp
from store_tui.ui.shell import Shell
from store_tui.workspace import project_file
from store_tui.workspace.project import Project
from store_tui.workspace.workspace import Workspace

ROUNDS = 21
ALLOWED = 0.05
SIZE = (80, 24)


def plant() -> Project:
    """Fifty pairs in series. Ten components are fitted to data, and no two of the others are alike."""
    times = life.Weibull(2, 20_000).sample(200).round().tolist()
    lines = ["format = 1", f"data.field.rows = {times}"]
    for n in range(100):
        typed = f'distribution = "weibull", parameters = {{ shape = 1.5, scale = {9000 + 100 * n} }}'
        fitted = 'source = "field", model = "weibull"'
        lines.append(f"components.c{n} = {{ {fitted if n >= 90 else typed} }}")
    pairs = ", ".join(f"parallel(c{n}, c{n + 1})" for n in range(0, 100, 2))
    return project_file.loads("\n".join([*lines, f'systems.plant.diagram = "series({pairs})"']))


class Table(App[None]):
    def compose(self) -> ComposeResult:
        table: DataTable[str] = DataTable()
        table.add_column("")
        table.add_rows([[""]] * (ROUNDS + 1))
        yield table


async def key_to_paint(app: App[None], key: str, state: Callable[[], object]) -> tuple[float, float]:
    """Wall and CPU seconds until the app has painted a frame in which `state` has changed."""
    before, painted = state(), asyncio.Event()
    display = app._display

    def watched(screen, update):
        display(screen, update)
        if update is not None and state() != before:
            update.render_segments(app.console)
            painted.set()

    with mock.patch.object(app, "_display", watched):
        start, cpu = time.perf_counter(), time.process_time()
        app.post_message(events.Key(key, None))
        await painted.wait()
        return time.perf_counter() - start, time.process_time() - cpu


async def cursor_moves() -> float:
    app = Table()
    async with app.run_test(size=SIZE) as pilot:
        table, times = app.query_one(DataTable), []
        for _ in range(ROUNDS):
            await pilot.pause(0.1)
            times.append(await key_to_paint(app, "down", lambda: table.cursor_row))
    return statistics.median(wall for wall, _ in times)


async def nudges() -> tuple[float, float, int]:
    """The median wall and CPU times, and how often anything was fitted or solved again."""

    def opening(shell: Shell) -> None:
        shell.session.open(Workspace(plant()))
        shell.go("what_if")

    app = StoreApp(opening)
    async with app.run_test(size=SIZE) as pilot:

        async def settle() -> None:
            await pilot.pause(0.1)
            while app.shell.jobs.running or app.keyboard.is_busy:
                await pilot.pause(0.1)

        await settle()
        await pilot.press("down", "down")
        page, times = app.shell.pane.page, []
        with (
            mock.patch.object(life, "fit_all", wraps=life.fit_all) as fits,
            mock.patch.object(structure, "solve", wraps=structure.solve) as solves,
        ):
            for _ in range(ROUNDS):
                await settle()
                times.append(await key_to_paint(app, "right", lambda: page.blocks[0].rows[0]))
    wall, cpu = map(statistics.median, zip(*times, strict=True))
    return wall, cpu, fits.call_count + solves.call_count


def compare() -> Iterator[Comparison]:
    sys.setswitchinterval(0.0005)  # As the app does when it is run as a program.
    with tempfile.TemporaryDirectory() as state, mock.patch.dict(os.environ, STORE_TUI_STATE_DIR=state):
        theirs, (ours, cpu, redone) = asyncio.run(cursor_moves()), asyncio.run(nudges())
    target = 0 if redone else max(3, ALLOWED / theirs)
    remark = f"{cpu:.3g} s of CPU; {redone} fits or structures were worked out again."
    yield Comparison(
        "a nudge among 100 components", "a cursor move in a DataTable", ours, theirs, target, remark
    )


if __name__ == "__main__":
    for comparison in compare():
        print(comparison)
