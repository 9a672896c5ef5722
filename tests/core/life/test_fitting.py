import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from store_tui.core.errors import InputError
from store_tui.core.life import DISTRIBUTIONS, LifeData, fit, fit_all
from store_tui.core.progress import CancelledError, watch
from tests.core.life import oracle
from tests.core.life.datasets import hard, observed, read, rows, worked
from tests.paths import REFERENCE, expected

TWO_PARAMETERS = [name for name, family in DISTRIBUTIONS.items() if len(family.symbols) == 2]


@pytest.mark.reference
@pytest.mark.parametrize("name", expected("life"))
def test_reference_fits(name):
    data = read(REFERENCE / "life" / f"{name}.csv")
    for model, wanted in expected("life")[name]["fits"].items():
        result = fit(data, model)
        if wanted is None:
            assert (result.status, bool(result.reason)) == ("no-estimate", True)
            continue
        errors = {f"se_{key}": value for key, value in result.standard_errors.items()}
        found = {"loglik": result.loglik, **result.distribution.parameters, **errors}
        assert result.loglik == pytest.approx(wanted["loglik"], abs=1e-8)
        assert {key: found[key] for key in wanted} == pytest.approx(wanted, rel=1e-6)


# The worked examples of Jhunjhunwala and Ebeling, recomputed independently.
@pytest.mark.parametrize(
    ("name", "model", "method", "parameters"),
    [
        ("complete-20", "exponential", "mle", [0.023915]),
        ("complete-20", "weibull", "mle", [1.0768, 42.952]),
        ("complete-20", "weibull", "rank-y", [0.9235, 44.100]),
        ("censored-32-of-40", "exponential", "mle", [0.004334]),
        ("censored-32-of-40", "exponential", "rank-y", [0.004183]),
        ("censored-32-of-40", "weibull", "mle", [1.8361, 226.73]),
        ("ebeling-complete", "weibull", "mle", [1.8067, 158.66]),
        ("ebeling-type1", "normal", "mle", [79.055, 12.168]),
        ("ebeling-type2", "weibull", "mle", [1.0324, 112.94]),
        ("ebeling-multi-type1", "weibull", "mle", [1.4208, 492.03]),
        ("ebeling-multi-type2", "weibull", "mle", [3.1299, 824.87]),
    ],
)
def test_worked_examples(name, model, method, parameters):
    found = fit(worked(name), model, method=method).distribution
    assert list(found.parameters.values()) == pytest.approx(parameters, rel=1.2e-4)


@pytest.mark.parametrize(
    ("text", "exponential", "reason"),
    [
        ("S5 S9", False, "no failures"),
        ("L5 L9 I0-3", False, "worked for any time|same time"),
        ("F5x6", True, "without bound"),
        ("S1 S5 F5 L9 I2-7", True, "without bound"),
        ("S1 S2 L3 L4", True, "same time"),
        ("S1 S3 L3 L4", True, "same time"),
        ("I1-5 I2-6 I4-9", True, "same time"),
        ("I1-2 I2-3", True, "same time"),
        ("L1x5 S1x5 L2 S2x9", True, "spread grows"),
        ("L1 S1 L2 S2", True, "spread grows"),
    ],
)
def test_no_estimate(text, exponential, reason):
    data = rows(text)
    assert (fit(data, "exponential").status == "ok") == exponential
    for name in TWO_PARAMETERS:
        result = fit(data, name)
        assert (result.status, result.loglik, result.aicc, result.bic) == ("no-estimate", None, None, None)
        assert any(words in result.reason for words in reason.split("|"))


def test_existence_depends_on_the_scale_of_the_model():
    # The failed units are the older ones by the arithmetic mean, but not by the geometric one.
    data = rows("L1 L30 S10 S11")
    assert [name for name in TWO_PARAMETERS if fit(data, name).status == "ok"] == ["normal", "gumbel"]


def test_failures_at_time_zero():
    fits = {result.name: result for result in fit_all(rows("F0x2 F4 F6 S10"))}
    assert {name for name in fits if fits[name].status == "ok"} == {"exponential", "normal", "gumbel"}
    assert fits["exponential"].distribution.rate == pytest.approx(4 / 20)
    assert fit(rows("F0 S10"), "exponential").loglik == pytest.approx(np.log(0.1) - 1)


@pytest.mark.parametrize("method", ["mle", "rank-x"])
def test_no_rows(method):
    assert {result.status for result in fit_all(LifeData([]), method=method)} == {"no-estimate"}


def check_against_the_oracle(data):
    for name in ("weibull", "normal", "gamma"):
        result = fit(data, name)
        exists = result.status == "ok" or "beyond the range" in result.reason
        assert exists == oracle.has_maximum(data, logarithmic=name != "normal"), result
    for result in fit_all(data):
        if result.status != "ok":
            continue
        best = np.array(list(result.distribution.parameters.values()))
        top = oracle.exact_loglik(result.name, best, data)
        assert result.loglik == pytest.approx(top, abs=1e-5, rel=1e-10), result
        # Small enough to stay on the ridge of strongly correlated parameters.
        steps = 1e-3 * np.minimum(list(result.standard_errors.values()) or 1e-3 * best, np.abs(best))
        for step in (*np.diag(steps), *np.diag(-steps)):
            assert oracle.exact_loglik(result.name, best + step, data) <= top + 1e-9 + 1e-15 * abs(top), (
                result
            )


@pytest.mark.parametrize("seed", range(4, 20))
def test_hard_data(seed):
    check_against_the_oracle(hard(seed))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20, 200))
def test_more_hard_data(seed):
    check_against_the_oracle(hard(seed))


@pytest.mark.parametrize("scheme", ["complete", "random", "inspected-once", "staggered"])
def test_gamma_against_a_general_search(scheme):
    rng = np.random.default_rng(3)
    data = observed(rng.gamma(3, 0.3, 40), scheme, rng)
    found, top = oracle.maximum(lambda p: oracle.loglik("gamma", np.exp(p), data), np.zeros(2))
    result = fit(data, "gamma")
    assert result.loglik == pytest.approx(top, abs=1e-7)
    assert list(result.distribution.parameters.values()) == pytest.approx(np.exp(found), rel=1e-4)


@pytest.mark.parametrize("name", DISTRIBUTIONS)
def test_standard_errors_against_a_numerical_hessian(name):
    data = rows("F31 F44 F52 F58 F67 F81 F95 F130 S40 S100x2 L60 I45-70x3")
    result = fit(data, name)
    best = np.array(list(result.distribution.parameters.values()))
    steps = 1e-4 * np.diag(best)

    def curvature(u, v):
        return (
            sum(i * j * oracle.loglik(name, best + i * u + j * v, data) for i in (1, -1) for j in (1, -1)) / 4
        )

    covariance = np.linalg.inv([[-curvature(u, v) for u in steps] for v in steps])
    assert list(result.standard_errors.values()) == pytest.approx(
        np.sqrt(np.diag(covariance)) * 1e-4 * best, rel=1e-3
    )


def test_known_shape():
    data = rows("S830 S1120x3 F2150")
    result = fit(data, "weibull", shape=2.2)
    # With r failures, η^β = Σt^β/r and its standard error is η/(β√r).
    scale = (data.time**2.2 @ data.count) ** (1 / 2.2)
    assert result.distribution.parameters == {"shape": 2.2, "scale": pytest.approx(scale)}
    assert result.standard_errors == {"scale": pytest.approx(scale / 2.2)}
    assert result.aicc == pytest.approx(-2 * result.loglik + 2 + 4 / 3)


def test_many_rows_reach_the_same_peak_as_counts():
    rng = np.random.default_rng(0)
    data = observed(rng.weibull(2, 600), "random", rng)
    many = LifeData(np.tile(data.time, 101), np.tile(data.status, 101))
    assert fit(many, "weibull").loglik == pytest.approx(101 * fit(data, "weibull").loglik, abs=1e-7)


ROWS = st.lists(
    st.tuples(st.integers(1, 60), st.sampled_from("FFFSSLI"), st.integers(1, 4), st.integers(1, 20)),
    min_size=1,
    max_size=8,
)


def built(table, unit=1.0):
    columns = [(t * unit, s, count, (t + width) * unit if s == "I" else None) for t, s, count, width in table]
    return LifeData(*zip(*columns, strict=True))


def assert_same_fits(first, second, method, unit=1.0):
    shift = first.count[first.status == "F"].sum() * np.log(unit)
    for name in DISTRIBUTIONS:
        one, other = fit(first, name, method=method), fit(second, name, method=method)
        if "beyond the range" in one.reason + other.reason:
            continue
        assert one.status == other.status, (one, other)
        if one.status == "ok":
            assert other.loglik + shift == pytest.approx(one.loglik, rel=1e-5 if method != "mle" else 1e-8)
            wanted = one.distribution.reliability(30)
            assert other.distribution.reliability(30 * unit) == pytest.approx(wanted, abs=1e-5)


METHODS = st.sampled_from(["mle", "mle", "rank-x", "rank-y"])


@settings(max_examples=30)
@given(ROWS, st.floats(-9, 12), METHODS)
def test_the_unit_of_time_changes_nothing(table, power, method):
    assert_same_fits(built(table), built(table, 10**power), method, 10**power)


@settings(max_examples=20)
@given(ROWS, st.randoms(), METHODS)
def test_row_order_and_counts_change_nothing(table, random, method):
    repeated = [(t, status, 1, width) for t, status, count, width in table for _ in range(count)]
    random.shuffle(repeated)
    assert_same_fits(built(table), built(repeated), method)


@pytest.mark.parametrize("criterion", ["aicc", "bic"])
def test_ranking(criterion):
    fits = fit_all(worked("ebeling-type2"), criterion=criterion)
    scores = [result.score(criterion) for result in fits[:-1]]
    assert scores == sorted(scores)
    assert (fits[0].name, fits[-1].status) == ("exponential", "no-estimate")
    # 35 failures in 50 units at the rate 0.008821.
    deviance = -70 * (np.log(0.008821) - 1)
    assert (fits[0].aicc, fits[0].bic) == pytest.approx(
        (deviance + 2 + 4 / 48, deviance + np.log(50)), abs=0.01
    )


@pytest.mark.parametrize("text", ["F99 F100", "F99 F100 F102"])
def test_too_few_units_for_aicc_favour_the_simpler_model(text):
    fits = fit_all(rows(text))
    assert fits[0].name == "exponential"
    assert all(result.aicc is None for result in fits[1:])
    logliks = [result.loglik for result in fits[1:] if result.status == "ok"]
    assert logliks == pytest.approx(sorted(logliks, reverse=True))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("weibul", {}, "did you mean 'weibull'"),
        ("weibull", {"method": "ols"}, "method must be one of"),
        ("weibull", {"shape": 0}, "more than 0"),
        ("normal", {"shape": 2}, "Weibull only"),
    ],
)
def test_bad_arguments(name, options, message):
    with pytest.raises(InputError, match=message):
        fit(rows("F1 F2"), name, **options)


def test_can_be_cancelled():
    def cancel(task, fraction):
        raise CancelledError

    with watch(cancel), pytest.raises(CancelledError):
        fit(rows("F1 F2 F7"), "weibull")
