import math

import pytest

from tests.paths import REFERENCE, WORKED, expected

ONE_UNIT = "from,to,rate\nup,down,0.001\ndown,up,0.1\n"


@pytest.fixture
def solve(command, tmp_path):
    def solve(table, *flags):
        (path := tmp_path / "chain.csv").write_text(table, encoding="utf-8")
        return command("markov", path, "--mission", 10, *flags)

    return solve


@pytest.mark.reference
@pytest.mark.parametrize("name", expected("markov"))
def test_reference_chains(command, name):
    case = expected("markov")[name]
    path = REFERENCE / "markov" / f"{name}.csv"
    found = command(
        "markov", path, "--down", ",".join(case["down"]), "--mission", case["mission"], "--json"
    ).json
    for key in ("unreliability", "unavailability", "steady_unavailability", "mttf"):
        assert found[key] == pytest.approx(case[key], rel=1e-6, abs=0)
    assert found["reliability"] == pytest.approx(1 - case["unreliability"], rel=1e-12)
    assert found["availability"] == pytest.approx(1 - case["unavailability"], rel=1e-12)


def test_the_standby_generator(command):
    """Jhunjhunwala's example, solved exactly."""
    path = WORKED / "standby-generator.csv"
    down = path.read_text().split()[-1].split(",")[1]
    found = command("markov", path, "--down", down, "--mission", 30, "--json").json
    assert (found["reliability"], found["mttf"]) == pytest.approx((0.816002, 109.091), rel=1e-6)
    assert found["warnings"] == []
    early = command("markov", path, "--down", down, "--mission", 3, "--states", "--json").json
    shares = [state["probability"] for state in early["states"].values()]
    assert shares == pytest.approx([0.967539, 0.025474, 0.002907, 0.004080], abs=1e-6)


def test_every_figure_of_one_repaired_unit(solve):
    """The closed forms of the two-state chain."""
    fail, repair, t = 0.001, 0.1, 10
    steady, settled = fail / (fail + repair), -math.expm1(-(fail + repair) * t)
    interval = steady * (1 - settled / ((fail + repair) * t))
    found = solve(ONE_UNIT, "--down", "down", "--json").json
    wanted = {
        "reliability": math.exp(-fail * t),
        "unavailability": steady * settled,
        "interval_unavailability": interval,
        "failure_frequency": fail * (1 - steady * settled),
        "expected_failures": fail * t * (1 - interval),
        "steady_unavailability": steady,
        "steady_failure_frequency": fail * (1 - steady),
        "mttf": 1000,
        "mean_up_time": 1000,
        "mean_down_time": 10,
    }
    assert {key: found[key] for key in wanted} == pytest.approx(wanted, rel=1e-10)
    assert "states" not in found
    text = " ".join(solve(ONE_UNIT, "--down", "down").out.split())
    assert "R(10) 0.9900 F(10) 0.009950 MTTF 1000.00" in text
    assert "mean down time 10.0000" in text


def test_parameters_start_patterns_and_discrete_time(solve):
    table = "from,to,rate\nnew,worn,1\nworn,worn,1 - p - q\nworn,lost[1],p\nworn,lost[2],q\n"
    flags = "--down", "lost[*", "--discrete", "--start", "worn", "--json"
    found = solve(table, *flags, "--parameter", "p=1/20", "--parameter", "q=p").json
    assert (found["reliability"], found["mttf"]) == pytest.approx((0.9**10, 10))
    assert "'new' cannot be reached" in found["warnings"][0]


def test_a_comma_may_be_part_of_a_name(solve):
    found = solve('from,to,rate\n"1,1","1,0",0.5\n', "--down", "1,0", "--json").json
    assert found["mttf"] == pytest.approx(2)


def test_an_infinite_mttf_is_explained(solve):
    outcome = solve("from,to,rate\nok,safe,3\nok,lost,1\n", "--down", "lost", "--json")
    assert (outcome.status, outcome.json["mttf"], outcome.json["mttf_status"]) == (0, None, "infinite")
    assert outcome.json["steady_unavailability"] == pytest.approx(0.25)
    assert ["MTTF is infinite" in text for text in outcome.json["warnings"]] == [True, False]


@pytest.mark.parametrize(
    ("table", "flags", "words"),
    [
        (ONE_UNIT, ["--down", "dwon"], "--down: no transition names the state 'dwon'; did you mean 'down'"),
        (ONE_UNIT, ["--down", ","], "at least one state"),
        (ONE_UNIT, ["--down", "down", "--start", "x"], "--start: no transition names the state 'x'"),
        (ONE_UNIT, ["--down", "down", "--parameter", "mu=1"], "no rate uses 'mu'"),
        (ONE_UNIT, ["--down", "down", "--discrete"], "state 'up': the probabilities"),
        (ONE_UNIT + "up,off,-1\n", ["--down", "down"], "row 4"),
        (ONE_UNIT + "\nup,off,2*mu\n", ["--down", "down"], "row 5, rate: at character 3 of '2*mu': unknown"),
        (ONE_UNIT + "up,up,1\n", ["--down", "down"], "row 4, to: it leads back"),
    ],
)
def test_a_fault_names_the_file_and_the_place(solve, table, flags, words):
    outcome = solve(table, *flags)
    assert outcome.status == 2
    assert "chain.csv" in outcome.err
    assert words in outcome.err


def test_a_figure_past_a_limit_leaves_the_others(solve):
    table = "from,to,rate\na,b,1e-290\n"
    outcome = solve(table, "--down", "b", "--states", "--json")
    found = outcome.json
    assert (outcome.status, found["mttf"], found["mttf_status"]) == (0, None, "limit")
    assert "1e280" in found["mttf_reason"]
    assert found["unreliability"] == found["unavailability"] == pytest.approx(1e-289, abs=0)
    outcome = solve(table, "--down", "b", "--states")
    assert outcome.status == 0
    assert "1.000e-289" in outcome.out
    assert "No MTTF" in outcome.out
