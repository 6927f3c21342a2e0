"""Waiting tests: whether the call in the registers may run, and if not, what it waits for."""

from __future__ import annotations

from godelpy.machine.cells import arity_of, deref, fetch
from godelpy.machine.layout import (
    CLASH,
    CONS,
    D_ARITY,
    D_TEST,
    EVERY,
    HEADER,
    IS_GROUND,
    IS_NONVAR,
    LIST,
    NEW_VARIABLE,
    NONVAR,
    NOTHING,
    PATTERN_START,
    STRUCT,
    T_CHANGE,
    T_CONDITION,
    T_DIFFER,
    T_NEVER,
    T_PATTERNS,
    TAG,
    UNDECIDED,
)
from godelpy.machine.scanning import first_variable
from godelpy.machine.state import Machine, reserve
from godelpy.machine.unification import compare_terms, trial
from godelpy.native import Words, inline, native, pure


@inline
def must_wait(m: Machine, descriptor: int) -> bool:
    """If so, ``m.blockers`` holds variables of which one must be bound before the answer can change."""
    code = m.code
    test = code[descriptor + D_TEST]
    kind = code[test]
    m.blockers.top = 0
    m.awaited = NOTHING
    if kind == T_CONDITION and code[test + 1] == IS_NONVAR:  # much the most common
        return not is_nonvar(m, code[test + 2])
    return fails_test(m, descriptor)


@inline
def is_nonvar(m: Machine, register: int) -> bool:
    cell = deref(m.heap, m.x[register])
    if cell & NONVAR == 0:
        m.blockers.push(cell)
    return cell & NONVAR != 0


@native
def fails_test(m: Machine, descriptor: int) -> bool:
    code = m.code
    test = code[descriptor + D_TEST]
    kind = code[test]
    if kind == T_PATTERNS:
        pattern = test + 2
        while pattern < code[test + 1]:
            outcome = try_patterns(m, pattern + 1)
            if outcome != CLASH:  # no two atoms unify, so an instance of this one clashes with the others
                return outcome == UNDECIDED or not condition_holds(m, code[pattern + 1])
            pattern = code[pattern]
        return False
    if kind == T_DIFFER:
        return difference(m, descriptor) == UNDECIDED
    if kind == T_CHANGE:
        for i in range(code[descriptor + D_ARITY]):
            variable = first_variable(m, m.x[i])
            if variable != NOTHING:
                m.blockers.push(variable)
        return True
    return kind == T_NEVER or not condition_holds(m, test + 1)


@native
def difference(m: Machine, descriptor: int) -> int:
    """How the two sides of a ``~=`` compare. Without universal variables they are its two arguments."""
    patterns = m.code[descriptor + D_TEST] + 1
    m.blockers.top = 0
    if m.code[patterns] == 0:
        return compare_terms(m, m.x[0], m.x[1])
    return try_patterns(m, patterns)


@native
def condition_holds(m: Machine, condition: int) -> bool:
    code = m.code
    kind, operand = code[condition], code[condition + 1]
    if kind == IS_NONVAR:
        return is_nonvar(m, operand)
    if kind == IS_GROUND:
        variable = first_variable(m, m.x[operand])
        if variable == NOTHING:
            return True
        m.blockers.push(variable)
        m.awaited = m.x[operand]
        return False
    mark, awaited = m.blockers.top, m.awaited
    part = condition + 2
    while part < operand:
        if condition_holds(m, part):
            if kind != EVERY:
                m.blockers.top, m.awaited = mark, awaited
                return True
        elif kind == EVERY:
            return False
        part = condition_end(code, part)
    return kind == EVERY


@pure
def condition_end(code: Words, condition: int) -> int:
    return condition + 2 if code[condition] == IS_NONVAR or code[condition] == IS_GROUND else code[condition + 1]


@native
def try_patterns(m: Machine, pair: int) -> int:
    """Build the two terms of a pattern pair above the heap's top, and try them against each other."""
    code, x = m.code, m.x
    reserve(m, code[pair + 4])
    heap, own = m.heap, m.top
    top = own
    for position in range(pair + PATTERN_START, code[pair]):
        word = code[position]
        if word & TAG == HEADER:
            count = 2 if word == CONS else arity_of(word)
            term = top << 4 | (LIST if word == CONS else STRUCT)
            if word != CONS:
                heap[top] = word
                top += 1
            m.work.top -= count
            for i in range(count):
                heap[top + i] = m.work.data[m.work.top + i]
            top += count
        elif word & TAG == NEW_VARIABLE:
            term = heap[top] = x[word >> 3] = top << 4
            top += 1
        else:
            term = fetch(x, word)
        m.work.push(term)
    m.top = top
    second = m.work.pop()
    outcome = trial(m, m.work.pop(), second, own, code[pair + 1] != 0, code[pair + 2], code[pair + 3])
    m.top = own
    return outcome
