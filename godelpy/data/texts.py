"""The text of a data file, unpacked and decoded."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from godelpy.data.decoding import WINDOWS_1252, decode, evident_encoding
from godelpy.data.faults import data_error
from godelpy.language.limits import Limits

LINE_END = re.compile(r"\r\n?|\n")

_GZIP_SIGNATURE = b"\x1f\x8b"
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BLOCK_BYTES = 1 << 22


@dataclass(frozen=True)
class Text:
    """``content`` has no byte-order mark. ``encoding`` is the name of a Python codec."""

    path: Path
    content: str
    encoding: str
    gzipped: bool


def suffix_of(path: Path) -> str:
    """The extension that gives the format: ``.csv`` for ``Sales.CSV.gz``."""
    return Path(path.name.lower().removesuffix(".gz")).suffix


def load_text(path: Path, note: Callable[[str], None], limits: Limits) -> Text:
    limits.reserve(path.stat().st_size)
    data = path.read_bytes()
    gzipped = data.startswith(_GZIP_SIGNATURE)
    if gzipped:
        data = _unpack(path, data, limits)
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise data_error(path, "this is a workbook or an archive, not text; a workbook's name must end in .xlsx")
    content, guessed = decode(data)
    encoding = evident_encoding(data)
    if guessed:
        _refuse_damaged_unicode(path, data, encoding)
        note(f"{path}: this is not UTF-8, so it was read as Windows-1252")
    return Text(path, content, WINDOWS_1252 if guessed else encoding or "utf-8", gzipped)


def load_head(path: Path) -> Text | None:
    """The first whole lines of a file, enough to detect its dialect. None unless they are plain UTF-8."""
    import gzip

    gzipped = path.suffix == ".gz"
    with gzip.open(path) if gzipped else path.open("rb") as file:
        data = file.read(_BLOCK_BYTES) + file.readline(_BLOCK_BYTES)
    if len(data) == 2 * _BLOCK_BYTES or data.startswith((_GZIP_SIGNATURE, *_WORKBOOK_SIGNATURES)):
        return None
    content, guessed = decode(data)
    plain = not guessed and evident_encoding(data) in (None, "utf-8") and not data.startswith(2 * codecs.BOM_UTF8)
    return Text(path, content, "utf-8", gzipped) if plain else None


def _unpack(path: Path, data: bytes, limits: Limits) -> bytes:
    import gzip
    import io
    import zlib

    blocks = []
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while block := file.read(_BLOCK_BYTES):
                blocks.append(block)
                limits.poll()
    except (OSError, EOFError, zlib.error) as error:
        raise data_error(path, f"the gzip data is damaged: {error}") from error
    return b"".join(blocks)


def _refuse_damaged_unicode(path: Path, data: bytes, evident: str | None) -> None:
    """Reading Unicode with a stray byte as Windows-1252 would garble all its other accents."""
    if evident is None:
        sound = data.decode("utf-8", "ignore")
        accents = len(sound) - len(sound.encode("ascii", "ignore"))
        if accents < len(data) - len(sound.encode()):
            return
    encoding = evident or "utf-8"
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(LINE_END.findall(data[: error.start].decode(encoding))) + 1
        message = f"the file is {encoding.upper()}, but byte 0x{data[error.start]:02X} on this line is not"
        raise data_error(path, f"{message}; correct it and save the file as UTF-8", line) from None
