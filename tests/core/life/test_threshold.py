"""The three-parameter Weibull's estimate is the best local maximum between 0 and the first failure."""

import numpy as np
import pytest
from scipy import optimize, special

from store_tui.core.life import LifeData, fit
from tests.core.life import oracle
from tests.core.life.datasets import observed, rows, worked


def profile(times, threshold):
    """The profile log-likelihood of complete data, from the classical equation for the shape."""
    y = np.log(times - threshold)
    shape = optimize.brentq(lambda b: special.softmax(b * y) @ y - 1 / b - y.mean(), 1e-3, 1e6)
    return len(y) * (np.log(shape * len(y)) - special.logsumexp(shape * y) - 1) + (shape - 1) * y.sum()


def check_against_a_fine_scan(seed):
    rng = np.random.default_rng(seed)
    times = rng.choice([0, 1, 50]) + rng.weibull(rng.uniform(1, 3), rng.choice([6, 10, 20]))
    heights = np.array([profile(times, t) for t in -times.min() * np.expm1(-np.arange(0, 16, 0.04))])
    inner = heights[1:-1]
    summits = inner[(inner > heights[:-2]) & (inner > heights[2:]) & (inner > heights[0])]
    result = fit(LifeData(times), "weibull3")
    if len(summits):
        assert summits.max() - 1e-9 <= result.loglik <= summits.max() + 2e-3
    elif result.status == "ok":
        # Only a summit inside the scan's first step may have been missed by it.
        assert result.distribution.threshold < 0.04 * times.min()
        assert profile(times, result.distribution.threshold) > heights[0]


@pytest.mark.parametrize("seed", range(8))
def test_finds_the_local_maximum_if_there_is_one(seed):
    check_against_a_fine_scan(seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8, 120))
def test_finds_the_local_maximum_in_many_samples(seed):
    check_against_a_fine_scan(seed)


@pytest.mark.parametrize("scheme", ["random", "staggered"])
def test_censored_fit_against_a_general_search(scheme):
    rng = np.random.default_rng(2)
    data = observed(0.4 + 0.6 * rng.weibull(2, 200), scheme, rng)
    _, top = oracle.maximum(lambda p: oracle.loglik("weibull3", p, data), np.array([2, 0.6, 0.3]), 0.05)
    assert fit(data, "weibull3").loglik == pytest.approx(top, abs=1e-6)


def test_a_peak_on_a_suspension_time_has_no_standard_errors():
    # Up to 10 a later threshold spares the thousand suspended units; after that it only does harm.
    data = rows("S10x1000 L20x160 I20-100x60 I100-900x40 S900x9")
    result = fit(data, "weibull3")
    _, top = oracle.maximum(lambda p: oracle.loglik("weibull3", p, data), np.array([0.4, 20, 9.0]), 0.1)
    assert result.loglik >= top - 1e-6
    assert (result.distribution.threshold, result.standard_errors) == (pytest.approx(10), {})


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (worked("complete-20"), "without bound"),
        (rows("F10 F70 F85 F90 F95 F98 F100"), "no sign of a failure-free period"),
        (rows("L1x10 I1-2x20 S2x70"), "do not single out a threshold"),
        (rows("S1 S2"), "no failures"),
    ],
)
def test_no_estimate(data, reason):
    assert reason in fit(data, "weibull3").reason
