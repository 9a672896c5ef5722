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
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not valid {encoding} text") from None
    except (LookupError, ValueError):
        raise InputError(f"{encoding!r} is not a known text encoding") from None
    # DOS programs end a file with ctrl+Z, and some loggers pad it with zero bytes.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("this is not a text file: it holds zero bytes")
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits, separators and line ends have a zero high byte, which shows the byte order."""
    sample = data[:_SAMPLE]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if len(data) % 2 or max(even, odd) <= max(4 * min(even, odd), len(sample) // 20):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(data: bytes) -> str:
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    sample = sample.rpartition(b"\n")[0] if len(sample) == _SAMPLE and b"\n" in sample else sample
    if _looks_western(sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES), preemptive_behaviour=False).best()
    return best.encoding if best else "cp1252"


def _looks_western(sample: bytes) -> bool:
    """Whether accents and signs stand alone among ASCII. Statistics misjudge a file with so few of them."""
    undefined_or_central_european = rb"[\x81\x8d\x8f\x90\x9d]|[a-z][\xb3\xb9\xbf\x9f][a-z]"
    return not re.search(rb"[\x80-\xff]{3}|" + undefined_or_central_european, sample)
