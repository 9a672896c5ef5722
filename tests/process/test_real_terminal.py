import re
import signal

import pytest

from store_tui.workspace.recovery import abandoned_work, state_folder
from store_tui.workspace.workspace import Workspace
from tests.paths import WORKED
from tests.workspace.samples import PLANT

pytest.importorskip("termios")
from tests.process.terminal import COMMAND, PATIENCE, Terminal


@pytest.fixture
def file(tmp_path):
    (tmp_path / "plant.toml").write_text(PLANT)
    return tmp_path / "plant.toml"


def test_import_fit_save_and_quit_typed_in_bursts(tmp_path):
    with Terminal(COMMAND) as terminal:
        terminal.until("Import a file")
        terminal.send(f"i{WORKED / 'ebeling-type2.csv'}\r\r3")
        terminal.until("0.008821")
        terminal.send(f"qs{tmp_path / 'saved'}\r")
        assert terminal.exit_status() == 0
    assert len(Workspace.open(tmp_path / "saved.toml").project.items["ebeling-type2"].rows) == 36
    assert abandoned_work() == []


@pytest.mark.parametrize("ending", ["hang up", signal.SIGTERM, signal.SIGKILL])
def test_unsaved_edits_outlive_the_process_and_are_offered_at_the_next_start(file, ending):
    with Terminal(COMMAND, file) as terminal:
        terminal.until("bypass")
        terminal.send("2\r77\r88")
        terminal.until("[88")
        if ending == signal.SIGKILL:
            terminal.until(lambda: any("77" in each.read_text() for each in state_folder().rglob("*.toml")))
        if ending == "hang up":
            terminal.hang_up()
            terminal.process.wait(PATIENCE)
        else:
            terminal.process.send_signal(ending)
            terminal.exit_status()
    assert file.read_text() == PLANT

    with Terminal(COMMAND) as terminal:
        terminal.until("Unsaved edits found")
        terminal.send("r\x13q")
        assert terminal.exit_status() == 0
    # A signal that can be caught also keeps the cell that was being typed.
    second = 100 if ending == signal.SIGKILL else 88
    assert [row[0] for row in Workspace.open(file).project.items["tests"].rows] == [77, second, 150, 200]
    assert abandoned_work() == []


def test_a_project_that_cannot_be_opened_exits_2_and_is_untouched(file):
    file.write_text("format = 7")
    with Terminal(COMMAND, file) as terminal:
        assert terminal.exit_status() == 2
        assert b"upgrade store-tui" in terminal.received
    assert file.read_text() == "format = 7"


def test_a_plain_terminal_gets_only_ascii_and_no_colour(file):
    with Terminal(COMMAND, file, LANG="C", NO_COLOR="1") as terminal:
        terminal.until("bypass")
        terminal.send("3")
        terminal.until("% failed")
        terminal.send("5?")
        terminal.until("Keys here")
    assert terminal.received.isascii()
    codes = {
        code for codes in re.findall(rb"\x1b\[([\d;]*)m", terminal.received) for code in codes.split(b";")
    }
    assert codes <= {b"", b"0", b"1", b"2", b"4", b"7", b"39", b"49"}
