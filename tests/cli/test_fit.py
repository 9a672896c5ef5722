import io
import math

import pytest

from tests.paths import REFERENCE, WORKED, expected


@pytest.mark.parametrize(
    ("file", "method", "name", "parameters"),
    [
        # From the sources named in tests/data/README.md, recomputed independently.
        ("complete-20", "mle", "exponential", {"rate": 0.023915}),
        ("complete-20", "mle", "weibull", {"shape": 1.0768, "scale": 42.952}),
        ("complete-20", "rank-y", "weibull", {"shape": 0.9235, "scale": 44.100}),
        ("censored-32-of-40", "rank-y", "exponential", {"rate": 0.004183}),
        ("ebeling-type1", "mle", "normal", {"mean": 79.055, "sd": 12.168}),
        ("ebeling-type2", "mle", "weibull", {"shape": 1.0324, "scale": 112.94}),
    ],
)
def test_worked_examples(command, file, method, name, parameters):
    result = command("fit", WORKED / f"{file}.csv", "--method", method, "--json")
    assert result.status == 0
    assert result.json["fits"][name]["parameters"] == pytest.approx(parameters, rel=2e-4)


@pytest.mark.reference
@pytest.mark.parametrize("name", expected("life"))
def test_reference_data(command, name):
    result = command("fit", REFERENCE / "life" / f"{name}.csv", "--json")
    assert result.status == 0
    for model, known in expected("life")[name]["fits"].items():
        fit = result.json["fits"][model]
        assert fit["status"] == ("ok" if known else "no-estimate")
        assert fit["loglik"] == (known and pytest.approx(known["loglik"], abs=1e-4))


def test_standard_input_and_the_readable_table(command, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"50\n100\n150\n200+\n")))
    status, out, err = command("fit", "-", "--mission", 5000)
    assert (status, err) == (0, "")
    assert "3 failed, 1 suspended" in out
    assert f"{math.exp(-30):.3e}" in next(line for line in out.splitlines() if line.startswith("Exponential"))
    assert "far beyond the data" in out
    assert "\x1b" not in out


def test_fits_are_tested_down_to_the_first_that_passes_unless_all_are_asked_for(command, tmp_path):
    def verdicts(file, *flags):
        fits = command("fit", file, "--json", *flags).json["fits"].values()
        return [fit["verdict"] for fit in fits if fit["status"] == "ok"]

    assert verdicts(WORKED / "ebeling-type2.csv") == ["not rejected"] + ["untested"] * 6
    assert verdicts(WORKED / "ebeling-type2.csv", "--test-all") == ["not rejected"] * 5 + ["rejected"] * 2
    (tmp_path / "two.csv").write_text("\n".join(str(start + n) for start in (100, 5000) for n in range(30)))
    assert set(verdicts(tmp_path / "two.csv")) == {"rejected"}
    assert "The data reject every model" in command("fit", tmp_path / "two.csv").out


def test_an_infinite_value_is_null_with_a_status(command, tmp_path):
    (tmp_path / "wide.csv").write_text("time\n0.001\n0.1\n10\n1000\n100000\n")
    fit = command("fit", tmp_path / "wide.csv", "--json").json["fits"]["loglogistic"]
    assert fit["parameters"]["shape"] < 1
    assert (fit["mttf"], fit["mttf_status"]) == (None, "infinite")


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("time,status\n5,F\n\nfive,F\n", (), "row 4"),
        ("time\n5\n-1\n", (), "row 3"),
        ("", (), "bad.csv"),
        ("time\n5\n7\n", ("--mission", "nan"), "expected a time of 0 or more"),
        ("time\n5\n7\n", ("--confidence", "90"), "confidence: must be between"),
        ("time\n5\n7\n", ("--mode", "seal"), "no failure has the mode 'seal'"),
    ],
)
def test_bad_input_exits_2_with_the_place(command, tmp_path, content, flags, message):
    (tmp_path / "bad.csv").write_text(content)
    status, out, err = command("fit", tmp_path / "bad.csv", "--json", *flags)
    assert (status, out) == (2, "")
    assert message in err
