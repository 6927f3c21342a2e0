"""The state of one running goal, and the growth of its heap."""

from __future__ import annotations

from typing import Any

from godelpy.language.limits import Limits
from godelpy.machine.image import Image
from godelpy.machine.layout import NOTHING, UNREACHED
from godelpy.machine.vector import Vector
from godelpy.native import Words, inline, native, record, words
from godelpy.native.memory import Block, Memory

_NURSERY = 1 << 16
_STEPS_BETWEEN_POLLS = 20_000


@record
class Machine:
    image: Image
    code: Words
    #: The image's array that ``code`` points into, and its length then.
    code_array: Any
    code_size: int
    memory: Memory
    limits: Limits
    #: What procedures written in Python need to know about the goal; see ``Run``.
    host: Any
    tracer: Any

    x: Words
    x_block: Block
    x_size: int

    heap: Words
    heap_block: Block
    top: int
    capacity: int
    static_size: int
    static_capacity: int
    margin: int
    #: The collector runs when ``top`` passes ``threshold``, which is at least ``nursery`` above what is live.
    threshold: int
    nursery: int
    #: Calls and returns compare ``top`` with this. It is -1 when something needs attention at once.
    limit: int
    #: Cells below this address are older than the newest choice point, so changes to them are trailed.
    boundary: int

    boxes: list[Any]
    free_boxes: list[int]
    box_allowance: int

    #: Pairs of an address and the cell it held.
    trail: Vector
    #: A frame is its saved cells, the previous frame and a return address; ``frame`` is where it ends.
    frames: Vector
    frame: int
    #: Frames below this belong to a choice point.
    frames_floor: int
    choices: Vector
    choice: int
    serial: int

    goal: int
    scope: int
    site: int
    waiting: int
    has_suspended: bool
    #: Whether any commit has been left to happen late.
    late: bool
    #: Watch records that were bound or narrowed, and whose literals have not been looked at yet.
    woken: Vector
    batch: Vector
    ready: Vector
    #: The variables that the last waiting test found in its way, and the term it wanted ground, if just one.
    blockers: Vector
    awaited: int
    #: During a trial unification, variables from this address on need no occurs check.
    unchecked: int
    in_trial: bool
    work: Vector
    #: The variable for each unknown of the rational store.
    unknowns: Vector
    #: Steps of bounds narrowing left before it gives up, and credit for solving equations together.
    narrowings: int
    credit: int
    #: Whether either has ever run out, so that there may be more to find out about the integer constraints.
    unsolved_system: bool
    #: The answers of the constraint that has just come to branch, and why a barrier's search floundered.
    rows: Any
    notes: Any

    inferences: int
    collections: int
    patience: int

    def __init__(self, image: Image, limits: Limits) -> None:
        self.image = image
        self.limits = limits
        self.memory = memory = Memory(limits)
        self.host = self.tracer = self.rows = self.notes = None
        self.trail, self.frames, self.choices = Vector(memory), Vector(memory), Vector(memory)
        self.woken, self.batch, self.ready = Vector(memory), Vector(memory), Vector(memory)
        self.blockers, self.work, self.unknowns = Vector(memory), Vector(memory), Vector(memory)
        self.boxes, self.free_boxes = [], []
        self.x_size = self.top = self.capacity = self.static_size = self.static_capacity = self.threshold = 0
        self.nursery = _NURSERY
        self.scope = self.goal = self.awaited = NOTHING
        self.unchecked = UNREACHED
        self.patience = _STEPS_BETWEEN_POLLS


@native
def move_heap(m: Machine, static_capacity: int, capacity: int) -> None:
    """Copy the heap to a new block. Cells keep their addresses."""
    block = m.memory.allocate(8 * (static_capacity + capacity))
    heap = words(block, static_capacity)
    for address in range(-m.static_size, m.top):
        heap[address] = m.heap[address]
    m.heap, m.heap_block = heap, block
    m.static_capacity, m.capacity = static_capacity, capacity


@inline
def reserve(m: Machine, cells: int) -> None:
    """Make room for cells beyond those that compiled code may use. This may move the heap."""
    if m.top + cells + m.margin > m.capacity:
        move_heap(m, m.static_capacity, m.top + m.top // 2 + cells + 2 * m.margin)


@native
def refresh(m: Machine) -> None:
    """Catch up with the image, which has grown if anything was compiled."""
    image = m.image
    m.code_array = image.code
    m.code, m.code_size = words(m.code_array), len(m.code_array)
    m.margin = image.margin
    registers: int = image.registers
    if registers > m.x_size:
        block = m.memory.allocate(16 * registers)
        x = words(block)
        for i in range(m.x_size):
            x[i] = m.x[i]
        m.x, m.x_block, m.x_size = x, block, 2 * registers
    static_size: int = len(image.static)
    needed = max(m.top, m.threshold) + 2 * m.margin
    if static_size > m.static_capacity or needed > m.capacity:
        move_heap(m, max(m.static_capacity, 2 * static_size + 1024), max(m.capacity, needed + 2 * m.margin + 4096))
    if static_size > m.static_size:
        static = words(image.static)
        for i in range(m.static_size, static_size):
            m.heap[-1 - i] = static[i]
        m.static_size = static_size


@native
def poll(m: Machine) -> None:
    m.patience = _STEPS_BETWEEN_POLLS
    m.limits.poll()


@inline
def spend(m: Machine, steps: int) -> None:
    """Count work, so that time limits and Ctrl-C are noticed in every loop."""
    m.patience -= steps
    if m.patience < 0:
        poll(m)
