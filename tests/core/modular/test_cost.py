import math

import numpy as np
import pytest

from store_tui.core.markov import ModelError
from store_tui.core.modular import (
    Constant,
    Correction,
    Geometric,
    Module,
    ModuleCost,
    Program,
    RepeatedRuns,
    SemiMarkov,
    Transfer,
    Wait,
    chain_model,
    expected_cost,
    simulate_cost,
)
from tests.core.modular.example import ten_modules

# Control is in b during step 1 with probability 0.9, and never otherwise.
PAIR = SemiMarkov(chain_model(Program((Module("a", 0.9), Module("b", 1)), (Transfer("a", "b"),))).build())
COSTS = (ModuleCost("a", 10, RepeatedRuns(0.5)), ModuleCost("b", 4, RepeatedRuns(0.25)))


def test_expected_costs_against_a_hand_calculation():
    result = expected_cost(PAIR, COSTS, 3)
    times = np.array([1, 2, 3])
    a, b = 5 * np.exp(-times / 2), np.exp(-times / 4)
    transfers = np.zeros((3, 2, 2))
    transfers[0, 0, 1] = 0.9 * (a[0] + b[0])
    assert result.by_module == pytest.approx(np.column_stack([a, b]))
    assert result.by_transfer == pytest.approx(transfers)
    assert result.total == pytest.approx(a + b + transfers[:, 0, 1])
    direct = 10 * -np.expm1(-times / 2) + 4 * -np.expm1(-times / 4)
    assert result.accumulated == pytest.approx(direct + 0.9 * (direct[1] - direct[0]) * (times >= 2))


def test_the_simulated_distribution_against_a_hand_calculation():
    result = simulate_cost(PAIR, COSTS, 3, runs=40_000)
    # The most: both fail during step 1 while control is in b, and so are charged twice.
    most = 0.9 * (math.exp(-0.5) - math.exp(-1)) * (math.exp(-0.25) - math.exp(-0.5))
    assert (result.quantile(0), result.quantile(1)) == (0, 28)
    assert (result.samples == 28).mean() == pytest.approx(most, abs=0.004)
    assert (result.samples == 0).mean() == pytest.approx(math.exp(-2.25), abs=0.006)


def test_the_simulated_mean_is_the_expected_cost():
    chain = chain_model(ten_modules(), Correction(0.05, input=0.1, stages=1)).build()
    model = SemiMarkov(chain, (Wait("5", Constant(4), "8"),), Geometric(2))
    costs = [ModuleCost(str(i), i, RepeatedRuns(i / 100)) for i in range(10, 0, -1)]
    result = simulate_cost(model, costs, 40)
    assert result.standard_error < result.mean / 300
    assert result.mean == pytest.approx(
        expected_cost(model, costs, 40).accumulated[-1], abs=4 * result.standard_error
    )


def test_the_seed_fixes_the_result():
    first, again, other = (simulate_cost(PAIR, COSTS, 3, 500, seed).mean for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    ("module", "cost", "column"), [("x", 1, "module"), ("a", 1, "module"), ("b", -1, "cost")]
)
def test_a_bad_cost_names_its_row(module, cost, column):
    with pytest.raises(ModelError) as caught:
        expected_cost(PAIR, (COSTS[0], ModuleCost(module, cost, RepeatedRuns(1))), 3)
    assert (caught.value.table, caught.value.row, caught.value.column) == ("cost", 2, column)
