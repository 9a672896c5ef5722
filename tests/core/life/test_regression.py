import numpy as np
import pytest
from scipy import stats

from store_tui.core import life
from tests.core.life.datasets import rows, worked


def test_lines_both_ways_against_scipy():
    data = worked("censored-32-of-40")
    x = np.log(np.sort(data.time[data.status == "F"]))
    y = np.log(-np.log(1 - (np.arange(1, 33) - 0.3) / 40.4))
    on_y, on_x = stats.linregress(x, y), stats.linregress(y, x)
    line = life.fit(data, "weibull", method="rank-y").regression
    assert (line.intercept, line.slope, line.r_squared, line.t, line.p) == pytest.approx(
        (on_y.intercept, on_y.slope, on_y.rvalue**2, on_y.slope / on_y.stderr, on_y.pvalue), rel=1e-9, abs=0
    )
    model = life.fit(data, "weibull", method="rank-x").distribution
    assert (model.shape, model.scale) == pytest.approx((1 / on_x.slope, np.exp(on_x.intercept)))


@pytest.mark.parametrize("method", ["rank-x", "rank-y"])
@pytest.mark.parametrize(
    "model",
    [
        life.Exponential(0.2),
        life.Normal(50, 4),
        life.Lognormal(-3, 2),
        life.LogLogistic(2, 7),
        life.Gamma(0.3, 7),
        life.Gamma(40, 7),
        life.Gumbel(90, 5),
        life.Weibull3(1.5, 20, 100),
    ],
    ids=repr,
)
def test_points_on_a_line_give_its_model_back(model, method):
    data = life.LifeData(model.quantile((np.arange(1, 13) - 0.3) / 12.4))
    result = life.fit(data, model.name, method=method)
    assert result.distribution.parameters == pytest.approx(model.parameters, rel=1e-5)
    assert result.regression.r == pytest.approx(1)


def test_known_shape_needs_only_one_point():
    result = life.fit(rows("F10 S20x2"), "weibull", method="rank-x", shape=2)
    assert result.distribution.unreliability(10) == pytest.approx(0.7 / 3.4)
    assert result.regression.r is None


@pytest.mark.parametrize(("text", "reason"), [("F5x3 S9", "different times"), ("F0 F1 F2", "time 0")])
def test_no_line(text, reason):
    assert reason in life.fit(rows(text), "weibull", method="rank-y").reason
