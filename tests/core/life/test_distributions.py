import numpy as np
import pytest
from scipy import stats

from store_tui.core import life
from store_tui.core.errors import InputError
from tests.core.life import oracle

MODELS = [
    life.Exponential(0.01),
    life.Weibull(2.5, 100),
    life.Weibull(0.4, 100),
    life.Normal(100, 20),
    life.Lognormal(4, 0.7),
    life.LogLogistic(3, 100),
    life.Gamma(0.2, 500),
    life.Gamma(1, 100),
    life.Gamma(80, 1.5),
    life.Gumbel(100, 15),
    life.Weibull3(1.7, 80, 30),
]
each_model = pytest.mark.parametrize("model", MODELS, ids=repr)


@each_model
def test_agrees_with_scipy(model):
    peer, t, p = oracle.frozen(model), np.array([[-1, 0, 20], [60, 100, 140]]), [1e-9, 0.1, 0.5, 0.999]
    with np.errstate(divide="ignore"):
        density = peer.pdf(t)
    assert model.reliability(t) == pytest.approx(peer.sf(t), rel=1e-10, abs=0)
    assert model.density(t) == pytest.approx(density, rel=1e-10, abs=0)
    assert model.hazard(t) == pytest.approx(density / peer.sf(t), rel=1e-10, abs=0)
    assert model.cumulative_hazard(t) == pytest.approx(-np.log(peer.sf(t)))
    assert model.conditional_reliability(40, 60) == pytest.approx(peer.sf(100) / peer.sf(60))
    assert model.quantile(p) == pytest.approx(peer.ppf(p), rel=1e-9, abs=0)
    assert (model.mttf, model.median) == pytest.approx((peer.mean(), peer.median()))
    assert stats.kstest(model.sample(2000, seed=1), peer.cdf).pvalue > 0.01


@pytest.mark.parametrize("model", [*MODELS, life.Gamma(1e8, 1e-6)], ids=repr)
def test_tails_keep_their_digits(model):
    for t in (1e-6, 99.9, 100.1, 300, 5000):
        f, r, density = oracle.exact_functions(model.name, model.parameters.values(), t)
        assert model.unreliability(t) == pytest.approx(float(f), rel=1e-8, abs=0)
        assert model.reliability(t) == pytest.approx(float(r), rel=1e-8, abs=0)
        assert model.hazard(t) == pytest.approx(float(density / r), rel=1e-6, abs=0)


@each_model
def test_extremes(model):
    t = [0, 1e-300, 1e300, np.inf]
    assert model.reliability(np.inf) == model.density(np.inf) == 0
    assert not np.isnan([model.hazard(t), model.density(t), model.conditional_reliability(1, t)]).any()
    assert model.conditional_unreliability(1e-12, 90) == pytest.approx(
        1e-12 * model.hazard(90), rel=1e-6, abs=0
    )


def test_a_unit_that_is_surely_dead_has_no_memory_if_exponential():
    assert life.Exponential(1).conditional_reliability(1, [1e3, 1e9, 1e18]) == pytest.approx(np.exp(-1))


@each_model
def test_is_straight_on_its_paper(model):
    paper, p = model.paper, np.array([0.01, 0.3, 0.9])
    x, y = paper.x(model.quantile(p)), paper.y(p)
    assert np.diff(y)[0] / np.diff(x)[0] == pytest.approx(np.diff(y)[1] / np.diff(x)[1])
    assert paper.time(x) == pytest.approx(model.quantile(p))
    assert paper.unreliability(y) == pytest.approx(p)


def test_heavy_tail_has_no_mean():
    assert life.LogLogistic(1, 5).mttf == life.LogLogistic(0.3, 5).mttf == np.inf


def test_equal_parameters_hash_alike():
    assert len({life.Weibull(2, 5), life.Weibull(2.0, np.float64(5)), life.LogLogistic(2, 5)}) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: life.Weibull(0, 1), "Weibull shape must be more than 0"),
        (lambda: life.Normal(np.nan, 1), "mean must be a finite number"),
        (lambda: life.Exponential("1"), "rate must be a finite number"),
        (lambda: life.Weibull3(1, 1, -1), "threshold must be 0 or more"),
        (lambda: life.Weibull(1, 1).quantile(1.5), "from 0 to 1"),
        (lambda: life.Weibull(1, 1).reliability(np.nan), "time must be a number"),
        (lambda: life.Weibull(1, 1).conditional_reliability(1, -1), "age must be 0 or more"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(InputError, match=message):
        call()
