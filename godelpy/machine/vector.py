"""A growing array of words, used as a stack."""

from __future__ import annotations

from godelpy.native import Words, inline, native, pure, record, words
from godelpy.native.memory import Block, Memory

_FIRST_SIZE = 256
_INSERTION_SORT = 64


@record
class Vector:
    data: Words
    top: int
    size: int
    block: Block
    memory: Memory

    def __init__(self, memory: Memory) -> None:
        self.memory = memory
        self.block = memory.allocate(8 * _FIRST_SIZE)
        self.data = words(self.block)
        self.size = _FIRST_SIZE
        self.top = 0

    @native
    def grow(self, size: int) -> None:
        self.block = self.memory.enlarge(self.block, 8 * size)
        self.data = words(self.block)
        self.size = len(self.block) // 8

    @inline
    def push(self, word: int) -> None:
        if self.top == self.size:
            self.grow(self.size + 1)
        self.data[self.top] = word
        self.top += 1

    @inline
    def push_pair(self, first: int, second: int) -> None:
        top = self.top
        if top + 2 > self.size:
            self.grow(top + 2)
        self.data[top] = first
        self.data[top + 1] = second
        self.top = top + 2

    @pure
    def pop(self) -> int:
        self.top -= 1
        return self.data[self.top]

    @native
    def sort_descending(self) -> None:
        """Sort, and drop repeats."""
        data = self.data
        descending = 1
        while descending < self.top and data[descending - 1] > data[descending]:
            descending += 1
        if descending >= self.top:
            return
        if self.top > _INSERTION_SORT:
            ordered = sorted([data[i] for i in range(self.top)], reverse=True)
            for i in range(self.top):
                data[i] = ordered[i]
        kept = 0
        for i in range(self.top):
            word = data[i]
            place = kept
            while place > 0 and data[place - 1] < word:
                place -= 1
            if place == 0 or data[place - 1] != word:
                for j in range(kept, place, -1):
                    data[j] = data[j - 1]
                data[place] = word
                kept += 1
        self.top = kept
