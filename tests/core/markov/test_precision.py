"""Stiff chains against high-precision arithmetic."""

import csv
import math

import numpy as np
import pytest

from store_tui.core.errors import LimitError
from store_tui.core.markov import Chain, availability, mttf, state_probabilities, steady_state, survival
from tests.core.markov.oracles import (
    chain_of,
    close,
    exact_limit,
    exact_transient,
    generator,
    random_stiff_chain,
)
from tests.paths import REFERENCE, expected

SEEDS = [*range(12), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(12, 120))]


@pytest.mark.reference
@pytest.mark.parametrize("name", expected("markov"))
def test_reference_chains(name):
    known = expected("markov")[name]
    with (REFERENCE / "markov" / f"{name}.csv").open(encoding="utf-8") as file:
        chain = chain_of(*list(csv.reader(file))[1:], down=known["down"])
    assert survival(chain, known["mission"]).unreliability == close(known["unreliability"], 1e-13)
    assert availability(chain, known["mission"]).unavailability == close(known["unavailability"], 1e-13)
    assert steady_state(chain).unavailability == close(known["steady_unavailability"], 1e-13)
    assert mttf(chain) == close(known["mttf"], 1e-13)


def failure_rates(chain):
    return chain.up * (np.array(generator(chain).tolist(), dtype=float) @ ~chain.up)


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_transients_of_random_stiff_chains(seed, discrete):
    chain = random_stiff_chain(seed, discrete)
    t = 10 ** np.random.default_rng(seed).uniform(0 if discrete else -6, 15)
    t = math.floor(t) if discrete else t
    points, integrals = exact_transient(chain, t)
    found = availability(chain, t)
    assert state_probabilities(chain, t) == close(points, 1e-11)
    for weights, point, integral in [
        (chain.up, found.availability, found.interval_availability * t),
        (~chain.up, found.unavailability, found.interval_unavailability * t),
        (failure_rates(chain), found.failure_frequency, found.expected_failures),
        (chain.rewards, found.reward_rate, found.accumulated_reward),
    ]:
        assert [point, integral] == close([points @ weights, integrals @ weights], 1e-11)
    points, _ = exact_transient(chain, t, stop_when_down=True)
    life = survival(chain, t)
    exact = [points @ chain.up, points @ ~chain.up, points @ failure_rates(chain)]
    assert [life.reliability, life.unreliability, life.density] == close(exact, 1e-11)


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", SEEDS)
def test_limits_of_random_stiff_chains(seed, discrete):
    chain = random_stiff_chain(seed, discrete)
    limit, _ = exact_limit(chain)
    found = steady_state(chain)
    assert state_probabilities(chain, math.inf) == close(limit)
    assert [found.unavailability, found.failure_frequency] == close(
        [limit @ ~chain.up, limit @ failure_rates(chain)]
    )
    assert mttf(chain) == close(exact_limit(chain, stop_when_down=True)[1][chain.up].sum())


def test_a_state_forty_steps_away_at_a_short_time():
    # The Poisson probabilities, down to 1e-168.
    chain = Chain.from_arrays(range(41), range(1, 42), np.ones(41), np.arange(42) < 41)
    poisson = [math.exp(-1e-3) * 1e-3**k / math.factorial(k) for k in range(41)]
    assert state_probabilities(chain, 1e-3)[:41] == close(poisson)


def test_reliability_far_into_the_tail_of_a_stiff_chain():
    chain = chain_of(("2", "1", 2e-9), ("1", "2", 1e3), ("1", "0", 1e-9), down=["0"])
    t = 300 * mttf(chain)
    assert survival(chain, t).reliability == close(exact_transient(chain, t)[0][:2].sum(), 1e-11)


def test_a_curve_equals_its_single_points():
    chain = random_stiff_chain(4, discrete=False)
    times = np.array([[1e9, 0, 1e-9], [0.3, 1e300, 8760]])
    curve = availability(chain, times)
    for index, t in np.ndenumerate(times):
        for name, value in vars(availability(chain, t)).items():
            assert getattr(curve, name)[index] == close(value)


def test_probabilities_that_span_more_than_floating_point():
    # Two wells of equal depth, with 1e-500 between them; the chain is symmetric.
    rates = np.repeat([1e-10, 1], 50)
    chain = Chain.from_arrays(
        [*range(100), *range(1, 101)],
        [*range(1, 101), *range(100)],
        [*rates, *rates[::-1]],
        np.arange(101) < 100,
    )
    assert steady_state(chain).unavailability == close((1 - 1e-10) / 2, 1e-10)
    with pytest.raises(LimitError, match="finite, but too large"):
        mttf(chain)
