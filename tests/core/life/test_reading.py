import numpy as np
import pytest

from store_tui.core import life
from tests.core.life.datasets import rows, worked


@pytest.mark.parametrize(
    ("shape", "n", "name", "trend"),
    [
        (0.5, 30, "weibull", "early-failures"),
        (1, 60, "weibull", "random"),
        (3, 30, "gamma", "wear-out"),
        (1.3, 4, "weibull", "unclear"),
        (3, 30, "loglogistic", "rises-then-falls"),
        (3, 30, "exponential", "random"),
    ],
)
def test_shape_meaning(shape, n, name, trend):
    data = life.LifeData(life.Weibull(shape, 10).quantile((np.arange(n) + 0.5) / n))
    assert life.shape_meaning(life.fit(data, name)).trend == trend


def test_a_given_shape_is_called_an_assumption():
    assert "assumes" in life.shape_meaning(life.fit(rows("F1 S2"), "weibull", shape=3)).sentence


def test_leaders_are_within_two_of_the_best():
    fits = life.fit_all(worked("ebeling-type2"))
    assert [fit.name for fit in life.leaders(fits)] == ["exponential", "loglogistic", "lognormal"]
    assert life.ranking_notes(fits) == (
        "The data cannot tell Exponential, Log-logistic and Lognormal apart.",
    )
    assert "too few units" in life.ranking_notes(life.fit_all(rows("F1 F2 F4")))[0]


def test_says_when_every_model_is_rejected():
    fits = life.fit_all(life.LifeData(np.append(np.linspace(10, 12, 15), np.linspace(90, 99, 15))))
    assert "reject every model" in life.ranking_notes(fits, [life.assess(fit) for fit in fits])[0]


def test_negative_life():
    assert "16%" in life.negative_life_warning(life.Normal(10, 10), 20)
    assert life.negative_life_warning(life.Normal(100, 10), 50) == ""


def test_extrapolation():
    assert life.extrapolation_warning(rows("F10 S100"), 150) == ""
    assert "end at 100" in life.extrapolation_warning(rows("F10 S100"), 151)
