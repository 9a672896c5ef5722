import math
import random

import numpy as np
import pytest

from store_tui.core.errors import InputError, LimitError
from store_tui.core.lifetime import Fixed
from store_tui.core.markov import Chain, ChainLifetime, ModelError, state_probabilities
from store_tui.core.modular import (
    Constant,
    Correction,
    Geometric,
    RepeatedRuns,
    RoundedUp,
    SemiMarkov,
    Tabulated,
    Wait,
    chain_model,
    cheung,
)
from tests.core.modular.example import ten_modules

STAGED = chain_model(ten_modules(), Correction(0.05, stages=1)).build()
TRIANGLE = Chain.from_arrays(
    [0, 0, 1, 2], [1, 2, 0, 0], [0.7, 0.3, 1, 1], [1, 1, 0], names="abc", discrete=True
)
MIXED = SemiMarkov(
    TRIANGLE, (Wait("a", Constant(3), "c"), Wait("a", Tabulated((0.5, 0, 0, 0.5))), Wait("b", Geometric(2)))
)


def test_holding_times_of_one_give_the_markov_chain():
    model, times = SemiMarkov(STAGED), np.arange(41)
    assert model.state_probabilities(40) == pytest.approx(
        state_probabilities(STAGED, times), rel=1e-12, abs=0
    )
    for method in ("reliability", "unreliability", "density"):
        expected = getattr(ChainLifetime(STAGED), method)(times)
        assert getattr(model, method)(times) == pytest.approx(expected, rel=1e-12, abs=0)


def test_geometric_holding_times_give_a_lazy_markov_chain():
    step = SemiMarkov(STAGED).interval_probabilities(1)[1] / 4 + 0.75 * np.eye(22)
    found = SemiMarkov(STAGED, default=Geometric(4)).interval_probabilities(60)
    assert found[0] == pytest.approx(np.eye(22))
    assert found[60] == pytest.approx(np.linalg.matrix_power(step, 60), rel=1e-12, abs=0)


def test_mixed_holding_times_against_simulation():
    draw, runs = random.Random(1), 20_000
    counts, failures = np.zeros((16, 3)), np.zeros(16)
    for _ in range(runs):
        path = []
        while len(path) < 16:
            if draw.random() < 0.3:
                path += [0, 0, 0, 2]
            else:
                path += [0] * draw.choice([1, 4]) + [1] * (1 + int(-math.log2(draw.random())))
        counts[range(16), path[:16]] += 1
        failures += np.maximum.accumulate(np.array(path[:16]) == 2)
    four_errors = 4 * 0.5 / math.sqrt(runs)
    assert MIXED.state_probabilities(15) == pytest.approx(counts / runs, abs=four_errors)
    assert MIXED.unreliability(range(16)) == pytest.approx(failures / runs, abs=four_errors)
    assert MIXED.density(range(15)) == pytest.approx(np.diff(MIXED.unreliability(range(16))), abs=1e-15)


def test_mean_waits_weigh_each_holding_time_by_its_probability():
    assert MIXED.mean_waits() == pytest.approx([0.7 * 2.5 + 0.3 * 3, 2, 1])


def test_a_rounded_exponential_is_geometric():
    rounded, geometric = RoundedUp(RepeatedRuns(math.log(1.25))), Geometric(5)
    assert rounded.mean == pytest.approx(5, rel=1e-12)
    assert rounded.mass(300) == pytest.approx(geometric.mass(300), rel=1e-11, abs=0)
    assert rounded.survival(300) == pytest.approx(geometric.survival(300), rel=1e-11, abs=0)


def test_a_long_mission_gives_the_limit_or_an_error():
    model = SemiMarkov(STAGED, default=Geometric(3))
    assert model.reliability([1e9, math.inf]) == pytest.approx(cheung(ten_modules()).reliability, rel=1e-13)
    assert model.density(1e9) == 0
    with pytest.raises(LimitError, match="can still fail"):
        SemiMarkov(TRIANGLE, default=Constant(10**6)).reliability(1e7)
    with pytest.raises(LimitError, match="mean"):
        SemiMarkov(TRIANGLE, default=RoundedUp(Fixed(0.5, 0.5))).mean_waits()


def test_a_model_that_cannot_fail():
    chain = Chain.from_arrays([0], [1], [1], [1, 1], discrete=True)
    assert SemiMarkov(chain).unreliability([0, 1e9]).tolist() == [0, 0]


@pytest.mark.parametrize(
    ("wait", "column"),
    [
        (Wait("x", Constant()), "source"),
        (Wait("b", Constant(), "c"), "target"),
        (Wait("a", Constant()), "source"),
    ],
)
def test_a_bad_wait_names_its_row(wait, column):
    with pytest.raises(ModelError) as caught:
        SemiMarkov(TRIANGLE, (Wait("a", Constant()), wait))
    assert (caught.value.table, caught.value.row, caught.value.column) == ("wait", 2, column)


@pytest.mark.parametrize(
    ("kind", "value"),
    [
        (Constant, 0),
        (Constant, 1.5),
        (Geometric, 0.5),
        (Geometric, math.nan),
        (Tabulated, (0.5,)),
        (Tabulated, (2, -1)),
    ],
)
def test_bad_holding_times_are_refused(kind, value):
    with pytest.raises(InputError, match="holding time"):
        kind(value)
