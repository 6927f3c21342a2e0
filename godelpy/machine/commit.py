"""Commit scopes, and the pruning that happens when one is solved.

Every choice point and every waiting literal records the scope it stands in. A scope counts what
keeps it unsolved; when that reaches nought, at its closing brace or much later, it prunes exactly
the choice points that stand in it. Those need not be the newest, so they are marked, not popped.
"""

from __future__ import annotations

from godelpy.machine import opcodes as op
from godelpy.machine.cells import assign, small
from godelpy.machine.control import pop_choice
from godelpy.machine.layout import (
    BARRIER,
    C_CALL,
    C_LEADER,
    C_MEMBERS,
    C_SINCE,
    C_SITE,
    C_UNSOLVED,
    NOTHING,
    P_NEXT,
    P_PREVIOUS,
    P_SCOPE,
    P_SERIAL,
    PARENT,
    SCOPE,
    SCOPE_SIZE,
    STRUCT,
)
from godelpy.machine.state import Machine, refresh, spend
from godelpy.native import Words, inline, native, pure


@pure
def is_commit_scope(heap: Words, scope: int) -> bool:
    return scope != NOTHING and heap[scope >> 4] == SCOPE


@pure
def pruning_is_off(m: Machine) -> bool:
    return m.scope != NOTHING and m.heap[m.scope >> 4] == BARRIER


@pure
def open_scope(m: Machine, leader: int, members: int, call: int, site: int) -> int:
    """Enter a scope and return it. ``leader`` is NOTHING for the first of its group."""
    if pruning_is_off(m):
        return NOTHING
    heap, address = m.heap, m.top
    scope = address << 4 | STRUCT
    heap[address] = SCOPE
    heap[address + PARENT] = m.scope
    heap[address + C_UNSOLVED] = small(1)
    heap[address + C_LEADER] = scope if leader == NOTHING else leader
    heap[address + C_MEMBERS] = small(members)
    heap[address + C_SINCE] = small(m.serial)
    heap[address + C_CALL] = call
    heap[address + C_SITE] = small(site)
    m.top = address + SCOPE_SIZE
    m.scope = scope
    return scope


@native
def close_scope(m: Machine) -> None:
    if pruning_is_off(m):
        return
    address = m.scope >> 4
    m.scope = m.heap[address + PARENT]
    if m.heap[address + C_UNSOLVED] == small(1):
        scope_solved(m, address)
    else:
        count_down(m, address + C_UNSOLVED)
        hold_scope(m, m.scope)
        m.late = True


@inline
def count_down(m: Machine, address: int) -> int:
    count = (m.heap[address] >> 3) - 1
    assign(m, address, small(count))
    return count


@inline
def hold_scope(m: Machine, scope: int) -> None:
    """Keep a scope unsolved until ``release_scope``."""
    if is_commit_scope(m.heap, scope):
        address = (scope >> 4) + C_UNSOLVED
        assign(m, address, small((m.heap[address] >> 3) + 1))


@inline
def release_scope(m: Machine, scope: int) -> None:
    while is_commit_scope(m.heap, scope) and count_down(m, (scope >> 4) + C_UNSOLVED) == 0:
        scope_solved(m, scope >> 4)
        scope = m.heap[(scope >> 4) + PARENT]


@native
def scope_solved(m: Machine, address: int) -> None:
    heap = m.heap
    leader = heap[address + C_LEADER]
    address = leader >> 4
    if heap[address + C_MEMBERS] != small(1):
        count_down(m, address + C_MEMBERS)
        return
    choices, choice = m.choices.data, m.choice
    while choices[choice + P_SERIAL] > heap[address + C_SINCE] >> 3:
        if choices[choice + P_NEXT] != op.AT_DISCARD and stands_in(heap, choices[choice + P_SCOPE], leader):
            if m.tracer is not None:
                m.tracer.pruned(choices[choice + P_NEXT], op.AT_DISCARD)
            choices[choice + P_NEXT] = op.AT_DISCARD
        choice = choices[choice + P_PREVIOUS]
        spend(m, 1)
    site = heap[address + C_SITE] >> 3
    commit_call(m, choice, heap[address + C_CALL] >> 3, site)


@pure
def stands_in(heap: Words, scope: int, leader: int) -> bool:
    """Whether ``scope`` lies within a scope of the leader's group. All those are younger than the leader."""
    while scope != NOTHING and scope >= leader:
        if heap[scope >> 4] == SCOPE and heap[(scope >> 4) + C_LEADER] == leader:
            return True
        scope = heap[(scope >> 4) + PARENT]
    return False


@native
def commit_call(m: Machine, choice: int, call: int, site: int) -> None:
    """Drop the statements with the commit's label from the choice point ``call``: ``choice`` or an older one."""
    choices, label = m.choices.data, m.code[site + 2]
    if call:
        before = after = op.AT_DISCARD
        while choices[choice + P_SERIAL] > call:
            choice = choices[choice + P_PREVIOUS]
        if choices[choice + P_SERIAL] == call:
            before = choices[choice + P_NEXT]
        if before != op.AT_DISCARD:
            if m.code[before + 2] != label:
                after = m.image.without_label(before, label)
                refresh(m)
            choices[choice + P_NEXT] = after
            if m.tracer is not None:
                m.tracer.pruned(before, after)
    while choices[m.choice + P_NEXT] == op.AT_DISCARD:
        pop_choice(m)
    if m.tracer is not None:
        m.tracer.committed(m, site)
