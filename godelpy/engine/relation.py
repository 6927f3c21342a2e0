"""A relation: its rows, and the set that keeps them distinct.

The set takes one of three forms. A relation of one or two columns whose ids lie close together
has a bitmap; otherwise its hash table holds the tuples themselves, packed in a word. A wider
relation's table holds part of each tuple's hash and its row number. Rows that are known to be
distinct are only appended, and the set is put off until something needs it.
"""

from __future__ import annotations

from array import array
from typing import Any

from godelpy.engine.codes import BATCH, GREATEST_INTEGER, KEY_MASK, LOW_HALF, MIXER, MOST_ROWS, POSITIVE
from godelpy.language.errors import LimitExceeded
from godelpy.native import Ids, Words, ids, inline, native, prefetch, pure, record, words
from godelpy.native.memory import Block, Memory

_FIRST_BITS = 4
_AHEAD = 16
#: A bitmap is used while it has at most this many bits for each row, and this many more.
_BITS_PER_ROW = 128
_SPARE_BITS = 1 << 15
_SKETCH = 256


@pure
def mix(key: int) -> int:
    """63 well-mixed bits, of which the highest are the best."""
    key = key * MIXER & POSITIVE
    return (key ^ key >> 32) * MIXER & POSITIVE


@pure
def key_of(data: Ids, start: int, offsets: Words, width: int) -> int:
    """Up to two ids packed, or a hash of more. Never 0."""
    if width == 1:
        return data[start + offsets[0]] & LOW_HALF ^ KEY_MASK
    if width == 2:
        return (data[start + offsets[0]] << 32 | data[start + offsets[1]] & LOW_HALF) ^ KEY_MASK
    key = 0
    for i in range(width):
        key = mix(key ^ data[start + offsets[i]] & LOW_HALF ^ 1 << 40)
    return key | 1


@pure
def same_ids(
    left: Ids, left_start: int, left_offsets: Words, right: Ids, right_start: int, right_offsets: Words, width: int
) -> bool:
    for i in range(width):  # noqa: SIM110
        if left[left_start + left_offsets[i]] != right[right_start + right_offsets[i]]:
            return False
    return True


@pure
def unit_bit(bit: int) -> int:
    """A bit within its unit of the bitmap, as a signed 32-bit number."""
    return 1 << (bit & 31) if bit & 31 < 31 else -GREATEST_INTEGER - 1


@record
class Relation:
    arity: int
    count: int
    old: int
    new: int
    #: For a relation of keys that are asked of a table: how many have all their answers.
    answered: int
    memory: Memory
    #: Row-major ids.
    rows: Ids
    block: Block
    capacity: int
    #: 0, 1, 2 ...: where a row has its columns.
    columns: Words
    columns_block: Any

    table: Words
    #: The same block, as a bitmap of 32 bits to the unit.
    bitmap: Ids
    table_block: Block
    bits: int
    has_set: bool
    #: How many rows it is about to have, if that is known; the set is then made once, at its final size.
    expected: int
    #: The count at which the set is made anew.
    crowded: int
    #: For a bitmap: the least id and the number of ids that it covers in each column.
    dense: bool
    first_low: int
    first_size: int
    second_low: int
    second_size: int

    #: A column in which no id occurs twice; -1 if none is known.
    unique_column: int
    indexes: dict[Any, Any]
    estimates: dict[int, Any]

    def __init__(self, arity: int, memory: Memory) -> None:
        self.arity, self.memory = arity, memory
        self.columns_block = array("q", range(arity + 1))
        self.columns = words(self.columns_block)
        self.indexes, self.estimates = {}, {}
        self.capacity = 8
        self.block = memory.allocate(32 * arity + 8)
        self.rows = ids(self.block)
        self.count = self.old = self.new = self.answered = self.bits = self.expected = 0
        self.unique_column = -1
        self.make_set(0)

    def clear(self) -> None:
        if self.count:
            self.count = self.old = self.new = 0
            self.unique_column = -1
            self.make_set(0)
            for index in self.indexes.values():
                index.clear()

    def extend(self, columns: Any, count: int) -> None:
        """Add tuples, given as one array of ids for each column."""
        block, offsets = (
            array("i", bytes(4 * BATCH * self.arity + 4)),
            array("q", range(0, BATCH * self.arity + 1, BATCH)),
        )
        batch, unique = ids(block), -1
        for c in range(self.arity if self.count == 0 and count else 0):
            if all_different(ids(columns[c]), count):
                unique = c
                break
        self.expected = self.count + count
        if self.expected >= self.capacity:
            self.grow(self.expected + 1)
        for start in range(0, count, BATCH):
            size = min(BATCH, count - start)
            for c in range(self.arity):
                column = ids(columns[c])
                for i in range(size):
                    batch[c * BATCH + i] = column[start + i]
            if unique < 0:
                self.insert(batch, words(offsets), size)
            else:
                self.append(batch, words(offsets), size)
            if start & (64 * BATCH - 1) == 63 * BATCH:
                self.memory.limits.poll()
        self.expected, self.unique_column = 0, unique if unique >= 0 else self.unique_column

    def add(self, row: Any) -> bool:
        """Add one tuple, an array of ids. Returns whether it is new."""
        count = self.count
        self.insert(ids(row), self.columns, 1)
        return self.count > count

    def contains(self, row: Any) -> bool:
        self.need_set()
        return self.has(ids(row), 0, self.columns)

    def absorb(self, source: Relation, start: int, first_column: int, unless: Relation | None) -> None:
        """Add the rows of a source from ``start`` on, from one of its columns on, except those of another relation."""
        offsets = array("q", range(self.arity + 1))
        place = words(offsets)
        if unless is not None:
            unless.need_set()
        for row in range(start, source.count):
            for c in range(self.arity):
                place[c] = row * source.arity + first_column + c
            if unless is None or not unless.has(source.rows, 0, place):
                self.insert(source.rows, place, 1)

    def row(self, number: int) -> Any:
        return array("i", [self.rows[number * self.arity + c] for c in range(self.arity)])

    def distinct(self, column: int) -> float:
        """Roughly how many values a column has (HyperLogLog). It is measured again when the relation has doubled."""
        if column == self.unique_column:
            return self.count
        measured, estimate = self.estimates.get(column, (0, 0.0))
        if not measured <= self.count <= 2 * measured:
            block = array("q", bytes(8 * _SKETCH))
            greatest = words(block)
            for row in range(self.count):
                mixed = mix(self.rows[row * self.arity + column] ^ KEY_MASK)
                greatest[mixed >> 55] = max(greatest[mixed >> 55], mixed >> 23 & LOW_HALF | 1)
            estimate = estimate_from_ranks([33 - (LOW_HALF - seen).bit_length() if seen else 0 for seen in block])
            self.estimates[column] = self.count, estimate
        return max(1.0, min(estimate, self.count))

    def bounds(self, column: int) -> Any:
        """The least and the greatest id of a column."""
        low, high = GREATEST_INTEGER, -GREATEST_INTEGER - 1
        for row in range(self.count):
            low, high = min(low, self.rows[row * self.arity + column]), max(high, self.rows[row * self.arity + column])
        return low, high

    @inline
    def need_set(self) -> None:
        if not self.has_set:
            for c in range(self.arity):  # make_set expects a row after the last
                self.rows[self.count * self.arity + c] = self.rows[c]
            self.make_set(1)

    @pure
    def has(self, data: Ids, start: int, offsets: Words) -> bool:
        if self.dense:
            bit = self.bit_of(data, start, offsets)
            return bit >= 0 and self.bitmap[bit >> 5] >> (bit & 31) & 1 != 0
        return self.table[self.slot_of(key_of(data, start, offsets, self.arity), data, start, offsets)] != 0

    @pure
    def bit_of(self, data: Ids, start: int, offsets: Words) -> int:
        """-1 for a tuple that the bitmap does not cover."""
        first = data[start + offsets[0]] - self.first_low
        second = data[start + offsets[1]] - self.second_low if self.arity == 2 else 0
        if 0 <= first < self.first_size and 0 <= second < self.second_size:
            return first * self.second_size + second
        return -1

    @pure
    def slot_of(self, key: int, data: Ids, start: int, offsets: Words) -> int:
        """The tuple's slot, or the empty one where it would go."""
        table, mask = self.table, (1 << self.bits) - 1
        slot = mix(key) >> (63 - self.bits)
        if self.arity <= 2:
            while table[slot] != 0 and table[slot] != key:
                slot = slot + 1 & mask
            return slot
        while table[slot] != 0 and not (
            table[slot] >> 32 == key >> 32
            and same_ids(
                self.rows, ((table[slot] & LOW_HALF) - 1) * self.arity, self.columns, data, start, offsets, self.arity
            )
        ):
            slot = slot + 1 & mask
        return slot

    @pure
    def warm(self, data: Ids, start: int, offsets: Words) -> None:
        if not self.dense:
            prefetch(self.table, mix(key_of(data, start, offsets, self.arity)) >> (63 - self.bits))

    @pure
    def claim(self, data: Ids, start: int, offsets: Words, row: int) -> bool:
        """Put a tuple in the hash table, unless it is there."""
        key = key_of(data, start, offsets, self.arity)
        slot = self.slot_of(key, data, start, offsets)
        if self.table[slot] != 0:
            return False
        self.table[slot] = key if self.arity <= 2 else key >> 32 << 32 | row + 1
        return True

    @native
    def insert(self, data: Ids, offsets: Words, size: int) -> None:
        """Add ``size`` tuples. Column c of tuple i is at ``offsets[c] + i``."""
        if self.count + size >= self.capacity:
            self.grow(self.count + size + 1)
        self.need_set()
        self.unique_column, done = -1, 0
        while done < size:
            if self.dense:
                done = self.insert_dense(data, offsets, done, size)
            elif self.count + size - done <= self.crowded:
                self.insert_hashed(data, offsets, done, size)
                return
            if done < size:
                self.copy_row(data, done, offsets)  # so that the new set covers it
                self.make_set(size - done)

    @native
    def append(self, data: Ids, offsets: Words, size: int) -> None:
        """As ``insert``, for tuples that differ from each other and from all the rows."""
        if self.count + size >= self.capacity:
            self.grow(self.count + size + 1)
        rows, arity = self.rows, self.arity
        for c in range(arity):
            first, source = self.count * arity + c, offsets[c]
            for i in range(size):
                rows[first + i * arity] = data[source + i]
        self.count += size
        self.has_set, self.unique_column = False, -1

    @pure
    def copy_row(self, data: Ids, start: int, offsets: Words) -> None:
        for c in range(self.arity):
            self.rows[self.count * self.arity + c] = data[start + offsets[c]]

    @pure
    def insert_dense(self, data: Ids, offsets: Words, start: int, size: int) -> int:
        """Returns where it stopped: at the end, or at a tuple that the bitmap does not cover."""
        bitmap, rows, count, arity = self.bitmap, self.rows, self.count, self.arity
        first_at, second_at = offsets[0], offsets[arity - 1]
        first_low, first_size, second_low, second_size = (
            self.first_low,
            self.first_size,
            self.second_low,
            self.second_size,
        )
        while start < size:
            first, second = data[first_at + start], data[second_at + start]
            across = second - second_low if arity == 2 else 0
            if not (0 <= first - first_low < first_size and 0 <= across < second_size):
                break
            bit = (first - first_low) * second_size + across
            word = bitmap[bit >> 5]
            bitmap[bit >> 5] = word | unit_bit(bit)
            # The row is written either way, and counted only if new: that spares an unpredictable branch.
            rows[count * arity], rows[count * arity + arity - 1] = first, second
            count += 1 - (word >> (bit & 31) & 1)
            start += 1
        self.count = count
        return start

    @pure
    def insert_hashed(self, data: Ids, offsets: Words, start: int, size: int) -> None:
        if size - start > 1:
            for i in range(start, min(start + _AHEAD, size)):
                self.warm(data, i, offsets)
        for i in range(start, size):
            if i + _AHEAD < size:
                self.warm(data, i + _AHEAD, offsets)
            if self.claim(data, i, offsets, self.count):
                self.copy_row(data, i, offsets)
                self.count += 1

    @native
    def grow(self, count: int) -> None:
        if count > MOST_ROWS:
            raise LimitExceeded("a relation holds at most two thousand million tuples")
        self.block = self.memory.enlarge(self.block, 4 * self.arity * count + 8) if self.arity else self.block
        self.rows = ids(self.block)
        self.capacity = (len(self.block) - 8) // (4 * self.arity) if self.arity else MOST_ROWS

    @native
    def make_set(self, coming: int) -> None:
        """Make the set anew from the rows, with room for so many more, of which the first stands after the last row."""
        coming = max(coming, self.expected - self.count) if coming else 0
        self.has_set, self.dense, self.bits = False, False, _FIRST_BITS
        self.replace_table(8 << _FIRST_BITS)  # frees the old one first
        if coming and 0 < self.arity <= 2 and self.plan_bitmap(coming):
            self.replace_table(8 * (self.first_size * self.second_size // 64 + 1))
            self.has_set = self.dense = True
            for row in range(self.count):
                bit = self.bit_of(self.rows, row * self.arity, self.columns)
                self.bitmap[bit >> 5] |= unit_bit(bit)
            return
        bits = _FIRST_BITS
        while 3 << bits < 4 * (self.count + coming):
            bits += 1
        if bits > _FIRST_BITS:
            self.replace_table(8 << bits)
        self.has_set, self.bits, self.crowded = True, bits, (3 << bits) // 4
        for row in range(self.count):
            if row + _AHEAD < self.count:
                self.warm(self.rows, (row + _AHEAD) * self.arity, self.columns)
            self.claim(self.rows, row * self.arity, self.columns, row)

    @inline
    def replace_table(self, size: int) -> None:
        block = self.memory.allocate(size)
        self.table, self.bitmap, self.table_block = words(block), ids(block), block

    @pure
    def plan_bitmap(self, coming: int) -> bool:
        """Cover the rows and the next one, with a margin to grow into. False if that takes too many bits."""
        self.second_low, self.second_size = 0, 1
        for c in range(self.arity):
            low, high = GREATEST_INTEGER, -GREATEST_INTEGER - 1
            for row in range(self.count + 1):
                low, high = min(low, self.rows[row * self.arity + c]), max(high, self.rows[row * self.arity + c])
            margin = (high - low) // (8 if self.arity == 2 else 2) + 16
            if c == 0:
                self.first_low, self.first_size = low - margin, high - low + 1 + 2 * margin
            else:
                self.second_low, self.second_size = low - margin, high - low + 1 + 2 * margin
        return 1.0 * self.first_size * self.second_size <= _BITS_PER_ROW * (self.count + coming) + _SPARE_BITS


@native
def all_different(column: Ids, count: int) -> bool:
    """False also if the ids lie too far apart to tell cheaply."""
    low, high = GREATEST_INTEGER, -GREATEST_INTEGER - 1
    for i in range(count):
        low, high = min(low, column[i]), max(high, column[i])
    if not count <= high - low + 1 <= 32 * count:
        return False
    block = array("i", bytes(4 * ((high - low >> 5) + 1)))
    seen = ids(block)
    for i in range(count):
        bit = column[i] - low
        if seen[bit >> 5] >> (bit & 31) & 1:
            return False
        seen[bit >> 5] |= unit_bit(bit)
    return True


def estimate_from_ranks(ranks: list[int]) -> float:
    from math import log

    estimate = 0.718 * len(ranks) ** 2 / sum([0.5**rank for rank in ranks])
    empty = ranks.count(0)
    return len(ranks) * log(len(ranks) / empty) if empty and estimate < 2.5 * len(ranks) else estimate
