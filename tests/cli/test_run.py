import math

import pytest

from store_tui import __version__
from store_tui.workspace.examples import examples
from tests.workspace.samples import PLANT


@pytest.fixture
def file(tmp_path):
    (tmp_path / "plant.toml").write_text(PLANT)
    return tmp_path / "plant.toml"


def test_every_item_is_reported_under_its_kind_and_set_changes_only_the_run(command, file):
    result = command(
        "run", file, "--json", "--set", "mission=100", "--set", "components.valve.reliability=0.5"
    )
    pump, spare = math.exp(-0.6), math.exp(-2)
    assert (result.status, result.err) == (0, "")
    assert result.json["systems"]["plant"]["reliability"] == pytest.approx(
        0.5 * (pump + spare - pump * spare)
    )
    assert result.json["components"]["pump"]["reliability"] == pytest.approx(pump)
    assert result.json["data"]["tests"]["fits"]["exponential"]["parameters"] == {"rate": pytest.approx(0.006)}
    assert file.read_text() == PLANT


def test_a_broken_item_is_named_and_the_rest_still_run(command, file):
    result = command("run", file, "--json", "--set", "components.pump.source=test")
    assert result.status == 2
    assert (
        result.err
        == f"store-tui: {file}: components.pump: there is no item named 'test'; did you mean 'tests'?\n"
    )
    assert result.json["systems"]["plant"]["status"] == "error"
    assert result.json["systems"]["bypass"]["reliability"] == 0.9


def test_no_estimate_is_no_error(command, file):
    result = command("run", file, "--json", "--set", 'data.tests.rows=["200+"]')
    assert (result.status, result.json["systems"]["plant"]["status"]) == (0, "no-estimate")


def test_the_table_shows_names_as_text(command, file):
    file.write_text(PLANT + '[components."\\u001b[2J[b]"]\nreliability = 0.25')
    status, out, _ = command("run", file)
    assert status == 0
    assert "R 0.2500" in next(line for line in out.splitlines() if line.startswith("\\x1b[2J[b]"))


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.path.stem)
def test_every_example_runs_without_a_fault(command, example):
    result = command("run", example.path, "--json")
    sections = [items for items in result.json.values() if isinstance(items, dict)]
    assert {item["status"] for items in sections for item in items.values()} == {"ok"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("run", "absent.toml"), "absent.toml: cannot be read: no such file"),
        (("run", "."), "is a directory"),
        (("fti",), "did you mean 'fit'"),
        ((), "the workbench needs a terminal"),
    ],
)
def test_a_wrong_command_line_exits_2(command, words, message):
    status, out, err = command(*words)
    assert (status, out) == (2, "")
    assert message in err


def test_version_and_help(command):
    assert command("--version").out == f"store-tui {__version__}\n"
    assert "examples:" in command("--help").out
