"""Looks for variables in a term: the occurs check and GROUND.

A scan sets the GROUND bit in every pointer to a subterm that it finds ground, and later scans stop
there. So checking a large term again and again costs one pass, not one pass each time.
"""

from __future__ import annotations

from godelpy.machine.cells import arity_of, assign, deref
from godelpy.machine.layout import GROUND, LIST, NONVAR, NOTHING, P_HEAP, P_PREVIOUS, P_TRAIL, SETTLED, TAG, UNREACHED
from godelpy.machine.state import Machine, spend
from godelpy.native import Words, inline, native, pure

_ANY_VARIABLE = 7
_ALL_VARIABLES = 15
_WORTH_KEEPING = 64


@inline
def occurs(m: Machine, variable: int, term: int) -> bool:
    """Whether a variable is inside a dereferenced term that is no variable."""
    return term & SETTLED == 0 and scan(m, term, variable) != NOTHING


@inline
def first_variable(m: Machine, term: int) -> int:
    """A variable of the term, or NOTHING if it is ground."""
    term = deref(m.heap, term)
    if term & SETTLED:
        return NOTHING
    if term & NONVAR == 0:
        return term
    return scan(m, term, _ANY_VARIABLE)


@native
def gather_variables(m: Machine, term: int) -> None:
    """Add the variables of a term to ``m.blockers``, perhaps with repeats."""
    term = deref(m.heap, term)
    if term & NONVAR == 0:
        m.blockers.push(term)
    elif term & SETTLED == 0:
        scan(m, term, _ALL_VARIABLES)


@pure
def arguments_end(heap: Words, term: int) -> int:
    address = term >> 4
    return address + 2 if term & TAG == LIST else address + 1 + arity_of(heap[address])


@native
def scan(m: Machine, term: int, wanted: int) -> int:
    heap = m.heap
    base, trail_mark = m.work.top, m.trail.top
    position, end = (term >> 4) + (term & TAG != LIST), arguments_end(heap, term)
    ground = 1
    lowest, highest, entered = UNREACHED, 0, 0
    seen = None
    while True:
        if position == end:
            if m.work.top == base:
                break
            outer = m.work.pop()
            position, end = m.work.pop(), outer >> 1
            if ground:
                assign(m, position, deref(heap, heap[position]) | GROUND)
            ground &= outer
            position += 1
            continue
        address = position
        cell = heap[address]
        while True:
            lowest, highest = min(lowest, address), max(highest, address)
            if cell & NONVAR or cell >> 4 == address:
                break
            address = cell >> 4
            cell = heap[address]
        if cell & SETTLED:
            position += 1
        elif cell & NONVAR == 0:
            if cell == wanted or wanted == _ANY_VARIABLE:
                m.work.top = base
                return cell
            if wanted == _ALL_VARIABLES:
                m.blockers.push(cell)
            ground = 0
            position += 1
        else:
            entered += 1
            if entered > m.top:  # more subterms than cells: they are shared, and must not be entered twice
                if seen is None:
                    seen = set()
                if cell in seen:
                    ground = 0
                    position += 1
                    continue
                seen.add(cell)
            m.work.push_pair(position, end << 1 | ground)
            position, end = (cell >> 4) + (cell & TAG != LIST), arguments_end(heap, cell)
            ground = 1
    spend(m, entered)
    if m.trail.top - trail_mark > _WORTH_KEEPING and not m.in_trial:
        keep_marks(m, trail_mark, lowest, highest)
    return NOTHING


@native
def keep_marks(m: Machine, mark: int, lowest: int, highest: int) -> None:
    """Let the GROUND bits trailed since ``mark`` survive backtracking as far as their term does.

    Otherwise a failure-driven loop would scan the same term on every turn. The entries move beneath
    each choice point since which nothing between the two addresses has been made or changed.
    """
    trail, choices = m.trail.data, m.choices.data
    count = m.trail.top - mark
    floor, choice = mark, m.choice
    while choice > 0 and highest < choices[choice + P_HEAP] and mark - choices[choice + P_TRAIL] < 8 * count:
        entry = floor
        while entry > choices[choice + P_TRAIL] and not lowest <= trail[entry - 2] <= highest:
            entry -= 2
        if entry > choices[choice + P_TRAIL]:
            break
        floor = entry
        choices[choice + P_TRAIL] += count
        choice = choices[choice + P_PREVIOUS]
    reverse_words(trail, floor, mark)
    reverse_words(trail, mark, mark + count)
    reverse_words(trail, floor, mark + count)


@pure
def reverse_words(data: Words, start: int, end: int) -> None:
    while start < end - 1:
        end -= 1
        data[start], data[end] = data[end], data[start]
        start += 1
