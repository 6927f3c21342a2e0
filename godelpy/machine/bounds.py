"""Integer constraints: solving for one unknown, and narrowing the bounds of several.

Bounds are only ever consequences of literals that still wait, so narrowing may stop at any point
without harm. It stops when its allowance runs out, which is how ``x < y & y < x`` comes to rest.
Non-linear constraints and systems of equations are left to ``IntegerRule``.
"""

from __future__ import annotations

from math import gcd
from typing import Any

from godelpy.machine.cells import assign, atomic_cell, bind, deref, unbox
from godelpy.machine.hooks import descriptor_of, is_waiting, suspend, test_kind, watch
from godelpy.machine.layout import (
    BRANCHES,
    D_ARITY,
    FAILS,
    HALF_WORD,
    INT,
    NIL,
    NONVAR,
    NOTHING,
    READY,
    SOLVED,
    T_INTEGER,
    TAG,
    W_HIGH,
    W_HOOKS,
    W_LOW,
    WAITS,
    WATCHED,
)
from godelpy.machine.state import Machine, spend
from godelpy.native import Words, inline, native, pure, words

_CREDIT_PER_POST = 10
_STEPS_PER_REVISION = 50


@inline
def bound_of(m: Machine, variable: int, field: int) -> Any:
    """W_LOW or W_HIGH of an unbound variable, or None."""
    if variable & TAG != WATCHED or m.heap[(variable >> 4) + field] == NOTHING:
        return None
    return unbox(m, m.heap[(variable >> 4) + field])


@native
def narrow(m: Machine, cell: int, low: Any, high: Any) -> bool:
    """Keep an integer or a variable within bounds, either of which may be None. False if it cannot be."""
    cell = deref(m.heap, cell)
    if cell & NONVAR:
        value = unbox(m, cell)
        return (low is None or low <= value) and (high is None or value <= high)
    old_low, old_high = bound_of(m, cell, W_LOW), bound_of(m, cell, W_HIGH)
    raised: bool = low is not None and (old_low is None or low > old_low)
    lowered: bool = high is not None and (old_high is None or high < old_high)
    if not raised and not lowered:
        return True
    low, high = low if raised else old_low, high if lowered else old_high
    if low is not None and high is not None and low >= high:
        if low > high:
            return False
        bind(m, cell, atomic_cell(m, low))
        return True
    address = watch(m, cell)
    if raised:
        assign(m, address + W_LOW, atomic_cell(m, low))
    if lowered:
        assign(m, address + W_HIGH, atomic_cell(m, high))
    m.narrowings -= 1
    if m.narrowings <= 0:
        m.unsolved_system = True
    elif m.heap[address + W_HOOKS] != NIL:
        m.woken.push(address)
        m.limit = -1
    return True


@native
def constrain(m: Machine, descriptor: int) -> int:
    """Post the constraint in the registers: FAILS, SOLVED (perhaps by waiting), or BRANCHES into ``m.rows``."""
    m.narrowings = 1 << 20
    m.credit += _CREDIT_PER_POST
    outcome = revise(m, descriptor, NOTHING)
    if outcome != WAITS:
        return outcome
    m.blockers.top = 0
    for i in range(m.code[descriptor + D_ARITY]):
        if deref(m.heap, m.x[i]) & NONVAR == 0:
            m.blockers.push(m.x[i])
    if m.blockers.top == 0:  # narrowing has bound them all
        return revise(m, descriptor, NOTHING)
    suspension = suspend(m, descriptor)
    return SOLVED if solve_together(m, descriptor, suspension) else FAILS


@native
def revise(m: Machine, descriptor: int, suspension: int) -> int:
    """Narrow by the constraint in the registers.

    If it can be finished, a new constraint is; for a suspension the result is READY, so that it
    runs, or raises its error, in its turn.
    """
    rule = m.image.procedures[descriptor].rule  # type: ignore[attr-defined]
    arity = m.code[descriptor + D_ARITY]
    unbound, last = 0, -1
    for i in range(arity):
        m.x[i] = deref(m.heap, m.x[i])
        if m.x[i] & NONVAR == 0:
            unbound, last = unbound + 1, i
    if suspension != NOTHING and (unbound == 0 or (unbound == 1 and rule.determines[last])):
        return READY
    spend(m, _STEPS_PER_REVISION)
    m.credit += 1
    if rule.small_form is not None and unbound > 1:
        outcome = revise_small(m, words(rule.small_form), arity, rule.is_equation)
        if outcome != BRANCHES:
            return outcome
    form = rule.form
    if form is None:
        cells = [m.x[i] for i in range(arity)]
        values = [unbox(m, m.x[i]) if m.x[i] & NONVAR else None for i in range(arity)]
        form = rule.form_given(values, m.limits, suspension != NOTHING)
        if form is False:
            return READY
        if form is None:
            return revise_nonlinear(m, rule, cells, values, suspension != NOTHING)
    # The constraint is: the sum of the terms and the constant is 0, or at most 0.
    coefficients, constant = form
    terms: dict[int, Any] = {}
    for i in range(arity):
        if m.x[i] & NONVAR:
            constant = constant + coefficients[i] * unbox(m, m.x[i])
        else:
            total = terms.pop(m.x[i], 0) + coefficients[i]
            if total:
                terms[m.x[i]] = total
    equation: bool = rule.is_equation
    if len(terms) <= equation:
        if suspension != NOTHING:
            return READY
        for variable, coefficient in terms.items():
            if constant % coefficient:
                return FAILS
            bind(m, variable, atomic_cell(m, -constant // coefficient))
            return SOLVED
        return SOLVED if (constant == 0 if equation else constant <= 0) else FAILS
    if equation and (constant % gcd(*terms.values()) or not narrow_sum(m, terms, constant, -1)):
        return FAILS
    return WAITS if narrow_sum(m, terms, constant, 1) else FAILS


@native
def narrow_sum(m: Machine, terms: dict[int, Any], constant: Any, sign: int) -> bool:
    """Narrow by ``sign * (sum of terms + constant) =< 0``."""
    least = sign * constant
    unbounded = 0
    extremes = []
    for variable, coefficient in terms.items():
        cell = deref(m.heap, variable)
        extreme = unbox(m, cell) if cell & NONVAR else bound_of(m, cell, W_LOW if sign * coefficient > 0 else W_HIGH)
        extremes.append(extreme)
        if extreme is not None:
            least += sign * coefficient * extreme
        elif unbounded:
            return True
        else:
            unbounded = 1
    position = 0
    for variable, coefficient in terms.items():
        extreme = extremes[position]
        position += 1
        if unbounded and extreme is not None:
            continue
        factor = sign * coefficient
        room = -least if extreme is None else factor * extreme - least
        if not (
            narrow(m, variable, None, room // factor) if factor > 0 else narrow(m, variable, -(room // -factor), None)
        ):
            return False
    return True


@native
def revise_small(m: Machine, form: Words, arity: int, equation: bool) -> int:
    """``revise`` in word arithmetic. BRANCHES unless the unknowns are distinct and all numbers fit in half a word."""
    heap, x = m.heap, m.x
    constant, divisor = form[arity], 0
    for i in range(arity):
        if x[i] & NONVAR:
            if not is_half_word(x[i]):
                return BRANCHES
            constant += form[i] * (x[i] >> 3)
            continue
        for other in range(i):
            if x[other] == x[i]:
                return BRANCHES
        low, high = extreme_of(heap, x[i], True), extreme_of(heap, x[i], False)
        if not (low == NOTHING or is_half_word(low)) or not (high == NOTHING or is_half_word(high)):
            return BRANCHES
        remainder = abs(form[i])
        while remainder and divisor != 1:
            divisor, remainder = remainder, divisor % remainder
    if equation and (constant % divisor or not narrow_small_sum(m, form, arity, constant, -1)):
        return FAILS
    return WAITS if narrow_small_sum(m, form, arity, constant, 1) else FAILS


@pure
def is_half_word(cell: int) -> bool:
    return cell & TAG == INT and -HALF_WORD < cell >> 3 < HALF_WORD


@pure
def extreme_of(heap: Words, variable: int, lowest: bool) -> int:
    """The cell of an unknown's bound, or of the value that narrowing has just given it. NOTHING if it has none."""
    cell = deref(heap, variable)
    if cell & NONVAR:
        return cell
    return heap[(cell >> 4) + (W_LOW if lowest else W_HIGH)] if cell & TAG == WATCHED else NOTHING


@native
def narrow_small_sum(m: Machine, form: Words, arity: int, constant: int, sign: int) -> bool:
    least, unbounded = sign * constant, -1
    for i in range(arity):
        if m.x[i] & NONVAR == 0:
            extreme = extreme_of(m.heap, m.x[i], sign * form[i] > 0)
            if extreme != NOTHING and not is_half_word(extreme):  # the other direction has just set it
                return narrow_sum(m, {m.x[n]: form[n] for n in range(arity) if m.x[n] & NONVAR == 0}, constant, sign)
            if extreme != NOTHING:
                least += sign * form[i] * (extreme >> 3)
            elif unbounded >= 0:
                return True
            else:
                unbounded = i
    for i in range(arity):
        if m.x[i] & NONVAR or (unbounded >= 0 and unbounded != i):
            continue
        factor = sign * form[i]
        room = -least if i == unbounded else factor * (extreme_of(m.heap, m.x[i], factor > 0) >> 3) - least
        opposite = extreme_of(m.heap, m.x[i], factor < 0)
        if is_half_word(opposite) and factor * (opposite >> 3) <= room:
            continue
        if not (narrow(m, m.x[i], None, room // factor) if factor > 0 else narrow(m, m.x[i], -(room // -factor), None)):
            return False
    return True


@native
def revise_nonlinear(m: Machine, rule: Any, cells: list[int], values: list[Any], waiting: bool) -> int:
    roots = rule.roots(cells, values, m.limits)
    if roots is not None:
        if waiting:
            return READY
        m.rows = roots
        return BRANCHES
    bounds = [(bound_of(m, cell, W_LOW), bound_of(m, cell, W_HIGH)) for cell in cells]
    narrowed = rule.narrowed(cells, values, bounds, m.limits)
    if narrowed is None:
        return FAILS
    for cell, (low, high) in narrowed:
        m.narrowings -= 20  # this path is that much slower
        if not narrow(m, cell, low, high):
            return FAILS
    return WAITS


@native
def solve_together(m: Machine, descriptor: int, suspension: int) -> bool:
    """Solve a waiting equation with those that share its unknowns. False if they have no solution.

    That takes time in proportion to the whole system, so it is paid for with credit that posting
    and revising earn. Without credit it is put off until nothing else can run.
    """
    rule = m.image.procedures[descriptor].rule  # type: ignore[attr-defined]
    if not rule.is_equation:
        return True
    shared = False
    for i in range(m.code[descriptor + D_ARITY]):
        variable = deref(m.heap, m.x[i])
        if variable & TAG == WATCHED:
            if has_other_equation(m, variable, suspension):
                shared = True
            elif rule.determines_always[i]:  # whatever the others are, this one can make the equation hold
                return True
    if not shared:
        return True
    if m.credit < 0:
        m.unsolved_system = True
        return True
    return m.host.solve_equations(suspension)  # type: ignore[no-any-return]


@native
def has_other_equation(m: Machine, variable: int, suspension: int) -> bool:
    heap = m.heap
    hooks = heap[(variable >> 4) + W_HOOKS]
    while hooks != NIL:
        other = heap[hooks >> 4]
        if other != suspension and is_waiting(heap, other):
            descriptor = descriptor_of(heap, other)
            if test_kind(m.code, descriptor) == T_INTEGER and m.image.procedures[descriptor].rule.is_equation:  # type: ignore[attr-defined]
                return True
        hooks = heap[(hooks >> 4) + 1]
    return False
