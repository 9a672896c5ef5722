import numpy as np
import pytest
from scipy import integrate, special, stats

from store_tui.core.errors import InputError
from store_tui.core.growth import MODELS, GrowthData, combine, fit, validate
from store_tui.core.progress import CancelledError, watch
from tests.core.growth import textbook
from tests.core.growth.samples import NTDS, SYS1, binned, rescaled, simulated


def test_duane_against_its_closed_form():
    t = SYS1.times

    def duane(n):
        b = n / np.log(t[n - 1] / t[:n]).sum()
        return n / t[n - 1] ** b, b

    a, b = np.array([duane(n) for n in range(68, 136)]).T
    mean = a * (t[68:] ** b - t[67:-1] ** b)
    quiet = a[-1] * (91208 ** b[-1] - t[-1] ** b[-1])
    found = validate(SYS1, "duane")
    assert found.u == pytest.approx(1 - np.exp(-mean))
    assert found.prequential == pytest.approx((np.log(a * b * t[68:] ** (b - 1)) - mean).sum() - quiet)
    assert found.u_distance == pytest.approx(stats.kstest(1 - np.exp(-mean), "uniform").statistic)
    a, b = duane(109)
    assert found.holdout_error == pytest.approx(
        np.sqrt(np.mean((a * t[109:] ** b - np.arange(110, 137)) ** 2))
    )


@pytest.mark.parametrize("name", MODELS)
def test_warm_refits_predict_like_fresh_fits(name):
    fresh = [fit(NTDS.head(n), name).forecast.unreliability(NTDS.gaps[n]) for n in range(13, 26)]
    assert validate(NTDS, name).u == pytest.approx(np.array(fresh), rel=1e-3)


def test_counts_are_scored_by_their_poisson_probability():
    data = binned(SYS1, np.linspace(0, 91208, 13)[1:])
    mean = [
        np.diff(
            textbook.MEAN["duane"](data.times[n - 1 : n + 1], *fit(data.head(n), "duane").parameters.values())
        )[0]
        for n in range(6, 12)
    ]
    found, counts = validate(data, "duane"), data.counts[6:]
    assert found.prequential == pytest.approx(stats.poisson.logpmf(counts, mean).sum())
    assert (stats.poisson.cdf(counts - 1, mean) <= found.u).all()
    assert (found.u <= stats.poisson.cdf(counts, mean)).all()


def test_predictions_cannot_see_the_future():
    changed = GrowthData.from_times([*NTDS.times[:-3], 900, 1000, 5000])
    assert validate(changed, "weibull").u[:-3].tolist() == validate(NTDS, "weibull").u[:-3].tolist()


def test_the_time_unit_changes_nothing():
    before, after = validate(NTDS, "geometric"), validate(rescaled(NTDS, 24), "geometric")
    assert after.prequential + 13 * np.log(24) == pytest.approx(before.prequential)
    assert (after.u_distance, after.holdout_error) == pytest.approx((before.u_distance, before.holdout_error))


def test_large_sets_take_few_refits_and_still_find_the_true_model():
    data = simulated("musa-okumoto", 40_000)[0]
    results = [validate(data, name) for name in ("goel-okumoto", "musa-okumoto", "duane")]
    assert max(result.refits for result in results) <= 6
    assert results[1].u_distance < 1.63 / np.sqrt(results[1].u.size)  # Kolmogorov's 1% point
    assert combine(results).weights == {"musa-okumoto": 1}


def test_progress_and_cancelling():
    seen = []

    def watcher(task, fraction):
        if fraction is not None:
            seen.append(fraction)
            if fraction > 0.5:
                raise CancelledError

    with watch(watcher), pytest.raises(CancelledError):
        validate(NTDS, "gamma")
    assert seen == pytest.approx(np.arange(8) / 13)


def test_reasons():
    assert "too few" in validate(NTDS.head(6), "duane").reason
    assert "counts" in validate(binned(NTDS, np.arange(10, 260, 10)), "geometric").reason
    assert "time 0" in validate(GrowthData.from_times([0] * 8 + [1, 2]), "goel-okumoto").reason
    with pytest.raises(InputError, match="no model"):
        combine([validate(NTDS.head(6), "duane")])
    with pytest.raises(InputError, match="different data"):
        combine([validate(NTDS, "duane"), validate(NTDS.head(20), "gamma")])


def test_the_combination_is_bayes_rule():
    names = ("duane", "musa-okumoto", "geometric")
    results = [validate(SYS1, name) for name in names]
    scores = np.array([result.prequential for result in results])
    weights, fits = special.softmax(scores), [fit(SYS1, name) for name in names]
    combined = combine([*results, validate(SYS1, "schick-wolverton")])
    assert combined.weights == pytest.approx(dict(zip(names, weights, strict=True)))
    assert combined.validation.prequential == pytest.approx(special.logsumexp(scores) - np.log(3))
    assert combined.validation.u[0] == pytest.approx(np.mean([result.u[0] for result in results]))
    assert combined.mean(2e5) == pytest.approx(weights @ [each.mean(2e5) for each in fits])
    assert combined.intensity(91208 + combined.forecast.time_to_intensity(1e-4)) == pytest.approx(1e-4)
    for debugging in (False, True):
        life = combined.lifetime(debugging=debugging)
        assert {life} == {combine(results).lifetime(debugging=debugging)}
        each = [part.lifetime(debugging=debugging).reliability([500, 9000]) for part in fits]
        assert life.reliability([500, 9000]) == pytest.approx(weights @ np.array(each))
        assert life.unreliability(500) == pytest.approx(integrate.quad(life.density, 0, 500)[0])


def test_one_family_under_two_names_counts_once():
    assert combine(validate(NTDS, name) for name in ("logistic", "inflection-s")).weights == {
        "inflection-s": 1
    }
