import numpy as np
import pytest
from scipy import stats

from store_tui.core import life
from store_tui.core.errors import InputError
from tests.core.life.lilliefors_table import simulate


@pytest.mark.parametrize("n", [1, 2, 5, 20, 140, 2500, 2501, 26_000])
def test_kolmogorov_against_scipy(n):
    for d in np.minimum(np.array([0, 0.3, 0.6, 1, 1.36, 1.79, 1.81]) / np.sqrt(n), 1):
        assert life.kolmogorov_p(d, n) == pytest.approx(stats.kstwo.sf(d, n), abs=1e-9 if n <= 140 else 2e-5)
    if n <= 140:
        for alpha in (0.9, 0.05, 1e-6):
            assert life.kolmogorov_critical(alpha, n) == pytest.approx(stats.kstwo.isf(alpha, n), rel=1e-5)


@pytest.mark.parametrize("n", [4, 5, 9, 17, 60])
def test_lilliefors_against_a_fresh_simulation(n):
    distances = simulate(n, 100_000, seed=12345)
    for alpha in (0.01, 0.05, 0.3, 0.8):
        critical = life.lilliefors_critical(alpha, n)
        assert (distances > critical).mean() == pytest.approx(
            alpha, abs=5 * np.sqrt(alpha * (1 - alpha) / 1e5)
        )
        assert life.lilliefors_p(critical, n) == pytest.approx(alpha)


@pytest.mark.parametrize("n", [4, 6, 30, 10**9])
def test_lilliefors_p_only_falls(n):
    p = [life.lilliefors_p(d, n) for d in np.linspace(0, 2, 150) / np.sqrt(n)]
    assert p == sorted(p, reverse=True)


def test_bad_arguments():
    with pytest.raises(InputError, match="from 4 up"):
        life.lilliefors_p(0.2, 3)
    with pytest.raises(InputError, match="from 0 to 1"):
        life.kolmogorov_p(1.2, 3)
