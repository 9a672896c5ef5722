"""`python -m benchmarks [NAME...]` reruns every comparison, or those named."""

import os
import sys
from importlib import import_module

NAMES = ("life", "growth", "structure", "markov", "nudge", "app")


def main(names: list[str]) -> int:
    if unknown := set(names) - set(NAMES):
        sys.exit(f"There is no benchmark {unknown.pop()!r}; there are {', '.join(NAMES)}.")
    # pip compiles what it installs, so our checkout must be allowed its byte code too.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    missed = 0
    for name in names or NAMES:
        print(f"{name}:", flush=True)
        for comparison in import_module(f"benchmarks.{name}").compare():
            print(f"  {comparison}", flush=True)
            missed += not comparison.is_met
    return 1 if missed else 0


sys.exit(main(sys.argv[1:]))
