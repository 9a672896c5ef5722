"""`store-tui growth`, against the reference optima and the worked examples."""

import io
import math
from itertools import pairwise

import pytest

from tests.paths import REFERENCE, WORKED, expected

MUSA = (WORKED / "musa-sys1.csv", "--end", 91208)
NTDS = WORKED / "ntds.csv"
QUICK_SETS = ("sys1", "ntds26", "tohma", "tandem1-weeks")


@pytest.mark.reference
@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=() if name in QUICK_SETS else pytest.mark.slow) for name in expected("growth")],
)
def test_every_reference_fit_comes_through_the_json(command, name):
    known = expected("growth")[name]
    found = command("growth", REFERENCE / "growth" / f"{name}.csv", "--end", known["end"], "--json").json
    assert found["laplace"] == pytest.approx(known["laplace"], abs=1e-6)
    for model, wanted in known["fits"].items():
        fit = found["fits"][model]
        assert fit["loglik"] == pytest.approx(wanted["loglik"], abs=1e-3), model
        if wanted["boundary"] or wanted.get("margin", 1) >= 1e-3:
            assert fit["status"] == ("unbounded" if wanted["boundary"] else "ok"), model
        if fit["status"] == "unbounded":
            assert fit["total_faults"] is fit["parameters"] is None
            assert fit["limit"]["name"]


def test_goel_okumoto_decisions_follow_from_its_published_parameters(command):
    costs = ("--test-fix-cost", 200, "--field-fix-cost", 5000, "--time-cost", 0.5, "--service-life", 90000)
    flags = ("--model", "goel-okumoto", "--mission", 500, "--target-intensity", 1e-4, "--json")
    found = command("growth", *MUSA, *flags, "--target-reliability", 0.99, *costs).json
    a, b = 141.93, 3.4808e-5
    left = a * math.exp(-b * 91208)
    in_mission = left * -math.expm1(-b * 500)
    wanted = {
        "intensity": left * b,
        "remaining": left,
        "expected_failures": in_mission,
        "reliability": math.exp(-in_mission),
        "time_to_intensity": math.log(left * b / 1e-4) / b,
        "further_testing": math.log(in_mission / -math.log(0.99)) / b,
    }
    for key, value in wanted.items():
        answer = found["answers"][key]
        assert answer["estimate"] == pytest.approx(value, rel=1e-3)
        assert answer["lower"] < value < answer["upper"]
    # The cost is least where its derivative is 0.
    saving = 5000 * -math.expm1(-b * 90000) - 200
    assert found["release"]["further_testing"] == pytest.approx(
        math.log(saving * left * b / 0.5) / b, rel=1e-3
    )
    assert found["can_ship"] == "not-yet"
    assert "validation" not in found
    assert any("fits far better" in text for text in found["warnings"])


def test_gaps_on_standard_input_give_parks_figures_and_the_refits(command, monkeypatch):
    times = [0, *map(int, NTDS.read_text().split()[1:])]
    gaps = "\n".join(str(b - a) for a, b in pairwise(times))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gaps.encode())))
    park = ("--population", 34, "--curve-method", "classical")
    found = command("growth", "-", "--gaps", "--mission", 250, *park, "--validate", "--json").json
    # Park's thesis.
    assert found["fits"]["jelinski-moranda"]["parameters"]["N"] == pytest.approx(31.216, abs=1e-3)
    (region,) = found["piecewise"]["regions"]
    assert (region["rate"], region["shape"]) == pytest.approx((0.00148537, 1.2926184), rel=1e-5)
    assert found["piecewise"]["reliability"] == pytest.approx(0.15438, abs=1e-5)
    curve = found["s_curves"]["fits"]["exponential"]
    assert curve["parameters"] == pytest.approx({"A": 0.074171, "B": 1.13262}, rel=1e-5)
    # Bayes' rule from equal priors.
    (first, most), (second, less) = list(found["combined"]["weights"].items())[:2]
    lead = found["validation"][first]["prequential"] - found["validation"][second]["prequential"]
    assert most / less == pytest.approx(math.exp(lead))


def test_the_text_gives_the_trend_first_and_names_each_limit(command):
    out = command("growth", *MUSA, "--mission", 500, "--target-reliability", 0.9).out
    assert out.index("Trend: growth (Laplace -9.24") < out.index("Can we ship? Not yet")
    assert "no finite estimate → Musa-Okumoto" in out.replace("->", "→")
    assert "no estimate: row 33 has a gap of 0" in out


def test_a_bug_trackers_dates_become_days(command, tmp_path):
    file = tmp_path / "bugs.csv"
    days = (2, 2, 3, 5, 9, 16, 28)
    file.write_text("Key,Summary,Created\n" + "".join(f"APP-{n},It broke,2024-03-{n:02}\n" for n in days))
    found = command("growth", file, "--origin", "2024-03-01", "--as-of", "2024-03-31", "--json").json
    assert (found["failures"], found["end"]) == (7, 30)
    assert found["laplace"] == pytest.approx((sum(days) / 7 - 1 - 15) / (30 / math.sqrt(12 * 7)))


def test_data_that_no_model_can_use_are_no_error(command, tmp_path):
    file = tmp_path / "quiet.csv"
    file.write_text("week,bugs\n1,0\n2,0\n3,0\n")
    outcome = command("growth", file, "--validate", "--population", 5, "--json")
    assert outcome.status == 0
    assert {fit["status"] for fit in outcome.json["fits"].values()} == {"no-estimate"}
    assert outcome.json["combined"]["status"] == outcome.json["piecewise"]["status"] == "no-estimate"
    assert "there are no failures" in command("growth", file).out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--end", 100), "ntds.csv: row 27, time: 250 is after the end of observation, 100"),
        (("--target-reliability", 0.9), "--target-reliability needs a --mission"),
        (("--target-intensity", -1), "--target-intensity: must be above 0"),
        (("--time-cost", 1), "--test-fix-cost: the cheapest release needs all three costs"),
        (("--smoothing", 3), "--smoothing has no effect without --population"),
        (("--confidence", 90), "--confidence: must be between 0.5 and 1"),
    ],
)
def test_bad_flags_are_named(command, flags, message):
    outcome = command("growth", NTDS, *flags)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
