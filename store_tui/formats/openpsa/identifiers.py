"""Users' names as Open-PSA identifiers, and back.

An identifier holds only letters, digits, "_" and inner "-". An export lists each name it had to change
among the attributes of the model, percent-encoded, and an import of that file restores them.
"""

import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import quote, unquote

from store_tui.formats.openpsa.elements import Element

ORIGINAL_NAME = "original-name"

_IDENTIFIER = re.compile(r"[A-Za-z_]\w*(-\w+)*", re.ASCII)


class Identifiers:
    """Hands out identifiers that differ from each other. Names that are fit for it stay as they are."""

    def __init__(self, names: Iterable[str]) -> None:
        wanted = dict.fromkeys(names)
        self._taken = {name: 1 for name in wanted if _IDENTIFIER.fullmatch(name)}
        self.of = {name: name if _IDENTIFIER.fullmatch(name) else self.fresh(name) for name in wanted}

    def fresh(self, hint: str) -> str:
        """An unused identifier that resembles `hint`."""
        plain = unicodedata.normalize("NFKD", hint).encode("ascii", "ignore").decode()
        stem = re.sub(r"\W+", "_", plain).strip("_")
        identifier = stem = stem if stem[:1].isalpha() else f"e_{stem}".rstrip("_")
        while identifier in self._taken:
            self._taken[stem] += 1
            identifier = f"{stem}_{self._taken[stem]}"
        self._taken[identifier] = 1
        return identifier

    def records(self) -> list[dict[str, str]]:
        """An `<attribute>` for each changed name."""
        return [
            {"name": identifier, "value": quote(name, safe=" []()/", errors="replace"), "type": ORIGINAL_NAME}
            for name, identifier in self.of.items()
            if identifier != name and name
        ]


def original_names(root: Element) -> dict[str, str]:
    """The names that `Identifiers.records` listed in this file, by identifier."""
    records = (record for child in root.children if child.tag == "attributes" for record in child.children)
    return {
        record.required("name"): unquote(record.attributes["value"])
        for record in records
        if record.attributes.get("type") == ORIGINAL_NAME and record.attributes.get("value")
    }
