import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from store_tui.core.errors import InputError
from store_tui.core.markov import Chain, ChainLifetime, ChainModel, ModelError, Parameter, State, Transition

UP, DOWN = State("泵 [/h]"), State("=1+1", up=False)
REPAIR = Transition(DOWN.name, UP.name, 1)
MODEL = ChainModel(
    (UP, DOWN),
    (Transition(UP.name, DOWN.name, "2*lambda"), REPAIR),
    (Parameter("mtbf", 8), Parameter("lambda", "1/mtbf")),
)


def test_a_model_builds_the_chain_of_its_arrays():
    chain = Chain.from_arrays([0, 1], [1, 0], [0.25, 1], [True, False], names=[UP.name, DOWN.name])
    assert (
        len(
            {
                ChainLifetime(MODEL.build()),
                ChainLifetime(chain),
                ChainLifetime(pickle.loads(pickle.dumps(chain))),
            }
        )
        == 1
    )
    assert chain != replace(MODEL, states=(replace(UP, reward=1), DOWN)).build()


def test_a_chain_cannot_be_changed():
    rates = np.array([0.5])
    chain = Chain.from_arrays([0], [1], rates, [True, False])
    rates[0] = 7
    assert chain.rates[0] == 0.5
    with pytest.raises(ValueError, match="read-only"):
        chain.rates[0] = 7


def failing_at(rate, target=DOWN.name):
    return {"transitions": (REPAIR, Transition(UP.name, target, rate))}


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        (failing_at("-lambda"), ("transition", 2, "rate"), "0 or more, not -0.125"),
        (failing_at("2*lamda"), ("transition", 2, "rate"), "character 3"),
        (failing_at(math.nan), ("transition", 2, "rate"), "finite"),
        (failing_at(1e200), ("transition", 2, "rate"), "from 1e-300"),
        (failing_at(1, "nowhere"), ("transition", 2, "target"), "no state 'nowhere'"),
        (failing_at(1, UP.name), ("transition", 2, "target"), "its own state"),
        ({"states": (UP, DOWN, UP)}, ("state", 3, "name"), "already used in row 1"),
        ({"states": (UP, DOWN, State(" "))}, ("state", 3, "name"), "empty"),
        ({"states": (UP, replace(DOWN, reward=math.inf))}, ("state", 2, "reward"), "reward"),
        ({"states": (UP, replace(DOWN, start=-1))}, ("state", 2, "start"), "from 0 to 1"),
        ({"states": (UP, replace(DOWN, start=0.5))}, ("state", None, "start"), "add to 1, not 0.5"),
        ({"states": (), "transitions": ()}, ("state", None, None), "at least one"),
        ({"parameters": (Parameter("lambda", "lambda"),)}, ("parameter", 1, "value"), "unknown parameter"),
        ({"parameters": (Parameter("a b", 1),)}, ("parameter", 1, "name"), "letters"),
        ({"discrete": True}, ("state", 1, "name"), "add to 1, not 0.25"),
    ],
)
def test_mistakes_are_named_in_place(changes, place, words):
    with pytest.raises(ModelError, match=words) as caught:
        replace(MODEL, **changes).build()
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.table, error.row, error.column) == place


def test_every_faulty_cell_is_listed():
    rows = (Transition("x", UP.name, "1 +"), REPAIR, Transition(UP.name, DOWN.name, -1))
    found = [(each.row, each.column, each.position) for each in replace(MODEL, transitions=rows).problems()]
    assert found == [(1, "source", None), (1, "rate", 3), (3, "rate", None)]


def test_a_misspelt_down_state():
    with pytest.raises(InputError, match="did you mean 'failed'"):
        ChainModel.from_transitions([Transition("up", "failed", 1)], ["faild"])


@pytest.mark.parametrize(
    "changes",
    [
        {"targets": [2]},
        {"sources": [0.5]},
        {"targets": [1, 0]},
        {"rates": ["x"]},
        {"up": [[1]]},
        {"names": ["a"]},
    ],
)
def test_bad_arrays_are_named(changes):
    with pytest.raises(InputError, match=next(iter(changes)).rstrip("s")):
        Chain.from_arrays(**{"sources": [0], "targets": [1], "rates": [1], "up": [1, 0]} | changes)
