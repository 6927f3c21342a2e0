"""Frames and choice points.

A frame holds just the cells that are needed after a call, and never changes. It is popped on
return unless a choice point protects it, and its link and return address are INT cells, so that
the collector can take the whole stack for cells.
"""

from __future__ import annotations

from godelpy.machine import opcodes as op
from godelpy.machine.cells import small, undo
from godelpy.machine.layout import (
    CHOICE_SIZE,
    D_ARITY,
    HEADER,
    P_FRAME,
    P_FRAMES_TOP,
    P_HEAP,
    P_NEXT,
    P_PREVIOUS,
    P_SAVED,
    P_SCOPE,
    P_SERIAL,
    P_TRAIL,
    P_WAITING,
    STRUCT,
)
from godelpy.machine.state import Machine, reserve
from godelpy.native import Words, inline, native, pure


@inline
def push_frame(m: Machine, count: int, return_address: int) -> int:
    """Returns where the frame's ``count`` cells go."""
    start = max(m.frame, m.frames_floor)
    end = start + count + 2
    if end > m.frames.size:
        m.frames.grow(end)
    frames = m.frames.data
    frames[end - 2] = small(m.frame)
    frames[end - 1] = small(return_address)
    m.frame = end
    return start


@inline
def save_registers(m: Machine, code: Words, regs: int, return_address: int) -> int:
    """Push a frame with the registers listed at ``regs``. Returns the address after that list."""
    count = code[regs]
    start = push_frame(m, count, return_address)
    frames, x = m.frames.data, m.x
    for i in range(count):
        frames[start + i] = x[code[regs + 1 + i]]
    return regs + 1 + count


@pure
def pop_frame(m: Machine, code: Words) -> int:
    """Load the newest frame into its registers. Returns the address at which to go on."""
    frames, x, end = m.frames.data, m.x, m.frame
    regs = frames[end - 1] >> 3
    count = code[regs]
    m.frame = frames[end - 2] >> 3
    start = end - 2 - count
    for i in range(count):
        x[code[regs + 1 + i]] = frames[start + i]
    return regs + 1 + count


@inline
def make_goal(m: Machine, descriptor: int) -> int:
    """The call whose arguments are in the registers, as a term."""
    arity = m.code[descriptor + D_ARITY]
    reserve(m, arity + 1)
    heap, address = m.heap, m.top
    heap[address] = descriptor << 27 | arity << 3 | HEADER
    for i in range(arity):
        heap[address + 1 + i] = m.x[i]
    m.top = address + 1 + arity
    return address << 4 | STRUCT


@pure
def load_goal(m: Machine, goal: int) -> int:
    """The reverse of ``make_goal``. Returns the descriptor."""
    heap, address = m.heap, goal >> 4
    descriptor = heap[address] >> 27
    for i in range(m.code[descriptor + D_ARITY]):
        m.x[i] = heap[address + 1 + i]
    return descriptor


@native
def postpone_call(m: Machine, descriptor: int) -> None:
    """Put a call in a frame, so that no register is live while literals wake or the collector runs."""
    goal = make_goal(m, descriptor)
    start = push_frame(m, 2, op.TO_GOAL)
    m.frames.data[start] = goal
    m.frames.data[start + 1] = small(m.site)


@inline
def push_choice(m: Machine, count: int, alternative: int) -> int:
    """Returns where the choice point's ``count`` saved cells go."""
    start = m.choices.top
    end = start + CHOICE_SIZE + count
    if end > m.choices.size:
        m.choices.grow(end)
    choices = m.choices.data
    m.serial += 1
    m.frames_floor = max(m.frame, m.frames_floor)
    choices[start + P_PREVIOUS] = m.choice
    choices[start + P_SERIAL] = m.serial
    choices[start + P_NEXT] = alternative
    choices[start + P_FRAME] = m.frame
    choices[start + P_FRAMES_TOP] = m.frames_floor
    choices[start + P_HEAP] = m.boundary = m.top
    choices[start + P_TRAIL] = m.trail.top
    choices[start + P_WAITING] = m.waiting
    choices[start + P_SCOPE] = m.scope
    choices[start + P_SAVED] = count
    m.choice, m.choices.top = start, end
    return start + CHOICE_SIZE


@inline
def save_arguments(m: Machine, count: int, alternative: int) -> None:
    start = push_choice(m, count, alternative)
    choices, x = m.choices.data, m.x
    for i in range(count):
        choices[start + i] = x[i]


@pure
def load_arguments(m: Machine) -> int:
    """Returns how many there are."""
    choices, x, choice = m.choices.data, m.x, m.choice
    count = choices[choice + P_SAVED]
    for i in range(count):
        x[i] = choices[choice + CHOICE_SIZE + i]
    return count


@pure
def cut_to(m: Machine, choice: int) -> None:
    """Make ``choice`` the newest choice point."""
    choices = m.choices.data
    m.choice = choice
    m.choices.top = choice + CHOICE_SIZE + choices[choice + P_SAVED]
    m.boundary = choices[choice + P_HEAP]
    m.frames_floor = choices[choice + P_FRAMES_TOP]


@pure
def pop_choice(m: Machine) -> None:
    cut_to(m, m.choices.data[m.choice + P_PREVIOUS])


@pure
def backtrack(m: Machine) -> int:
    """Go back to the state of the newest choice point. Returns the address of its next alternative."""
    choices, choice = m.choices.data, m.choice
    undo(m, choices[choice + P_TRAIL])
    m.top = choices[choice + P_HEAP]
    m.frame = choices[choice + P_FRAME]
    m.waiting = choices[choice + P_WAITING]
    m.scope = choices[choice + P_SCOPE]
    m.woken.top = 0
    return choices[choice + P_NEXT]
