import mpmath
import pytest
from scipy import stats

from store_tui.core.critical_values import ChiSquare, FisherF, KolmogorovSmirnov, Lilliefors, StudentT
from store_tui.core.errors import StoreError


def chi_square_above(df, x):
    return mpmath.gammainc(df / 2, x / 2, regularized=True)


def f_above(m, n, x):
    return mpmath.betainc(n / 2, m / 2, 0, n / (n + m * x), regularized=True)


# The upper tails by mpmath, from their definitions.
TAILS = [
    *((ChiSquare(df), lambda x, df=df: chi_square_above(df, x)) for df in (1, 2.5, 19, 400)),
    *((FisherF(*df), lambda x, df=df: f_above(*df, x)) for df in ((1, 1), (18, 20), (200, 3), (2, 500))),
    *((StudentT(df), lambda x, df=df: f_above(1, df, x * x) / 2) for df in (1, 2, 18, 300)),
]


@pytest.mark.parametrize(("statistic", "above"), TAILS)
@pytest.mark.parametrize("alpha", [0.4, 0.05, 1e-4, 1e-30])
def test_both_ways_keep_their_digits_in_both_tails(statistic, above, alpha):
    upper, lower = statistic.upper(alpha), statistic.lower(alpha)
    with mpmath.workdps(120):
        assert float(above(mpmath.mpf(upper))) == pytest.approx(alpha, rel=1e-9, abs=0)
        if isinstance(statistic, StudentT):
            assert lower == -upper
        else:
            assert float(1 - above(mpmath.mpf(lower))) == pytest.approx(alpha, rel=1e-9, abs=0)
    assert statistic.above(upper) == pytest.approx(alpha, rel=1e-9, abs=0)
    assert statistic.below(lower) == pytest.approx(alpha, rel=1e-9, abs=0)


@pytest.mark.parametrize("alpha", [0.01, 0.5, 0.975])
def test_a_billion_degrees_of_freedom_give_the_limits(alpha):
    assert StudentT(1e9).upper(alpha) == pytest.approx(stats.norm.isf(alpha), abs=1e-6)
    assert FisherF(4, 1e9).upper(alpha) == pytest.approx(stats.chi2.isf(alpha, 4) / 4, rel=1e-6)
    assert FisherF(1e9, 4).upper(alpha) == pytest.approx(4 / stats.chi2.ppf(alpha, 4), rel=1e-6)


def test_distances():
    assert KolmogorovSmirnov(20).upper(0.05) == pytest.approx(stats.kstwo.isf(0.05, 20), rel=1e-8)
    assert KolmogorovSmirnov(20).lower(0.05) == pytest.approx(stats.kstwo.ppf(0.05, 20), rel=1e-8)
    assert KolmogorovSmirnov(7).below(0.3) == pytest.approx(stats.kstwo.cdf(0.3, 7), rel=1e-8)
    # Stephens' approximation at 5%: D·(√n − 0.01 + 0.85/√n) = 0.895.
    critical = 0.895 / (20**0.5 - 0.01 + 0.85 / 20**0.5)
    assert Lilliefors(20).upper(0.05) == pytest.approx(critical, abs=0.001)
    assert Lilliefors(20).above(critical) == pytest.approx(0.05, abs=0.003)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ChiSquare(0),
        lambda: FisherF(2, 1e10),
        lambda: StudentT(3).upper(1),
        lambda: ChiSquare(3).above(float("nan")),
        lambda: Lilliefors(3),
        lambda: KolmogorovSmirnov(5).above(1.5),
    ],
)
def test_bad_arguments_are_refused(call):
    with pytest.raises(StoreError):
        call()
