"""Waking: from the watched variables that were bound to frames for the literals that may now run.

Every literal of a batch is tested before any runs. One that must still wait keeps its place in
the order of age, and can be woken by the others.
"""

from __future__ import annotations

from godelpy.machine import opcodes as op
from godelpy.machine.bounds import bound_of, narrow, revise, solve_together
from godelpy.machine.cells import assign, deref
from godelpy.machine.commit import is_commit_scope
from godelpy.machine.control import load_goal, push_frame
from godelpy.machine.delays import difference, must_wait
from godelpy.machine.hooks import cons, descriptor_of, hook, hook_on_blockers, is_waiting, test_kind
from godelpy.machine.layout import (
    ATOMIC,
    CLASH,
    D_ENTRY,
    D_TEST,
    FAILS,
    IDENTICAL,
    IS_NONVAR,
    NIL,
    NONVAR,
    NOTHING,
    READY,
    REF,
    S_AWAITED,
    S_GOAL,
    S_SCOPE,
    S_SITE,
    T_CHANGE,
    T_CONDITION,
    T_DIFFER,
    T_INTEGER,
    T_SATISFIED,
    TAG,
    W_HIGH,
    W_HOOKS,
    W_LOW,
    W_UNKNOWN,
    WAITS,
    WATCHED,
)
from godelpy.machine.scanning import gather_variables
from godelpy.machine.state import Machine, spend
from godelpy.native import Words, inline, native, pure

_NARROWINGS = 2000
_NARROWINGS_PER_LITERAL = 20


@native
def wake(m: Machine) -> bool:
    """Push a frame for each literal that may run, the oldest on top. False if a constraint fails."""
    m.ready.top = 0
    m.narrowings = _NARROWINGS + _NARROWINGS_PER_LITERAL * m.waiting
    while m.woken.top:
        m.batch.top = 0
        while m.woken.top:
            if not notice(m, m.woken.pop()):
                return False
        if m.batch.top > 1:
            m.batch.sort_descending()
        spend(m, m.batch.top)
        for i in range(m.batch.top):
            suspension = m.batch.data[i]
            outcome = retest(m, suspension)
            if outcome == FAILS:
                return False
            if outcome == READY:
                m.ready.push(suspension)
    if m.ready.top > 1:
        m.ready.sort_descending()
    for i in range(m.ready.top):
        suspension = m.ready.data[i]
        address = suspension >> 4
        start = push_frame(m, 3, op.TO_WOKEN)
        m.frames.data[start] = m.heap[address + S_GOAL]
        m.frames.data[start + 1] = m.heap[address + S_SITE]
        m.frames.data[start + 2] = m.heap[address + S_SCOPE]
        retire(m, suspension)
    return True


@inline
def retire(m: Machine, suspension: int) -> None:
    m.waiting -= test_kind(m.code, descriptor_of(m.heap, suspension)) != T_SATISFIED
    assign(m, (suspension >> 4) + S_GOAL, NOTHING)


@native
def notice(m: Machine, address: int) -> bool:
    """Add to the batch the literals on a watch record, and pass on what it knew to its variable's value."""
    variable = address << 4 | WATCHED
    value = deref(m.heap, variable)
    bound = value != variable
    hooks = m.heap[address + W_HOOKS]
    while hooks != NIL:
        suspension = m.heap[hooks >> 4]
        if is_waiting(m.heap, suspension):
            if bound and value & NONVAR:
                m.batch.push(suspension)
            elif test_kind(m.code, descriptor_of(m.heap, suspension)) == T_INTEGER:
                m.batch.push(suspension)
                if bound:
                    hook(m, value, suspension)
            elif bound:
                m.batch.push(suspension)
        hooks = m.heap[(hooks >> 4) + 1]
    if not bound:
        return True
    if m.heap[address + W_UNKNOWN] != NOTHING:
        return m.host.unknown_bound(m.heap[address + W_UNKNOWN] >> 3, value)  # type: ignore[no-any-return]
    if m.heap[address + W_LOW] == NOTHING and m.heap[address + W_HIGH] == NOTHING:
        return True
    return narrow(m, value, bound_of(m, variable, W_LOW), bound_of(m, variable, W_HIGH))


@native
def retest(m: Machine, suspension: int) -> int:
    """READY, FAILS, or WAITS; in which case it hangs on whatever it now waits for, unless it is finished."""
    address = suspension >> 4
    if not is_waiting(m.heap, suspension):
        return WAITS
    if m.heap[address + S_AWAITED] != NIL and still_unground(m, suspension):
        return WAITS
    goal = m.heap[address + S_GOAL] >> 4
    test = m.code[(m.heap[goal] >> 27) + D_TEST]
    waits_for_one = m.code[test] == T_CONDITION and m.code[test + 1] == IS_NONVAR
    if waits_for_one and deref(m.heap, m.heap[goal + 1 + m.code[test + 2]]) & NONVAR:
        return READY
    if m.code[test] == T_DIFFER and m.code[test + 1] == 0 and still_undecided(m.heap, goal):
        return WAITS
    descriptor = load_goal(m, m.heap[address + S_GOAL])
    kind = test_kind(m.code, descriptor)
    if kind == T_INTEGER:
        outcome = revise(m, descriptor, suspension)
        return FAILS if outcome == WAITS and not solve_together(m, descriptor, suspension) else outcome
    if kind == T_DIFFER:
        outcome = difference(m, descriptor)
        if outcome == CLASH and not is_commit_scope(m.heap, m.heap[address + S_SCOPE]) and m.tracer is None:
            retire(m, suspension)  # it holds, and running it would have no effect
            return WAITS
        if outcome == CLASH or outcome == IDENTICAL:
            return READY
    elif kind == T_CHANGE or not must_wait(m, descriptor):
        return READY
    elif m.blockers.top == 1 and m.awaited != NOTHING:
        assign(m, address + S_AWAITED, cons(m, m.awaited, NIL))
        still_unground(m, suspension)
        return WAITS
    hook_on_blockers(m, suspension)
    return WAITS


@pure
def still_undecided(heap: Words, goal: int) -> bool:
    """Whether one side of a plain ``~=`` is a constant, and the other the very variable that it was hooked on."""
    for side in range(2):
        cell = heap[goal + 1 + side]
        while cell & TAG == REF and heap[cell >> 4] != cell:
            cell = heap[cell >> 4]
        if cell & TAG == WATCHED and heap[cell >> 4] == cell:
            return deref(heap, heap[goal + 2 - side]) & NONVAR == ATOMIC
    return False


@native
def still_unground(m: Machine, suspension: int) -> bool:
    """Bring S_AWAITED up to date, looking only at what is new in a term that grows piece by piece."""
    address = (suspension >> 4) + S_AWAITED
    awaited = m.heap[address]
    while awaited != NIL and deref(m.heap, m.heap[awaited >> 4]) & NONVAR:
        m.blockers.top = 0
        gather_variables(m, m.heap[awaited >> 4])
        awaited = m.heap[(awaited >> 4) + 1]
        for i in range(m.blockers.top):
            awaited = cons(m, m.blockers.data[i], awaited)
    assign(m, address, awaited)
    if awaited != NIL:
        hook(m, m.heap[awaited >> 4], suspension)
    return awaited != NIL


@inline
def run_woken(m: Machine) -> int:
    """Start the literal that a TO_WOKEN frame held, in its own scope. Returns its address."""
    scope = m.x[2]
    m.site = m.x[1] >> 3
    if m.tracer is not None:
        m.tracer.woken(m, m.x[0], m.site)
    if scope != m.scope or is_commit_scope(m.heap, scope):
        start = push_frame(m, 1, op.TO_END_WOKEN)
        m.frames.data[start] = m.scope
        m.scope = scope
    return m.code[load_goal(m, m.x[0]) + D_ENTRY]
