"""Random small structures against the enumeration of their states, in exact fractions."""

import random

import pytest

from store_tui.core.lifetime import Fixed
from store_tui.core.structure import System, solve
from tests.core.structure.enumeration import (
    chance,
    failed_states,
    random_chances,
    random_network,
    random_structure,
)


def cases(seeds):
    for seed in seeds:
        top, definitions = random_structure(seed)
        solution = solve(top, definitions)
        fails = random_chances(seed, solution.components)
        system = System(solution, {name: Fixed(1 - q, q) for name, q in fails.items()})
        yield system, fails, failed_states(top, definitions, solution.components)


def near(exact):
    return pytest.approx(float(exact), rel=1e-12, abs=0)


def test_probability():
    seen = set()
    for system, fails, states in cases(range(300)):
        expected = chance(states, fails)
        assert system.probabilities(1) == (near(1 - expected), near(expected))
        assert system.bounds(1).unreliability == (near(expected), near(expected))
        seen.add(expected)
    assert {0, 1} < seen, "always-true and always-false trees must be among the cases"


def test_every_node_of_the_drawing():
    for seed in range(60):
        top, definitions = random_structure(seed)
        system, fails, _ = next(cases([seed]))
        values = system.node_probabilities(1)
        assert {top, *top.inputs} <= set(values)
        some = random.Random(seed).sample(list(values), 2)
        for node, pair in [*values.items(), *system.node_probabilities(1, some).items()]:
            expected = chance(failed_states(node, definitions, list(fails)), fails)
            assert pair == (near(1 - expected), near(expected))


@pytest.mark.parametrize("components", [5, 200], ids=["components on several links", "mostly distinct"])
def test_networks_with_one_way_links(components):
    for seed in range(80):
        rng = random.Random(seed)
        names = [f"c{i}" for i in range(components)]
        network = random_network(rng, names, rng.randint(3, 6), most_links=9 if components > 9 else 16)
        solution = solve(network)
        fails = random_chances(seed, solution.components)
        found = solution.probabilities([1 - q for q in fails.values()], list(fails.values()))
        assert found[1] == near(chance(failed_states(network, {}, list(fails)), fails))
