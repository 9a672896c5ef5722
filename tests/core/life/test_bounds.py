import numpy as np
import pytest
from scipy import optimize, stats

from store_tui.core import life
from store_tui.core.errors import InputError
from store_tui.core.life import Bounds, fit
from tests.core.life import oracle
from tests.core.life.datasets import hard, observed, rows, worked

DATA = rows("F31 F44 F52 F58 F67 F81 F95 F130 S40 S100x2 L60 I45-70x3")
METHODS = ["likelihood-ratio", "fisher"]


def deviance(result, parameters_at, limits):
    """At the best of the models `parameters_at(s)`, by scipy."""
    best = optimize.minimize_scalar(
        lambda s: min(-oracle.loglik(result.name, parameters_at(s), result.data), 1e9),
        bounds=limits,
        options={"xatol": 1e-7},
    )
    return 2 * (result.loglik + best.fun)


@pytest.mark.parametrize("name", ["weibull", "gamma", "loglogistic"])
def test_profile_deviance_at_each_bound_is_the_chi_square_value(name):
    result = fit(DATA, name)
    bounds, wanted = Bounds(result), pytest.approx(stats.chi2.ppf(0.9, 1), abs=2e-4)

    def unit(shape):
        return oracle.SCIPY[name](shape, 1)[0](shape)

    for side in ("lower", "upper"):
        intervals = bounds.parameter("shape"), bounds.quantile(0.1), bounds.unreliability(20), bounds.mttf()
        shape, b10, f, mean = (getattr(interval, side) for interval in intervals)
        assert deviance(result, lambda s, shape=shape: (shape, s), (3, 150)) == wanted
        for scale in (
            lambda s, b10=b10: b10 / unit(s).ppf(0.1),
            lambda s, f=f: 20 / unit(s).ppf(f),
            lambda s, mean=mean: mean / unit(s).mean(),
        ):
            assert (
                deviance(result, lambda s, scale=scale: (s, scale(s)), (1.2, 7 if name == "weibull" else 14))
                == wanted
            )


@pytest.mark.parametrize("scheme", ["random", "staggered"])
def test_bounds_of_a_large_sample(scheme):
    rng = np.random.default_rng(0)
    result = fit(observed(rng.weibull(2, 3000), scheme, rng), "weibull")
    shape = Bounds(result).parameter("shape").lower
    assert deviance(result, lambda s: (shape, s), (0.8, 1.2)) == pytest.approx(
        stats.chi2.ppf(0.9, 1), abs=0.01
    )


def test_threshold_bounds_against_a_general_search():
    result = fit(life.LifeData(life.Weibull3(2.5, 10, 50).sample(80, seed=1)), "weibull3")
    bounds = Bounds(result, method="fisher")
    assert "likelihood-ratio" in bounds.label
    for index, interval in enumerate(bounds.parameters().values()):
        for value in (interval.lower, interval.upper):
            _, top = oracle.maximum(
                lambda p, i=index, v=value: oracle.loglik("weibull3", np.insert(p, i, v), result.data),
                np.delete([2.5, 11, 49], index),
            )
            assert 2 * (result.loglik - top) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=0.03)


def test_a_threshold_that_may_be_anywhere():
    bounds = Bounds(fit(rows("F31 F44 F52 F58 F67 F81 F95 F130 F60 F70"), "weibull3"))
    interval = bounds.parameter("threshold")
    assert (interval.lower, interval.upper) == pytest.approx((0, 31))
    assert bounds.reliability(10).lower < bounds.reliability(10).estimate == 1


def test_fisher_bounds_of_the_exponential_in_closed_form():
    bounds = Bounds(fit(worked("complete-20"), "exponential"), 0.95, "fisher", "lower")
    rate = 20 / worked("complete-20").time.sum() * np.exp(stats.norm.ppf(0.95) / np.sqrt(20))
    assert bounds.mttf().lower == pytest.approx(1 / rate)
    assert bounds.reliability(15).lower == pytest.approx(np.exp(-15 * rate))
    assert bounds.conditional_reliability(15, age=400).lower == pytest.approx(np.exp(-15 * rate))
    assert (bounds.hazard(3).upper, bounds.hazard(3).label) == (None, "95% one-sided lower Fisher")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", life.DISTRIBUTIONS)
def test_sides_and_bands_agree(name, method):
    result = fit(DATA, name)
    two = Bounds(result, 0.8, method).reliability(50)
    assert Bounds(result, 0.9, method, "lower").reliability(50).lower == pytest.approx(two.lower)
    assert Bounds(result, 0.1, method, "lower").reliability(50).lower == pytest.approx(two.upper)
    assert Bounds(result, 0.5, method, "upper").reliability(50).upper == pytest.approx(two.estimate)
    band = Bounds(result, 0.8, method).band([0, 50], "unreliability")
    assert (band.lower[1], band.upper[1]) == pytest.approx((1 - two.upper, 1 - two.lower), rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_bounds_of_hard_data_stay_in_range(seed):
    data = hard(seed)
    for result in life.fit_all(data):
        for method in METHODS if result.status == "ok" else ():
            band = Bounds(result, method=method).band(data.last_time * np.array([0, 1e-6, 0.5, 1, 1e6]))
            assert (np.diff([0 * band.time, band.lower, band.estimate, band.upper], axis=0) >= -1e-12).all()
            assert (band.upper <= 1).all()


def test_an_infinite_mean_has_a_finite_lower_bound():
    interval = Bounds(fit(rows("F1 F5 F30 F200 F900"), "loglogistic"), 0.99, "fisher").mttf()
    assert interval.lower < interval.estimate == interval.upper == np.inf
    assert "likelihood-ratio" in interval.label


def test_regression_borrows_the_bounds_of_maximum_likelihood():
    bounds = Bounds(fit(DATA, "weibull", method="rank-x"))
    assert bounds.mttf().lower == Bounds(fit(DATA, "weibull")).mttf().lower
    assert "maximum-likelihood" in bounds.notes[0]
    without = Bounds(fit(worked("complete-20"), "weibull3", method="rank-y"))
    assert (without.mttf().lower, without.notes[0][:9]) == (None, "No bounds")


def test_bad_arguments():
    with pytest.raises(InputError, match="no failures"):
        Bounds(fit(rows("S1"), "weibull"))
    with pytest.raises(InputError, match="confidence must be between 0 and 1"):
        Bounds(fit(DATA, "weibull"), 90)


def test_weibayes():
    # With no failures, n units that each ran t show R(t) ≥ (1 − C)^(1/n) whatever the shape.
    assert life.weibayes(rows("S1e90x22"), 8).lower.reliability(1e90) == pytest.approx(0.1 ** (1 / 22))
    data = rows("F100 F300 S300x2")
    assert life.weibayes(data).lower.mttf == pytest.approx(2000 / stats.chi2.ppf(0.9, 6))
    assert life.weibayes(data, failure_terminated=True).lower.mttf == pytest.approx(
        2000 / stats.chi2.ppf(0.9, 4)
    )
    with pytest.raises(InputError, match="no lower bound"):
        life.weibayes(rows("L5 S0"))


@pytest.mark.parametrize("name", life.DISTRIBUTIONS)
def test_draws_spread_like_the_bounds(name):
    result = fit(life.LifeData(life.Weibull3(2.5, 10, 5).sample(60, seed=1)), name)
    draws, interval = life.draw(result, 1500, seed=4), Bounds(result).quantile(0.5)
    medians = np.array([model.median for model in draws])
    outside = (medians < interval.lower).mean(), (medians > interval.upper).mean()
    assert outside == pytest.approx((0.05, 0.05), abs=0.025)
    assert life.draw(result, 5, seed=1) == life.draw(result, 5, seed=1) != life.draw(result, 5, seed=2)
