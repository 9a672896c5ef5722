"""How long computations report progress and get cancelled.

A computation calls `checkpoint` now and then. Whoever started it may `watch` those calls, and stops it by
raising `CancelledError` from the watcher. Each thread has its own watcher.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

__all__ = ["CancelledError", "watch"]

Watcher = Callable[[str, float | None], None]

_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


class CancelledError(BaseException):
    """Unwinds a computation that nobody waits for. Like KeyboardInterrupt, it passes `except Exception`."""


def checkpoint(task: str, fraction: float | None = None) -> None:
    """Report that `task` ("fitting", say) is `fraction` done, if that is known."""
    if watcher := _watcher.get():
        watcher(task, fraction)


@contextmanager
def watch(watcher: Watcher) -> Iterator[None]:
    """Call `watcher(task, fraction)` at every checkpoint inside the block."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
