import csv
import math

import pytest

from store_tui.core.markov import CALCULATORS, ModelError, mttf, state_probabilities, steady_state, survival
from tests.core.markov.oracles import chain_of, close
from tests.paths import WORKED

E = math.exp(-1)


def built(key, **values):
    return CALCULATORS[key].model({name.rstrip("_"): value for name, value in values.items()}).build()


# The examples of Jhunjhunwala (2001), recomputed independently. They are the calculators' defaults.
@pytest.mark.parametrize(
    ("key", "t", "reliability", "mean"),
    [
        ("standby", 30, 0.816002, 109.091),
        ("standby-switch", 30, 0.808484, 108.182),
        ("load-sharing", 10, 0.931444, 60),
        ("three-standby", 500, 0.743970, 857.143),
        ("degraded", 0, 1, (1 + 0.05 / 0.07) / (0.01 + 0.05)),
    ],
)
def test_the_checked_values(key, t, reliability, mean):
    assert survival(built(key), t).reliability == pytest.approx(reliability, abs=5e-7)
    assert mttf(built(key)) == pytest.approx(mean, abs=5e-4)


def test_the_states_of_the_standby_generator():
    with (WORKED / "standby-generator.csv").open(encoding="utf-8") as file:
        chain = chain_of(*list(csv.reader(file))[1:], down=["failed"])
    assert chain == built("standby")
    assert state_probabilities(chain, 3) == pytest.approx([0.967539, 0.025474, 0.002907, 0.004080], abs=5e-7)


# Where rates coincide, the limits of the textbook formulas are Erlang sums; each is taken at t = 1.
@pytest.mark.parametrize(
    ("key", "values", "reliability", "mean"),
    [
        ("series", {"lambda_a": 0.5, "lambda_b": 0.5}, E, 1),
        ("parallel", {"lambda_a": 1, "lambda_b": 1}, 2 * E - E**2, 1.5),
        (
            "load-sharing",
            {"lambda_a": 0.5, "lambda_b": 0.5, "lambda_a_alone": 1, "lambda_b_alone": 1},
            2 * E,
            2,
        ),
        ("standby", {"lambda_active": 1, "lambda_standby": 1, "lambda_idle": 0}, 2 * E, 2),
        ("standby", {"lambda_active": 1, "lambda_standby": 2, "lambda_idle": 1}, E + E**2, 1.25),
        ("standby-switch", {"lambda_active": 1, "lambda_standby": 1, "lambda_idle": 0}, 1.9 * E, 1.9),
        ("three-standby", {"lambda": 1}, 2.5 * E, 3),
        ("three-standby", {"lambda": 1, "lambda_idle": 1}, 1 - (1 - E) ** 3, 11 / 6),
        ("degraded", {"lambda_fail": 0.25, "lambda_degrade": 0.75, "lambda_degraded": 1}, 1.75 * E, 1.75),
        ("k-of-n", {"k": 2, "n": 4, "lambda": 0.25, "load": 1, "mu": 0}, 2.5 * E, 3),
    ],
)
def test_equal_rates(key, values, reliability, mean):
    chain = built(key, **values)
    assert [survival(chain, 1).reliability, mttf(chain)] == close([reliability, mean])


def test_unlike_repairable_units_are_independent():
    values = {"lambda_a": 1, "lambda_b": 2, "mu_a": 9, "mu_b": 3}
    assert steady_state(built("parallel", **values)).unavailability == close(0.1 * 0.4)
    assert steady_state(built("series", **values)).availability == close(0.9 * 0.6)


def test_k_of_n_with_a_crew_for_each_unit_is_binomial():
    chain = built("k-of-n", k=5, n=9, lambda_=1e-6, mu=1, crews=9, fail_when_down=1)
    q = 1e-6 / (1 + 1e-6)
    binomial = sum(math.comb(9, j) * q**j * (1 - q) ** (9 - j) for j in range(5, 10))
    assert steady_state(chain).unavailability == close(binomial)


def test_two_of_three_with_one_crew():
    chain = built("k-of-n", lambda_=0.001, mu=0.1)
    assert mttf(chain) == close((5 * 0.001 + 0.1) / (6 * 0.001**2))  # (5λ + μ)/6λ²
    assert steady_state(chain).mean_down_time == close(10)


def test_k_of_n_contains_the_standby_with_a_switch():
    general = built("k-of-n", k=1, n=1, spares=1, lambda_=0.01, lambda_idle=0.002, p=0.1, crews=0)
    special = built("standby-switch", lambda_active=0.01, lambda_standby=0.01, lambda_idle=0.002, p=0.1)
    assert survival(general, 70).reliability == close(survival(special, 70).reliability)


def test_each_spare_serves_if_its_switch_over_works():
    assert mttf(built("k-of-n", k=2, n=2, spares=5, lambda_=1, p=0.3, mu=0)) == close((1 + 5 * 0.7) / 2)


@pytest.mark.parametrize("calculator", CALCULATORS.values(), ids=CALCULATORS)
def test_rates_are_expressions_in_the_declared_fields(calculator):
    model = calculator.model()
    assert [p.name for p in model.parameters] == [f.key for f in calculator.fields if not f.integer]
    assert all(any(p.name in each.rate for p in model.parameters) for each in model.transitions)
    assert model.problems() == ()


@pytest.mark.parametrize(
    "values", [{"k": 4}, {"n": 2.5}, {"p": 1.1}, {"mu": math.nan}, {"mu": "1"}, {"lamda": 1}]
)
def test_a_bad_value_names_its_field(values):
    with pytest.raises(ModelError) as caught:
        CALCULATORS["k-of-n"].model(values)
    assert (caught.value.table, caught.value.name) == ("field", *values)
