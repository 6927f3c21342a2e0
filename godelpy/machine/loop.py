"""The run loop. opcodes.py gives each instruction's operands.

``heap``, ``code`` and ``x`` are local copies of pointers that growth can move. The frequent
instructions, which never move them, are run here; the others by ``step``, after which the copies
are renewed.
"""

from __future__ import annotations

from godelpy.machine import opcodes as op
from godelpy.machine.arithmetic import apply_to_operands, compute, order, small_result
from godelpy.machine.barriers import (
    accept,
    collect_member,
    collected_set,
    conclude,
    is_quiet,
    open_barrier,
    outcome_of_search,
    settle,
)
from godelpy.machine.bounds import constrain
from godelpy.machine.cells import arity_of, assign, bind, deref, fetch, small, store, unbox
from godelpy.machine.collector import collect_garbage
from godelpy.machine.commit import close_scope, commit_call, open_scope, pruning_is_off, release_scope
from godelpy.machine.control import (
    backtrack,
    load_arguments,
    load_goal,
    pop_choice,
    pop_frame,
    postpone_call,
    push_choice,
    save_arguments,
    save_registers,
)
from godelpy.machine.delays import difference, must_wait
from godelpy.machine.hooks import suspend
from godelpy.machine.layout import (
    ANSWERED,
    BELOW,
    BOX,
    BRANCHES,
    CHOICE_SIZE,
    CLASH,
    D_ARITY,
    D_ENTRY,
    FAILS,
    FLOUNDERED,
    IDENTICAL,
    INT,
    LIST,
    NONVAR,
    NOTHING,
    P_NEXT,
    P_SERIAL,
    SAME,
    SMALL,
    STRUCT,
    TAG,
    UNDECIDED,
    UNORDERED,
)
from godelpy.machine.rows import deliver, enumerate_range, next_integer, next_row, restrict
from godelpy.machine.scanning import first_variable
from godelpy.machine.state import Machine, refresh, spend
from godelpy.machine.unification import compare_terms, plainly_differ, unify
from godelpy.machine.waking import run_woken, wake
from godelpy.native import Words, inline, native, pure, threaded

_STEPS_PER_HOST_CALL = 100


@threaded
def run(m: Machine, pc: int) -> bool:
    """Run to the end of a branch (True) or of the search (False). To go on, run from ``FAIL``."""
    refresh(m)
    heap, code, x = m.heap, m.code, m.x
    while True:
        opcode = code[pc]

        if opcode == op.CALL or opcode == op.ENTER:
            pc = call(m, code, pc)
            heap = m.heap
        elif opcode == op.EXECUTE:
            pc = call(m, code, load_many(code, x, pc + 1))
            heap = m.heap
        elif opcode == op.INVOKE:
            pc = call(m, code, load_many(code, x, save_registers(m, code, pc + 2, code[pc + 1])))
            heap = m.heap
        elif opcode == op.PROCEED:
            if m.top > m.limit:
                pc = attend(m)
                heap, code, x = m.heap, m.code, m.x
            else:
                pc = pop_frame(m, code)
        elif opcode == op.PUSH:
            pc = save_registers(m, code, pc + 2, code[pc + 1])
        elif opcode == op.WAKE:
            if m.woken.top:
                save_registers(m, code, pc + 1, pc + 1)
                pc = op.AT_PROCEED
            else:
                pc += 2 + code[pc + 1]
        elif opcode == op.JUMP:
            pc = code[pc + 1]

        elif opcode == op.LOAD:
            x[code[pc + 1]] = fetch(x, code[pc + 2])
            pc += 3
        elif opcode == op.LOAD_MANY:
            pc = load_many(code, x, pc + 1)
        elif opcode == op.NEW:
            top = m.top
            heap[top] = x[code[pc + 1]] = top << 4
            m.top = top + 1
            pc += 2
        elif opcode == op.BUILD_LIST:
            top = m.top
            store(heap, x, top, code[pc + 2])
            store(heap, x, top + 1, code[pc + 3])
            m.top = top + 2
            x[code[pc + 1]] = top << 4 | LIST
            pc += 4
        elif opcode == op.BIND_LIST:
            top, a = m.top, x[code[pc + 1]]
            store(heap, x, top, code[pc + 2])
            store(heap, x, top + 1, code[pc + 3])
            m.top = top + 2
            assign(m, a >> 4, top << 4 | LIST)
            pc += 4
        elif opcode == op.BUILD_STRUCT:
            top, count = m.top, arity_of(code[pc + 2])
            heap[top] = code[pc + 2]
            for i in range(count):
                store(heap, x, top + 1 + i, code[pc + 3 + i])
            m.top = top + 1 + count
            x[code[pc + 1]] = top << 4 | STRUCT
            pc += 3 + count
        elif opcode == op.BIND:
            assign(m, x[code[pc + 1]] >> 4, deref(heap, fetch(x, code[pc + 2])))
            pc += 3
        elif opcode == op.GET_CONSTANT:
            a = deref(heap, x[code[pc + 1]])
            if a & NONVAR == 0:
                bind(m, a, code[pc + 2])
                pc += 3
            else:
                pc = pc + 3 if a == code[pc + 2] else op.FAIL
        elif opcode == op.GET_LIST:
            a = deref(heap, x[code[pc + 1]])
            if a & TAG == LIST:
                x[code[pc + 2]], x[code[pc + 3]] = heap[a >> 4], heap[(a >> 4) + 1]
                pc += 4
            elif a & NONVAR:
                pc = op.FAIL
            else:
                top = m.top
                heap[top] = x[code[pc + 2]] = top << 4
                heap[top + 1] = x[code[pc + 3]] = (top + 1) << 4
                m.top = top + 2
                bind(m, a, top << 4 | LIST)
                pc += 4
        elif opcode == op.GET_STRUCT:
            a, count = deref(heap, x[code[pc + 1]]), arity_of(code[pc + 2])
            if a & TAG == STRUCT and heap[a >> 4] == code[pc + 2]:
                for i in range(count):
                    x[code[pc + 3 + i]] = heap[(a >> 4) + 1 + i]
                pc += 3 + count
            elif a & NONVAR:
                pc = op.FAIL
            else:
                top = m.top
                heap[top] = code[pc + 2]
                for i in range(count):
                    heap[top + 1 + i] = x[code[pc + 3 + i]] = (top + 1 + i) << 4
                m.top = top + 1 + count
                bind(m, a, top << 4 | STRUCT)
                pc += 3 + count
        elif opcode == op.UNIFY:
            pc = pc + 3 if unify(m, fetch(x, code[pc + 1]), fetch(x, code[pc + 2])) else op.FAIL

        elif opcode == op.SWITCH_LIST:
            a = x[code[pc + 1]] = deref(heap, x[code[pc + 1]])
            if a & TAG == LIST:
                pc = code[pc + 3]
            elif a & NONVAR:
                pc = code[pc + 4]
            else:
                pc = code[pc + 2]
        elif opcode == op.SPLIT_LIST:
            a = deref(heap, x[code[pc + 1]])
            if a & TAG == LIST:
                x[code[pc + 5]], x[code[pc + 6]] = heap[a >> 4], heap[(a >> 4) + 1]
                pc = code[pc + 3]
            else:
                x[code[pc + 1]] = a
                pc = code[pc + 4] if a & NONVAR else code[pc + 2]
        elif opcode == op.SWITCH:
            a = x[code[pc + 1]] = deref(heap, x[code[pc + 1]])
            pc = switch(m, code, pc, a) if a & NONVAR else code[pc + 2]
        elif opcode == op.PEEK:
            x[code[pc + 1]] = heap[(x[code[pc + 2]] >> 4) + code[pc + 3]]
            pc += 4
        elif opcode == op.ORDER:
            # A statement whose guard fails may yet wake a literal that completes a late commit.
            a, b = deref(heap, fetch(x, code[pc + 1])), deref(heap, fetch(x, code[pc + 2]))
            outcome = UNORDERED if m.late else order(m, a, b)
            if outcome == UNORDERED and not m.late and plainly_differ(heap, a, b):
                outcome = BELOW
            if outcome == BELOW:
                pc = code[pc + 4]
            elif outcome == UNORDERED:
                pc = code[pc + 3]
            else:
                pc = code[pc + 5] if outcome == SAME else code[pc + 6]

        elif opcode == op.BACKTRACK:
            spend(m, 1)
            pc = backtrack(m)
        elif opcode == op.TRY:
            save_arguments(m, code[pc + 1], code[pc + 3])
            pc = code[pc + 2]
        elif opcode == op.RETRY:
            load_arguments(m)
            m.choices.data[m.choice + P_NEXT] = pc + 3
            pc = code[pc + 1]
        elif opcode == op.TRUST:
            load_arguments(m)
            pop_choice(m)
            pc = code[pc + 1]
        elif opcode == op.FORK:
            a = code[pc + 1]
            top = push_choice(m, code[a + 1], a)
            for i in range(code[a + 1]):
                m.choices.data[top + i] = x[code[a + 2 + i]]
            pc += 2
        elif opcode == op.ALTERNATIVE:
            for i in range(code[pc + 1]):
                x[code[pc + 2 + i]] = m.choices.data[m.choice + CHOICE_SIZE + i]
            pop_choice(m)
            pc += 2 + code[pc + 1]

        elif opcode == op.TEST:
            outcome = order(m, deref(heap, fetch(x, code[pc + 1])), deref(heap, fetch(x, code[pc + 2])))
            if outcome & code[pc + 3]:
                pc += 6
            else:
                pc = code[pc + 5] if outcome == UNORDERED else code[pc + 4]
        elif opcode == op.ADD_SMALL:
            a = deref(heap, x[code[pc + 2] >> 3])
            total = (a >> 3) + (code[pc + 3] >> 3)
            if a & TAG == INT and -SMALL <= total < SMALL:
                x[code[pc + 1]] = small(total)
                pc += 6
            else:
                pc = calculate(m, code, pc, a, code[pc + 3])
        elif opcode == op.ADD or opcode == op.SUBTRACT:
            a, b = deref(heap, fetch(x, code[pc + 2])), deref(heap, fetch(x, code[pc + 3]))
            total = (a >> 3) + (b >> 3) if opcode == op.ADD else (a >> 3) - (b >> 3)
            if a & TAG == INT and b & TAG == INT and -SMALL <= total < SMALL:
                x[code[pc + 1]] = small(total)
                pc += 6
            else:
                pc = calculate(m, code, pc, a, b)
        elif opcode in (op.MULTIPLY, op.DIVIDE, op.MODULO, op.MINIMUM, op.MAXIMUM, op.ABSOLUTE):
            a, b = deref(heap, fetch(x, code[pc + 2])), deref(heap, fetch(x, code[pc + 3]))
            total = small_result(opcode, a >> 3, b >> 3) if a & TAG == INT and b & TAG == INT else NOTHING
            if total != NOTHING:
                x[code[pc + 1]] = total
                pc += 6
            else:
                pc = calculate(m, code, pc, a, b)
        elif opcode == op.AWAIT_GROUND:
            pc = pc + 3 if first_variable(m, x[code[pc + 1]]) == NOTHING else code[pc + 2]
        elif opcode == op.COMPARE:
            m.blockers.top = 0
            outcome = compare_terms(m, fetch(x, code[pc + 1]), fetch(x, code[pc + 2]))
            pc = pc + 5 if outcome == CLASH else code[pc + 3] if outcome == IDENTICAL else code[pc + 4]

        elif opcode == op.RUN_WOKEN:
            pc = run_woken(m)
        elif opcode == op.RUN_GOAL:
            m.site = x[1] >> 3
            pc = code[load_goal(m, x[0]) + D_ENTRY]
        elif opcode == op.DELAY:
            pc = delay(m, pc)
            heap = m.heap
        elif opcode == op.NEXT_INTEGER:
            next_integer(m)
            pc = op.AT_PROCEED

        elif opcode == op.ANSWER:
            return True
        elif opcode == op.EXHAUSTED:
            return False
        else:
            pc = step(m, pc)
            heap, code, x = m.heap, m.code, m.x


@native
def step(m: Machine, pc: int) -> int:
    """Run one of the instructions that may move the heap or the code. Returns the next address."""
    code, x = m.code, m.x
    opcode = code[pc]
    if opcode == op.END_WOKEN:
        scope, m.scope = m.scope, x[0]
        release_scope(m, scope)
        return op.AT_PROCEED
    elif opcode == op.DIFFER:
        outcome = difference(m, code[pc + 1])
        if outcome == UNDECIDED:
            suspend(m, code[pc + 1])
        return op.FAIL if outcome == IDENTICAL else op.AT_PROCEED
    elif opcode == op.CONSTRAIN:
        outcome = constrain(m, code[pc + 1])
        if outcome == BRANCHES:
            return deliver(m, m.rows, code[code[pc + 1] + D_ARITY])
        return op.FAIL if outcome == FAILS else op.AT_PROCEED
    elif opcode == op.RESTRICT:
        return op.AT_PROCEED if restrict(m, code[pc + 1], code[pc + 2]) else op.FAIL
    elif opcode == op.ENUMERATE:
        return enumerate_range(m, code[pc + 1], code[pc + 2])
    elif opcode == op.NEXT_ROW:
        return next_row(m)
    elif opcode == op.DISCARD:
        pop_choice(m)
        return op.FAIL
    elif opcode == op.APPLY:
        result = apply_to_operands(m, code[pc + 3], pc + 4)
        if result == NOTHING:
            return code[pc + 2]
        x[code[pc + 1]] = result
        return pc + 5 + code[pc + 4]

    elif opcode == op.OWN_CHOICE:
        x[code[pc + 1]] = small(m.choices.data[m.choice + P_SERIAL])
        return pc + 2
    elif opcode == op.OPEN_SCOPE:
        x[code[pc + 3]] = open_scope(m, fetch(x, code[pc + 4]), code[pc + 5], fetch(x, code[pc + 1]), pc)
        return pc + 6
    elif opcode == op.CLOSE_SCOPE:
        close_scope(m)
        return pc + 1
    elif opcode == op.COMMIT:
        if not pruning_is_off(m):
            commit_call(m, m.choice, fetch(x, code[pc + 1]) >> 3, pc)
        return pc + 3

    elif opcode == op.OPEN_BARRIER:
        open_barrier(m)
        return pc + 1
    elif opcode == op.IF_QUIET:
        return code[pc + 1] if is_quiet(m) else pc + 2
    elif opcode == op.CONCLUDE:
        return pc + 1 if conclude(m) else op.FAIL
    elif opcode == op.ACCEPT:
        return pc + 2 if accept(m) else code[pc + 1]
    elif opcode == op.COLLECT:
        collect_member(m, fetch(x, code[pc + 1]))
        return op.FAIL
    elif opcode == op.REFUTED:
        outcome = outcome_of_search(m)
        return op.FAIL if outcome == ANSWERED else code[pc + 1] if outcome == FLOUNDERED else pc + 2
    elif opcode == op.COLLECTED:
        if outcome_of_search(m) == FLOUNDERED:
            return code[pc + 2]
        x[code[pc + 1]] = collected_set(m)
        return pc + 3
    elif opcode == op.SETTLE:
        return settle(m)
    elif opcode == op.RESTORE_SCOPE:
        m.scope = x[0]
        return pc + 1

    elif opcode == op.HOST:
        return call_host(m, code[pc + 1])
    elif opcode == op.COMPILE:
        descriptor = code[pc + 1]
        entry: int = m.image.procedures[descriptor].compile()
        refresh(m)
        m.code[descriptor + D_ENTRY] = entry
        return entry
    else:
        arity = code[code[pc + 1] + D_ARITY]
        x[arity] = small(m.tracer.port(m, code[pc + 1], code[pc + 2], x[arity] >> 3))
        return pc + 3


@pure
def load_many(code: Words, x: Words, moves: int) -> int:
    """Returns the address after the moves."""
    end = moves + 1 + 2 * code[moves]
    moves += 1
    while moves < end:
        x[code[moves]] = fetch(x, code[moves + 1])
        moves += 2
    return end


@inline
def call(m: Machine, code: Words, pc: int) -> int:
    m.inferences += op.ENTER - code[pc]
    m.site = pc
    spend(m, 1)
    if m.top > m.limit:
        postpone_call(m, code[pc + 1])
        return op.AT_PROCEED
    return code[code[pc + 1] + D_ENTRY]


@native
def attend(m: Machine) -> int:
    """Wake literals and collect garbage, as needed, and then return. Gives the address at which to go on."""
    if m.woken.top and not wake(m):
        return op.FAIL
    if m.top > m.threshold or m.box_allowance < 0:
        collect_garbage(m)
    m.limit = m.threshold
    return pop_frame(m, m.code)


@native
def delay(m: Machine, pc: int) -> int:
    if not must_wait(m, m.code[pc + 1]):
        return pc + 2
    suspend(m, m.code[pc + 1])
    return op.AT_PROCEED


@native
def call_host(m: Machine, descriptor: int) -> int:
    spend(m, _STEPS_PER_HOST_CALL)
    result = m.image.procedures[descriptor].run(m)
    refresh(m)
    if type(result) is int:
        return result
    return deliver(m, result, m.code[descriptor + D_ARITY])


@native
def calculate(m: Machine, code: Words, pc: int, a: int, b: int) -> int:
    """An arithmetic instruction whose operands or result are not small integers."""
    if a & NONVAR == 0 or b & NONVAR == 0:
        return code[pc + 4]
    m.x[code[pc + 1]] = compute(m, op.ADD if code[pc] == op.ADD_SMALL else code[pc], code[pc + 5], a, b)
    return pc + 6


@inline
def switch(m: Machine, code: Words, pc: int, cell: int) -> int:
    if cell & TAG == STRUCT:
        cell = m.heap[cell >> 4]
    elif cell & TAG == BOX and cell >= 0:
        value = unbox(m, cell)
        cell = m.image.box_cells.get((type(value), value), NOTHING)
    low, high = 0, code[pc + 4]
    while low < high:
        middle = (low + high) >> 1
        key = code[pc + 5 + 2 * middle]
        if key == cell:
            return code[pc + 6 + 2 * middle]
        if key < cell:
            low = middle + 1
        else:
            high = middle
    return code[pc + 3]
