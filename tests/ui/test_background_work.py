import asyncio
import threading
import time

import pytest

from store_tui.core import life
from store_tui.core.progress import checkpoint
from tests.workspace.samples import plant


@pytest.fixture
def gate(monkeypatch):
    """While closed, a fit to data that start at time 1 waits. It can be cancelled only if `polite`."""
    gate, fit_all = threading.Event(), life.fit_all
    gate.polite = True

    def slow_fit_all(data, **options):
        while data.time[0] == 1 and not gate.wait(0.01):
            if gate.polite:
                checkpoint("fitting", 0.4)
        return fit_all(data, **options)

    monkeypatch.setattr(life, "fit_all", slow_fit_all)
    yield gate
    gate.set()


def wait_for(ui, text):
    deadline = time.monotonic() + 60
    while text not in ui.text:
        assert time.monotonic() < deadline, ui.text
        ui.run(asyncio.sleep(0.05))


def test_slow_work_shows_progress_takes_keys_and_can_be_cancelled(start, gate):
    ui = start(plant())
    ui.press("3", "2", "enter", "1", "enter", "escape")
    ui.press("3", wait=False)
    wait_for(ui, "fitting 40%, esc cancels")
    ui.press("?", wait=False)
    assert "Keys here" in ui.text
    ui.press("escape", "escape")
    assert "Cancelled" in ui.text
    assert "MTTF" not in ui.text
    gate.set()
    ui.press("f5")
    assert "150.3" in ui.line("MTTF")  # 451 h over 3 failures


def test_a_stale_result_never_overwrites_a_newer_one(start, gate):
    gate.polite = False
    ui = start(plant())
    ui.press("2", "enter", "1", "enter", "escape")
    ui.press("3", wait=False)
    ui.press("ctrl+z", wait=False)
    gate.set()
    ui.settle()
    assert "166.7" in ui.line("MTTF")  # 500 h over 3 failures


def test_an_unexpected_error_stays_in_its_pane(start, monkeypatch, caplog):
    ui = start(plant())
    monkeypatch.setattr(life, "plotting_positions", lambda data: 1 / 0)
    ui.press("3")
    assert "ZeroDivisionError" in ui.prose
    assert "Traceback" in caplog.text
    caplog.clear()
    ui.press("1")
    assert "R 0.9000" in ui.line("bypass")
