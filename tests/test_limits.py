"""Past a limit, a command refuses at once and says which, in a process whose memory and time are capped.

The limits of tables and workbooks are in `formats/tables/test_table_limits.py`.
"""

import subprocess
import sys

import pytest

from tests.paths import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
from store_tui.cli import main
sys.exit(main(sys.argv[1:]))
"""
MARKOV = "markov --down down --mission 1e9"


def numbered(pattern, count, between="\n"):
    return between.join(pattern.format(n=n, next=n + 1) for n in range(count))


def program(modules, keys=""):
    rows = numbered('{{ name = "m{n}", reliability = 0.99 }}', modules, ",")
    transfers = numbered('{{ from = "m{n}", to = "m{next}" }}', modules - 1, ",")
    return f"[programs.p]\n{keys}\nmodules = [{rows}]\ntransfers = [{transfers}]"


def nested_systems():
    return "components.s0.reliability = 0.9\n" + numbered('systems.s{next}.diagram = "s{n}"', 3000)


def common_causes():
    names = numbered('"c{n}"', 13, ",")
    return f"""{numbered("components.c{n}.reliability = 0.9", 13)}
        systems.s.diagram = 'parallel({names})'
        systems.s.common_causes.g = {{ members = [{names}], model = "MGL", factors = {[0.5] * 12} }}"""


def spares(shape, count):
    life = f'distribution = "weibull"\nparameters = {{ shape = {shape}, scale = 1 }}'
    return f"[components.c]\n{life}\nspares = {count}"


def doubling_formula():
    half = '<define-parameter name="p{next}"><add><parameter name="p{n}"/><parameter name="p{n}"/></add>'
    return f"""<opsa-mef><define-fault-tree name="t">
        <define-gate name="top"><or><basic-event name="e"/></or></define-gate>
        <define-basic-event name="e"><parameter name="p60"/></define-basic-event>
        <define-parameter name="p0"><system-mission-time/></define-parameter>
        {numbered(half + "</define-parameter>", 60)}</define-fault-tree></opsa-mef>"""


# The command, the file, and the figure that both the message and the manual give.
PAST_A_LIMIT = {
    "project size": ("run", lambda: " " * 2**27, "128 MB"),
    "nested values": ("run", lambda: "title = " + "[" * 10**6, "nested too deeply"),
    "nested systems": ("run", nested_systems, "100 levels"),
    "common causes": ("run", common_causes, "4,095"),
    "spares": ("run", lambda: spares(2, 21), "20"),
    "steep spares": ("run", lambda: spares(1000, 8), "scatter"),
    "modules": ("run", lambda: program(1001), "1,000"),
    "stages": (
        "run",
        lambda: program(900, "correction = 1e-4\nstages = 30\nresume = 'failed'"),
        "20,000 states",
    ),
    "steps": ("run", lambda: program(2, "horizon = 1e8\nholding = [{ time = 2 }]"), "20,000 steps"),
    "nested rate": (MARKOV, lambda: f"from,to,rate\nup,down,{'(' * 5000}1{')' * 5000}\n", "50"),
    "units": ("fit", lambda: "time,count\n1,1e12\n2,1e12\n", "1,000,000,000,000 units"),
    "failures": ("growth", lambda: "time,count\n1,1e9\n2,1e9\n", "1,000,000,000 failures"),
    "model size": ("system", lambda: "<opsa-mef>" + " " * 32_000_000, "32 MB"),
    "formula": ("system", doubling_formula, "20,000 characters"),
}
_QUICK = ("project size", "nested systems", "steep spares", "modules", "model size")


@pytest.mark.parametrize(
    "case", [case if case in _QUICK else pytest.param(case, marks=pytest.mark.slow) for case in PAST_A_LIMIT]
)
def test_past_a_limit(tmp_path, case):
    words, content, figure = PAST_A_LIMIT[case]
    path = tmp_path / {"run": "big.toml", "system": "big.xml"}.get(words, "big.csv")
    path.write_text("format = 1\n" * (words == "run") + content())
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *words.split(), path], capture_output=True, text=True, check=False
    )
    assert done.returncode == 2, done.stderr[:500]
    assert path.name in done.stderr
    assert figure in done.stderr
    assert figure in (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
