"""A rule's plan as a pipeline of steps, each of which handles a batch of bindings at a time.

A batch is stored by columns, ``BATCH`` ids apart, and belongs to the step that reads it. A step
notes for each result which binding it came from and writes its own new columns; when the next batch
is full, it copies across the columns that later steps still need and runs the next step. So a
pipeline needs no more memory than its batches, however large its intermediate results.
"""

from __future__ import annotations

from array import array
from typing import Any

from godelpy.engine import codes
from godelpy.engine.codes import BATCH, LEAST_INTEGER, VACANT
from godelpy.engine.index import Index, group_size
from godelpy.engine.relation import Relation
from godelpy.engine.values import Values
from godelpy.native import Ids, Words, ids, inline, native, pure, record, words, words_from

_WORK_BETWEEN_CHECKS = 1 << 19
#: What a call into Python counts as, in tuples.
_PYTHON_WORK = 200
_PREFETCH = 12
_LARGE_GROUP = 32
_MARKS_PER_LOOK_UP = 16
_SAFE_TERM = 1 << 61
_DEEPEST_EXPRESSION = 32


@record
class Meter:
    """Counts the tuples handled, and calls ``check`` now and then, and as soon as ``work`` passes ``due``."""

    work: int
    due: int
    derived: int
    rounds: int
    check: Any

    def __init__(self, check: Any) -> None:
        self.work = self.derived = self.rounds = 0
        self.due = _WORK_BETWEEN_CHECKS
        self.check = check

    @inline
    def spend(self, work: int) -> None:
        self.work += work
        if self.work > self.due:
            self.due = self.work + _WORK_BETWEEN_CHECKS
            self.check()


@record
class Step:
    """``operands`` and ``carried`` are offsets in its batch. ``fields`` are places in a row or an index entry.

    ``mode`` depends on the kind: which rows to read (SCAN, PROBE, EXISTS);
    the outcomes that pass (FILTER); which ends are strict (RANGE); what to compute (GROUP);
    whether results repeat (INSERT); the column of the index (INTERSECT).
    """

    kind: int
    mode: int
    negated: bool
    meter: Meter
    values: Values
    relation: Relation
    index: Index
    #: Python's part of the step: it gets the values of the operands.
    function: Any
    memo: dict[int, int]
    following: Step

    batch: Ids
    #: For each result, the binding it came from. A step is done with these before the next runs, so they share them.
    origins: Ids
    operands: Words
    operand_count: int
    carried: Words
    carried_count: int
    fields: Words
    field_count: int
    stack: Words
    marks: Ids
    blocks: list[Any]

    def __init__(
        self,
        kind: int,
        meter: Meter,
        values: Values,
        batch: Any,
        origins: Any,
        operands: Any,
        carried: Any,
        fields: Any,
    ) -> None:
        self.kind, self.meter, self.values = kind, meter, values
        self.mode, self.negated, self.function, self.memo = 0, False, None, {}
        self.operand_count, self.carried_count, self.field_count = len(operands), len(carried), len(fields)
        numbers = array("q", [*operands, *carried, *fields, 0])
        self.blocks = [batch, origins, numbers]
        self.batch, self.origins = ids(batch), ids(origins)
        self.operands = words(numbers)
        self.carried = words_from(numbers, self.operand_count)
        self.fields = words_from(numbers, self.operand_count + self.carried_count)
        if kind == codes.COMPUTE:
            self.blocks.append(array("q", bytes(8 * _DEEPEST_EXPRESSION)))
            self.stack = words(self.blocks[3])
        elif kind == codes.INTERSECT:
            self.blocks.append(array("i", bytes(4 * fields[1] + 4)))
            self.marks = ids(self.blocks[3])


@native
def prepare(step: Step) -> None:
    """Make a pipeline that reads no delta ready for a run."""
    while step.kind != codes.INSERT:
        if step.kind == codes.DISTINCT:
            step.relation.clear()
        step = step.following
    if step.mode != codes.REPEATING:
        step.mode = codes.UNREPEATING if step.relation.count else codes.APPENDING


@native
def run_step(step: Step, size: int) -> None:
    step.meter.spend(size)
    kind = step.kind
    if kind == codes.INSERT:
        before = step.relation.count
        if step.mode == codes.APPENDING:
            step.relation.append(step.batch, step.operands, size)
        else:
            step.relation.insert(step.batch, step.operands, size)
        step.meter.derived += step.relation.count - before
    elif kind == codes.PROBE:
        probe(step, size)
    elif kind == codes.SCAN:
        scan(step, size)
    elif kind == codes.CONTAINS or kind == codes.EXISTS:
        semi_join(step, size)
    elif kind == codes.INTERSECT:
        intersect(step, size)
    elif kind == codes.DISTINCT:
        before = step.relation.count
        step.relation.insert(step.batch, step.operands, size)
        flush(step, emit_run(step, 0, 0, False, before, step.relation.count))
    elif kind == codes.FILTER:
        keep_if(step, size)
    elif kind == codes.COMPUTE or kind == codes.GROUP:
        extend_each(step, size)
    elif kind == codes.RANGE:
        count_through(step, size)
    elif kind == codes.EXPAND:
        filled = 0
        for i in range(size):
            filled = expand(step, i, filled)
        flush(step, filled)
    else:
        demand(step, size)


@native
def flush(step: Step, size: int) -> None:
    """Pass on the results so far. Relations and indexes may move meanwhile."""
    if size == 0:
        return
    source, origins, target = step.batch, step.origins, step.following.batch
    for c in range(step.carried_count):
        offset = step.carried[c]
        for i in range(size):
            target[c * BATCH + i] = source[offset + origins[i]]
    run_step(step.following, size)


@pure
def rows_end(relation: Relation, which: int) -> int:
    return relation.count if which == codes.ALL else relation.old if which == codes.OLD else relation.new


@inline
def emit_run(step: Step, origin: int, filled: int, in_index: bool, first: int, end: int) -> int:
    """Join one binding with a run of rows or of index entries. Returns how full the next batch is."""
    stride = step.index.stride if in_index else step.relation.arity
    while first < end:
        source = step.index.arena if in_index else step.relation.rows
        origins, target = step.origins, step.following.batch
        size = min(end - first, BATCH - filled)
        for i in range(size):
            origins[filled + i] = origin
        for f in range(step.field_count):
            start, place = first * stride + step.fields[f], (step.carried_count + f) * BATCH + filled
            for i in range(size):
                target[place + i] = source[start + i * stride]
        first += size
        filled += size
        if filled == BATCH:
            flush(step, filled)
            filled = 0
    return filled


@native
def scan(step: Step, size: int) -> None:
    first, end = step.relation.old if step.mode == codes.DELTA else 0, rows_end(step.relation, step.mode)
    filled = 0
    for i in range(size):
        filled = emit_run(step, i, filled, False, first, end)
    flush(step, filled)


@pure
def group_end(index: Index, group: int, rows: int) -> int:
    """Where a group's entries for the first so many rows end."""
    start = group >> 32
    end = start + group_size(group)
    if index.covered > rows:
        while end > start and index.arena[(end - 1) * index.stride] >= rows:
            end -= 1
    return end


@native
def probe(step: Step, size: int) -> None:
    index, rows = step.index, rows_end(step.relation, step.mode)
    index.cover(rows)
    filled = 0
    for i in range(size):
        if i + _PREFETCH < size:
            index.warm(step.batch, i + _PREFETCH, step.operands)
        group = index.group_of(step.batch, i, step.operands)
        filled = emit_run(step, i, filled, True, group >> 32, group_end(index, group, rows))
    flush(step, filled)


@native
def semi_join(step: Step, size: int) -> None:
    relation, batch, operands = step.relation, step.batch, step.operands
    filled = 0
    if step.kind == codes.CONTAINS:
        relation.need_set()
        for i in range(size):
            if i + _PREFETCH < size:
                relation.warm(batch, i + _PREFETCH, operands)
            step.origins[filled] = i
            filled += relation.has(batch, i, operands) != step.negated
    else:
        index, rows = step.index, rows_end(relation, step.mode)
        if step.operand_count:
            index.cover(rows)
        for i in range(size):
            found = rows > 0
            if step.operand_count:
                group = index.group_of(batch, i, operands)
                found = group_end(index, group, rows) > group >> 32
            step.origins[filled] = i
            filled += found != step.negated
    flush(step, filled)


@native
def intersect(step: Step, size: int) -> None:
    """CONTAINS for a finished relation of pairs, when one operand stays the same over runs of bindings.

    That operand's partners are marked in an array, which stays in the cache as a hash table would not.
    ``fields`` has the least partner and the array's length. A mark is one more than the start of its group.
    """
    index, batch, marks, origins = step.index, step.batch, step.marks, step.origins
    steady, varying = step.operands[step.mode], step.operands[1 - step.mode]
    least, length = step.fields[0], step.fields[1]
    index.cover(step.relation.count)
    start = filled = marked = 0
    while start < size:
        end = start + 1
        while end < size and batch[steady + end] == batch[steady + start]:
            end += 1
        group = index.group_of(batch, steady + start, step.relation.columns)
        mark = (group >> 32) + 1 if group else -1
        if mark != marked and group_size(group) > _MARKS_PER_LOOK_UP * (end - start):
            step.relation.need_set()
            for i in range(start, end):
                origins[filled] = i
                filled += step.relation.has(batch, i, step.operands) != step.negated
        else:
            for entry in range(mark - 1, mark - 1 + group_size(group) if mark != marked else -2):
                marks[index.arena[2 * entry + 1] - least] = mark
            marked = mark
            for i in range(start, end):
                place = batch[varying + i] - least
                origins[filled] = i
                filled += (marks[place if 0 <= place < length else length] == mark) != step.negated
        start = end
    flush(step, filled)


@native
def keep_if(step: Step, size: int) -> None:
    by_value = step.mode != codes.SAME and step.mode != codes.BELOW | codes.ABOVE
    filled = 0
    for i in range(size):
        left, right = step.batch[step.operands[0] + i], step.batch[step.operands[1] + i]
        below = left < right
        if by_value and (left < LEAST_INTEGER or right < LEAST_INTEGER):
            below = bool(step.values.value_of(left) < step.values.value_of(right))
        step.origins[filled] = i
        filled += step.mode & (codes.SAME if left == right else codes.BELOW if below else codes.ABOVE) != 0
    flush(step, filled)


@native
def extend_each(step: Step, size: int) -> None:
    """Give each binding one more column, or drop it if there is no value for that."""
    if step.kind == codes.GROUP:
        step.index.cover(step.relation.count)
    filled = 0
    for i in range(size):
        result = evaluate_integers(step, i) if step.kind == codes.COMPUTE else fold_group(step, i)
        if result != VACANT:
            step.origins[filled] = i
            step.following.batch[step.carried_count * BATCH + filled] = result
            filled += 1
    flush(step, filled)


@native
def call_function(step: Step, i: int) -> Any:
    step.meter.spend(_PYTHON_WORK)
    return step.function(*[step.values.value_of(step.batch[step.operands[n] + i]) for n in range(step.operand_count)])


@native
def python_result(step: Step, i: int) -> int:
    value = call_function(step, i)
    return VACANT if value is None else step.values.id_of(value)


@inline
def evaluate_integers(step: Step, i: int) -> int:
    """Run the expression in ``fields`` on words. What does not fit, or would raise, is left to Python."""
    program, stack = step.fields, step.stack
    position = depth = 0
    while position < step.field_count:
        operation = program[position]
        position += 1
        if operation == codes.COLUMN:
            if depth == _DEEPEST_EXPRESSION or step.batch[program[position] + i] < LEAST_INTEGER:
                return python_result(step, i)
            stack[depth] = step.batch[program[position] + i]
            position += 1
            depth += 1
            continue
        right = stack[depth - 1]
        if operation == codes.NEGATE or operation == codes.ABSOLUTE:
            stack[depth - 1] = -right if operation == codes.NEGATE or right < 0 else right
            continue
        depth -= 1
        left = stack[depth - 1]
        if operation == codes.ADD:
            left += right
        elif operation == codes.SUBTRACT:
            left -= right
        elif operation == codes.MINIMUM or operation == codes.MAXIMUM:
            left = min(left, right) if operation == codes.MINIMUM else max(left, right)
        elif operation == codes.MULTIPLY and abs(float(left) * float(right)) < _SAFE_TERM:
            left *= right
        elif operation == codes.MULTIPLY or right == 0:
            return python_result(step, i)
        else:
            left = left // right if operation == codes.DIVIDE else left % right
        if not -_SAFE_TERM < left < _SAFE_TERM:
            return python_result(step, i)
        stack[depth - 1] = left
    return step.values.id_of_word(stack[0]) if depth else python_result(step, i)


@native
def fold_group(step: Step, i: int) -> int:
    index = step.index
    group = index.group_of(step.batch, i, step.operands)
    start, size = group >> 32, group_size(group)
    if step.mode == codes.COUNT:
        return size
    first_row = index.arena[start * index.stride] if size else -1
    remembered = size > _LARGE_GROUP or step.mode == codes.OTHER or size == 0
    if remembered and first_row in step.memo:
        return step.memo[first_row]
    step.meter.spend(size)
    total = 0
    integers = step.mode != codes.OTHER and size > 0
    for n in range(size if integers else 0):
        number = index.arena[(start + n) * index.stride + step.fields[0]]
        integers = integers and number >= LEAST_INTEGER
        if step.mode == codes.SUM or n == 0:
            total += number
        else:
            total = min(total, number) if step.mode == codes.LEAST else max(total, number)
    result = step.values.id_of_word(total) if integers else python_result(step, i)
    if remembered:
        step.memo[first_row] = result
    return result


@native
def count_through(step: Step, size: int) -> None:
    filled = 0
    for i in range(size):
        low: int = step.batch[step.operands[0] + i]
        high: int = step.batch[step.operands[1] + i]
        if low < LEAST_INTEGER or high < LEAST_INTEGER:
            filled = expand(step, i, filled)
            continue
        for number in range(low + (step.mode & 1), high - (step.mode >> 1) + 1):
            step.origins[filled] = i
            step.following.batch[step.carried_count * BATCH + filled] = number
            filled += 1
            if filled == BATCH:
                flush(step, filled)
                filled = 0
    flush(step, filled)


@native
def expand(step: Step, i: int, filled: int) -> int:
    """Join one binding with the tuples of values that Python gives for it."""
    for result in call_function(step, i):
        step.origins[filled] = i
        place = step.carried_count * BATCH + filled
        for value in result:
            step.following.batch[place] = step.values.id_of(value)
            place += BATCH
        filled += 1
        if filled == BATCH:
            step.meter.spend(BATCH * _PYTHON_WORK // 8)
            flush(step, filled)
            filled = 0
    return filled


@native
def demand(step: Step, size: int) -> None:
    """Have a lower predicate computed for the keys of this batch, then pass the batch on.

    The step's relation holds the keys asked for so far, of which the first ``answered`` have their answers.
    """
    keys = step.relation
    before = keys.count
    keys.insert(step.batch, step.operands, size)
    step.meter.derived += keys.count - before
    if keys.answered < keys.count:
        step.function()
    for i in range(size):
        step.origins[i] = i
    flush(step, size)
