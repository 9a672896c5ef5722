"""Set up a virtual environment in this checkout, then open the example or run the tests.

python3 scripts/start.py [FILE]          open FILE, or the pump station example
python3 scripts/start.py --test [ARGS]   run the tests; ARGS go to pytest

It needs only Python. STORE_TUI_VENV names another place for the environment than .venv.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = Path(os.environ.get("STORE_TUI_VENV") or ROOT / ".venv")
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str) -> None:
    """Install the checkout, unless that was done since its requirements last changed."""
    stamp = ENVIRONMENT / f"installed{extra}"
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {ENVIRONMENT}", flush=True)
    if not PYTHON.with_name("pip.exe" if os.name == "nt" else "pip").exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f"{ROOT}{extra}"]):
        sys.exit("The installation failed; pip's message is above.")
    stamp.write_text(wanted)


def become(*arguments: str) -> None:
    """Hand over to the environment's Python, so that signals reach it and not this script."""
    command = [str(PYTHON), "-m", *arguments]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


def main(arguments: "list[str]") -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an older Python runs first)
        sys.exit("store-tui needs Python 3.11 or later.")
    if arguments[:1] == ["--test"]:
        install("[test]")
        os.chdir(ROOT)
        become("pytest", "--numprocesses=auto", *arguments[1:])
    else:
        install("")
        become("store_tui", *(arguments or [str(ROOT / "projects" / "pump-station.toml")]))


if __name__ == "__main__":
    main(sys.argv[1:])
