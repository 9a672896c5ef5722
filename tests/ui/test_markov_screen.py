"""The Markov screen, by keyboard at 80x24. Expected values are closed forms."""

import math
import re

import pytest

from tests.paths import ROOT


def shown(ui, label):
    return float(re.search(re.escape(label) + r" +([-\d.e]+)", ui.line(label))[1])


def test_a_cold_standby_is_compared_with_a_parallel_spare(start):
    ui = start()
    ui.type("6n\ncold\n")
    assert shown(ui, "MTTF") == 2000  # Two lives, each of the default mission.
    assert "both_good ├──0.001─►" in ui.text
    ui.type("\n1/1000\n0.001\n")
    assert shown(ui, "R(1000 h)") == pytest.approx(2 / math.e, abs=5e-5)

    ui.type("lots\n")
    assert "'lots' is not a number" in ui.prose
    assert "MTTF" not in ui.text
    ui.type("0.004\n")
    assert ui.project.items["cold_standby"].parameters["lambda_active"] == 0.004
    ui.press("up", *"1e-3", "enter", "down", "-", "1", "enter")
    assert ui.line("rate, idle").startswith("✗")
    assert "MTTF" not in ui.text
    ui.press("up", "0", "escape")

    ui.type("cparallel\n")
    assert ui.line("cold_standby ").split()[1:4] == ["0.7358", "0.2642", "2000"]
    assert f"{1 - (1 - 1 / math.e) ** 2:.4f} 0.3996 1500" in ui.prose
    assert "a cold_standby" in ui.text

    ui.type("mv")
    assert "parallel_chain" in ui.text
    assert shown(ui, "MTTF") == 1500
    ui.type("ee")
    ui.press("enter", "enter", "enter", ".", "1", "escape")
    assert ui.project.items["parallel_chain"].parameters["mu_a"] == 0.1
    assert ui.project.items["parallel"].parameters["mu_a"] == 0
    ui.press("ctrl+z")
    assert shown(ui, "mu_a") == 0
    assert shown(ui, "MTTF") == 1500


def test_a_general_chain_from_nothing_to_a_component(start):
    ui = start()
    ui.type("6nchain\npair\n")
    assert "Press Enter and type" in ui.prose
    ui.type("\nboth\tone\t2*lambda\none\tboth\t-1\none\tnone\tlambda\nnone\tone\t0.1\n")
    ui.press("escape")
    assert "unknown parameter 'lambda'" in ui.text
    ui.type("ee\n0.01\n")
    ui.press("escape")
    assert "transitions✗" in ui.text
    ui.type("f\n0.1\n")
    ui.press("escape")
    assert "no state is marked down" in ui.prose

    ui.press("e", "down", "down", "enter", *"lost", "tab", "d", "enter", "escape")
    assert ui.project.items["pair"].named_states == ("both", "one", "lost")
    assert shown(ui, "MTTF") == pytest.approx((3 * 0.01 + 0.1) / (2 * 0.01**2))
    assert shown(ui, "unavailability") == pytest.approx(0.02 / 1.22, rel=1e-3)
    assert shown(ui, "mean down time") == 10

    titles = []
    for _ in range(7):
        ui.press("p")
        titles.append(ui.lines[10].strip().split("  ")[0])
    assert titles[:2] == ["Reliability", "State probabilities"]
    assert len(set(titles)) == 6
    ui.press("v")
    assert "2*lambda" in "".join(ui.lines[10:])
    ui.press("v")
    assert ui.line("0.01639").split()[:2] == ["lost", "down"]
    ui.resize(20, 5)
    ui.type("vvve")
    ui.resize(160, 48)
    assert "Reliability" in ui.text
    assert "╭" in ui.text

    ui.type("u\n")
    part = ui.shell.session.evaluation.result("pair_unit")
    assert part.availability.unreliability(1e6) == pytest.approx(0.02 / 1.22)
    ui.press("o", "right", "enter")
    assert "state 'both': the probabilities" in ui.prose


def test_pasted_transitions_become_a_chain_and_then_add_to_it(start):
    ui = start()
    ui.press("6")
    ui.paste("from,to,rate\nup,[/b],0.001\n")
    assert "No state is down yet" in ui.prose
    ui.paste("from,to,rate\n[/b],up,0.1\n")
    ui.press("e", "down", "right", "enter", "d", "enter", "escape")
    assert (shown(ui, "mean up time"), shown(ui, "mean down time")) == (1000, 10)


def test_a_program_from_nothing(start):
    ui = start()
    ui.type("6nmodular\n\n")
    assert "Press Enter and type" in ui.prose
    ui.paste("read\t0.9\nsolve\t0.9\nwrite\t1\n")
    assert "cannot be reached" in ui.prose
    ui.type("e\nread\tsolve\t0.5\nread\twrite\t0.4\nsolve\twrite\n")
    ui.press("escape", "f")
    assert "add to 0.9" in ui.prose
    ui.type("\n0.5\n")
    ui.press("escape")
    assert shown(ui, "R of one run") == pytest.approx(0.9 * (0.5 * 0.9 + 0.5))
    assert ui.line("test next").endswith("read")

    ui.type("o\n0.5\n")
    assert "at most 1/3" in ui.prose
    assert ui.line("Correction rate").startswith("✗")
    ui.press("up")
    ui.type("0.1\n0.2, 0.3\n")
    ui.press("escape", "p")
    assert all(f"c={rate}" in ui.text for rate in (0.1, 0.2, 0.3))
    ui.type("vvvv")
    assert "No holding times are given" in ui.prose
    ui.type("\n\t\tgeometric(4)\n")
    ui.press("escape")
    assert ui.line("4.000").split()[:2] == ["read", "4.000"]
    ui.type("v\nsolve\t200\texponential(0.02)\n")
    assert shown(ui, "expected") == pytest.approx(200 * (1 - 1 / math.e), rel=1e-5)
    ui.press("escape")
    ui.type("bsolve\n")
    assert "Semi-Markov: from solve" in ui.text
    ui.command("Plot: cost distribution")
    assert "simulated" in ui.text


def test_the_ten_module_example_in_ascii(start):
    ui = start(ROOT / "projects" / "ten-module-program.toml", ascii_only=True)
    ui.press("6")
    assert (shown(ui, "R of one run"), shown(ui, "at step 25")) == (0.8299, 0.9798)
    ui.command("View: correction")
    assert "5 0.2208 0.2269" in " ".join(ui.text.split())


def test_the_standby_example_is_drawn_beside_its_form(start):
    ui = start(ROOT / "projects" / "standby-generator.toml")
    ui.type("6]")
    assert shown(ui, "R(30 days)") == 0.8085
    assert ui.text.count("╭") == 4
