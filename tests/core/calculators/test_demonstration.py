import itertools
import math
from fractions import Fraction

import pytest
from scipy import stats

from store_tui.core.demonstration import sample_size, time_per_unit, total_time
from store_tui.core.errors import InputError, LimitError


def chance_of_passing(units, failures, works):
    return sum(math.comb(units, i) * (1 - works) ** i * works ** (units - i) for i in range(failures + 1))


@pytest.mark.parametrize("reliability", ["0.5", "0.8", "0.9", "0.99"])
@pytest.mark.parametrize("confidence", ["0.19", "0.5", "0.75", "0.9", "0.95"])
@pytest.mark.parametrize("failures", [0, 1, 3])
def test_sample_size_is_the_least_by_counting_up_in_exact_fractions(reliability, confidence, failures):
    works, risk = Fraction(reliability), 1 - Fraction(confidence)
    least = next(n for n in itertools.count(failures + 1) if chance_of_passing(n, failures, works) <= risk)
    plan = sample_size(float(reliability), float(confidence), failures)
    assert plan.units == least
    assert plan.confidence == pytest.approx(float(1 - chance_of_passing(least, failures, works)))
    assert chance_of_passing(least, failures, plan.needed.works) == pytest.approx(0.9)


def test_a_reliability_near_1_keeps_its_digits():
    # n = ln(1 − C)/ln R, and −ln R = q + q²/2.
    assert sample_size(0.999999999, 0.9).units == math.ceil(math.log(10) / (1e-9 + 0.5e-18))


def test_a_longer_test_takes_fewer_units():
    assert sample_size(0.95, 0.9, missions=2, shape=2).units == math.ceil(
        math.log(0.1) / (4 * math.log(0.95))
    )


@pytest.mark.parametrize(("units", "failures", "shape"), [(1, 0, 1), (20, 0, 2), (20, 3, 0.7), (5, 4, 3.5)])
def test_a_product_just_on_target_passes_with_the_stated_risk(units, failures, shape):
    plan = time_per_unit(0.95, 0.9, units, failures, shape=shape)
    for reliability, passing in ((0.95, 0.1), (plan.needed.works, 0.9)):
        life = stats.weibull_min(shape, scale=(-math.log(reliability)) ** (-1 / shape))
        assert stats.binom.cdf(failures, units, life.cdf(plan.missions)) == pytest.approx(passing)


@pytest.mark.parametrize("failures", [0, 2, 40])
def test_total_time_against_the_poisson_distribution(failures):
    plan = total_time(500, 0.95, failures)
    assert stats.poisson.cdf(failures, plan.time / 500) == pytest.approx(0.05)
    assert stats.poisson.cdf(failures, plan.time / plan.needed) == pytest.approx(0.9)


def test_impossible_plans_are_refused():
    with pytest.raises(InputError, match="the reliability must be between 0 and 1"):
        sample_size(1, 0.9)
    with pytest.raises(InputError, match="must outnumber"):
        time_per_unit(0.9, 0.9, 3, 3)
    with pytest.raises(LimitError, match="units"):
        sample_size(1 - 1e-14, 0.9)
    with pytest.raises(LimitError, match="range"):
        time_per_unit(0.999, 0.9, 1, shape=1e-3)
