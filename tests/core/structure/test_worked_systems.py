"""The worked examples of Jhunjhunwala (2001, ch. 5) and Ahluwalia, as recomputed independently."""

import re
from math import comb, inf

import pytest

from store_tui.core.errors import InputError, LimitError
from store_tui.core.lifetime import Fixed
from store_tui.core.structure import (
    Gate,
    Ref,
    System,
    importance,
    inclusion_exclusion,
    reliability_expression,
    solve,
)
from tests.core.structure.parts import close, network_in, system_of
from tests.paths import WORKED

NELSON = """series(
    parallel(series(parallel(X1, X2), parallel(X4, X5)), series(X3, X6)),
    parallel(series(parallel(series(parallel(X7, X8), X9), X10), parallel(X11, X12, X13)),
             series(X14, parallel(X15, X16))))"""
NELSON_PARTS = [0.8, 0.8, 0.9, 0.85, 0.75, 0.82, 0.82, 0.89, 0.88, 0.85, 0.85, 0.85, 0.8, 0.75, 0.7, 0.7]


def nelson():
    return system_of(NELSON, **{f"X{i}": r for i, r in enumerate(NELSON_PARTS, 1)})


def worked_network(name):
    network, lifetimes = network_in(WORKED / f"{name}.csv")
    return System(solve(network), lifetimes)


def stages(count, width):
    return Gate("series", [Gate("parallel", [Ref(f"{i}.{j}") for j in range(width)]) for i in range(count)])


@pytest.mark.parametrize(
    ("text", "parts", "expected"),
    [
        ("series(a, b, c)", (0.9, 0.8, 0.75), 0.54),
        ("parallel(a, b, c)", (0.9, 0.8, 0.75), 0.995),
        ("kofn(3, a, b, c, d)", (0.85,) * 4, 0.89048125),
        ("series(a, b, c)", (0.995, 0.987, 0.973), 0.955549245),
        ("parallel(a, b, c)", (0.995, 0.987, 0.973), 0.999998245),
        ("parallel(series(a, b), c)", (0.995, 0.987, 0.973), 0.999515755),
        ("parallel(a, a)", (0.9,), 0.9),
    ],
)
def test_blocks(text, parts, expected):
    assert system_of(text, **dict(zip("abcd", parts, strict=False))).reliability(1) == close(expected)


def test_bridge():
    bridge = worked_network("bridge")
    series = inclusion_exclusion(bridge, 1)
    assert bridge.reliability(1) == close(0.97848)
    assert bridge.solution.tie_sets().by_order == {2: 2, 3: 2}
    assert series.terms == close((3.078, 3.87099, 2.36196, 0.59049))
    assert series.complete


def test_eleven_item_network():
    system = worked_network("eleven-item-network")
    assert system.reliability(1) == pytest.approx(0.99765046, abs=5e-9)
    assert system.solution.tie_sets().count == 16
    assert inclusion_exclusion(system, 1).partial_sums[-1] == pytest.approx(0.99765046, abs=5e-9)


def test_hardware_software_system():
    parts = {"X1": 0.93, "X2": 0.8934, "X3": 0.6985, "X4": 0.654, "X5": 0.98}
    system = system_of("series(parallel(series(X1, parallel(X3, X4)), X2), X5)", **parts)
    assert system.reliability(1) == pytest.approx(0.9625521, abs=5e-8)
    ties = [set(one.components) for one in system.tie_sets(1)]
    assert ties == [{"X5", "X2"}, {"X5", "X3", "X1"}, {"X5", "X4", "X1"}]
    assert importance(system, 1)["X5"].rrw < inf == importance(system_of("parallel(a, b)", 0.9), 1)["a"].rrw


def test_nelson():
    assert nelson().reliability(1) == pytest.approx(0.972302, abs=5e-7)
    assert nelson().solution.tie_sets().count == 55
    assert not inclusion_exclusion(nelson(), 1).complete


def test_fault_tree():
    parts = {
        name: Fixed.from_unreliability(q) for name, q in zip("abcde", (0.1, 0.2, 0.3, 0.4, 0.5), strict=True)
    }
    tree = system_of("or(and(a, b), and(a, c), and(b, c), and(c, d, e))", **parts)
    assert tree.unreliability(1) == close(0.1412)
    assert tree.solution.cut_sets().by_order == {2: 3, 3: 1}


def test_ten_stages_of_ten_are_counted_and_paged_without_listing():
    system = system_of(stages(10, 10), 0.5)
    assert system.solution.tie_sets().by_order == {10: 10**10}
    first, second = system.tie_sets(1, 0, 300), system.tie_sets(1, 300, 600)
    assert len({one.events for one in first + second}) == 600
    with pytest.raises(LimitError, match="first 100,000 of the 10,000,000,000"):
        system.tie_sets(1, 10**9, 10**9 + 20)
    with pytest.raises(LimitError, match="1,000 tie sets"):
        inclusion_exclusion(system, 1)


def test_counts_pass_64_bits():
    system = system_of(Gate("vote", [Ref(str(i)) for i in range(100)], 50), 0.5)
    assert system.solution.cut_sets().by_order == {50: comb(100, 50)}
    assert system.unreliability(1) == close(sum(comb(100, k) for k in range(50, 101)) / 2**100)


def test_sets_that_cannot_occur_come_last():
    system = system_of("or(a, and(b, c))", 0.9, a=1.0)
    assert [(one.events, one.probability) for one in system.cut_sets(1)] == [
        (("b", "c"), close(0.01)),
        (("a",), 0),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [("series(a, b)", "R(a)·R(b)"), ("parallel(a, b)", "1 − Q(a)·Q(b)"), ("or(a, not(a))", "0")],
)
def test_expression_text(text, expected):
    assert reliability_expression(system_of(text, 0.9).solution) == expected


@pytest.mark.parametrize(
    "make", [nelson, lambda: worked_network("bridge"), lambda: system_of("xor(a, b, c)", 0.9)]
)
def test_expression_has_the_value_of_the_system(make):
    system = make()
    tokens = re.findall(r"[RQ]\(\w+\)|\S", reliability_expression(system.solution))[::-1]

    def factor():
        token = tokens.pop()
        if token == "(":
            return (total(), tokens.pop())[0]
        return (
            1
            if token == "1"
            else getattr(system.lifetimes[token[2:-1]], "works" if token[0] == "R" else "fails")
        )

    def term():
        value = factor()
        return value * term() if tokens[-1:] == ["·"] and tokens.pop() else value

    def total():
        value = term()
        while tokens[-1:] in (["+"], ["−"]):
            value += term() if tokens.pop() == "+" else -term()
        return value

    assert total() == close(float(system.reliability(1)))
    assert not tokens


def test_hand_methods_refuse_what_they_cannot_do():
    with pytest.raises(LimitError, match="4,000 characters"):
        reliability_expression(solve(Gate("vote", [Ref(str(i)) for i in range(30)], 15)))
    with pytest.raises(InputError, match="coherent"):
        inclusion_exclusion(system_of("xor(a, b)", 0.9), 1)
