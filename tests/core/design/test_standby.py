import math

import mpmath
import numpy as np
import pytest
from scipy import integrate, stats

from store_tui.core import life, markov
from store_tui.core.design import cold_standby
from store_tui.core.errors import InputError
from store_tui.core.lifetime import Fixed
from store_tui.core.structure import Ref, System, solve

TIMES = np.array([1e-9, 1e-3, 1, 30, 100, 400, 2000, 9000])


class Disguised:
    """A lifetime that is not recognised, so it takes the way of a chain or a growth model."""

    def __init__(self, unit):
        self.reliability, self.unreliability, self.density = (
            unit.reliability,
            unit.unreliability,
            unit.density,
        )


def assert_follows(found, law, times=TIMES):
    for ours, theirs in (
        (found.reliability, law.sf),
        (found.unreliability, law.cdf),
        (found.density, law.pdf),
    ):
        assert ours(times) == pytest.approx(theirs(times), rel=2e-7, abs=1e-90)


@pytest.mark.parametrize("spares", [1, 2, 5])
@pytest.mark.parametrize("unit", [life.Weibull(1, 100), life.Exponential(0.01)])
def test_constant_rates_add_up_to_an_erlang_life_in_both_tails(unit, spares):
    assert_follows(cold_standby(unit, spares), stats.erlang(spares + 1, scale=100))


@pytest.mark.parametrize(("shape", "spares"), [(0.3, 1), (0.3, 3), (2.5, 2), (60, 1)])
def test_integrated_gamma_lives_add_their_shapes(shape, spares):
    found = cold_standby(Disguised(life.Gamma(shape, 100)), spares)
    assert_follows(found, stats.gamma(shape * (spares + 1), scale=100))


def test_narrow_normal_lives_add_their_means_and_variances():
    times = np.array([2900, 2990, 3000, 3030, 3100])
    assert_follows(cold_standby(life.Normal(1000, 10), 2), stats.norm(3000, 10 * math.sqrt(3)), times)


@pytest.mark.parametrize("shape", [0.5, 2, 8])
def test_a_tiny_weibull_unreliability_keeps_its_digits(shape):
    # The first term of the series: (Γ(1 + β)·x)³ / Γ(1 + 3β), with x = (t/η)^β.
    x = 1e-12
    expected = (math.gamma(1 + shape) * x) ** 3 / math.gamma(1 + 3 * shape)
    found = cold_standby(life.Weibull(shape, 500), 2).unreliability(500 * x ** (1 / shape))
    assert found == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize("t", [5, 150, 4000])
def test_lognormal_against_mpmath(t):
    def integrand(y):
        return mpmath.npdf(mpmath.log(y), 5, 1.3) / y * mpmath.ncdf(mpmath.log(t - y), 5, 1.3)

    expected = float(mpmath.quad(integrand, mpmath.linspace(0, t, 9)))
    assert cold_standby(life.Lognormal(5, 1.3), 1).unreliability(t) == pytest.approx(
        expected, rel=1e-8, abs=0
    )


def test_a_life_below_zero_counts_as_zero():
    law = stats.norm(100, 80)
    expected = law.cdf(0) * law.cdf(150) + integrate.quad(lambda y: law.pdf(y) * law.cdf(150 - y), 0, 150)[0]
    found = cold_standby(life.Normal(100, 80), 1).unreliability([0, 150, np.inf])
    assert found == pytest.approx([law.cdf(0) ** 2, expected, 1], rel=1e-9)


@pytest.mark.parametrize(
    "unit",
    [life.Weibull(0.6, 50), life.Weibull3(0.8, 50, 20), life.LogLogistic(1.5, 10), life.LogLogistic(0.4, 10)],
)
def test_mean_lives_add(unit):
    system = System(solve(Ref("a")), {"a": cold_standby(unit, 2)})
    assert system.mttf() == pytest.approx(3 * unit.mttf, rel=1e-7)


def chain(*rows, discrete=False):
    transitions = [markov.Transition(*row) for row in rows]
    return markov.ChainLifetime(
        markov.ChainModel.from_transitions(transitions, ["down"], (), discrete).build()
    )


def test_a_chain_that_may_never_fail_against_two_such_chains_in_a_row():
    unit = chain(("a", "down", 0.01), ("a", "safe", 0.002))
    both = chain(("a", "b", 0.01), ("a", "safe", 0.002), ("b", "down", 0.01), ("b", "safe", 0.002))
    times = [0, 1e-3, 100, 1e4, 1e30]
    assert cold_standby(unit, 1).unreliability(times) == pytest.approx(
        both.unreliability(times), rel=1e-7, abs=0
    )


def test_a_fixed_probability_fails_only_if_every_unit_does():
    found = cold_standby(Fixed.from_unreliability(1e-9), 2)
    assert (found.works, found.fails) == pytest.approx((1, 1e-27), rel=1e-14, abs=0)


def test_refusals():
    with pytest.raises(InputError, match="from 0 to 20, not -1"):
        cold_standby(life.Exponential(1), -1)
    with pytest.raises(InputError, match="whole steps"):
        cold_standby(chain(("a", "down", 0.1), ("a", "a", 0.9), discrete=True), 1)
