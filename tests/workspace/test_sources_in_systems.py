"""Each kind of source behind a component, with spares and repair, against closed forms."""

import math

import numpy as np
import pytest

from store_tui.views.overview import item_json
from store_tui.workspace import project_file
from store_tui.workspace.evaluation import Evaluation

SOURCES = """
format = 1
mission = 100.5

[growth.tests]
end = 9000
rows = [48, 71, 93, 133, 184, 206, 364, 567, 694, 830, 911, 1113, 1382, 1744, 2291, 3179, 4491, 6000]

[programs.slow]
input = 0.5
modules = [{ name = "only", reliability = 0.9 }]
holding = [{ time = 40 }]

[chains.steps]
discrete = true
transitions = [{ from = "a", to = "a", rate = "1 - p" }, { from = "a", to = "b", rate = "p" }]
states = [{ name = "b", status = "down" }]
parameters = { p = P }

[systems]
alone.diagram = "x"
both.diagram = "series(x, wear)"
either.diagram = "parallel(x, wear)"

[components]
wear = { distribution = "exponential", parameters = { rate = 1e-4 } }
"""


def results(component, system="alone", p=0.002):
    text = SOURCES.replace("p = P", f"p = {p}") + f"x = {{ {component} }}"
    return item_json(Evaluation(project_file.loads(text)), system)


@pytest.mark.parametrize("p", [0.3, 0.002, 3e-4, 1e-7])
def test_the_mean_life_with_a_chain_in_steps_is_a_geometric_series(p):
    # On the stair from k to k + 1, the series system has R = (1 − p)^k · exp(−λt).
    both = -math.expm1(-1e-4) / 1e-4 / -math.expm1(math.log1p(-p) - 1e-4)
    for system, mean in (("alone", 1 / p), ("both", both), ("either", 1 / p + 1e4 - both)):
        assert results('source = "steps"', system, p)["mttf"] == pytest.approx(mean, rel=1e-8)


def test_a_chain_in_steps_is_read_at_the_last_whole_step_and_is_repaired_by_its_mean():
    found = results('source = "steps", repair_time = 20')
    assert found["reliability"] == pytest.approx(0.998**100)
    assert found["b_life"] == pytest.approx(math.ceil(math.log(0.9) / math.log(0.998)))
    assert (found["unavailability"], found["mean_up_time"]) == pytest.approx((20 / 520, 500), rel=1e-8)


def test_spares_are_refused_for_steps_however_late_the_first_failure():
    assert "whole steps" in results('source = "slow", model = "semi-markov", spares = 1')["reason"]


@pytest.mark.parametrize(
    ("component", "reason"),
    [
        ('formula = "GLM(0, 1e-3, 0.1, t)"', "takes no repair time"),
        ('source = "tests", model = "goel-okumoto", state = "debugging"', "infinite mean life"),
        ('distribution = "loglogistic", parameters = { shape = 0.9, scale = 50 }', "infinite mean life"),
    ],
)
def test_a_repair_time_does_not_make_a_part_that_fails_look_perfect(component, reason):
    found = results(f"{component}, repair_time = 10")
    assert found["unreliability"] > 1e-3
    assert found["availability"] is None
    assert reason in found["availability_reason"]


def test_frozen_software_has_a_constant_rate_with_spares_and_with_repair():
    frozen = 'source = "tests", model = "goel-okumoto"'
    rate = results(frozen)["hazard"]
    assert results(f"{frozen}, repair_time = 10")["availability"] == pytest.approx(1 / (1 + 10 * rate))
    spared, x = results(f"{frozen}, spares = 1"), rate * 100.5
    expected = math.exp(-x) * (1 + x), 2 / rate, rate * x / (1 + x)
    assert (spared["reliability"], spared["mttf"], spared["hazard"]) == pytest.approx(expected, rel=1e-7)


@pytest.mark.slow
def test_many_spares_of_a_steep_life_against_simulation():
    found = results('distribution = "weibull", parameters = { shape = 80, scale = 11.25 }, spares = 8')
    lives = 11.25 * np.random.default_rng(0).weibull(80, (400_000, 9)).sum(axis=1)
    assert found["reliability"] == pytest.approx((lives > 100.5).mean(), abs=0.003)
    assert found["mttf"] == pytest.approx(9 * 11.25 * math.gamma(1 + 1 / 80), rel=1e-8)
