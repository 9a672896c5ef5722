"""Seeded simulations: bounds cover the truth, and tests reject a true model, as often as they claim.

A rate may miss its nominal value by three binomial standard errors, plus a point for being approximate.
"""

from collections import defaultdict

import numpy as np
import pytest

from store_tui.core import life
from tests.core.life.datasets import observed

WEIBULL = life.Weibull(2, 1)
MODELS = [
    life.Exponential(1),
    life.Normal(1, 0.2),
    life.Lognormal(0, 0.5),
    life.LogLogistic(3, 1),
    life.Gamma(4, 0.25),
    life.Gumbel(1, 0.05),
]


def slow(*values):
    return pytest.param(
        *values, marks=pytest.mark.slow, id="-".join(getattr(v, "name", str(v)) for v in values)
    )


def fits(model, scheme, units, trials):
    rng = np.random.default_rng(7)
    for _ in range(trials):
        result = life.fit(observed(model.sample(units, rng), scheme, rng), model.name)
        if result.status == "ok":
            yield result


def slack(rate, trials):
    return 0.01 + 3 * np.sqrt(rate * (1 - rate) / trials)


@pytest.mark.parametrize(
    ("model", "scheme", "units", "trials"),
    [
        (WEIBULL, "type1", 60, 200),
        *(slow(WEIBULL, scheme, 60, 600) for scheme in ("complete", "type2", "random", "grouped")),
        *(slow(model, "random", 60, 300) for model in MODELS),
        slow(life.Weibull3(2.5, 1, 3), "complete", 150, 100),
    ],
)
def test_90_percent_bounds_cover_90_percent(model, scheme, units, trials):
    covered = defaultdict(list)
    for result in fits(model, scheme, units, trials):
        for method in ("likelihood-ratio", "fisher"):
            bounds = life.Bounds(result, 0.9, method)
            pairs = {key: (interval, model.parameters[key]) for key, interval in bounds.parameters().items()}
            pairs["R"] = bounds.reliability(model.quantile(0.3)), 0.7
            pairs["B10"] = bounds.quantile(0.1), model.quantile(0.1)
            pairs["MTTF"] = bounds.mttf(), model.mttf
            pairs["hazard"] = bounds.hazard(model.median), model.hazard(model.median)
            for key, (interval, truth) in pairs.items():
                covered[method, key].append(interval.lower <= truth <= interval.upper)
    rates = {key: np.mean(hits) for key, hits in covered.items()}
    assert len(covered["fisher", "R"]) > 0.8 * trials
    assert rates == pytest.approx(dict.fromkeys(rates, 0.9), abs=slack(0.9, trials))


@pytest.mark.slow
def test_draws_cover_a_system_of_two_fits():
    covered = []
    rng = np.random.default_rng(0)
    for pair in zip(*[fits(WEIBULL, "type1", 25, 600)] * 2, strict=True):
        drawn = np.array([[(m.shape, m.scale) for m in life.draw(result, 200, rng)] for result in pair])
        low, high = np.quantile(((0.4 / drawn[..., 1]) ** drawn[..., 0]).sum(axis=0), [0.05, 0.95])
        covered.append(low <= 2 * 0.4**2 <= high)
    assert np.mean(covered) == pytest.approx(0.9, abs=slack(0.9, len(covered)))


def rejection_rates(model, scheme, units, trials):
    rejected = defaultdict(list)
    for seed, result in enumerate(fits(model, scheme, units, trials)):
        assessment = life.assess(result, 0.1, seed=seed)
        rejected["verdict"].append(assessment.verdict == "rejected")
        for test in assessment.tests:
            if test.verdict != "untested" and not test.textbook:
                rejected[test.name].append(test.verdict == "rejected")
    return {name: np.mean(hits) for name, hits in rejected.items() if len(hits) > trials / 2}


@pytest.mark.parametrize(
    ("model", "scheme", "units", "trials"),
    [
        (life.Exponential(1), "type1", 20, 150),
        *(slow(WEIBULL, scheme, 45, 300) for scheme in ("complete", "type1", "type2", "random", "rounded")),
        *(slow(model, "random", 30, 150) for model in MODELS),
        slow(WEIBULL, "random", 2000, 150),
        slow(life.Weibull3(2, 1, 3), "complete", 40, 150),
    ],
)
def test_a_true_model_is_rejected_at_about_alpha(model, scheme, units, trials):
    rates = rejection_rates(model, scheme, units, trials)
    assert rates == pytest.approx(dict.fromkeys(rates, 0.1), abs=slack(0.1, trials))


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["grouped", "inspected-once", "staggered"])
def test_inspection_data_are_rejected_no_more_than_alpha(scheme):
    rates = rejection_rates(WEIBULL, scheme, 80, 200)
    assert 0.02 <= rates["verdict"] <= max(rates.values()) <= 0.1 + slack(0.1, 200)
    if scheme != "staggered":
        assert rates["verdict"] == pytest.approx(0.1, abs=slack(0.1, 200))
