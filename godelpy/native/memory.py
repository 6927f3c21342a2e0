"""Blocks of zeroed memory, within a goal's limits."""

from __future__ import annotations

import contextlib
import mmap
import sys
from typing import TypeAlias

from godelpy.language.limits import Limits

Block: TypeAlias = bytearray | mmap.mmap

#: From this size on a block is mapped: its pages cost nothing until used, and return to the system when freed.
_MAPPED = 1 << 18
_HUGE_PAGES = 1 << 21


class Memory:
    """``limits`` are those of the goal that is running now."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits

    def allocate(self, size: int) -> Block:
        if size < _MAPPED:
            return bytearray(size)
        self.limits.reserve(size)
        try:
            block = mmap.mmap(-1, size) if sys.platform == "win32" else mmap.mmap(-1, size, mmap.MAP_PRIVATE)
        except (OSError, OverflowError):
            raise self.limits.out_of_memory() from None
        return _with_huge_pages(block)

    def enlarge(self, block: Block, needed: int) -> Block:
        """A block with the same contents and at least ``needed`` bytes; twice as many if there is room."""
        size = max(needed, 2 * len(block))
        if size >= _HUGE_PAGES and size - len(block) > self.limits.available() // 2:
            size = max(needed, len(block) + len(block) // 64 * 8)
        if isinstance(block, mmap.mmap) and sys.platform == "linux":
            self.limits.reserve(size - len(block))
            with contextlib.suppress(BufferError, OSError):  # interpreted code holds a view of it
                block.resize(size)
                return _with_huge_pages(block)
        larger = self.allocate(size)
        larger[: len(block)] = block
        return larger


def _with_huge_pages(block: mmap.mmap) -> mmap.mmap:
    if len(block) >= _HUGE_PAGES and hasattr(mmap, "MADV_HUGEPAGE"):
        with contextlib.suppress(OSError):
            block.madvise(mmap.MADV_HUGEPAGE)
    return block
