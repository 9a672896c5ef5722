"""The Tools screen by keyboard at 80x24, against scipy.stats and closed forms."""

import math
import re

import pytest
from scipy import stats


def shown(ui, label):
    """The numbers after a label of the results."""
    found = re.findall(rf"{re.escape(label)}((?: +(?:and +)?-?[\d.]+(?:e-?\d+)?)+)", ui.text)
    assert found, ui.text
    return [float(word) for word in found[-1].split() if word != "and"]


def close(*values):
    return pytest.approx(values, rel=6e-4)


def fill(ui, *texts):
    """Step into the form and type in one field after another."""
    ui.type("\n" + "".join(f"{text}\n" for text in texts))
    ui.press("escape")


def test_distributions_and_critical_values(start):
    ui = start()
    ui.press("9")
    fill(ui, "g", "2.5", "400", "750", "1", "300")
    model = stats.gamma(2.5, scale=400)
    for label, value in {
        "R(750 h)": model.sf(750),
        "F(750 h)": model.cdf(750),
        "Density": model.pdf(750),
        "Hazard": model.pdf(750) / model.sf(750),
        "MTTF": 1000,
        "B1": model.ppf(0.01),
        "R from age 300 h": model.sf(1050) / model.sf(300),
    }.items():
        assert shown(ui, label) == close(value)
    assert "Gamma reliability" in ui.text
    ui.press("p", "p", "p")
    assert "Gamma hazard" in ui.text
    assert "◆ t = 750" in ui.text

    fill(ui, "", "-1")
    assert "✗ Shape k" in ui.text
    assert "MTTF" not in ui.text
    ui.press("up")
    fill(ui, "3")

    ui.press("v")
    fill(ui, "", "19", "0.1", "18.258")
    assert shown(ui, "Two-sided") == close(*stats.chi2.ppf([0.05, 0.95], 19))
    assert shown(ui, "p above") == close(stats.chi2.sf(18.258, 19))
    fill(ui, "f", "18", "20", "0.05", "0.852")
    assert shown(ui, "Upper tail") == close(stats.f.isf(0.05, 18, 20))
    assert shown(ui, "p below") == close(stats.f.cdf(0.852, 18, 20))
    fill(ui, "t", "7", "", "-3")
    assert shown(ui, "Two-sided") == close(*stats.t.ppf([0.025, 0.975], 7))
    assert shown(ui, "p two-sided") == close(2 * stats.t.sf(3, 7))
    fill(ui, "k", "20", "", "0.25")
    assert shown(ui, "Reject above") == close(stats.kstwo.isf(0.05, 20))
    assert shown(ui, "p above") == close(stats.kstwo.sf(0.25, 20))
    fill(ui, "l", "", "", "0.1922")
    # Stephens' approximation at 5%: 0.895/(√20 − 0.01 + 0.85/√20).
    assert shown(ui, "Reject above") == pytest.approx([0.1924], abs=0.001)
    assert shown(ui, "p above") == pytest.approx([0.05], abs=0.003)

    ui.press("1", "9", "V")
    assert shown(ui, "MTTF") == close(1200)
    assert not ui.shell.session.workspace.modified
    ui.resize(20, 5)
    ui.resize(160, 48)
    assert "Gamma hazard" in ui.text


def test_metrics_from_numbers_and_from_a_log(start):
    ui = start()
    ui.type("9gMTBF\n")
    fill(ui, "", "96", "2", "4", "", "3", "95")
    assert shown(ui, "MTTF") == close(48, 192 / stats.chi2.isf(0.025, 6), 192 / stats.chi2.ppf(0.025, 4))
    assert shown(ui, "MTBF")[0] == 50
    assert shown(ui, "Availability")[:2] == close(0.96, 1 / (1 + 4 / 96 * 3 / 2 * stats.f.isf(0.025, 6, 4)))
    assert shown(ui, "Maintainability")[:1] == close(1 - math.exp(-1.5))
    ui.press("down")
    fill(ui, "k", "995", "5")
    assert shown(ui, "Availability") == close(0.995)

    ui.press("v")
    ui.paste("4510 3690 3550 5280 2595 3690 920 3890 4320 4770 3955 2750".replace(" ", "\n"))
    ui.press("down", "up")
    bounds = 2 * 43920 / stats.chi2.ppf([0.95, 0.05], 24)
    assert shown(ui, "MTTF") == close(3660, *bounds)
    assert shown(ui, "ROCOF") == close(1 / 3660, *1 / bounds[::-1])
    assert "The up times do not look exponential" in ui.prose
    ui.press("C")
    assert "The log is empty" in ui.text
    ui.paste("Up time (days)\tDown time (days)\n9\t1\n")
    assert "1 failure, 9 days up, 1 day down" in ui.text
    ui.paste("Up time (min)\n5\n")
    assert "Nothing was pasted: these times are in minutes, not days." in ui.prose
    ui.press("ctrl+z", "ctrl+z")
    assert "12 failures, 43920 h up" in ui.text

    ui.press("right", "tab")
    ui.type("\n2024-02-28 22:00\t2024-02-29 02:00\n2024-03-02\t2024-03-01\n")
    ui.press("escape", "shift+tab")
    assert "✗ Start" in ui.text
    fill(ui, "", "2024-02-27", "2024-03-04")
    assert "row 2, restored: 2024-03-01 is before 2024-03-02" in ui.prose
    ui.type("f\n2024-03-02 10:00\n")
    ui.press("escape")
    assert "2 failures, 130 h up, 14 h down" in ui.text
    assert shown(ui, "MTTF")[:2] == close(65, 260 / stats.chi2.isf(0.05, 6))
    assert shown(ui, "MTTR")[:2] == close(7, 28 / stats.chi2.isf(0.05, 4))
    assert shown(ui, "Availability")[:1] == close(130 / 144)
    assert shown(ui, "as logged")[0] == 0.5

    ui.press("v")
    fill(ui, "10", "11")
    assert "✗ Failures" in ui.text
    ui.press("up")
    fill(ui, "1")
    assert shown(ui, "POFOD") == close(0.1, *stats.binomtest(1, 10).proportion_ci(0.9))


def test_demonstration_plans(start):
    ui = start()
    ui.press("9")
    ui.command("Calculator: sample size")
    fill(ui, "0.99", "95")
    assert f"Test {math.ceil(math.log(0.05) / math.log(0.99))} units, with no failures" in ui.text
    fill(ui, "2")
    units = next(n for n in range(3, 1000) if stats.binom.cdf(2, n, 0.01) <= 0.05)
    assert shown(ui, "▸ 2")[:2] == close(units, stats.binom.sf(2, units, 0.01))

    ui.press("v")
    fill(ui, "", "0.9", "500", "2", "95", "10")
    exact = 500 * math.sqrt(math.log(0.05) / (10 * math.log(0.9)))
    assert exact <= shown(ui, "Test each for")[0] < exact + 0.01
    ui.press("down")
    fill(ui, "m", "2000", "", "", "1")
    assert shown(ui, "▸ 1")[:2] == close(1000 * stats.chi2.ppf(0.95, 4), 100 * stats.chi2.ppf(0.95, 4))
