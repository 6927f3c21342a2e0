"""The garbage collector: mark, then slide what is live to the bottom of the heap.

Sliding keeps the order of addresses, on which trailing, the age of waiting literals and the nesting
of scopes all rest. Cells are marked singly, so a variable can outlive the term it was made in. The
collector runs only on return, when no register is live.

A word of the table covers 32 cells: its low half has their marks, and its high half the number of
live cells before them.
"""

from __future__ import annotations

from godelpy.machine.cells import arity_of
from godelpy.machine.layout import (
    BOX,
    CHOICE_SIZE,
    G_UNKNOWNS,
    GLOBALS,
    LIST,
    NOTHING,
    P_HEAP,
    P_SAVED,
    P_SCOPE,
    P_TRAIL,
    REF,
    S_GOAL,
    STRUCT,
    SUSPENSION,
    TAG,
    WATCH_SIZE,
    WATCHED,
)
from godelpy.machine.state import Machine, move_heap, poll
from godelpy.native import Words, inline, native, pure, words

_LARGEST_HEAP = (1 << 31) - (1 << 24)
_BOX_ALLOWANCE = 8 << 20
_POLL_EVERY = (1 << 22) - 1
_ROOMY = 1 << 20


@native
def collect_garbage(m: Machine) -> None:
    table_block = m.memory.allocate(8 * (m.top // 32 + 2))
    boxes_block = m.memory.allocate(8 * (len(m.boxes) // 32 + 1))
    table, live_boxes = words(table_block), words(boxes_block)
    tidy_trail(m)
    mark_roots(m, table, live_boxes)
    live = 0
    for i in range(m.top // 32 + 1):
        marks = table[i]
        table[i] = live << 32 | marks
        live += count_bits(marks)
    relocate_roots(m, table)
    slide(m, table)
    m.top = live
    m.boundary = m.choices.data[m.choice + P_HEAP]
    m.collections += 1
    set_threshold(m, sweep_boxes(m, live_boxes))
    poll(m)


@pure
def tidy_trail(m: Machine) -> None:
    """Drop the entries for cells that backtracking would discard anyway. Commits leave those behind."""
    choices, trail = m.choices.data, m.trail.data
    choice = entry = kept = 0
    while choice <= m.choice:
        following = choice + CHOICE_SIZE + choices[choice + P_SAVED]
        end = choices[following + P_TRAIL] if choice < m.choice else m.trail.top
        choices[choice + P_TRAIL] = kept
        while entry < end:
            if trail[entry] < choices[choice + P_HEAP]:
                trail[kept], trail[kept + 1] = trail[entry], trail[entry + 1]
                kept += 2
            entry += 2
        choice = following
    m.trail.top = kept


@native
def mark_roots(m: Machine, table: Words, live_boxes: Words) -> None:
    for address in range(GLOBALS):
        mark(m, table, live_boxes, address << 4)
    for entry in range(0, m.trail.top, 2):
        mark(m, table, live_boxes, m.trail.data[entry] << 4)
        mark(m, table, live_boxes, m.trail.data[entry + 1])
    if m.has_suspended:
        # A waiting literal is live even if nothing can wake it, for it must be reported;
        # so is one that backtracking will make wait again.
        for address in range(m.top):
            if m.heap[address] == SUSPENSION and (
                m.heap[address + S_GOAL] != NOTHING or is_marked(table, address + S_GOAL)
            ):
                mark(m, table, live_boxes, address << 4 | STRUCT)
    mark(m, table, live_boxes, m.goal)
    mark(m, table, live_boxes, m.scope)
    for i in range(m.heap[G_UNKNOWNS] >> 3):
        mark(m, table, live_boxes, m.unknowns.data[i])
    for i in range(max(m.frame, m.frames_floor)):
        mark(m, table, live_boxes, m.frames.data[i])
    choices, choice = m.choices.data, 0
    while choice <= m.choice:
        mark(m, table, live_boxes, choices[choice + P_SCOPE])
        for i in range(choices[choice + P_SAVED]):
            mark(m, table, live_boxes, choices[choice + CHOICE_SIZE + i])
        choice += CHOICE_SIZE + choices[choice + P_SAVED]


@pure
def is_marked(table: Words, address: int) -> bool:
    return table[address >> 5] >> (address & 31) & 1 != 0


@inline
def mark(m: Machine, table: Words, live_boxes: Words, cell: int) -> None:
    if cell >= 0 and (cell & 4 == 0 or cell & TAG == BOX):
        mark_reachable(m, table, live_boxes, cell)


@native
def mark_reachable(m: Machine, table: Words, live_boxes: Words, cell: int) -> None:
    heap = m.heap
    base = m.work.top
    steps = 0
    while True:
        tag, start = cell & TAG, cell >> 4
        end = start
        if tag == BOX:
            live_boxes[cell >> 8] |= 1 << (cell >> 3 & 31)
        elif tag == LIST:
            end = start + 2
        elif tag == REF:
            end = start + 1
        elif tag == WATCHED:
            end = start + WATCH_SIZE
        elif not is_marked(table, start):
            end = start + 1 + arity_of(heap[start])
        # The last cell is pushed first, so that following a list does not grow the stack.
        for address in range(end - 1, start - 1, -1):
            if not is_marked(table, address):
                table[address >> 5] |= 1 << (address & 31)
                cell = heap[address]
                if cell >= 0 and (cell & 4 == 0 or cell & TAG == BOX):
                    m.work.push(cell)
        if m.work.top == base:
            return
        cell = m.work.pop()
        steps += 1
        if steps & _POLL_EVERY == 0:
            poll(m)


@pure
def count_bits(marks: int) -> int:
    marks -= marks >> 1 & 0x55555555
    marks = (marks & 0x33333333) + (marks >> 2 & 0x33333333)
    return ((marks + (marks >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24 & 0xFF


@pure
def new_address(table: Words, address: int) -> int:
    word = table[address >> 5]
    return (word >> 32) + count_bits(word & ((1 << (address & 31)) - 1))


@pure
def relocated(table: Words, cell: int) -> int:
    if cell < 0 or cell & 4:
        return cell
    return new_address(table, cell >> 4) << 4 | cell & 15


@pure
def relocate_roots(m: Machine, table: Words) -> None:
    trail, frames, choices = m.trail.data, m.frames.data, m.choices.data
    for entry in range(0, m.trail.top, 2):
        trail[entry] = new_address(table, trail[entry])
        trail[entry + 1] = relocated(table, trail[entry + 1])
    m.goal, m.scope = relocated(table, m.goal), relocated(table, m.scope)
    for i in range(m.heap[G_UNKNOWNS] >> 3):
        m.unknowns.data[i] = relocated(table, m.unknowns.data[i])
    for i in range(max(m.frame, m.frames_floor)):
        frames[i] = relocated(table, frames[i])
    choice = 0
    while choice <= m.choice:
        choices[choice + P_HEAP] = new_address(table, choices[choice + P_HEAP])
        choices[choice + P_SCOPE] = relocated(table, choices[choice + P_SCOPE])
        for i in range(choice + CHOICE_SIZE, choice + CHOICE_SIZE + choices[choice + P_SAVED]):
            choices[i] = relocated(table, choices[i])
        choice += CHOICE_SIZE + choices[choice + P_SAVED]


@pure
def slide(m: Machine, table: Words) -> None:
    heap = m.heap
    target = 0
    for i in range(m.top // 32 + 1):
        marks, address = table[i] - (table[i] >> 32 << 32), i * 32
        while marks:
            if marks & 1:
                heap[target] = relocated(table, heap[address])
                target += 1
            marks >>= 1
            address += 1


@native
def sweep_boxes(m: Machine, live_boxes: Words) -> int:
    """Returns how many boxes are live."""
    m.free_boxes = []
    for number in range(len(m.boxes) - 1, -1, -1):
        if not is_marked(live_boxes, number):
            if number == len(m.boxes) - 1:
                m.boxes.pop()
            else:
                m.boxes[number] = None
                m.free_boxes.append(number)
    return len(m.boxes) - len(m.free_boxes)


@native
def set_threshold(m: Machine, boxes: int) -> None:
    """Leave room in proportion to the work of a collection, so that collecting takes a fixed share of the time."""
    work = m.top + max(m.frame, m.frames_floor) + m.choices.top + m.trail.top + 4 * boxes
    room = max(m.nursery, 3 * work) if m.nursery else 0
    if room > _ROOMY:
        # Moving the heap needs the old block and the new one together.
        available: int = m.limits.available() // 8
        room = min(
            room,
            max(available - m.top - 4 * m.margin, m.capacity - m.top - 4 * m.margin, 0) * 3 // 4,
            _LARGEST_HEAP - m.top,
        )
        if room < work // 16:
            raise m.limits.out_of_memory()
    m.threshold = m.top + room
    m.box_allowance = max(_BOX_ALLOWANCE, 16 * work)
    if m.threshold + 2 * m.margin > m.capacity:
        move_heap(m, m.static_capacity, m.threshold + 4 * m.margin)
