"""What the two compiled cores, the machine and the join kernels, are written with.

A core is ordinary Python, spread over several files. The build (translate.py) joins those files
into one Cython module, so that the C compiler can inline across them, and reads them like this:

* ``int`` is a 64-bit word, ``float`` a double and ``bool`` a C truth value. A number that may be
  larger is annotated ``Any``. Words wrap in C and do not in Python, so hashes are masked.
* ``Words`` and ``Ids`` are pointers to 64-bit and 32-bit integers. Interpreted, they are views
  that check every index. A pointer dangles once its block has been enlarged.
* A function marked ``@native``, ``@inline`` or ``@pure`` becomes a C function, which only its own
  core can call. One marked ``@threaded`` gets a faster dispatch (dispatch.py).
* A class marked ``@record`` becomes an extension type with the annotated fields.
"""

from __future__ import annotations

import importlib
import os
import sys
from array import array
from collections.abc import Sequence
from typing import Any, TypeAlias, TypeVar, cast

T = TypeVar("T")

Words: TypeAlias = "array[int]"
Ids: TypeAlias = "array[int]"


def native(function: T) -> T:
    """A C function."""
    return function


def inline(function: T) -> T:
    """A small C function."""
    return function


def pure(function: T) -> T:
    """A small C function that cannot raise."""
    return function


def threaded(function: T) -> T:
    """A function that ends with an interpreter's loop; see dispatch.py."""
    return function


def record(cls: T) -> T:
    return cls


def words(block: Any, origin: int = 0) -> Words:
    """A block as words. Indexes down to ``-origin`` are valid too.

    Compiled, the pointer is set ``origin`` words into the block. Interpreted, negative indexes
    reach the block's end, which serves as well provided that no one looks at the block directly.
    """
    return block if isinstance(block, array) else cast("array[int]", memoryview(block).cast("q"))


def words_from(block: array[int], start: int) -> Words:
    """The words of an array from one of them on."""
    return cast("array[int]", memoryview(block)[start:])


def ids(block: Any) -> Ids:
    return block if isinstance(block, array) else cast("array[int]", memoryview(block).cast("i"))


def prefetch(memory: Words, index: int) -> None:
    """Start to bring a word into the cache."""


def prefer_compiled(package: str, core: Sequence[str]) -> bool:
    """Let the package's extension stand in for each module of its core, if it was built."""
    if os.environ.get("GODEL_INTERPRETED", "") not in ("", "0"):
        return False
    try:
        extension = importlib.import_module(f"{package}._compiled")
    except ImportError:
        return False
    for name in core:
        sys.modules[f"{package}.{name}"] = extension
    return True
