"""What a table is read from: a file, standard input or pasted text."""

import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from store_tui.core.errors import InputError, LimitError
from store_tui.formats.tables.limits import MAX_FILE_BYTES


@dataclass(frozen=True)
class Source:
    """The content of a file or of a paste, and the name by which messages call it."""

    name: str
    content: bytes | str = field(repr=False)

    def __post_init__(self) -> None:
        if len(self.content) > MAX_FILE_BYTES:
            raise LimitError(f"{self.name}: larger than the limit of {MAX_FILE_BYTES >> 20} MB")

    @classmethod
    def from_path(cls, path: str | Path) -> Self:
        """Read a file, or standard input for "-". Reading stops at the size limit."""
        name = "standard input" if path == "-" else str(path)
        try:
            if path != "-":
                with Path(path).open("rb") as file:
                    content = file.read(MAX_FILE_BYTES + 1)
            else:
                content = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
        except OSError as error:
            raise InputError(f"{name}: {error.strerror or error}") from None
        except ValueError as error:
            raise InputError(f"{name}: {error}") from None
        return cls(name, content)
