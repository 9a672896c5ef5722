import math

import numpy as np
import pytest

from store_tui.core.markov import ChainLifetime, ModelError, mttf, steady_state
from store_tui.core.modular import Correction, Module, Program, Transfer, chain_model, cheung, operation
from tests.core.modular.example import ten_modules

CONTINUOUS = {"continuous": True, "failed_rate": 0.901, "stage_rate": 1 / 9.11111}


# The examples of Akhtar (1982), recomputed independently.
@pytest.mark.parametrize(
    ("correction", "states", "values"),
    [
        (Correction(), 12, {10: 0.726279}),
        (Correction(0.02), 12, {5: 0.220757, 10: 0.764590, 25: 0.979821}),
        (Correction(0.1), 12, {5: 0.226919, 10: 0.808198, 25: 0.995665}),
        (Correction(0.05, input=0.02), 12, {10: 0.740764, 25: 0.855254}),
        (Correction(0.1, stages=1), 22, {10: 0.741854, 30: 0.963379}),
        (Correction(0.02, **CONTINUOUS), 12, {100: 0.361916, 250: 0.765551}),
        (Correction(0.04, stages=1, **CONTINUOUS), 22, {40: 0.103350, 400: 0.857572}),
    ],
)
def test_the_checked_values(correction, states, values):
    result = operation(ten_modules(), correction, list(values))
    assert result.correct == pytest.approx(list(values.values()), abs=5e-7)
    assert len(chain_model(ten_modules(), correction).states) == states


@pytest.mark.parametrize("continuous", [False, True])
def test_without_correction_the_limit_is_cheungs(continuous):
    result = operation(ten_modules(), Correction(continuous=continuous), [0, 1e9, math.inf])
    reliability = cheung(ten_modules()).reliability
    assert result.correct == pytest.approx([0, reliability, reliability], rel=1e-13)
    assert result.failed == pytest.approx([0, 1 - reliability, 1 - reliability], rel=1e-13)
    assert result.running == pytest.approx([1, 0, 0])


@pytest.mark.parametrize("continuous", [False, True])
@pytest.mark.parametrize("stages", [0, 1, 4])
def test_resuming_at_the_failed_module_against_renewal_reward(stages, continuous):
    # Each module is tried 1/R times in a run, and each failure holds stages + 1 states for 1/c each.
    program = Program((Module("a", 0.8), Module("b", 0.5)), (Transfer("a", "b"),))
    correction = Correction(0.25, input=0.1, stages=stages, resume="failed", continuous=continuous)
    correct, failed, running = 10, (0.25 + 1) * (stages + 1) * 4, 1.25 + 2
    result = operation(program, correction, math.inf)
    expected = np.array([correct, failed, running]) / (correct + failed + running)
    assert [result.correct, result.failed, result.running] == pytest.approx(expected, rel=1e-13)


def test_as_a_component_it_fails_at_its_first_failure():
    program = Program((Module("C", 0.9),), ())  # The name of the correct state is taken.
    chain = chain_model(program, Correction(0.5, input=1)).build()
    assert chain.names == ("C", "C'", "F")
    assert ChainLifetime(chain).reliability([1, 2, 3]) == pytest.approx([0.9, 0.9, 0.81])
    assert mttf(chain) == pytest.approx(19)  # Ten executions, with nine correct states between them.
    assert steady_state(chain).mean_down_time == pytest.approx(2)


@pytest.mark.parametrize(
    "changes",
    [{"correction": 0.11}, {"input": -1}, {"stages": 1.5}, {"resume": "entry"}, {"stage_rate": math.nan}],
)
def test_a_bad_setting_names_its_field(changes):
    with pytest.raises(ModelError) as caught:
        chain_model(ten_modules(), Correction(**changes))
    assert (caught.value.table, caught.value.name) == ("field", *changes)
