"""Suspending a call, and hanging it on the variables it waits for."""

from __future__ import annotations

from godelpy.machine.cells import assign, deref, small
from godelpy.machine.commit import hold_scope
from godelpy.machine.control import make_goal
from godelpy.machine.layout import (
    D_TEST,
    G_FIRST_CONSTRAINT,
    LIST,
    NIL,
    NOTHING,
    S_AWAITED,
    S_GOAL,
    S_SCOPE,
    S_SITE,
    STRUCT,
    SUSPENSION,
    SUSPENSION_SIZE,
    T_CHANGE,
    T_INTEGER,
    T_SATISFIED,
    TAG,
    W_HIGH,
    W_HOOKS,
    W_LOW,
    W_UNKNOWN,
    WATCH_SIZE,
    WATCHED,
)
from godelpy.machine.state import Machine, reserve
from godelpy.native import Words, inline, native, pure


@inline
def watch(m: Machine, variable: int) -> int:
    """The address of an unbound variable's watch record, which is made if need be. This may move the heap."""
    variable = deref(m.heap, variable)
    if variable & TAG == WATCHED:
        return variable >> 4
    reserve(m, WATCH_SIZE)
    heap, address = m.heap, m.top
    m.top = address + WATCH_SIZE
    heap[address] = address << 4 | WATCHED
    heap[address + W_HOOKS] = NIL
    heap[address + W_LOW] = heap[address + W_HIGH] = heap[address + W_UNKNOWN] = NOTHING
    assign(m, variable >> 4, heap[address])
    return address


@pure
def is_waiting(heap: Words, suspension: int) -> bool:
    return heap[(suspension >> 4) + S_GOAL] != NOTHING


@pure
def descriptor_of(heap: Words, suspension: int) -> int:
    return heap[heap[(suspension >> 4) + S_GOAL] >> 4] >> 27


@pure
def test_kind(code: Words, descriptor: int) -> int:
    return code[code[descriptor + D_TEST]]


@inline
def cons(m: Machine, element: int, tail: int) -> int:
    reserve(m, 2)
    address = m.top
    m.heap[address], m.heap[address + 1] = element, tail
    m.top = address + 2
    return address << 4 | LIST


@inline
def hook(m: Machine, variable: int, suspension: int) -> None:
    address = watch(m, variable) + W_HOOKS
    heap = m.heap
    hooks = heap[address]
    while hooks != NIL and not is_waiting(heap, heap[hooks >> 4]):
        hooks = heap[(hooks >> 4) + 1]
    if hooks == NIL or heap[hooks >> 4] != suspension:
        hooks = cons(m, suspension, hooks)
        assign(m, address, hooks)


@inline
def hook_on_blockers(m: Machine, suspension: int) -> None:
    for i in range(m.blockers.top):
        hook(m, m.blockers.data[i], suspension)


@native
def suspend(m: Machine, descriptor: int) -> int:
    """Make the call in the registers wait for ``m.blockers``. Returns the suspension."""
    goal = make_goal(m, descriptor)
    reserve(m, SUSPENSION_SIZE)
    heap, address = m.heap, m.top
    m.top = address + SUSPENSION_SIZE
    heap[address] = SUSPENSION
    heap[address + S_GOAL] = goal
    heap[address + S_SCOPE] = m.scope
    heap[address + S_SITE] = small(m.site)
    heap[address + S_AWAITED] = NIL
    suspension = address << 4 | STRUCT
    kind = test_kind(m.code, descriptor)
    if (kind == T_INTEGER or kind == T_CHANGE) and heap[G_FIRST_CONSTRAINT] == NOTHING:
        assign(m, G_FIRST_CONSTRAINT, suspension)
    m.waiting += kind != T_SATISFIED
    m.has_suspended = True
    hold_scope(m, m.scope)
    hook_on_blockers(m, suspension)
    if m.tracer is not None and kind != T_SATISFIED:
        m.tracer.suspended(m, suspension)
    return suspension
