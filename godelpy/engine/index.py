"""An index: the rows of a relation grouped by some of their columns, the key.

A group is a run of entries in one arena, each a row's number and its other columns, in the order of
the rows; so a join reads a group straight through. A group that is full moves to the arena's end
with twice the room, and its old place is never reused, so a reader is safe while the index grows.
"""

from __future__ import annotations

from array import array
from typing import Any

from godelpy.engine.codes import GREATEST_INTEGER, KEY_MASK, LOW_HALF, MOST_ROWS
from godelpy.engine.relation import Relation, key_of, mix, same_ids
from godelpy.language.errors import LimitExceeded
from godelpy.native import Ids, Words, ids, inline, native, prefetch, pure, record, words
from godelpy.native.memory import Block

_FIRST_SLOT_BITS = 4
_LOOK_AHEAD = 16
#: A slot is a key and a group: start << 32 | roomy? | size. A roomy group has room up to the next power of two.
_SIZE = (1 << 31) - 1
_ROOMY = 1 << 31


@record
class Index:
    relation: Relation
    width: int
    key_columns: Words
    other_columns: Words
    columns_blocks: Any
    #: Ids in an entry.
    stride: int
    #: The rows that it covers; -1 while it is being changed, in case that is interrupted.
    covered: int

    slots: Words
    slots_block: Block
    slot_count: int
    slot_bits: int
    groups: int
    #: With one key column whose ids lie close together, a key's slot is simply its distance from the least.
    direct: bool
    least: int

    arena: Ids
    arena_block: Block
    used: int
    room: int

    def __init__(self, relation: Relation, key: Any) -> None:
        others = [c for c in range(relation.arity) if c not in key]
        self.relation, self.width, self.stride = relation, len(key), 1 + len(others)
        self.columns_blocks = array("q", [*key, 0]), array("q", [*others, 0])
        self.key_columns, self.other_columns = words(self.columns_blocks[0]), words(self.columns_blocks[1])
        self.clear()

    def clear(self) -> None:
        self.covered = -1
        self.used = self.groups = 0
        self.direct, self.slot_bits = False, _FIRST_SLOT_BITS
        self.new_slots(1 << _FIRST_SLOT_BITS)
        self.arena_block = self.relation.memory.allocate(64 * self.stride)
        self.arena, self.room = ids(self.arena_block), 16
        self.covered = 0

    def select(self, key: Any) -> Any:
        """The rows that have a key, all in one array."""
        relation = self.relation
        self.cover(relation.count)
        group = self.group_of(ids(key), 0, relation.columns)
        size = group_size(group)
        selected = array("i", bytes(4 * size * relation.arity))
        target = ids(selected)
        for i in range(size):
            row = self.arena[((group >> 32) + i) * self.stride]
            for c in range(relation.arity):
                target[i * relation.arity + c] = relation.rows[row * relation.arity + c]
        return selected

    @pure
    def home_of(self, key: int) -> int:
        if self.direct:
            slot = ((key ^ KEY_MASK) - self.least) & LOW_HALF
            return min(slot, self.slot_count - 1)  # the last slot stays empty
        return mix(key) >> (63 - self.slot_bits)

    @pure
    def slot_for(self, key: int, data: Ids, start: int, offsets: Words) -> int:
        """The key's slot, or the empty one where it would go."""
        slot = self.home_of(key)
        if not self.direct:
            slots = self.slots
            while slots[2 * slot] != 0 and not (slots[2 * slot] == key and self.is_exact(slot, data, start, offsets)):
                slot = slot + 1 & self.slot_count - 1
        return slot

    @pure
    def is_exact(self, slot: int, data: Ids, start: int, offsets: Words) -> bool:
        """A key of more than two columns is only a hash, so it is checked against the group's first row."""
        if self.width <= 2:
            return True
        row = self.arena[(self.slots[2 * slot + 1] >> 32) * self.stride]
        return same_ids(
            self.relation.rows, row * self.relation.arity, self.key_columns, data, start, offsets, self.width
        )

    @pure
    def group_of(self, data: Ids, start: int, offsets: Words) -> int:
        return self.slots[2 * self.slot_for(key_of(data, start, offsets, self.width), data, start, offsets) + 1]

    @pure
    def warm(self, data: Ids, start: int, offsets: Words) -> None:
        prefetch(self.slots, 2 * self.home_of(key_of(data, start, offsets, self.width)))

    @inline
    def cover(self, count: int) -> None:
        if count > self.covered:
            self.catch_up(count)

    @native
    def catch_up(self, count: int) -> None:
        if self.covered < 0:
            self.clear()
        first, self.covered = self.covered, -1
        if first == 0 and self.width <= 2 and count > _LOOK_AHEAD:
            self.build(count)
        else:
            for row in range(first, count):
                self.append(row, count)
        self.covered = count

    @native
    def build(self, count: int) -> None:
        """Count the groups first, so that each gets exactly its room."""
        if self.width == 1 and self.try_direct(count):
            return
        for row in range(count):
            slot = self.claim(row, count)
            self.slots[2 * slot + 1] += 1
        self.place_groups(count)
        for row in range(count):
            slot = self.claim(row, count)
            self.write_entry(slot, row)

    @native
    def place_groups(self, count: int) -> None:
        """Turn the sizes in the slots into empty groups with that much room."""
        self.take_room(count)
        start = 0
        for slot in range(self.slot_count):
            size = self.slots[2 * slot + 1]
            self.slots[2 * slot + 1] = start << 32 if size else 0
            start += size

    @native
    def try_direct(self, count: int) -> bool:
        """Build it by a counting sort, if the keys lie close enough together."""
        rows, arity, column = self.relation.rows, self.relation.arity, self.key_columns[0]
        low, high = GREATEST_INTEGER, -GREATEST_INTEGER - 1
        for row in range(count):
            low, high = min(low, rows[row * arity + column]), max(high, rows[row * arity + column])
        if high - low >= 2 * count + 1024:
            return False
        self.new_slots(high - low + 2)
        self.direct, self.least = True, low
        slots = self.slots
        for row in range(count):
            slots[2 * (rows[row * arity + column] - low) + 1] += 1
        for slot in range(high - low + 1):
            if slots[2 * slot + 1]:
                slots[2 * slot] = slot + low & LOW_HALF ^ KEY_MASK
                self.groups += 1
        self.place_groups(count)
        arena = words(self.arena_block)
        for row in range(count):
            if row + 2 * _LOOK_AHEAD < count:
                prefetch(slots, 2 * (rows[(row + 2 * _LOOK_AHEAD) * arity + column] - low))
                group = slots[2 * (rows[(row + _LOOK_AHEAD) * arity + column] - low) + 1]
                prefetch(arena, ((group >> 32) + group_size(group)) * self.stride >> 1)
            self.write_entry(rows[row * arity + column] - low, row)
        return True

    @inline
    def claim(self, row: int, count: int) -> int:
        """The slot for a row's key, taken if need be. The rows up to ``count`` are coming too."""
        relation = self.relation
        if row + _LOOK_AHEAD < count:
            self.warm(relation.rows, (row + _LOOK_AHEAD) * relation.arity, self.key_columns)
        key = key_of(relation.rows, row * relation.arity, self.key_columns, self.width)
        slot = self.slot_for(key, relation.rows, row * relation.arity, self.key_columns)
        if self.slots[2 * slot] == 0:
            if slot == self.slot_count - 1 if self.direct else 2 * self.groups >= self.slot_count:
                self.rehash()
                slot = self.slot_for(key, relation.rows, row * relation.arity, self.key_columns)
            self.slots[2 * slot] = key
            self.groups += 1
        return slot

    @inline
    def append(self, row: int, count: int) -> None:
        slot = self.claim(row, count)
        group = self.slots[2 * slot + 1]
        size = group_size(group)
        if group & _ROOMY == 0 or size & (size - 1) == 0:
            room = 1
            while room <= size:
                room *= 2
            start = self.take_room(room)
            for i in range(size * self.stride):
                self.arena[start * self.stride + i] = self.arena[(group >> 32) * self.stride + i]
            self.slots[2 * slot + 1] = start << 32 | _ROOMY | size
        self.write_entry(slot, row)

    @pure
    def write_entry(self, slot: int, row: int) -> None:
        group, relation = self.slots[2 * slot + 1], self.relation
        entry = ((group >> 32) + group_size(group)) * self.stride
        self.arena[entry] = row
        for i in range(1, self.stride):
            self.arena[entry + i] = relation.rows[row * relation.arity + self.other_columns[i - 1]]
        self.slots[2 * slot + 1] = group + 1

    @inline
    def take_room(self, entries: int) -> int:
        if self.used + entries > self.room:
            if self.used + entries > MOST_ROWS:
                raise LimitExceeded("an index holds at most two thousand million entries")
            self.arena_block = self.relation.memory.enlarge(
                self.arena_block, 8 * (self.stride * (self.used + entries) // 2 + 1)
            )
            self.arena, self.room = ids(self.arena_block), len(self.arena_block) // (4 * self.stride)
        self.used += entries
        return self.used - entries

    @native
    def rehash(self) -> None:
        old_block, old, old_count = self.slots_block, self.slots, self.slot_count
        bits = _FIRST_SLOT_BITS
        while 1 << bits < 4 * self.groups:
            bits += 1
        self.new_slots(1 << bits)
        self.direct, self.slot_bits = False, bits
        for i in range(old_count):
            if old[2 * i] != 0:
                slot = self.home_of(old[2 * i])
                while self.slots[2 * slot] != 0:
                    slot = slot + 1 & self.slot_count - 1
                self.slots[2 * slot], self.slots[2 * slot + 1] = old[2 * i], old[2 * i + 1]
        del old_block  # it had to live until here

    @inline
    def new_slots(self, count: int) -> None:
        block = self.relation.memory.allocate(16 * count)
        self.slots, self.slots_block, self.slot_count = words(block), block, count


@pure
def group_size(group: int) -> int:
    return group & _SIZE


def index_on(relation: Relation, key: Any) -> Any:
    """The relation's index on a tuple of columns. It is filled when it is first read."""
    index = relation.indexes.get(key)
    if index is None:
        index = relation.indexes[key] = Index(relation, key)
    return index
