"""Small chains against closed forms."""

import math

import numpy as np
import pytest

from store_tui.core.errors import InputError
from store_tui.core.markov import (
    Chain,
    ChainLifetime,
    availability,
    findings,
    mttf,
    state_probabilities,
    steady_state,
    survival,
)
from tests.core.markov.oracles import chain_of, close

UNIT = Chain.from_arrays([0, 1], [1, 0], [1, 3], [True, False], rewards=[10, -2])


def kinds(chain):
    return {finding.kind: finding.states for finding in findings(chain)}


def test_one_repairable_unit():
    t = np.array([0.1, 1, 50])
    down = -np.expm1(-4 * t) / 4
    downtime = (t - down) / 4
    found = availability(UNIT, t)
    assert found.unavailability == close(down)
    assert found.interval_availability == close(1 - downtime / t)
    assert found.expected_failures == close(t - downtime)
    assert found.reward_rate == close(10 - 12 * down)
    assert found.accumulated_reward == close(10 * t - 12 * downtime)
    assert list(vars(steady_state(UNIT)).values()) == close([0.75, 0.25, 0.75, 7, 1, 1 / 3])
    assert findings(UNIT) == ()


def test_the_ends_of_time():
    found = availability(UNIT, [0, math.inf])
    assert found.interval_availability == close([1, 0.75])
    assert found.expected_failures.tolist() == [0, math.inf]
    assert survival(UNIT, []).reliability.shape == (0,)
    assert state_probabilities(UNIT, 0, ["1", "0"]).tolist() == [0, 1]


def test_the_failures_of_a_chain_that_stops_failing_have_a_finite_total():
    # Each failure is the last with probability 1/4.
    chain = chain_of(("up", "down", 2), ("down", "up", 3), ("down", "scrap", 1), down=["down", "scrap"])
    assert availability(chain, [1e6, math.inf]).expected_failures == close([4, 4])


@pytest.mark.parametrize("t", [-1, math.nan, "soon"])
def test_bad_times_are_refused(t):
    with pytest.raises(InputError, match="a time must be"):
        survival(UNIT, t)


def test_a_chain_as_a_component():
    part = ChainLifetime(UNIT)
    assert part.reliability([[-1, 2, math.inf]]) == close([[1, math.exp(-2), 0]])
    assert part.unreliability(1e-30) == close(1e-30)
    assert part.density([-1, 2]) == close([0, math.exp(-2)])
    assert [part.availability(99), part.unavailability(99)] == close([0.75, 0.25])
    part.reliability([1])[0] = 5
    assert part.reliability([1]) == close([math.exp(-1)])


def test_repeated_transitions_add_and_zero_rates_lead_nowhere():
    chain = chain_of(("a", "b", 1), ("a", "b", 3), ("a", "c", 0), down=["b"])
    assert mttf(chain) == close(0.25)
    assert kinds(chain) == {"unreachable": ("c",), "ends-down": ("b",)}


def test_several_closed_classes_are_weighed_by_their_chances():
    rows = [("new", "safe", 1), ("new", "up", 3), ("up", "down", 1), ("down", "up", 4)]
    chain = chain_of(*rows, down=["down"])
    found = steady_state(chain)
    assert state_probabilities(chain, math.inf) == close([0, 0.25, 0.6, 0.15])
    assert [found.unavailability, found.failure_frequency] == close([0.15, 0.6])
    assert (found.mean_up_time, mttf(chain)) == (None, math.inf)
    assert survival(chain, math.inf).reliability == close(0.25)
    assert kinds(chain) == {"infinite-mttf": ("safe",), "closed-classes": ("safe", "up", "down")}


@pytest.mark.parametrize(("down", "words"), [([], "no state is marked down"), (["c"], "from the start")])
def test_a_chain_that_cannot_fail(down, words):
    chain = chain_of(("a", "b", 1), ("c", "a", 1), down=down)
    assert (mttf(chain), survival(chain, 1e9).unreliability) == (math.inf, 0)
    assert words in findings(chain)[-1].message


@pytest.mark.parametrize("discrete", [False, True])
def test_a_chain_of_one_down_state(discrete):
    chain = Chain.from_arrays([], [], [], [False], discrete=discrete)
    assert (mttf(chain), survival(chain, 0).reliability, availability(chain, 5).unavailability) == (0, 0, 1)
    assert kinds(chain) == {"starts-down": ("0",), "ends-down": ("0",)}


def test_a_periodic_chain():
    chain = chain_of(("a", "b", 1), ("b", "c", 1), ("c", "a", 1), down=["c"], discrete=True)
    assert availability(chain, [0, 1.9, 2, 3e15 + 2]).availability.tolist() == [1, 1, 0, 0]
    assert availability(chain, [0, 2, 3, 4]).interval_availability == close([1, 1, 2 / 3, 3 / 4])
    assert [steady_state(chain).unavailability, mttf(chain)] == close([1 / 3, 2])
    assert "period of 3" in findings(chain)[0].message
