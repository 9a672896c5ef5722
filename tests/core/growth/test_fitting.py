import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from store_tui.core.errors import InputError
from store_tui.core.growth import MODELS, GrowthData, fit
from tests.core.growth import textbook
from tests.core.growth.samples import NTDS, SYS1, TRUTH, awkward, binned, reference, rescaled, simulated
from tests.paths import expected


@pytest.mark.reference
@pytest.mark.parametrize("name", expected("growth"))
def test_reference_fits(name):
    data = reference(name)
    for model, wanted in expected("growth")[name]["fits"].items():
        found = fit(data, model)
        assert found.loglik == pytest.approx(wanted["loglik"], abs=1e-5), model
        if wanted["boundary"]:
            assert (found.status, found.limit.name) == ("unbounded", wanted["limit"]["model"]), model
        elif wanted.get("margin", 1) > 1e-3:
            assert found.status == "ok", model


# Musa's System 1 and NTDS: maxima recomputed independently for the examples of Jhunjhunwala (2001).
@pytest.mark.parametrize(
    ("name", "loglik", "intensity", "reliability"),
    [
        ("goel-okumoto", -975.364, 2.07e-4, 0.903),
        ("delayed-s", -1035.731, 5.68e-5, 0.972),
        ("rayleigh", -1082.567, 1.79e-5, 0.991),
        ("duane", -971.854, 7.07e-4, 0.702),
        ("musa-okumoto", -968.951, 4.45e-4, 0.801),
        ("inverse-linear", -971.707, 7.53e-4, 0.687),
    ],
)
def test_system_1(name, loglik, intensity, reliability):
    found = fit(SYS1, name)
    assert round(found.loglik, 3) == loglik
    assert float(f"{found.forecast.intensity():.2e}") == intensity
    assert round(float(found.forecast.reliability(500)), 3) == reliability


def test_worked_parameters():
    assert fit(SYS1, "goel-okumoto").parameters == pytest.approx({"a": 141.93, "b": 3.4808e-5}, rel=4e-5)
    assert fit(NTDS, "goel-okumoto").parameters == pytest.approx({"a": 33.99, "b": 0.005790}, rel=1.5e-4)
    assert fit(NTDS, "jelinski-moranda").parameters == pytest.approx({"N": 31.216, "phi": 0.006849}, rel=7e-5)


@pytest.mark.parametrize("name", MODELS)
def test_known_parameters_are_recovered(name):
    data, truth = simulated(name, 40_000)
    for form in [data, binned(data, 100 * np.linspace(0, 1, 1001)[1:] ** 2)] if name in TRUTH else [data]:
        found = fit(form, name)
        assert (found.status, tuple(found.parameters)) == ("ok", MODELS[name].parameters)
        assert tuple(found.parameters.values()) == pytest.approx(truth, rel=0.1)
        assert found.loglik == pytest.approx(
            textbook.loglik(name, form, *found.parameters.values()), abs=1e-4
        )
        # Wilks: twice the gain over the truth is chi-square.
        gain = found.loglik - textbook.loglik(name, form, *truth)
        assert 0 <= 2 * gain < stats.chi2.ppf(0.9999, len(truth))


def assert_no_higher_maximum(data):
    for name in MODELS:
        found = fit(data, name)
        tied = name == "littlewood-verrall" and not data.gaps.all()  # only a local maximum is claimed
        if found.loglik is not None and not tied:
            assert textbook.brute_force(name, data) < found.loglik + 1e-4, name
        if found.status == "ok" and not any("to state" in note for note in found.notes):
            assert textbook.loglik(name, data, *found.parameters.values()) == pytest.approx(
                found.loglik, abs=1e-4
            )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_brute_force_finds_nothing_higher(seed):
    assert_no_higher_maximum(awkward(seed))


@pytest.mark.parametrize("name", MODELS)
def test_brute_force_reaches_the_same_supremum(name):
    data = rescaled(NTDS, 1 / NTDS.end)
    assert textbook.brute_force(name, data) == pytest.approx(fit(data, name).loglik, abs=2e-3)


def test_a_sharp_peak_beside_wide_intervals():
    data = GrowthData.from_counts([0.1, 0.1005, 0.102, 0.3, 0.5, 1], [201, 108, 3, 1, 0, 0])
    # No point of a fine grid of the textbook likelihood may beat the fit.
    b, c = np.meshgrid(np.linspace(9.99, 10.05, 200), np.linspace(50, 300, 200))
    score, exposure = textbook.terms("log-logistic", data, 1, b[..., None], c[..., None])
    best = np.nanmax(score + 313 * np.log(313 / exposure) - 313)
    assert best <= fit(data, "log-logistic").loglik


@pytest.mark.parametrize("factor", [1e-9, 3600, 1e15])
@pytest.mark.parametrize("data", [SYS1, NTDS, binned(SYS1, np.linspace(0, 91208, 21)[1:])])
def test_the_time_unit_changes_nothing(data, factor):
    other = rescaled(data, factor)
    jacobian = data.failures * np.log(factor) if data.kind == "times" else 0
    for name in MODELS:
        before, after = fit(data, name), fit(other, name)
        assert (after.status, after.reason) == (before.status, before.reason)
        if before.loglik is not None:
            assert after.loglik + jacobian == pytest.approx(before.loglik, abs=1e-7)
            assert after.sse == pytest.approx(before.sse, rel=1e-4)
            assert (after.total_faults or 0) == pytest.approx(before.total_faults or 0, rel=1e-4)
            assert after.forecast.hazard(50 * factor) == pytest.approx(before.forecast.hazard(50), rel=1e-4)


def test_without_growth_there_is_no_fault_total_but_still_a_forecast():
    data = GrowthData.from_times(10 * np.sqrt(np.arange(1, 101)))
    for name in ("goel-okumoto", "musa-okumoto", "pareto", "modified-exponential", "jelinski-moranda"):
        found = fit(data, name)
        assert (found.status, found.parameters, found.total_faults) == ("unbounded", {}, None)
        assert "no finite estimate" in found.reason
        # A constant rate of 1: n ln(n/T) − n.
        assert found.limit.parameters == pytest.approx({"a": 1, "b": 1})
        assert found.loglik == pytest.approx(-100)
        assert found.forecast.reliability(2) == pytest.approx(np.exp(-2))


@pytest.mark.parametrize(("shift", "status"), [(-1e-3, "ok"), (1e-3, "unbounded")])
def test_goel_okumoto_has_an_estimate_just_when_the_mean_time_is_under_half(shift, status):
    assert (
        fit(GrowthData.from_times(np.linspace(0.1, 0.9, 50) + shift, end=1), "goel-okumoto").status == status
    )


def test_a_finite_limit_states_no_total():
    found = fit(NTDS, "pareto")
    assert (found.limit.name, list(found.limit.parameters), found.total_faults) == (
        "goel-okumoto",
        ["b"],
        None,
    )


def test_edges_that_belong_to_the_model_are_estimates():
    assert fit(SYS1, "inflection-s").parameters["c"] == 0
    assert fit(SYS1, "logistic").status == "unbounded"
    assert "same family" in fit(SYS1, "logistic").notes[0]
    assert fit(NTDS, "modified-exponential").parameters["p"] == 1
    exhausted = fit(GrowthData.from_times(NTDS.times, end=5000), "jelinski-moranda")
    assert (exhausted.status, exhausted.total_faults, exhausted.forecast.reliability(1e6)) == ("ok", 26, 1)


@pytest.mark.parametrize(
    ("data", "name", "reason"),
    [
        (GrowthData.from_counts(None, [5, 3, 1]), "geometric", "these data are counts"),
        (GrowthData.from_counts(None, [0, 0, 0]), "duane", "no failures"),
        (GrowthData.from_counts(None, [5, 3]), "weibull", "at least 3 intervals"),
        (GrowthData.from_counts(None, [9, 0, 0]), "goel-okumoto", "too few intervals"),
        (GrowthData.from_counts(None, [0, 4, 5, 0]), "gamma", "too few intervals"),
        (GrowthData.from_counts([1, 1.1, 5, 9], [180, 56, 0, 0]), "log-logistic", "too few intervals"),
        (GrowthData.from_times([4, 4, 4]), "duane", "2 different failure times"),
        (GrowthData.from_times([0, 1, 4, 9]), "duane", "time 0"),
        (GrowthData.from_times([1, 2, 2, 2, 2, 2]), "geometric", "no maximum"),
        (GrowthData.from_times(1.7e9 + NTDS.times), "lognormal", "bunched"),
        (SYS1, "schick-wolverton", "row 33 has a gap of 0"),
    ],
)
def test_a_row_without_an_estimate_says_why(data, name, reason):
    found = fit(data, name)
    assert (found.status, found.loglik, found.aic) == ("no-estimate", None, None)
    with pytest.raises(InputError, match=reason):
        found.mean(1)


def test_a_misspelt_model():
    with pytest.raises(InputError, match="did you mean 'duane'"):
        fit(NTDS, "Duanne")


def test_criteria_and_kolmogorov_smirnov():
    found = fit(SYS1, "goel-okumoto")
    mean = textbook.MEAN["goel-okumoto"](SYS1.times, *found.parameters.values())
    assert (found.aic, found.bic) == pytest.approx((4 + 2 * 975.3637, 2 * np.log(136) + 2 * 975.3637))
    assert found.residuals() == pytest.approx(np.arange(1, 137) - mean)
    assert found.sse == pytest.approx(((np.arange(1, 137) - mean) ** 2).sum())
    wanted = stats.kstest(mean / 136, "uniform")
    assert found.test.statistic == pytest.approx(wanted.statistic)
    assert found.test.p_value == pytest.approx(wanted.pvalue, rel=0.02)
    assert fit(SYS1, "rayleigh").test.rejected


def test_chi_square_pools_thin_intervals():
    data = GrowthData.from_counts(None, [40, 21, 14, 5, 4, 1, 2, 0])
    found = fit(data, "goel-okumoto")
    mean = np.diff(textbook.MEAN["goel-okumoto"](np.array([0, 1, 2, 3, 4, 8]), *found.parameters.values()))
    wanted = stats.chisquare([40, 21, 14, 5, 7], mean, ddof=1)
    assert (found.test.statistic, found.test.p_value) == pytest.approx(tuple(wanted))
    assert found.test.degrees_of_freedom == 3


@settings(max_examples=25)
@given(st.lists(st.sampled_from([0, 0, 1, 2, 7, 1000, 10**7]), min_size=1, max_size=9), st.booleans())
def test_odd_data_give_a_sound_row_for_every_model(values, as_counts):
    data = (
        GrowthData.from_counts(None, values) if as_counts else GrowthData.from_gaps(values, sum(values) + 1)
    )
    for name in MODELS:
        found = fit(data, name)
        if found.status == "no-estimate":
            assert found.reason
        else:
            assert np.isfinite(
                [found.loglik, found.sse, found.test.statistic, *found.parameters.values()]
            ).all()
            assert found.mean(data.end) == pytest.approx(data.failures)
            assert 0 <= found.forecast.reliability(1) <= 1
