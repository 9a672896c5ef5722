from functools import cache

import numpy as np
import pytest
from scipy import integrate, optimize

from store_tui.core.errors import InputError
from store_tui.core.growth import MODELS, GrowthData, fit, optimal_release
from tests.core.growth import textbook
from tests.core.growth.samples import NTDS, SYS1, TRUTH, simulated


@cache
def fitted(name):
    return fit(simulated(name, 3000)[0], name)


@pytest.mark.parametrize("name", TRUTH)
def test_curves_are_the_textbook_mean_and_its_derivative(name):
    found, t = fitted(name), np.array([0.01, 3, 40, 100, 130])
    parameters = found.parameters.values()

    def mean(t):
        return textbook.MEAN[name](t, *parameters)

    assert found.mean(t) == pytest.approx(mean(t), rel=1e-7)
    assert found.mean(0) == 0
    assert found.intensity(t) == pytest.approx((mean(t * 1.0001) - mean(t * 0.9999)) / (2e-4 * t), rel=1e-5)
    assert found.forecast.reliability(0.1) == pytest.approx(np.exp(mean(100.0) - mean(100.1)))
    assert found.total_faults == (pytest.approx(mean(1e15)) if MODELS[name].finite else None)


@pytest.mark.parametrize("name", TRUTH)
def test_times_to_target_against_root_finding(name):
    found = fitted(name)
    parameters, forecast = found.parameters.values(), found.forecast
    target = float(forecast.intensity()) / 3
    wanted = optimize.brentq(lambda t: textbook.intensity(name, t, *parameters) - target, 100, 2000)
    assert forecast.time_to_intensity(target) == pytest.approx(wanted - 100, rel=1e-7)

    def hazard(t):
        return np.diff(textbook.MEAN[name](np.array([t, t + 0.5]), *parameters))[0]

    wanted = optimize.brentq(lambda t: hazard(t) - target / 2, 100, 2000)
    assert forecast.time_to_reliability(np.exp(-target / 2), 0.5) == pytest.approx(wanted - 100, rel=1e-7)
    assert forecast.time_to_intensity(4 * target) == 0


@pytest.mark.parametrize("name", textbook.GAPS)
def test_gap_models_forecast_the_next_gap_exactly(name):
    times = simulated(name, 200, seed=1)[0].times
    idle = (times[-1] - times[-2]) / 2
    found = fit(GrowthData.from_times(times, times[-1] + idle), name)
    integral = textbook.GAPS[name](201, idle + np.array([0, 0.7]), *found.parameters.values())[1]
    assert found.forecast.hazard(0.7) == pytest.approx(integral[1] - integral[0])


@pytest.mark.parametrize("name", textbook.GAPS)
def test_gap_models_forecast_counts_like_a_simulation(name):
    found = fitted(name)
    parameters, i = found.parameters.values(), np.arange(3001, 3301)
    x = np.geomspace(1e-6, 1e7, 4000)[:, None]
    mean_gaps = np.trapezoid(np.exp(-textbook.GAPS[name](i, x, *parameters)[1]), x, axis=0)
    # Littlewood-Verrall goes by the mean rate α/ψ, where the long-run rate is (α − 1)/ψ.
    alpha = found.parameters.get("alpha", np.inf)
    assert found.forecast.expected_failures(mean_gaps.sum() * (1 - 1 / alpha)) == pytest.approx(300, rel=3e-3)
    t = found.data.end * np.array([1.0999, 1.1, 1.1001])
    assert found.intensity(t[1]) == pytest.approx(np.gradient(found.mean(t), t)[1], rel=1e-5)
    assert found.forecast.time_to_intensity(found.intensity(t[1])) == pytest.approx(t[1] - found.data.end)


def test_a_peak_still_to_come_is_waited_out():
    found = fit(GrowthData.from_times(simulated("rayleigh", 20_000)[0].times[:4000]), "rayleigh")
    now = float(found.forecast.intensity())
    wait = found.forecast.time_to_intensity(1.02 * now)
    assert found.forecast.intensity(wait) == pytest.approx(1.02 * now)
    assert found.forecast.intensity(0.9 * wait) > 1.02 * now


def test_a_constant_rate_never_meets_a_lower_target():
    assert (
        fit(GrowthData.from_counts(None, [4, 5, 6]), "goel-okumoto").forecast.time_to_intensity(1) == np.inf
    )


@pytest.mark.parametrize("debugging", [False, True])
@pytest.mark.parametrize("name", MODELS)
def test_lifetimes(name, debugging):
    life = fit(NTDS, name).lifetime(debugging=debugging)
    assert {life} == {fit(GrowthData.from_times(NTDS.times), name).lifetime(debugging=debugging)}
    t = np.array([[-1, 0, 1e-9], [20, 1e12, np.inf]])
    assert life.reliability(t) + life.unreliability(t) == pytest.approx(np.ones((2, 3)))
    assert life.density(t).shape == (2, 3)
    assert (life.density(t) >= 0).all()
    assert life.unreliability(20) == pytest.approx(integrate.quad(life.density, 0, 20)[0])
    assert life.unreliability(1e-12) == pytest.approx(1e-12 * life.density(5e-13), rel=1e-6, abs=0)


def test_a_released_program_keeps_its_intensity():
    found = fit(SYS1, "goel-okumoto")
    a, b = found.parameters.values()
    assert found.lifetime().reliability(5e4) == pytest.approx(np.exp(-5e4 * a * b * np.exp(-b * 91208)))


def test_optimal_release_against_the_closed_form():
    found = fit(SYS1, "goel-okumoto")
    a, b = found.parameters.values()
    costs = {"test_fix_cost": 1, "field_fix_cost": 50, "service_life": 4e4}
    # dC/dτ = 0 where λ(T + τ) = time cost / (field cost × (1 − e^(−bL)) − test cost).
    wanted = np.log(a * b * (50 * (1 - np.exp(-b * 4e4)) - 1) / 0.002) / b - 91208
    best = optimal_release(found.forecast, time_cost=0.002, **costs)
    assert best.further_testing == pytest.approx(wanted, rel=1e-6)
    assert best.cost == pytest.approx(best.test_failures + 50 * best.field_failures + 0.002 * wanted)
    assert optimal_release(found.forecast, time_cost=1, **costs).further_testing == 0
    with pytest.raises(InputError, match="unit of test time"):
        optimal_release(found.forecast, time_cost=0, **costs)
