import numpy as np
import pytest
from scipy import integrate, stats

from store_tui.core.errors import InputError
from store_tui.core.growth import GrowthData
from store_tui.core.life import LifeData
from store_tui.core.piecewise import HazardPoints, fit_piecewise
from tests.core.growth.samples import NTDS, SYS1, rescaled

POINTS = HazardPoints.from_growth(NTDS, population=34)


def test_ntds():
    # Park (1986), table 4, recomputed.
    found = fit_piecewise(POINTS)
    (region,) = found.regions
    assert (round(region.partial_f, 3), round(region.critical_f, 3)) == (2.450, 4.279)
    assert (round(region.rate, 8), round(region.shape, 7)) == (0.00148537, 1.2926184)
    assert found.model.reliability([250, 540]) == pytest.approx([0.15438, 0.006373], rel=5e-5)


def test_anova_against_scipy():
    (region,) = fit_piecewise(POINTS).regions
    x, y = np.log(POINTS.times), np.log(POINTS.hazard)
    line = stats.linregress(x, y)
    assert (region.linear.r_squared, region.linear.f) == pytest.approx(
        (line.rvalue**2, (line.slope / line.stderr) ** 2)
    )
    assert region.linear.p_value == pytest.approx(line.pvalue, rel=1e-6, abs=0)
    assert region.quadratic.coefficients == pytest.approx(np.polyfit(x, y, 2)[::-1])
    assert region.quadratic.total_ss == pytest.approx(y.var() * 26)


def one_point_at_a_time(times, hazard):
    """Park's procedure as he states it, with a fresh pair of regressions at each step."""
    ends, start, base = [], 0, 0
    while np.count_nonzero(times > start) >= 3:
        t, h = times[times > start], hazard[times > start]
        for m in range(t.size, 2, -1):
            if m < t.size and t[m] == t[m - 1]:
                continue
            x, y, kept = np.log(t[:m] - start), np.log(h[:m] - base), m
            if m == 3 or np.unique(x).size < 3:
                break
            line, parabola = (np.polyfit(x, y, degree, full=True)[1][0] for degree in (1, 2))
            if (line - parabola) * (m - 3) / parabola <= stats.f.ppf(0.95, 1, m - 3):
                break
        start, base = t[kept - 1], h[kept - 1]
        ends.append(start)
    return ends


@pytest.mark.parametrize("seed", range(12))
def test_the_search_against_the_plain_procedure(seed):
    random = np.random.default_rng(seed)
    times = np.ceil(np.append(300 * random.weibull(0.6, 40), 900 * random.weibull(5, 40)))
    points = HazardPoints.from_times(times, population=90)
    assert [region.end for region in fit_piecewise(points).regions] == one_point_at_a_time(
        points.times, points.hazard
    )


def test_an_exact_weibull_is_one_region():
    hazard = np.cumsum(1 / np.arange(60, 10, -1))
    (region,) = fit_piecewise(HazardPoints.from_times((hazard / 0.002) ** (1 / 1.7), population=60)).regions
    assert (region.rate, region.shape) == pytest.approx((0.002, 1.7))


def test_the_time_unit_changes_nothing():
    before, after = (fit_piecewise(HazardPoints.from_growth(d, 150)) for d in (SYS1, rescaled(SYS1, 1e9)))
    assert [region.stop for region in after.regions] == [region.stop for region in before.regions]
    assert after.fitted == pytest.approx(before.fitted)


def test_suspensions_and_other_modes_only_leave_the_risk_set():
    data = LifeData([5, 2, 2, 9, 7], ["F", "S", "F", "F", "F"], mode=["seal", "", "seal", "seal", "<b>"])
    assert HazardPoints.from_life(data).hazard == pytest.approx(np.cumsum([1 / 5, 1 / 3, 1 / 2, 1]))
    assert HazardPoints.from_life(data, "seal", population=7).at_risk.tolist() == [7, 5, 3]


def test_grouped_rows_add_failures_over_those_at_risk():
    inspected = LifeData([10, 10, 20, 30], ["L", "I", "I", "S"], [4, 3, 2, 11], [None, 20, 30, None])
    for points in (
        HazardPoints.from_life(inspected),
        HazardPoints.from_times([10, 20, 30], counts=[4, 3, 2], population=20),
        HazardPoints.from_growth(GrowthData.from_counts([10, 15, 20, 30], [4, 0, 3, 2]), 20),
    ):
        assert points.hazard == pytest.approx(np.cumsum([4 / 20, 3 / 16, 2 / 13]))
        assert (points.times.tolist(), points.numbers.tolist(), points.survivors) == (
            [10, 20, 30],
            [4, 7, 9],
            11,
        )


def test_many_regions_make_one_continuous_lifetime():
    found = fit_piecewise(HazardPoints.from_growth(SYS1, 150))
    model, breaks = found.model, [region.start for region in found.regions[1:]]
    assert breaks
    assert {model} == {fit_piecewise(HazardPoints.from_growth(SYS1, 150)).model}
    assert model.unreliability(9e4) == pytest.approx(
        integrate.quad(model.density, 0, 9e4, points=breaks, limit=500)[0]
    )
    assert model.reliability([-1, 0, np.inf]).tolist() == [1, 1, 0]


def test_a_program_fails_when_any_remaining_fault_does():
    found = fit_piecewise(POINTS)
    rate, shape = 0.00148537, 1.2926184
    debugged, released = found.lifetime(debugging=True), found.lifetime()
    assert debugged.reliability(10) == pytest.approx(np.exp(-8 * rate * (260**shape - 250**shape)), rel=1e-5)
    assert released.reliability(10) == pytest.approx(
        np.exp(-80 * rate * shape * 250 ** (shape - 1)), rel=1e-5
    )
    assert debugged.unreliability(10) == pytest.approx(integrate.quad(debugged.density, 0, 10)[0])
    assert len({debugged, released, found.lifetime()}) == 2


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda: HazardPoints.from_times([1, 2, 3], population=2), "at least the 3"),
        (lambda: HazardPoints.from_times([1, 2, 3], population=np.nan), "whole number"),
        (lambda: HazardPoints.from_times([1, 0, 3]), "row 2: a failure at time 0"),
        (lambda: HazardPoints.from_times([1, 2], ["S", "S"]), "no failures"),
        (
            lambda: HazardPoints.from_life(LifeData([1, 2], mode=["seal", "shaft"]), "seel"),
            "did you mean 'seal'",
        ),
        (
            lambda: HazardPoints.from_life(LifeData([3, 1], ["F", "I"], None, [None, 5])),
            "row 2: other failures",
        ),
        (lambda: fit_piecewise(HazardPoints.from_times([1, 2])), "three rows"),
        (lambda: fit_piecewise(HazardPoints.from_times([2, 2, 2, 2])), "different times"),
        (lambda: fit_piecewise(POINTS, alpha=5), "significance"),
        (lambda: fit_piecewise(HazardPoints.from_growth(NTDS)).lifetime(), "no faults remain"),
    ],
)
def test_bad_input(act, message):
    with pytest.raises(InputError, match=message):
        act()
