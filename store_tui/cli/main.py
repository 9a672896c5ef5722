"""Chooses the command, and turns errors into a message and an exit status."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from store_tui.core.errors import StoreError

# Each is a module of this package with `configure(parser)` and `run(arguments)`, imported only when used.
COMMANDS = {
    "run": "evaluate every item of a project",
    "report": "write a project as an HTML or Markdown report",
    "fit": "fit life distributions to failure data",
    "growth": "compare software reliability growth models",
    "system": "solve a fault tree, a network or a block diagram",
    "markov": "solve a Markov chain",
}
BAD_INPUT = 2
_BUG = 1
_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    # Our arrays are small, and a pool of BLAS threads only slows the start and fights the UI for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A large table is millions of small objects with no cycles, which the collector would go over and over.
    gc.set_threshold(50_000, 20, 100)
    atexit.register(gc.freeze)  # Collecting on the way out takes longer than many an analysis.
    words = list(sys.argv[1:] if argv is None else argv)
    name = words.pop(0) if words and words[0] in COMMANDS else ""
    command = import_module(f"store_tui.cli.{name or 'workbench'}")
    parser = argparse.ArgumentParser(
        prog=f"store-tui {name}".strip(),
        description=f"{COMMANDS[name][0].upper()}{COMMANDS[name][1:]}." if name else None,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(words=words)  # A command may leave out flags that its files have no use for.
    command.configure(parser)
    arguments = parser.parse_args(words)
    try:
        status: int = command.run(arguments) or 0
        sys.stdout.flush()
    except StoreError as error:
        complain(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes once more as it ends.
        return _BROKEN_PIPE
    except Exception as error:
        if os.environ.get("STORE_TUI_DEBUG"):
            raise
        complain(
            f"unexpected error ({type(error).__name__}: {error}); STORE_TUI_DEBUG=1 shows where the bug is"
        )
        return _BUG
    return status


def complain(message: str) -> None:
    from store_tui.views.text import printable

    print(f"store-tui: {printable(message)}", file=sys.stderr)
