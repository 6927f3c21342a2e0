"""The local primitives of the Tables module."""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import blake2s

from godelpy.language.terms import Value
from godelpy.primitives.interface import Context, Primitive, Row
from godelpy.primitives.rows import functional

#: Few enough for a priority to be a small integer in the machine.
_PRIORITY_BYTES = 6


def _priority(key: str) -> int:
    """Unlike ``hash``, the same in every process; unlike a checksum, random even for similar keys."""
    return int.from_bytes(blake2s(key.encode("utf-8", "surrogatepass")).digest()[:_PRIORITY_BYTES])


def _known(context: Context, value: Value | None, _answer: int | None) -> Sequence[Row]:
    return ((None, 0 if value is None else 1),)


PRIMITIVES: dict[str, Primitive] = {"Priority": functional(_priority), "Known": _known}
