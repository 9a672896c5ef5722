"""Each method for large chains, against a closed form or against the methods for small ones."""

import math

import numpy as np
import pytest

from store_tui.core.errors import LimitError
from store_tui.core.markov import Chain, availability, mttf, state_probabilities, steady_state, survival
from store_tui.core.markov.over_time import measures
from store_tui.core.markov.solvers import stationary, transient
from store_tui.core.markov.solvers.lumping import lumped
from store_tui.core.markov.solvers.squaring import by_squaring
from store_tui.core.markov.solvers.sweeps import by_sweeps
from store_tui.core.markov.solvers.uniformisation import by_settling, by_steps
from store_tui.core.progress import CancelledError, watch
from tests.core.markov.oracles import close, independent_units, product_form, random_stiff_chain


def units(count, scale=1e-3):
    index = np.arange(count)
    return scale * (index + 1), 0.1 * (1 + index % 3)


def test_sixteen_units():
    chain = independent_units(*units(16), 3)
    assert availability(chain, 100).unavailability == pytest.approx(0.0393804569, abs=5e-11)
    assert steady_state(chain).unavailability == close(product_form(*units(16), 3, math.inf), 1e-10)


def test_a_large_stiff_chain_over_a_long_mission():
    rates, times = units(13, 1e-9), [1e-3, 10, 1e4, 1e12]
    chain = independent_units(*rates, 5)
    exact = [product_form(*rates, 5, t) for t in times]
    assert availability(chain, times).unavailability == close(exact, 1e-9)
    assert steady_state(chain).unavailability == close(exact[-1], 1e-9)


def test_the_first_failure_of_a_large_chain_equals_that_of_its_lumped_form():
    # The units differ by just enough to keep the solver from merging states.
    large = independent_units(1e-4 * (1 + 1e-14 * np.arange(13)), [1.0] * 13, 9)
    failed = np.arange(9)
    rates = [*((13 - failed) * 1e-4), *(failed + 1)]
    small = Chain.from_arrays([*failed, *(failed + 1)], [*(failed + 1), *failed], rates, np.arange(10) < 9)
    times = [0.5, 1e6, 30 * mttf(small)]
    assert mttf(large) == close(mttf(small), 1e-9)
    for name, values in vars(survival(large, times)).items():
        assert values == close(getattr(survival(small, times), name), 1e-8)


def test_groups_of_like_units_at_any_stiffness():
    rates = np.repeat([1e-3, 1e-6, 1e-9], [4, 5, 5]), np.repeat([1e4, 1e-2, 1e-9], [4, 5, 5])
    chain, times = independent_units(*rates, 9), [1, 8760, 1e10, math.inf]
    assert availability(chain, times).unavailability == close(
        [product_form(*rates, 9, t) for t in times], 1e-10
    )


def test_lumping_in_discrete_time():
    like = independent_units([0.01] * 6, [0.1] * 6, 3)
    own = np.arange(64)
    edges = [*like.sources, *own], [*like.targets, *own], [*like.rates, *(1 - like.graph.exits)]
    chain = Chain.from_arrays(*edges, like.up, start=np.full(64, 1 / 64), discrete=True)
    weights, times = (~chain.up)[:, None].astype(float), np.array([0.0, 3, 500])
    graph, merged = lumped(chain.graph, weights)
    assert graph.size == 7
    assert np.array(by_squaring(graph, times, merged)) == close(by_squaring(chain.graph, times, weights))
    assert lumped(independent_units(*units(6), 3).graph, weights) is None


def test_truncation_gives_up_when_the_states_left_out_matter():
    chain = independent_units(*units(8, 1e-9), 1)
    weights, times = measures(chain)[0], np.array([10.0])
    exact = by_squaring(chain.graph, times, weights)
    assert np.array(transient.by_truncation(chain.graph, times, weights, 100)) == close(exact, 1e-10)
    assert transient.by_truncation(chain.graph, times, weights, 9) is None


def test_every_state_of_a_large_chain():
    failure, repair = units(12)
    chain = independent_units(failure, repair, 3)
    down = -failure / (failure + repair) * np.expm1(-(failure + repair) * 2)
    exact = np.where(np.arange(4096)[:, None] >> np.arange(12) & 1, down, 1 - down).prod(axis=1)
    assert state_probabilities(chain, [0, 2])[1] == close(exact)
    assert state_probabilities(chain, 2, ["4095", "0"]) == close(exact[[4095, 0]])


def test_a_long_birth_and_death_chain():
    # A queue at load 1/2 is at or above level 100 with probability 2⁻¹⁰⁰.
    low, size = np.arange(9_999), 10_000
    rates = np.repeat([0.5, 1], size - 1)
    chain = Chain.from_arrays([*low, *(low + 1)], [*(low + 1), *low], rates, np.arange(size) < 100)
    assert steady_state(chain).unavailability == close(0.5**100, 1e-10)
    assert availability(chain, 1e9).unavailability == close(0.5**100, 1e-10)


@pytest.mark.parametrize(("count", "scale"), [(9, 1e-3), (11, 1e-9), (8, 1e-60)])
def test_elimination_in_a_wide_band(count, scale):
    failure, repair = scale * 0.3 ** np.arange(count), 0.1 ** np.arange(count)
    failed = np.arange(2**count)[:, None] >> np.arange(count) & 1
    exact = (np.where(failed, failure, repair) / (failure + repair)).prod(axis=1)
    assert state_probabilities(independent_units(failure, repair, 3), math.inf) == close(exact, 1e-11)


def mild_chain(seed, discrete):
    """Twelve states that mix quickly, two of which may absorb at a rate down to 1e-12."""
    random = np.random.default_rng(seed)
    rates = random.random((12, 12)) * (1 if discrete else 1 - np.eye(12))
    rates[:, 10:] *= 10 ** random.uniform(-12, 0)
    rates[10:] *= seed % 2
    sources, targets = np.nonzero(rates)
    values = rates[sources, targets] / (rates.sum(axis=1)[sources] if discrete else 1)
    start, rewards = random.dirichlet(np.ones(12)), random.normal(size=12)
    return Chain.from_arrays(
        sources, targets, values, np.arange(12) % 3 > 0, start=start, rewards=rewards, discrete=discrete
    )


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_stepping_and_settling_agree_with_squaring(seed, discrete):
    chain = mild_chain(seed, discrete)
    weights = measures(chain)[0]
    times = np.array([0, 1, 7, 90, 400, 3e4, 1e9, 1e13])
    exact = np.array(by_squaring(chain.graph, times, weights))
    assert np.array(by_steps(chain.graph, times[:5], weights)) == close(exact[:, :5])
    assert np.array(by_settling(chain.graph, times, weights, 10_000)) == close(exact, 1e-8)


def test_iteration_on_stiff_chains_is_right_or_gives_up():
    answered = []
    for seed in range(0, 80, 2):
        chain = random_stiff_chain(seed, discrete=False)
        weights, times = measures(chain)[0], np.array([1, 1e15])
        if (means := by_sweeps(chain.graph, weights, 200)) is not None:
            assert means == close(state_probabilities(chain, math.inf) @ weights, 1e-9)
        if (found := by_settling(chain.graph, times, weights, 1000)) is not None:
            assert np.array(found) == close(by_squaring(chain.graph, times, weights), 1e-9)
        answered.append((means is not None, found is not None))
    assert all(0 < count < len(answered) for count in np.sum(answered, axis=0))


def test_no_number_is_given_without_proof(monkeypatch):
    monkeypatch.setattr(stationary, "MAX_SWEEPING_WORK", 0)
    monkeypatch.setattr(stationary, "MAX_ELIMINATION_WORK", 0)
    monkeypatch.setattr(transient, "MAX_SETTLING_WORK", 1e8)
    monkeypatch.setattr(transient, "MORE_STATES", 100)
    # Thirteen busy units, each ten times slower than the last.
    rates = 0.1 ** np.arange(13)
    chain = independent_units(rates, rates, 7)
    with pytest.raises(LimitError, match="did not provably converge"):
        steady_state(chain)
    with pytest.raises(LimitError, match="proved accurate"):
        availability(chain, 1e12)


def test_long_work_can_be_cancelled():
    def cancel(task, fraction):
        raise CancelledError

    with watch(cancel), pytest.raises(CancelledError):
        availability(independent_units(*units(12), 3), 77)
