"""Each expected text is the one that Python's own codec was given to encode."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from store_tui.core.decoding import decode
from store_tui.core.errors import InputError

TEXT = "time,mode\n12.5,泵 A\n30,détente\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_mark_tells_the_encoding_and_is_removed(encoding):
    decoded = decode(f"\ufeff{TEXT}".encode(encoding))
    assert (decoded.text, decoded.encoding, decoded.guessed) == (TEXT, encoding, False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", [TEXT, "1\n2\n", "7"])
def test_unicode_needs_no_mark(encoding, text):
    assert decode(text.encode(encoding)).text == text


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Größe;Durée (µs);Prüfung – 80 °C;€"),
        ("cp1252", "Sørensen, forfølgelse"),
        ("cp1250", "uszkodzenie łożyska, zużycie wału, pęknięcie obudowy"),
        ("cp1251", "Время;Отказ насоса"),
        ("cp1253", "Χρόνος λειτουργίας μέχρι την αστοχία της αντλίας"),
        ("cp932", "故障時間,ポンプの軸受けが壊れました"),
        ("gbk", "失效时间,水泵轴承损坏,状态"),
        ("cp949", "고장 시간, 펌프의 베어링이 손상되었습니다"),
    ],
)
def test_code_pages_are_guessed_and_say_so(encoding, text):
    decoded = decode(f"time\n{text}\n12\n".encode(encoding))
    assert (decoded.text, decoded.guessed) == (f"time\n{text}\n12\n", True)


def test_a_stray_byte_does_not_garble_utf8():
    data = "é ö ü ß\n".encode() + "café".encode("cp1252")
    decoded = decode(data)
    assert (decoded.text, decoded.guessed) == ("é ö ü ß\ncafé", True)
    assert decode(data, decoded.encoding).text == decoded.text


def test_a_given_encoding_is_used():
    assert decode("čas".encode("cp1250"), "cp1250").text == "čas"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"a\nb\xff", "utf-8", "line 2 is not valid utf-8"),
        (b"a", "klingon", "not a known text encoding"),
        (b"a", "zlib", "not a known text encoding"),
        (b"a\nb\nc\0d", None, "line 3 holds a zero byte"),
    ],
)
def test_refusals(data, encoding, message):
    with pytest.raises(InputError, match=message):
        decode(data, encoding)


@given(st.binary())
def test_any_bytes_give_text_that_can_be_saved_or_our_error(data):
    try:
        text = decode(data).text
    except InputError:
        return
    assert text.encode().decode() == text


def test_utf8_does_not_load_the_detector():
    code = "import sys, store_tui.core.decoding as d; d.decode('é'.encode()); print(*sys.modules)"
    assert b"charset_normalizer" not in subprocess.check_output([sys.executable, "-c", code])
