import numpy as np
import pytest
from scipy import stats

from store_tui.core import life
from store_tui.core.errors import InputError
from tests.core.life.datasets import hard, observed, rows

CENSORED = rows("S1 F2 F3x2 S3 S4x2 F6 F7 S9")


def test_kaplan_meier_against_scipy():
    times, status = np.repeat(CENSORED.time, CENSORED.count), np.repeat(CENSORED.status, CENSORED.count)
    peer = stats.ecdf(stats.CensoredData.right_censored(times, status == "S")).sf
    ours, t = life.kaplan_meier(CENSORED, 0.8), [0, 2, 2.5, 3, 6, 8, 20]
    assert ours.reliability_at(t) == pytest.approx(peer.evaluate(t))
    with pytest.warns(RuntimeWarning):
        bounds = peer.confidence_interval(0.8, method="log-log")
    assert ours.lower == pytest.approx(bounds.low.evaluate(ours.time))
    assert ours.upper == pytest.approx(bounds.high.evaluate(ours.time))


def test_nelson_aalen_by_hand():
    assert life.nelson_aalen(CENSORED).cumulative_hazard == pytest.approx(
        np.cumsum([1 / 9, 2 / 8, 1 / 3, 1 / 2])
    )
    with pytest.raises(InputError, match="Turnbull"):
        life.nelson_aalen(rows("L1"))


def test_turnbull_is_kaplan_meier_without_intervals():
    assert life.turnbull(CENSORED).reliability == pytest.approx(life.kaplan_meier(CENSORED).reliability)


def test_turnbull_pools_adjacent_violators_for_single_inspections():
    steps = life.empirical(rows("L1 S1x3 L2x3 S2 L3 S3x3 L4x3 S4"))
    assert (steps.start.tolist(), steps.time.tolist()) == ([0, 1, 3], [1, 2, 4])
    assert steps.unreliability == pytest.approx([1 / 4, 4 / 8, 3 / 4])


@pytest.mark.parametrize("seed", range(60))
def test_no_time_would_raise_turnbulls_likelihood(seed):
    """The Kuhn-Tucker condition, checked at every time in the data and just after it."""
    rng = np.random.default_rng(seed)
    data = hard(seed) if seed else observed(rng.weibull(2, 300), "staggered", rng)
    steps = life.turnbull(data)
    low = np.select([data.status == "L", data.status == "F"], [-1, np.nextafter(data.time, -1)], data.time)
    high = np.select([data.status == "S", data.status == "I"], [np.inf, data.time_end], data.time)
    chance = steps.reliability_at(low) - np.where(high == np.inf, 0, steps.reliability_at(high))
    t = np.concatenate([high, np.nextafter(low, np.inf)])[:, None]
    assert (((low < t) & (t <= high)) @ (data.count / chance)).max() <= data.units * (1 + 1e-5)


def test_johnsons_ranks_by_hand():
    points = life.plotting_positions(rows("F10 S20 F30x2 S30 F50"))
    # Increments (7 − 0)/7, then (7 − 1)/5 twice, then (7 − 3.4)/2.
    assert points.rank == pytest.approx([1, 2.2, 3.4, 5.2])
    assert points.unreliability == pytest.approx((points.rank - 0.3) / 6.4)


def test_huge_counts_stay_single_points():
    points = life.plotting_positions(rows("F1x1000000000 F2x3 S5x7"))
    assert points.rank == pytest.approx([(1e9 + 1) / 2, 1e9 + 2], abs=1e-3)
