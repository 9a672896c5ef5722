"""The System screen, by keyboard. Expected values are worked by hand or come from the examples' sources."""

import re

import pytest

from store_tui.workspace.project_file import loads
from tests.formats.openpsa.documents import read_one, unreliability
from tests.paths import REFERENCE, ROOT

PROJECTS = ROOT / "projects"


def shown(ui, letter="R"):
    return pytest.approx(float(re.search(rf"\b{letter}\([^)]*\) ([\d.e-]+)", ui.line("▾"))[1]), rel=6e-4)


def lit(ui, mark):
    return set(re.findall(rf"{mark}[ ○]*(\w+)", ui.text))


def test_a_block_diagram_is_built_and_rearranged(start):
    ui = start()
    ui.type("5nBlock\nplant\n")
    assert "Press s to add the first block" in ui.prose

    def diagram():
        return ui.project.items["plant"].diagram

    ui.type("spump\n\t\t0.9\n")
    ui.type("ppump\n")
    assert shown(ui) == 0.9
    assert "≡ the same one in 2 places" in ui.text
    ui.press("d", "p", "down", "enter")
    assert diagram() == "parallel(pump, pump_2)"
    assert shown(ui) == 0.99

    ui.press("home")
    ui.type("ssensor\n\t\t0.8\nk\n")
    assert diagram() == "series(parallel(pump, pump_2), kofn(2, sensor, sensor_2, sensor_3))"
    assert shown(ui) == 0.99 * (3 * 0.8**2 - 2 * 0.8**3)
    assert "0.8960" in ui.line("2 of 3")
    ui.type("k3\n<")
    assert diagram() == "series(kofn(3, sensor, sensor_2, sensor_3), parallel(pump, pump_2))"
    ui.press("space")
    assert [line for line in ui.lines if "sensor_2" in line] == [ui.line("Weakest")]
    ui.type("/sensor_2\nd")
    assert "lower k first" in ui.text
    ui.type("/pump_2\n{")
    assert shown(ui) == 0.8**3 * 0.81
    ui.press("ctrl+z", "T")
    assert ui.project.items["plant"].tree == "or(vote(1, sensor, sensor_2, sensor_3), and(pump, pump_2))"
    assert shown(ui) == 0.8**3 * 0.99

    ui.press("T", "e", "ctrl+u")
    ui.type("ser\tpu\t,, x)")
    row = ui.lines.index(ui.line("series(pump,, x)"))
    assert ui.lines[row + 1].index("^") == ui.lines[row].index(",,") + 1
    ui.press("enter", "delete", "enter")
    assert diagram() == "series(pump, x)"
    assert "no result" in ui.text
    assert all(text in ui.text for text in ("✗ missing", "0.9000"))
    ui.type("/x\n\n\t\t0.5\n")
    assert shown(ui) == 0.45


def test_a_fault_tree_is_built_grouped_and_exported(start, tmp_path):
    ui = start()
    ui.type("5nFault\n\navalve\n\t\t0.05\n")
    ui.type("A\t\tpumps\tNo pump runs\npump\n\t\t0.1\n")
    ui.type("/pump\nl")
    item = ui.project.items["top_event"]
    assert (item.tree, dict(item.gates)) == ("or(valve, pumps)", {"pumps": "and(pump, pump_2)"})
    assert shown(ui, "F") == 1 - 0.95 * 0.99

    ui.type("/No pump\nC\t\t\t0.2\n")
    both = 1 - 0.98 * (1 - 0.08**2)
    assert shown(ui, "F") == 1 - 0.95 * (1 - both)
    ui.type("\n\tfeed\n/valve\nAI\n")
    ui.type("winter\n\th\to\n")
    item = ui.project.items["top_event"]
    assert (item.tree, dict(item.labels)) == ("or(inhibit(valve, winter), feed)", {"feed": "No pump runs"})
    assert "⌂ winter" in ui.text
    ui.type("/winter\n\n\t\td\n")
    assert shown(ui, "F") == both

    ui.type("Xout\n")
    assert unreliability(read_one((tmp_path / "out.xml").read_bytes())) == pytest.approx(both)
    ui.type("/valve\nAN\to\n")
    ui.command("View: cut sets")
    assert "not coherent" not in ui.prose  # The house event switches the negation off.
    ui.press("escape")
    ui.type("/winter\n\n\t\to\nT")
    assert "has no block diagram" in ui.prose


def test_a_network_is_built_in_its_drawing_and_in_its_table(start):
    ui = start()
    ui.type("5nNetwork\n\na\nA\n\t\t0.9\n")
    ui.type("sB\n\t\t0.8\nl")
    assert shown(ui) == 0.9 * 0.96
    ui.press("v")
    ui.paste("from,to,component,reliability\nin,out,C,0.5\n")
    assert shown(ui) == 1 - 0.5 * (1 - 0.9 * 0.96)
    ui.press("home", "right", "enter", *"in", "enter", "escape")
    assert "two different nodes" in ui.text
    assert "no result" in ui.text
    ui.press("ctrl+z", "escape")
    ui.type("/C\ndTd")
    assert ui.project.items["network_diagram"].diagram == "series(A, parallel(B, B_2))"


def test_the_results_of_the_bridge(start, tmp_path):
    ui = start(PROJECTS / "bridge.toml", size=(110, 40))
    ui.type("5vv")
    assert ui.line("X5  X2").split() == ["2", "0", "1", "X5", "X2"]
    ui.command("View: cut sets")
    assert "4 minimal cut sets: 2 of order 2, 2 of order 3." in ui.text
    ui.press("end")
    assert lit(ui, "✗") in ({"X1", "X4", "X5"}, {"X2", "X3", "X5"})
    ui.type("xnetwork text\ncut\n")
    assert "✗X5 0.9000" in (tmp_path / "cut.txt").read_text(encoding="utf-8")
    ui.press("v")
    assert lit(ui, "✓") in ({"X1", "X2"}, {"X3", "X4"})
    ui.press("v", "s")
    ui.press("end")
    assert "Birnbaum ▾" in ui.text
    assert "0.01620" in ui.line("▸ X5")  # 0.99² − (1 − 0.19²)
    ui.press("v", "z")
    assert all(term in ui.text for term in ("R = R(", "3.078", "-3.87099", "2.36196", "-0.59049", "0.97848"))
    ui.resize(20, 5)
    ui.press(*"vvvvvvvvvv")
    ui.resize(80, 24)
    assert shown(ui) == 0.97848


def test_nelsons_network_reduces_to_the_published_sub_systems(start):
    ui = start(PROJECTS / "nelson.toml", size=(100, 50))
    ui.type("5]vvv")
    assert "0.7380" in ui.line("series of X3, X6")
    assert "0.9955" in ui.line("parallel of X11, X12, X13")
    assert "1 link of 16 left" in ui.text


def test_sets_are_paged_and_a_sub_system_is_edited_in_place(start):
    names = [[f"c{stage}{unit}" for unit in range(10)] for stage in range(10)]
    stages = [f"parallel({', '.join(stage)})" for stage in names]
    text = "format = 1\n[components]\n" + "".join(f"{x}.reliability = 0.5\n" for row in names for x in row)
    text += (
        f'[systems]\nall.diagram = "series(first, {", ".join(stages[1:])})"\nfirst.diagram = "{stages[0]}"'
    )
    ui = start(loads(text))
    ui.type("5/first\n\n/c00\nd")
    assert ui.project.items["first"].diagram == f"parallel({', '.join(names[0][1:])})"
    assert shown(ui) == (1 - 0.5**9) * (1 - 0.5**10) ** 9
    ui.command("View: tie sets")
    assert "9,000,000,000 minimal tie sets" in ui.text
    for _ in range(3):
        ui.press("end")
    assert "9.766e-4" in ui.line("▸ 400")


def test_a_deep_tree_is_searched_and_edited(start):
    gates = "\n".join(f'g{n} = "or(a, g{n + 1})"' for n in range(2000))
    parts = "[components]\na.unreliability = 0.1\nlast.unreliability = 0.5"
    ui = start(
        loads(
            f'format = 1\n{parts}\n[systems.s]\ntree = "g0"\n[systems.s.gates]\n{gates}\ng2000 = "and(last)"'
        )
    )
    ui.type("5/last\n")
    assert "part only" in ui.text
    ui.press("l")
    assert shown(ui, "F") == 1 - 0.9 * 0.75


@pytest.mark.reference
@pytest.mark.slow
def test_a_tree_past_its_budget_takes_keys_and_ends_with_bounds(start):
    ui = start()
    ui.press("i", *str(REFERENCE / "fault-trees" / "nus9601.xml"), "enter", "down", "down", wait=False)
    assert ui.shell.jobs.running
    assert ui.app.focused.selected != ()
    ui.press("o", "down", "8", "enter")
    assert "bounds only" in ui.line("▾")
    assert "time budget of 8 s" in ui.prose
