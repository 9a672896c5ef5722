"""Column names and the units in them."""

import re
import unicodedata

_UNITS = {
    "seconds": "s sec secs second",
    "minutes": "min mins minute",
    "hours": "h hr hrs hour std stunden heures horas",
    "days": "d day tage jours dias",
    "weeks": "wk wks week",
    "months": "mo month",
    "years": "y yr yrs year",
    "cycles": "cycle cyc",
    "km": "kilometres kilometers",
    "miles": "mi mile",
}
UNIT_BY_WORD = {word: unit for unit, words in _UNITS.items() for word in (unit, *words.split())}
_BRACKETED = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_LONGEST_NAME = 120


def words(text: str) -> list[str]:
    """The words of a name in lower case, without accents."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", plain.casefold())


def spellings(header: str) -> list[str]:
    """The keys to look a header up by, the most literal first: whole, without brackets, without a unit."""
    if len(header) > _LONGEST_NAME:
        return []
    bare = words(_BRACKETED.sub(" ", header))
    keys = [words(header), bare]
    if len(bare) > 1 and bare[-1] in UNIT_BY_WORD:
        keys.append(bare[:-2] if bare[-2] in ("in", "per", "1") else bare[:-1])
    return ["".join(key) for key in keys]


def unit_in(header: str) -> str | None:
    """The unit that a header states: "hours" for `Time (h)`, `time_hrs` or `Hours`."""
    if bracketed := _BRACKETED.search(header):
        inside = bracketed[1].strip()
        return UNIT_BY_WORD.get(inside.casefold().removeprefix("in ").rstrip("."), inside) or None
    parts = words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header))
    if parts[-3:] == ["f", "or", "s"] or not parts:
        return None
    return UNIT_BY_WORD.get(parts[-1]) or (UNIT_BY_WORD.get(parts[0]) if len(parts[0]) > 1 else None)


def shown(text: str) -> str:
    """A user's text inside a message: quoted, short, and with control characters spelt out."""
    return repr(text if len(text) <= 60 else text[:59] + "…")
