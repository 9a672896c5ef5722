"""The errors whose messages are written for the user. Any other exception is a bug."""

from collections.abc import Iterable
from difflib import get_close_matches

__all__ = ["InputError", "LimitError", "StoreError"]


class StoreError(Exception):
    """Something the user can put right. The message names the place and the cause."""


class InputError(StoreError, ValueError):
    """An argument, cell, key or file that cannot be used."""


class LimitError(StoreError):
    """Input past a stated limit of size, time or memory."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about a misspelt `word`: "; did you mean 'x'?", or nothing."""
    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_folded, n=1)
    return f"; did you mean {by_folded[close[0]]!r}?" if close else ""
