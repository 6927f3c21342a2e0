"""Turns an ordered rule body into operations on columns, and those into a pipeline."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from godelpy.engine import codes
from godelpy.engine.codes import BATCH
from godelpy.engine.index import Index
from godelpy.engine.pipeline import Meter, Step
from godelpy.engine.relation import Relation
from godelpy.engine.values import Values
from godelpy.language.terms import Term, Var

_COLUMN = array("i", bytes(4 * BATCH))


@dataclass
class Operation:
    """One step, in terms of variables. It reads ``inputs``, which may be values too, and binds ``outputs``.

    For a SCAN or a PROBE, ``fields`` says where each output is found. For a COMPUTE it is the
    expression, in which a COLUMN is followed by the number of an input.
    """

    kind: int
    inputs: Sequence[Term] = ()
    outputs: Sequence[Var] = ()
    fields: Sequence[int] = ()
    mode: int = 0
    negated: bool = False
    relation: Relation | None = None
    index: Index | None = None
    function: Callable[..., Any] | None = field(default=None, repr=False)


def pipeline(operations: Sequence[Operation], meter: Meter, values: Values) -> Step:
    """The first step. Each batch has the variables still needed, then the step's constants."""
    needed: list[set[Var]] = [set()]
    for operation in reversed(operations):
        needed.append(needed[-1].difference(operation.outputs).union(_variables(operation.inputs)))
    steps: list[Step] = []
    columns: list[Var] = []
    origins = _COLUMN * 1
    for operation, later in zip(operations, needed[-2::-1], strict=True):
        offsets = {variable: n * BATCH for n, variable in enumerate(columns)}
        batch, operands = _COLUMN * len(columns), []
        for term in operation.inputs:
            operands.append(offsets[term] if isinstance(term, Var) else len(batch))
            if not isinstance(term, Var):
                batch += values.encode([term]) * (BATCH if steps else 1)
        columns = [variable for variable in columns if variable in later]
        fields = _with_offsets(operation.fields, operands) if operation.kind == codes.COMPUTE else operation.fields
        step = Step(
            operation.kind, meter, values, batch, origins, operands, [offsets[v] for v in columns], list(fields)
        )
        step.mode, step.negated, step.function = operation.mode, operation.negated, operation.function
        step.relation, step.index = operation.relation, operation.index  # type: ignore[assignment]
        if steps:
            steps[-1].following = step
        steps.append(step)
        columns += operation.outputs
    return steps[0]


def _variables(terms: Iterable[Term]) -> list[Var]:
    return [term for term in terms if isinstance(term, Var)]


def _with_offsets(expression: Sequence[int], operands: Sequence[int]) -> Iterator[int]:
    words = iter(expression)
    for word in words:
        yield word
        if word == codes.COLUMN:
            yield operands[next(words)]
