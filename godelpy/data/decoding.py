"""Bytes to text, for files as editors and spreadsheets save them."""

from __future__ import annotations

import codecs

WINDOWS_1252 = "cp1252"

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE_BYTES = 4096

# Windows itself reads the five bytes that the code page leaves undefined as control characters.
_WINDOWS_TABLE = "".join(bytes([byte]).decode(WINDOWS_1252, "ignore") or chr(byte) for byte in range(256))


def decode(data: bytes) -> tuple[str, bool]:
    """The text without its byte-order mark, and whether Windows-1252 was guessed.

    Whatever is not valid Unicode is read as Windows-1252, which loses no byte, so this never fails.
    """
    try:
        return data.decode(evident_encoding(data) or "utf-8").lstrip("\ufeff"), False
    except UnicodeDecodeError:
        return codecs.charmap_decode(data.removeprefix(codecs.BOM_UTF8), "strict", _WINDOWS_TABLE)[0], True


def evident_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    # Spaces, digits and line ends have a zero byte in any script; a stray NUL is rarer than that.
    if 32 * max(even, odd) > len(sample) and max(even, odd) > 2 * min(even, odd) and len(data) % 2 == 0:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
