"""Unification with the occurs check, for real and on trial."""

from __future__ import annotations

from godelpy.machine.cells import arity_of, bind, deref, unbox, undo
from godelpy.machine.layout import (
    ATOMIC,
    BOX,
    CLASH,
    CONSTANT,
    IDENTICAL,
    INT,
    LIST,
    NONVAR,
    STRUCT,
    TAG,
    UNDECIDED,
    UNREACHED,
)
from godelpy.machine.scanning import gather_variables, occurs
from godelpy.machine.state import Machine, spend
from godelpy.native import Words, inline, native, pure


@inline
def unify(m: Machine, a: int, b: int) -> bool:
    """Watched variables that get bound are queued; their literals do not run yet."""
    a, b = deref(m.heap, a), deref(m.heap, b)
    if a == b:
        return True
    if a & NONVAR == 0 and b & 4:
        bind(m, a, b)
        return True
    if b & NONVAR == 0 and a & 4:
        bind(m, b, a)
        return True
    if a & TAG == INT or a & TAG == CONSTANT:
        return False
    return unify_terms(m, a, b)


@inline
def unify_arguments(m: Machine, first: int, second: int, count: int) -> bool:
    """Deal with the pairs of arguments of which one is a constant, and put the others on the work stack."""
    heap = m.heap
    for i in range(count - 1, -1, -1):  # so that a list's tail comes off last, and the stack stays low
        a, b = deref(heap, heap[first + i]), deref(heap, heap[second + i])
        if a == b:
            continue
        if b & NONVAR == ATOMIC:
            a, b = b, a
        if a & NONVAR != ATOMIC:
            m.work.push_pair(a, b)
        elif b & NONVAR:
            return False
        else:
            bind(m, b, a)
    return True


@native
def unify_terms(m: Machine, a: int, b: int) -> bool:
    heap = m.heap
    base = m.work.top
    entered = 0
    seen = None
    while True:
        a, b = deref(heap, a), deref(heap, b)
        tag = a & TAG
        if a == b:
            pass
        elif tag & NONVAR == 0 or b & NONVAR == 0:
            # Of two variables bind the one that is not watched, and otherwise the younger.
            if tag & NONVAR or (b & NONVAR == 0 and (tag > b & TAG or (tag == b & TAG and a < b))):
                a, b = b, a
            if a >> 4 < m.unchecked:
                m.unchecked = UNREACHED
                if b & NONVAR and occurs(m, a, b):
                    break
            bind(m, a, b)
        elif tag != b & TAG:
            break
        elif tag == BOX:
            if unbox(m, a) != unbox(m, b):
                break
        elif tag != LIST and tag != STRUCT:
            break
        elif a >> 4 != b >> 4:
            a, b = a >> 4, b >> 4
            entered += 1
            if entered & 1023 == 0:
                spend(m, 1024)
            if entered > m.top + m.static_size:  # shared subterms: each pair need be compared only once
                if seen is None:
                    seen = set()
                if (a, b) in seen:
                    a = b = CONSTANT
                    continue
                seen.add((a, b))
            count = 2
            if tag == STRUCT:
                if heap[a] != heap[b]:
                    break
                count = arity_of(heap[a])
                a, b = a + 1, b + 1
            if not unify_arguments(m, a, b, count):
                break
        if m.work.top == base:
            return True
        b = m.work.pop()
        a = m.work.pop()
    m.work.top = base
    return False


@native
def trial(m: Machine, a: int, b: int, own: int, linear: bool, first: int, last: int) -> int:
    """Find out whether two terms unify, and undo it. For UNDECIDED, add to ``m.blockers`` what could decide.

    Variables from address ``own`` on belong to a pattern and may be bound freely: if no other needs
    to be, the result is IDENTICAL, and the registers from ``first`` to ``last`` hold what they matched.
    """
    boundary, limit, woken, mark = m.boundary, m.limit, m.woken.top, m.trail.top
    m.boundary, m.in_trial = m.top, True
    if linear:
        m.unchecked = own
    outcome = CLASH
    if unify_terms(m, a, b):
        outcome = IDENTICAL
        kept = m.blockers.top
        for entry in range(mark, m.trail.top, 2):
            address, old = m.trail.data[entry], m.trail.data[entry + 1]
            if address < own and old & NONVAR == 0 and old >> 4 == address:
                outcome = UNDECIDED
                m.blockers.push(old)
                gather_variables(m, old)
        blockers = m.blockers.data
        for i in range(kept, m.blockers.top):
            if blockers[i] >> 4 < own:
                blockers[kept] = blockers[i]
                kept += 1
        m.blockers.top = kept
        for i in range(first, last):
            m.x[i] = deref(m.heap, m.x[i])
    undo(m, mark)
    m.boundary, m.limit, m.woken.top = boundary, limit, woken
    m.unchecked, m.in_trial = UNREACHED, False
    return outcome


@pure
def plainly_differ(heap: Words, a: int, b: int) -> bool:
    """Whether two dereferenced terms have different functors, or different constants as the same argument."""
    tag = a & TAG
    if tag & NONVAR == 0 or b & NONVAR == 0 or tag == BOX or b & TAG == BOX:
        return False
    if tag != b & TAG or (tag != STRUCT and tag != LIST):
        return a != b
    a, b, count = a >> 4, b >> 4, 1
    if tag == STRUCT:
        if heap[a] != heap[b]:
            return True
        a, b, count = a + 1, b + 1, arity_of(heap[a])
    for i in range(count):
        first = deref(heap, heap[a + i])
        if first & NONVAR == ATOMIC:
            second = deref(heap, heap[b + i])
            if second & NONVAR and second != first:
                return True
    return False


@inline
def compare_terms(m: Machine, a: int, b: int) -> int:
    a, b = deref(m.heap, a), deref(m.heap, b)
    if a == b:
        return IDENTICAL
    if a & NONVAR and b & NONVAR and (a & TAG != b & TAG or a & TAG == INT or a & TAG == CONSTANT):
        return CLASH
    if a & NONVAR == 0 and b & 4:  # a variable and a constant, which needs no trial
        m.blockers.push(a)
        return UNDECIDED
    if b & NONVAR == 0 and a & 4:
        m.blockers.push(b)
        return UNDECIDED
    return trial(m, a, b, m.top, False, 0, 0)
