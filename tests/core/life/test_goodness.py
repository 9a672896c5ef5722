import numpy as np
import pytest
from scipy import integrate, stats

from store_tui.core import life
from store_tui.core.life import assess, fit
from tests.core.life import oracle
from tests.core.life.datasets import observed, rows, worked


# The worked examples of Jhunjhunwala and Ebeling, recomputed independently.
@pytest.mark.parametrize(
    ("name", "model", "statistic", "critical", "textbook"),
    [
        ("complete-20", "exponential", 18.258, stats.chi2.ppf(0.975, 19), False),
        ("complete-20", "weibull", 0.852, 2.151, False),
        ("complete-20", "normal", 0.1877, 0.192, False),
        ("complete-20", "lognormal", 0.1691, 0.192, False),
        ("censored-32-of-40", "exponential", 7.516, stats.chi2.ppf(0.975, 31), True),
        ("censored-32-of-40", "weibull", 1.278, stats.f.ppf(0.95, 30, 32), False),
        ("ebeling-type2", "weibull", 1.664, 1.772, False),
    ],
)
def test_hand_calculations(name, model, statistic, critical, textbook):
    result = assess(fit(worked(name), model))
    test = result.tests[-1]
    assert (test.statistic, test.critical) == pytest.approx((statistic, critical), abs=6e-4)
    assert (test.textbook, result.deciding.name) == (textbook, "Anderson-Darling")


def test_mann_is_a_textbook_figure_under_multiple_censoring():
    assert assess(fit(worked("ebeling-multi-type1"), "weibull")).tests[-1].textbook


def test_anderson_darling_against_scipy():
    data = worked("complete-20")
    peer = stats.goodness_of_fit(stats.expon, data.time, known_params={"loc": 0}, n_mc_samples=3000, rng=0)
    test = assess(fit(data, "exponential")).deciding
    assert test.statistic == pytest.approx(peer.statistic)
    assert test.p == pytest.approx(peer.pvalue, abs=0.05)


def test_censored_statistic_against_quadrature():
    result = fit(rows("F1 S2 F3 F4 S6x2"), "weibull")
    cdf = oracle.frozen(result.distribution).cdf
    # Start, end, Kaplan-Meier's F, and the units under watch had none failed.
    pieces = [(0, 1, 0, 6), (1, 2, 1 / 6, 6), (2, 3, 1 / 6, 4.8), (3, 4, 3 / 8, 4.8), (4, 6, 7 / 12, 4.8)]
    wanted = sum(
        units * integrate.quad(lambda u, f=f: (f - u) ** 2 / (u * (1 - u)), cdf(start), cdf(end))[0]
        for start, end, f, units in pieces
    )
    assert assess(result).deciding.statistic == pytest.approx(wanted)


def test_chi_square_of_inspections_is_the_binomial_sum():
    result = fit(rows("L1x20 I1-2x30 I2-3x15 I3-4x20 S4x15"), "weibull")
    chance = 1 - np.exp(np.diff(oracle.frozen(result.distribution).logsf(np.arange(5))))
    failed, at_risk = np.array([20, 30, 15, 20]), np.array([100, 80, 50, 35])
    test = assess(result).deciding
    assert test.statistic == pytest.approx(
        ((failed - at_risk * chance) ** 2 / (at_risk * chance * (1 - chance))).sum()
    )
    assert (test.name, test.df, [c.observed for c in test.classes]) == ("Chi-square", (2,), failed.tolist())


@pytest.mark.parametrize(
    "scheme", ["complete", "rounded", "type1", "type2", "random", "grouped", "staggered", "inspected-once"]
)
def test_a_wrong_model_is_rejected(scheme):
    rng = np.random.default_rng(0)
    result = assess(fit(observed(rng.weibull(4, 150), scheme, rng), "exponential"), 0.01)
    assert (result.verdict, result.deciding.textbook) == ("rejected", False)


@pytest.mark.parametrize("alpha", [0.002, 0.1, 0.5, 0.9])
def test_p_and_critical_value_agree(alpha):
    for name in ("exponential", "weibull", "normal"):
        for test in assess(fit(worked("complete-20"), name), alpha).tests:
            assert (test.verdict == "rejected") == (test.p <= alpha)


def test_results_ignore_row_order_and_unit():
    data = worked("censored-32-of-40")
    other = life.LifeData(1e9 * data.time[::-1], data.status[::-1], data.count[::-1])
    first, second = ([test.p for test in assess(fit(d, "weibull")).tests] for d in (data, other))
    assert first == pytest.approx(second)


def test_two_clusters_are_not_mistaken_for_rounding():
    assert assess(fit(rows("F10x40 F1000x60"), "weibull")).verdict == "rejected"


def test_a_billion_survivors_cost_nothing():
    assert assess(fit(rows("F10 F19 F33 F41 F48 S50x1000000000"), "exponential")).verdict == "not rejected"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("F1 F2 S3", "at least 3 failures"),
        ("S1", "no failures"),
        ("L1x9 I1-2x9 S2x9", "every inspection time"),
    ],
)
def test_says_why_there_is_no_verdict(text, reason):
    result = assess(fit(rows(text), "weibull"))
    assert result.verdict == "untested"
    assert reason in result.reason
