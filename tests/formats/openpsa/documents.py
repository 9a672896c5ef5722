"""Small Open-PSA documents, and their value by us and by SCRAM."""

import re
import shutil
import subprocess

import pytest

from store_tui.core.structure import Ref, System, solve
from store_tui.formats.openpsa import read

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
TIME = "<system-mission-time/>"


def tag(name, /, *children, **attributes):
    """An element; children that are numbers become floats."""
    head = name + "".join(f' {key}="{value}"' for key, value in attributes.items())
    inner = "\n".join(c if isinstance(c, str) else f'<float value="{c!r}"/>' for c in children)
    return f"<{head}>\n{inner}\n</{name}>" if children else f"<{head}/>"


def ref(name):
    return tag("event", name=name)


def define(kind, name, *children, **attributes):
    return tag(f"define-{kind}", *children, name=name, **attributes)


def document(*definitions):
    return tag("opsa-mef", define("fault-tree", "tree", *definitions)).encode()


def one_event(expression, *others):
    return document(define("gate", "top", ref("a")), define("basic-event", "a", expression), *others)


def read_one(data):
    return read([("m.xml", data)])


def unreliability(model, mission=8760, top=None):
    solution = solve(Ref(model.top(top)), model.gates, common_causes=model.groups)
    return float(System(solution, model.lifetimes()).unreliability(mission))


def by_scram(folder, data, mission=8760):
    """The probability of each top gate, to six digits. SCRAM checks the file against the schema first."""
    (folder / "model.xml").write_bytes(data)
    options = ["--bdd", "--probability", "true", "--ccf", "true", "-l", "1", "--mission-time", str(mission)]
    run = subprocess.run(
        ["scram", *options, folder / "model.xml"], capture_output=True, text=True, check=False
    )
    assert run.returncode == 0, run.stderr
    found = re.findall(r'<sum-of-products name="([^"]*)"[^>]* probability="([^"]*)"', run.stdout)
    return {name: pytest.approx(float(value), rel=1e-5, abs=0) for name, value in found}
