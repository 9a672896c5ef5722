import numpy as np
import pytest
from scipy import optimize

from store_tui.core.errors import InputError
from store_tui.core.piecewise import HazardPoints, fit_s_curves
from tests.core.growth.samples import NTDS

POINTS = HazardPoints.from_growth(NTDS, population=34)

# Each formula, with the parameters in table 6 of Park (1986) to start SciPy from.
FORMULAS = {
    "linear": (lambda i, a, b: a + b * i, [-0.13, 0.052]),
    "quadratic": (lambda i, a, b, c: a + b * i + c * i**2, [0.49, 0.026, 0.00034]),
    "exponential": (lambda i, a, b: a * b**i, [0.074, 1.13]),
    "modified-exponential": (lambda i, k, a, b: k + a * b ** (i - 1), [-0.52, 0.557, 1.05]),
    "gompertz": (lambda i, k, a, b: k * a ** (b ** (i - 1)), [2.96, 0.0178, 0.936]),
    "logistic": (lambda i, k, a, b: k / (1 + a * b ** (i - 1)), [1.37, 14.7, 0.815]),
}


def by_name(points=POINTS, **options):
    return {curve.name: curve for curve in fit_s_curves(points, **options)}


def test_the_hand_calculations_for_ntds():
    curves = by_name(method="classical")
    assert curves["linear"].parameters == pytest.approx({"A": -0.13290, "B": 0.052001}, rel=4e-5)
    assert curves["exponential"].parameters == pytest.approx({"A": 0.074171, "B": 1.13262}, rel=1e-5)
    assert curves["modified-exponential"].parameters == pytest.approx(
        {"K": -0.5204, "A": 0.5565, "B": 1.0495}, abs=5e-5
    )
    assert next(iter(curves)) == "modified-exponential"  # Park's choice


@pytest.mark.parametrize("smoothing", [1, 3, 5, 7])
@pytest.mark.parametrize("name", FORMULAS)
def test_least_squares_against_scipy(name, smoothing):
    formula, start = FORMULAS[name]
    curve, half = by_name(smoothing=smoothing)[name], smoothing // 2
    i = np.arange(1 + half, 27 - half)
    observed = np.array([POINTS.hazard[k - 1 - half : k + half].mean() for k in i])
    with np.errstate(all="ignore"):
        wanted = optimize.curve_fit(formula, i, observed, start)[0]
    assert list(curve.parameters.values()) == pytest.approx(wanted, rel=1e-3)
    assert curve.sse <= by_name(smoothing=smoothing, method="classical")[name].sse
    assert curve.chi_square == pytest.approx(
        ((observed - formula(i, *wanted)) ** 2 / observed).sum(), rel=1e-3
    )
    assert curve.reliability(30) == pytest.approx(np.exp(-formula(30, *curve.parameters.values())))


@pytest.mark.parametrize("population", [4, 5, 10**6, 10**15])
def test_ranked_even_where_the_hazard_is_a_straight_line(population):
    curves = fit_s_curves(HazardPoints.from_times([1, 2, 3, 4], population=population))
    scores = [curve.chi_square for curve in curves]
    assert scores == sorted(scores)
    assert curves[0].hazard([1, 4]) == pytest.approx(curves[0].observed[[0, 3]], rel=0.1, abs=0)


def test_reliability_is_never_above_one():
    assert by_name()["linear"].reliability(1) == 1


def test_three_sums_need_even_steps():
    points = HazardPoints.from_times([1, 2, 3, 4, 5], counts=[5, 1, 3, 2, 2], population=20)
    assert by_name(points)["gompertz"].sse < 0.01
    with pytest.raises(InputError, match="three sums"):
        by_name(points, method="classical")["gompertz"].hazard(1)


def test_bad_input():
    with pytest.raises(InputError, match="1, 3, 5 or 7"):
        fit_s_curves(POINTS, smoothing=4)
    with pytest.raises(InputError, match="need 6 rows"):
        fit_s_curves(HazardPoints.from_times([1, 2, 3, 4]), smoothing=3)
