import math
from dataclasses import replace

import mpmath
import pytest

from store_tui.core.errors import InputError
from store_tui.core.markov import ModelError
from store_tui.core.modular import Module, Program, Transfer, cheung
from tests.core.modular.example import BRANCHES, RELIABILITIES, ten_modules


def by_inversion(reliabilities):
    """The reliability and the visits, by inverting I − P in mpmath."""
    matrix = mpmath.eye(10)
    for i, row in BRANCHES.items():
        for j, probability in row.items():
            matrix[i - 1, j - 1] -= reliabilities[i - 1] * mpmath.mpf(str(probability))
    visits = (matrix**-1)[0, :]
    return visits[9] * reliabilities[9], visits


def test_the_published_reliability():
    result = cheung(ten_modules())
    assert result.reliability == pytest.approx(0.8299408, abs=5e-8)  # Akhtar (1982), recomputed.
    assert result.unreliability == pytest.approx(1 - 0.8299408, abs=5e-8)


@pytest.mark.parametrize(
    "reliabilities", [RELIABILITIES, (0.999999999999999,) * 10, (1, 0, *RELIABILITIES[2:])]
)
def test_every_figure_against_high_precision_inversion_and_differences(reliabilities):
    result = cheung(ten_modules(reliabilities))
    with mpmath.workdps(80):
        exact = [mpmath.mpf(str(value)) for value in reliabilities]
        reliability, visits = by_inversion(exact)
        assert result.unreliability == pytest.approx(float(1 - reliability), rel=1e-13, abs=0)
        gains = []
        for i, module in enumerate(result.modules):
            nudged = by_inversion([*exact[:i], exact[i] + mpmath.mpf("1e-30"), *exact[i + 1 :]])[0]
            gains.append(float(by_inversion([*exact[:i], 1, *exact[i + 1 :]])[0] - reliability))
            assert module.visits == pytest.approx(float(visits[i]), rel=1e-13)
            assert module.sensitivity == pytest.approx(float((nudged - reliability) * 1e30), rel=1e-13)
            assert module.gain == pytest.approx(gains[-1], rel=1e-13, abs=0)
    assert result.test_next == str(gains.index(max(gains)) + 1)
    assert sum(module.failure_probability for module in result.modules) == pytest.approx(
        result.unreliability, abs=0, rel=1e-13
    )


def test_a_long_loop_keeps_its_digits():
    # Each pass fails with 1e-14 and leaves with 1e-14, so half the runs are correct.
    modules = (Module("loop", 0.99999999999999), Module("end", 1))
    transfers = (Transfer("loop", "loop", 0.99999999999999), Transfer("loop", "end", 1e-14))
    assert cheung(Program(modules, transfers)).reliability == pytest.approx(0.5, rel=1e-13)


def test_a_perfect_program_has_nothing_to_test():
    result = cheung(Program((Module("only", 1),), ()))
    assert (result.reliability, result.unreliability, result.test_next) == (1, 0, None)


def test_a_program_as_a_component():
    result = cheung(Program((Module("only", 0.999999999999),), ()))
    assert result.single_run().unreliability(5) == pytest.approx(1e-12, rel=1e-14, abs=0)
    runs = result.repeated_runs(3)
    assert runs.unreliability([0, 2, math.inf]) == pytest.approx([0, 6e-12, 1], rel=1e-11, abs=0)
    assert runs.reliability(1e12) == pytest.approx(math.exp(-3))
    assert runs.density([-1, 0]) == pytest.approx([0, 3e-12], rel=1e-14, abs=0)
    assert len({runs, result.repeated_runs(3)}) == 1
    with pytest.raises(InputError, match="run_rate"):
        result.repeated_runs(-1)


ABC = (Module("a", 0.9), Module("b", 0.9), Module("c", 0.9))
LINE = (Transfer("a", "b"), Transfer("b", "c"))


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"transfers": (Transfer("a", "b", 0.7), LINE[1])}, ("transfer", 1, "probability"), "to 0.7"),
        ({"transfers": (LINE[0], Transfer("b", "a"))}, ("module", 1, "name"), "cannot be reached"),
        ({"transfers": (Transfer("a", "c"),)}, ("module", 2, "name"), "no transfer"),
        ({"transfers": (*LINE, Transfer("c", "a"))}, ("transfer", 3, "source"), "ends at the exit"),
        ({"transfers": (LINE[0], Transfer("b", "d"))}, ("transfer", 2, "target"), "no module 'd'"),
        ({"transfers": (Transfer("a", "b", -1), LINE[1])}, ("transfer", 1, "probability"), "from 0 to 1"),
        ({"modules": (Module("a", math.nan), *ABC[1:])}, ("module", 1, "reliability"), "from 0 to 1"),
        ({"modules": (Module("a", 1, -2), *ABC[1:])}, ("module", 1, "rate"), "above 0"),
        ({"modules": (ABC[0], *ABC)}, ("module", 2, "name"), "already used in row 1"),
        ({"modules": ()}, ("module", None, None), "at least one"),
        ({"entry": "A"}, ("field", None, None), "did you mean 'a'"),
    ],
)
def test_mistakes_are_named_in_place(changes, place, words):
    with pytest.raises(ModelError, match=words) as caught:
        cheung(replace(Program(ABC, LINE), **changes))
    assert (caught.value.table, caught.value.row, caught.value.column) == place


def test_an_unused_module_is_a_finding():
    program = Program(ABC, LINE, entry="b")
    assert [finding.states for finding in program.findings()] == [("a",)]
    assert cheung(program).reliability == pytest.approx(0.81)
    assert Program(ABC, LINE).findings() == ()
