"""Regenerate docs/validation.md: `python -m scripts.validation`. A test checks that the values agree."""

import contextlib
import io
import json
from collections.abc import Iterator
from decimal import Decimal
from functools import cache, reduce
from typing import Any, NamedTuple

from store_tui.cli import main as store_tui
from tests.paths import ROOT

PAGE = ROOT / "docs" / "validation.md"


class Check(NamedTuple):
    """`key` picks our value from the JSON of `command`; a part of it may be a test's name, or an index."""

    quantity: str
    command: str
    key: str
    expected: str
    remark: str = ""

    def ours(self) -> float:
        return reduce(_pick, self.key.split("."), _results(self.command))

    def agrees(self) -> bool:
        """To the last digit given."""
        return abs(Decimal(self.ours()) - Decimal(self.expected)) <= self._step() / 2

    def row(self) -> str:
        ours = Decimal(self.ours()).quantize(self._step() / 10)
        return f"| {self.quantity} | {ours:f} | {self.expected} | {self.remark} |"

    def _step(self) -> Decimal:
        return Decimal(1).scaleb(Decimal(self.expected).as_tuple().exponent)


def _pick(holder: Any, part: str) -> Any:
    if isinstance(holder, list):
        return holder[int(part)] if part.isdigit() else next(each for each in holder if part in each["name"])
    return holder[part]


@cache
def _results(command: str) -> Any:
    with contextlib.chdir(ROOT), contextlib.redirect_stdout(io.StringIO()) as output:
        store_tui([*command.split(), "--json"])
    return json.loads(output.getvalue())


def _life() -> Iterator[Check]:
    def fit(name: str, flags: str = "") -> str:
        return f"fit tests/data/{name}.csv --test-all {flags}"

    twenty, forty = fit("complete-20", "--mission 15"), fit("censored-32-of-40")
    shape, scale, rate = (
        "fits.weibull.parameters.shape",
        "fits.weibull.parameters.scale",
        "fits.exponential.parameters.rate",
    )
    bartlett, mann = "fits.exponential.tests.Bartlett.statistic", "fits.weibull.tests.Mann.statistic"
    yield Check("complete-20: exponential rate", twenty, rate, "0.023915")
    yield Check("exponential R(15)", twenty, "fits.exponential.reliability", "0.6986")
    yield Check("Bartlett's B", twenty, bartlett, "18.258")
    yield Check("Weibull shape by regression", fit("complete-20", "--method rank-y"), shape, "0.9235")
    yield Check("Weibull shape by likelihood", twenty, shape, "1.0768")
    yield Check(
        "Mann's M", twenty, mann, "0.852", "Printed as 0.874, and as rejected; the critical value is 2.151."
    )
    yield Check("normal D", twenty, "fits.normal.tests.Kolmogorov.statistic", "0.1877")
    yield Check(
        "lognormal D", twenty, "fits.lognormal.tests.Kolmogorov.statistic", "0.1691", "Printed as 1.0002."
    )
    yield Check("censored-32-of-40: exponential rate", forty, rate, "0.004334")
    yield Check("Bartlett's B", forty, bartlett, "7.516", "A textbook figure: it ignores the suspensions.")
    yield Check(
        "Weibull shape", forty, shape, "1.8361", "The printed Weibull figures do not follow from the data."
    )
    yield Check("ebeling-type1: normal sd", fit("ebeling-type1"), "fits.normal.parameters.sd", "12.1685")
    for name, known_shape, known_scale in (
        ("ebeling-complete", "1.8067", "158.66"),
        ("ebeling-type2", "1.0324", "112.94"),
        ("ebeling-multi-type1", "1.4208", "492.03"),
        ("ebeling-multi-type2", "3.1299", "824.87"),
    ):
        yield Check(f"{name}: Weibull shape", fit(name), shape, known_shape)
        yield Check("Weibull scale", fit(name), scale, known_scale)


def _growth() -> Iterator[Check]:
    frozen = "Printed as {}, with the intensity frozen at the last failure."
    for model, loglik, reliability, remark in (
        ("goel-okumoto", "-975.364", "0.903", frozen.format(0.8934)),
        ("delayed-s", "-1035.731", "0.972", frozen.format(0.9668)),
        ("duane", "-971.854", "0.702", frozen.format(0.6984)),
        ("rayleigh", "-1082.567", "0.991", "The printed fit is not the maximum."),
        ("musa-okumoto", "-968.951", "0.801", "The printed fit is not the maximum."),
        ("inverse-linear", "-971.707", "0.687", "The printed fit is not the maximum."),
    ):
        musa = f"growth tests/data/musa-sys1.csv --end 91208 --mission 500 --model {model}"
        yield Check(f"System 1, {model}: log-likelihood", musa, f"fits.{model}.loglik", loglik)
        yield Check("R(next 500)", musa, "answers.reliability.estimate", reliability, remark)
    ntds = "growth tests/data/ntds.csv --population 34 --mission 250"
    yield Check("NTDS: Goel-Okumoto a", ntds, "fits.goel-okumoto.parameters.a", "33.99")
    yield Check("Jelinski-Moranda N", ntds, "fits.jelinski-moranda.parameters.N", "31.216")
    yield Check("piecewise Weibull shape", ntds, "piecewise.regions.0.shape", "1.2926184")
    yield Check("its partial F", ntds, "piecewise.regions.0.partial_f", "2.450")
    yield Check("its R(250)", ntds, "piecewise.reliability", "0.15438")


def _systems() -> Iterator[Check]:
    bridge, eleven = (
        f"system tests/data/{name}.csv --tie-sets" for name in ("bridge", "eleven-item-network")
    )
    yield Check("bridge: R", bridge, "reliability", "0.97848")
    yield Check("eleven-item network: R", eleven, "reliability", "0.99765046")
    yield Check("its tie sets", eleven, "tie_sets.count", "16")
    mixed = "system tests/data/hardware-software.sys"
    yield Check("hardware and software: R", mixed, "reliability", "0.9625521", "Printed as 0.97805.")
    yield Check("Nelson's system: R", "run projects/nelson.toml", "systems.nelson.reliability", "0.972302")
    yield Check(
        "five-event tree: F", "run projects/fault-tree.toml", "systems.top_event.unreliability", "0.1412"
    )


def _markov() -> Iterator[Check]:
    standby, program = "run projects/standby-generator.toml", "run projects/ten-module-program.toml"
    yield Check("standby generator: R(30)", standby, "chains.generators.reliability", "0.816002")
    yield Check("MTTF", standby, "chains.generators.mttf", "109.091")
    yield Check("with switch failure: R(30)", standby, "chains.with_switch.reliability", "0.808484")
    yield Check("ten modules: Cheung's R", program, "programs.program.run_reliability", "0.8299408")
    for label, settings, expected, remark in (
        ("n+2 states, c 0.02, step 25", "correction=0.02 horizon=25", "0.979821", ""),
        (
            "n+2, c 0.05, u 0.02, step 25",
            "correction=0.05 input=0.02 horizon=25",
            "0.855254",
            "Table V differs.",
        ),
        (
            "2n+2, c 0.1, step 30",
            "correction=0.1 stages=1 horizon=30",
            "0.963379",
            "Table VI is within 0.001.",
        ),
        (
            "continuous n+2, c 0.02, t 250",
            "correction=0.02 continuous=true horizon=250",
            "0.765551",
            "Table VIII differs.",
        ),
    ):
        command = program + "".join(f" --set programs.program.{each}" for each in settings.split())
        yield Check(label, command, "programs.program.operation.correct", expected, remark)


SECTIONS = {
    "Life data (Jhunjhunwala 2001; Ahluwalia, with data from Ebeling)": _life,
    "Growth (Jhunjhunwala 2001; Park 1986)": _growth,
    "Systems (Jhunjhunwala 2001; Ahluwalia)": _systems,
    "Markov and modular models (Ahluwalia; Akhtar 1982)": _markov,
}
_OPENING = """# Validation

Our value beside the published one. The published examples were recomputed independently, and where a source
prints something else, the expected value is the recomputed one and the remark says so. The data are in
`tests/data` and `projects`; `python -m scripts.validation` writes this page from the commands' JSON.
"""
_CLOSING = """
Park's second example, a break at 277 in the sorted gaps of the ACL86 data, does not reproduce. Akhtar's table
VII leaves out the transition weights, and his cost densities are not normalised, so neither is a check.

## Reference data

The tests also read public data sets that are not part of this repository, from `STORE_REFERENCE_DIR`. They
are skipped where that is absent, and the long ones need `--slow`.

| Data | Expected values from | Agreement |
| --- | --- | --- |
| 16 life data sets | A 60-digit solver; R's `survreg` | Log-likelihood to 1e-4; every missing estimate |
| 33 software failure histories | Independent maximisation | Log-likelihood to 1e-3; bounded or not |
| 42 Aralia fault trees | A separate BDD; SCRAM | Probability to 1e-9 relative; every cut-set count |
| Grids up to 10 by 10 | RePyability | 1e-9 relative |
| 6 stiff Markov chains, down to 1e-38 | 120-digit arithmetic | 1e-6 relative |

Random structures are checked against enumeration, random chains against mpmath, designs against exhaustive
search, and the coverage of confidence bounds and the size of the fit tests by seeded simulation.
"""


def page() -> str:
    lines = [_OPENING.rstrip()]
    for title, checks in SECTIONS.items():
        lines += [f"\n## {title}\n", "| Quantity | Ours | Expected | Remark |", "| --- | --: | --: | --- |"]
        lines += (check.row() for check in checks())
    return "\n".join(lines) + "\n" + _CLOSING


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
