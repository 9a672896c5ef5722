"""The Aralia fault trees and the square grids, against the expected values that come with them."""

import numpy as np
import pytest

from store_tui.core.errors import LimitError
from store_tui.core.lifetime import Fixed
from store_tui.core.structure import Budget, Ref, System, importance, solve
from store_tui.formats.openpsa.reader import read
from tests.core.structure.parts import close, network_in
from tests.paths import REFERENCE, expected

pytestmark = pytest.mark.reference

TREES = expected("fault-trees")
QUICK = ("baobab1", "chinese", "das9204", "das9209", "das9601", "edf9202", "edf9206", "isp9602")
AMPLE = Budget(seconds=900)


def tree(name, budget=AMPLE):
    model = read([(name, (REFERENCE / "fault-trees" / f"{name}.xml").read_bytes())])
    lifetimes = {
        key: Fixed.from_unreliability(e.parameters["unreliability"]) for key, e in model.events.items()
    }
    return System(solve(Ref(model.tops[0]), model.gates, budget=budget), lifetimes)


@pytest.mark.parametrize(
    "name",
    [pytest.param(x, marks=() if x in QUICK else pytest.mark.slow) for x in TREES if TREES[x]["probability"]],
)
def test_fault_tree(name):
    system = tree(name)
    assert system.unreliability(1) == close(TREES[name]["probability"], 1e-9)
    if count := TREES[name]["cut_sets"]:
        assert system.solution.cut_sets().count == sum(system.solution.cut_sets().by_order.values()) == count


@pytest.mark.parametrize("name", ["baobab1", "das9601"])
def test_importance_against_forcing_each_event(name):
    system = tree(name)
    q = np.array([part.fails for part in system.lifetimes.values()])
    cases = [np.where(np.eye(len(q), dtype=bool), forced, q[:, None]) for forced in (0, 1)]
    without, given = (system.solution.probabilities(1 - case, case)[1] for case in cases)
    found = importance(system, 1, fussell_vesely=False).values()
    assert [row.raw for row in found] == close(given / system.unreliability(1))
    assert [1 / row.rrw for row in found] == close(without / system.unreliability(1))


@pytest.mark.parametrize("name", expected("networks"))
def test_grid(name):
    case = expected("networks")[name]
    network, lifetimes = network_in(REFERENCE / "networks" / f"{name}.csv", case["source"], case["sink"])
    assert System(solve(network), lifetimes).reliability(1) == close(case["reliability"])


@pytest.mark.slow
def test_the_tree_that_is_too_large_ends_with_bounds():
    system = tree("nus9601", Budget(seconds=40, megabytes=600))
    lower, upper = system.bounds(1).unreliability
    assert not system.solution.exact
    # How much closer than this they come depends on the speed of the machine.
    assert 0 < lower < upper < 2 * lower
    with pytest.raises(LimitError, match="only bounds are known"):
        system.unreliability(1)
