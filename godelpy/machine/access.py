"""What Python code may do to a machine. Cells that it holds are valid until the machine runs again."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from godelpy.language.limits import Limits
from godelpy.language.terms import Term, Value, Var
from godelpy.machine import opcodes as op
from godelpy.machine.bounds import bound_of
from godelpy.machine.cells import arity_of, assign, box, deref, small, unbox
from godelpy.machine.commit import is_commit_scope
from godelpy.machine.control import make_goal, postpone_call, push_choice, push_frame
from godelpy.machine.delays import must_wait
from godelpy.machine.hooks import is_waiting, suspend, test_kind, watch
from godelpy.machine.layout import (
    D_ARITY,
    G_FIRST_CONSTRAINT,
    G_STORE_MARK,
    G_TRACED,
    G_UNKNOWNS,
    GLOBALS,
    NIL,
    NOTHING,
    PARENT,
    S_GOAL,
    S_SCOPE,
    S_SITE,
    STRUCT,
    SUSPENSION,
    T_SATISFIED,
    TAG,
    UNREACHED,
    W_HIGH,
    W_HOOKS,
    W_LOW,
    W_UNKNOWN,
    WATCHED,
    ZERO,
)
from godelpy.machine.scanning import gather_variables
from godelpy.machine.state import Machine, refresh, reserve
from godelpy.machine.transfer import export_term, export_value, import_value
from godelpy.machine.unification import unify

_FIRST_BOX_ALLOWANCE = 8 << 20
_FIRST_CREDIT = 60_000


def start(m: Machine, descriptor: int, values: Sequence[Value | None], limits: Limits) -> int:
    """Set up a call, with a new variable for each None. Returns the address to run from."""
    m.limits = m.memory.limits = limits
    m.boxes, m.free_boxes, m.box_allowance = [], [], _FIRST_BOX_ALLOWANCE
    m.trail.top = m.choices.top = m.woken.top = m.work.top = 0
    m.top = m.frame = m.frames_floor = m.choice = m.serial = m.waiting = m.site = 0
    m.inferences = m.collections = 0
    m.has_suspended = m.late = m.in_trial = m.unsolved_system = False
    m.scope, m.unchecked, m.credit = NOTHING, UNREACHED, _FIRST_CREDIT
    m.threshold = m.limit = m.nursery
    refresh(m)
    push_choice(m, 0, op.AT_EXHAUSTED)
    m.heap[G_FIRST_CONSTRAINT], m.heap[G_STORE_MARK], m.heap[G_UNKNOWNS] = NOTHING, ZERO, ZERO
    m.heap[G_TRACED] = ZERO
    m.top = GLOBALS
    for i in range(len(values)):
        if values[i] is None:
            reserve(m, 1)
            m.heap[m.top] = m.x[i] = m.top << 4
            m.top += 1
        else:
            m.x[i] = import_value(m, values[i])
    m.goal = make_goal(m, descriptor)
    push_frame(m, 0, op.TO_ANSWER)
    postpone_call(m, descriptor)
    return op.AT_PROCEED


def goal_parts(m: Machine, goal: int) -> tuple[int, list[int]]:
    """A goal's descriptor and arguments."""
    address = goal >> 4
    header = m.heap[address]
    return header >> 27, [deref(m.heap, m.heap[address + 1 + i]) for i in range(arity_of(header))]


def argument_cells(m: Machine, count: int) -> list[int]:
    return [deref(m.heap, m.x[i]) for i in range(count)]


def argument_values(m: Machine, count: int) -> list[Value | None]:
    return [export_value(m, m.x[i]) for i in range(count)]


def dereferenced(m: Machine, cell: int) -> int:
    return deref(m.heap, cell)


def value_of(m: Machine, cell: int) -> Value | None:
    return export_value(m, cell)  # type: ignore[no-any-return]


def term_of(m: Machine, cell: int, variables: dict[int, Var]) -> Term:
    return export_term(m, cell, variables)  # type: ignore[no-any-return]


def variables_in(m: Machine, cell: int) -> list[int]:
    m.blockers.top = 0
    gather_variables(m, cell)
    return [m.blockers.data[i] for i in range(m.blockers.top)]


def unify_value(m: Machine, cell: int, value: Value) -> bool:
    return unify(m, cell, import_value(m, value))


def suspend_call(m: Machine, descriptor: int, note: Any = None) -> int:
    """Make the call in the registers wait, if its test says so. A note becomes its last argument."""
    if note is not None:
        m.x[m.code[descriptor + D_ARITY] - 1] = box(m, note)
    if must_wait(m, descriptor):
        suspend(m, descriptor)
    return op.AT_PROCEED


def boxed_note(m: Machine, cell: int) -> Any:
    return unbox(m, cell)


def blockers_of(m: Machine, descriptor: int, cells: Sequence[int]) -> tuple[list[int], bool]:
    """The variables that a waiting call waits for, and whether it needs them ground. Overwrites the registers."""
    for i in range(len(cells)):
        m.x[i] = cells[i]
    must_wait(m, descriptor)
    return [deref(m.heap, m.blockers.data[i]) for i in range(m.blockers.top)], m.awaited != NOTHING


def suspensions_since(m: Machine, address: int) -> list[int]:
    """The literals that wait and were made from an address on, oldest first."""
    heap = m.heap
    found = []
    for a in range(address, m.top):
        if heap[a] == SUSPENSION and heap[a + S_GOAL] != NOTHING:  # noqa: SIM102
            if test_kind(m.code, heap[heap[a + S_GOAL] >> 4] >> 27) != T_SATISFIED:
                found.append(a << 4 | STRUCT)
    return found


def suspensions_on(m: Machine, variable: int) -> list[int]:
    heap = m.heap
    found = []
    hooks = heap[(variable >> 4) + W_HOOKS] if variable & TAG == WATCHED else NIL
    while hooks != NIL:
        if is_waiting(heap, heap[hooks >> 4]):
            found.append(heap[hooks >> 4])
        hooks = heap[(hooks >> 4) + 1]
    return found


def suspension_parts(m: Machine, suspension: int) -> tuple[int, int, int]:
    """Its goal, the address of its call, and its scope."""
    address = suspension >> 4
    return m.heap[address + S_GOAL], m.heap[address + S_SITE] >> 3, m.heap[address + S_SCOPE]


def common_scope(m: Machine, first: int, second: int) -> int:
    while first != second:  # an inner scope has the higher address, and NOTHING is below them all
        first, second = min(first, second), m.heap[(max(first, second) >> 4) + PARENT]
    return first


def in_commit_scope(m: Machine) -> bool:
    return is_commit_scope(m.heap, m.scope)


def in_barrier(m: Machine) -> bool:
    return m.scope != NOTHING and not is_commit_scope(m.heap, m.scope)


def bounds_of(m: Machine, variable: int) -> tuple[Any, Any]:
    return bound_of(m, variable, W_LOW), bound_of(m, variable, W_HIGH)


def store_mark(m: Machine) -> int:
    return m.heap[G_STORE_MARK] >> 3


def set_store_mark(m: Machine, mark: int) -> None:
    assign(m, G_STORE_MARK, small(mark))


def unknown_of(m: Machine, variable: int) -> int:
    """An unbound variable's number in the rational store, or -1."""
    if variable & TAG != WATCHED or m.heap[(variable >> 4) + W_UNKNOWN] == NOTHING:
        return -1
    return m.heap[(variable >> 4) + W_UNKNOWN] >> 3


def make_unknown(m: Machine, variable: int, number: int) -> None:
    """Give an unbound variable the next number of the store."""
    address = watch(m, variable)
    assign(m, address + W_UNKNOWN, small(number))
    m.unknowns.top = number
    m.unknowns.push(address << 4 | WATCHED)
    assign(m, G_UNKNOWNS, small(number + 1))


def variable_of(m: Machine, unknown: int) -> int:
    return deref(m.heap, m.unknowns.data[unknown])


def exchange_traced_top(m: Machine) -> int:
    """The heap's top when this was last called on the current branch. Cells above it have been made since."""
    top = m.heap[G_TRACED] >> 3
    assign(m, G_TRACED, small(m.top))
    return top


def catch_up(m: Machine) -> None:
    """Call this before using a machine whose image may have grown since it last ran."""
    refresh(m)
