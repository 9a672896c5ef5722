"""Bytes to text, for files saved by any editor or spreadsheet."""

import codecs
import re
from dataclasses import dataclass

from store_tui.core.errors import InputError

__all__ = ["Decoded", "decode"]

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp932", "gbk", "cp949", "cp950")
_SAMPLE = 20_000
_MIXED = "utf-8+cp1252"
# Undefined bytes keep their code point, as they do on Windows.
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(0x80, 0x100)}


@dataclass(frozen=True)
class Decoded:
    """Text without its byte-order mark. Where the encoding is `guessed`, the user should be told."""

    text: str
    encoding: str
    guessed: bool = False


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Read `data` by its byte-order mark, else as `encoding`, else as UTF-16, UTF-8 or a Windows code page.

    Raises InputError where the bytes are not text. The caller adds the name of the file.
    """
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        return Decoded(_text(data, known), known)
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        page = _code_page(data)
        return Decoded(_text(data, page), page, guessed=True)
    return Decoded(_text(data, "utf-8"), "utf-8")


def _text(data: bytes, encoding: str) -> str:
    try:
        if encoding == _MIXED:
            text = data.decode("utf-8", "surrogateescape").translate(_STRAY_BYTES)
        else:
            text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not valid {encoding} text") from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not a known text encoding") from None
    # DOS programs end a file with ctrl+Z, and some loggers pad it with zero bytes.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"this is not plain text: line {line} holds a zero byte")
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits, separators and line ends have a zero high byte, which shows the byte order."""
    sample = data[:_SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if len(data) % 2 or max(even, odd) <= max(4 * min(even, odd), len(sample) // 20):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(data: bytes) -> str:
    """The commonest cases go by rule: a table has too few words for statistics to judge it well."""
    start = re.search(rb"[\x80-\xff]", data)
    window = data[data.rfind(b"\n", 0, start.start() if start else 0) + 1 :][: 50 * _SAMPLE]
    sample = b"\n".join(line for line in window.splitlines() if not line.isascii())
    if len(sample) > _SAMPLE:
        sample = sample[:_SAMPLE].rpartition(b"\n")[0] or sample[:_SAMPLE]
    if _is_mostly_utf8(sample):
        return _MIXED
    if _looks_western(sample):
        return "cp1252"
    if _looks_cyrillic(sample):
        return "cp1251"
    from charset_normalizer import from_bytes

    matches = list(from_bytes(sample, cp_isolation=list(_CODE_PAGES), preemptive_behaviour=False))
    if not matches:
        return "cp1252"
    best = matches[0]
    tied = {m.encoding for m in matches if m.chaos <= best.chaos and m.coherence >= best.coherence}
    return next((page for page in _CODE_PAGES if page in tied), best.encoding)


def _is_mostly_utf8(sample: bytes) -> bool:
    """UTF-8 into which something was typed or pasted in a code page."""
    text = sample.decode("utf-8", "surrogateescape")
    stray = sum(ord(character) in _STRAY_BYTES for character in text)
    return sum(not character.isascii() for character in text) > 3 * stray


def _looks_western(sample: bytes) -> bool:
    """Accents and signs that stand among ASCII letters, and none of the marks of Polish or Czech."""
    central_european = rb"[\x81\x8d\x8f\x90\x9d]|[a-z][\xb3\xb9\xbf\x9c\x9f\xec][a-z]"
    return not re.search(rb"[\x80-\xff]{3}|" + central_european, sample)


def _looks_cyrillic(sample: bytes) -> bool:
    """Mostly lower-case letters of cp1251, with its "а" and few bytes that are accented Greek vowels."""
    high = [byte for byte in sample if byte >= 0x80]
    lower = sum(byte >= 0xE0 for byte in high)
    return lower > 0.6 * len(high) and high.count(0xE0) > sum(0xDC <= byte <= 0xDF for byte in high)
