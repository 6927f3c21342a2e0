"""Lowers each kind of literal to operations, given the variables that are bound when it runs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from math import prod
from typing import Any, Protocol

from godelpy.datalog.rules import Aggregate, Argument, Atom, External, Literal, Negated, OnSet, Test
from godelpy.engine import codes
from godelpy.engine.errors import Premature
from godelpy.engine.index import index_on
from godelpy.engine.operations import Operation
from godelpy.engine.relation import Relation
from godelpy.engine.values import Values
from godelpy.language.aggregates import fold
from godelpy.language.arithmetic import evaluate
from godelpy.language.builtin import PER
from godelpy.language.errors import EvaluationError, LimitExceeded
from godelpy.language.limits import Limits
from godelpy.language.literals import Between, Call
from godelpy.language.sets import SetValue
from godelpy.language.source import Span
from godelpy.language.terms import Struct, Term, Value, Var, is_value, substitute, variables
from godelpy.language.unification import unify

#: With fewer rows than this, a relation is in the cache anyway, and is not worth any special steps.
LARGE_RELATION = 20_000
LONG_RUN = 4

_OUTCOMES = {
    "<": codes.BELOW, "=<": codes.BELOW | codes.SAME, "=": codes.SAME,
    "~=": codes.BELOW | codes.ABOVE, ">=": codes.SAME | codes.ABOVE, ">": codes.ABOVE,
}  # fmt: skip
_OPERATIONS = {
    ("+", 2): codes.ADD, ("-", 2): codes.SUBTRACT, ("*", 2): codes.MULTIPLY, ("Div", 2): codes.DIVIDE,
    ("Mod", 2): codes.MODULO, ("Rem", 2): codes.MODULO, ("Min", 2): codes.MINIMUM, ("Max", 2): codes.MAXIMUM,
    ("-", 1): codes.NEGATE, ("Abs", 1): codes.ABSOLUTE,
}  # fmt: skip


class Surroundings(Protocol):
    values: Values
    #: Whether plans keep to the order written, so that their errors are the program's.
    strict: bool
    #: If not None, errors go here instead, and the binding that met one is dropped.
    pending_errors: list[EvaluationError] | None

    @property
    def limits(self) -> Limits: ...

    def call_top_down(self, call: Call, args: tuple[Value | None, ...]) -> Sequence[Sequence[Value]]: ...


class Lowering:
    """Collects the ``operations`` of one rule. ``needed`` must be set to the variables used after each literal.

    ``once`` says that the plan is not expected to run again, and ``in_one_go`` that it reads nothing that
    grows from round to round. The ``finished`` relations will never change.
    """

    def __init__(self, surroundings: Surroundings, exact_rounds: bool, once: bool, in_one_go: bool) -> None:
        self.once, self.in_one_go = once, in_one_go
        self.finished: set[Relation] = set()
        #: The variables that tell one result from another; None if even they may not.
        self.telling: set[Term] | None = set()
        self.surroundings = surroundings
        self.exact_rounds = exact_rounds
        self.operations: list[Operation] = []
        self.bound: set[Var] = set()
        self.needed: set[Var] = set()

    def emit(self, kind: int, inputs: Sequence[Term] = (), outputs: Sequence[Var] = (), **details: Any) -> None:
        self.operations.append(Operation(kind, inputs, outputs, **details))
        self.bound.update(outputs)
        if kind in (codes.RANGE, codes.EXPAND):
            self._told_by(outputs if kind == codes.RANGE else None)

    def _told_by(self, terms: Iterable[Term] | None) -> None:
        self.telling = None if self.telling is None or terms is None else self.telling.union(terms)

    def insert(self, args: Sequence[Argument], relation: Relation) -> None:
        unrepeating = self.in_one_go and self.telling is not None and self.telling <= set(args) and bool(args)
        self.emit(codes.INSERT, args, relation=relation, mode=codes.UNREPEATING if unrepeating else codes.REPEATING)

    def is_known(self, term: Term) -> bool:
        return self.bound.issuperset(variables(term))

    def key_of(self, args: Sequence[Argument]) -> tuple[int, ...]:
        return tuple(n for n, arg in enumerate(args) if self.is_known(arg))

    def literal(self, literal: Literal, relation: Relation | None, rows: int, inputs: Iterable[Var]) -> None:
        """``relation`` and ``rows`` say what its atom reads; ``inputs`` is what the literals to its left bind."""
        match literal:
            case Atom():
                assert relation
                self._join(literal.args, relation, rows)
            case Negated():
                assert relation
                self._semi_join(literal.atom.args, relation, codes.ALL, negated=True)
            case Aggregate():
                assert relation
                self._aggregate(literal, relation)
            case Test():
                self._test(literal)
            case Between():
                self._range(literal)
            case OnSet():
                self._on_set(literal)
            case External():
                self._external(literal, set(inputs))

    def _bind(self, args: Sequence[Term], produce: Callable[[list[Var]], None]) -> None:
        """Have ``produce`` bind a column for each argument, and then check those that were known or are repeated."""
        outputs: list[Var] = []
        for arg in args:
            outputs.append(arg if isinstance(arg, Var) and arg not in self.bound and arg not in outputs else Var("_"))
        produce(outputs)
        for arg, output in zip(args, outputs, strict=True):
            if arg is not output:
                self.emit(codes.FILTER, (output, arg), mode=codes.SAME)

    # Relations

    def _join(self, args: Sequence[Argument], relation: Relation, rows: int) -> None:
        key = self.key_of(args)
        if rows == codes.DELTA or (
            self.once and not self.operations and key not in relation.indexes and len(key) < len(args)
        ):
            key = ()  # an index that is probed only once is not worth building
        others = [n for n in range(len(args)) if n not in key]
        wanted = [n for n in others if self.is_known(args[n]) or args[n] in self.needed or args.count(args[n]) > 1]
        if not wanted and rows != codes.DELTA:
            self._semi_join(args, relation, rows, negated=False)
            return
        kind, index = (codes.PROBE, index_on(relation, key)) if key else (codes.SCAN, None)
        fields = [1 + others.index(n) if key else n for n in wanted]
        inputs = [args[n] for n in key]
        details = {"fields": fields, "mode": rows, "relation": relation, "index": index}
        thinned = not self.operations and not key and self._repeats_much(relation, wanted)
        if relation.unique_column >= 0 and not thinned and relation in self.finished:
            others = [relation.unique_column]
        self._told_by(args[n] for n in (wanted if thinned else others) if not self.is_known(args[n]))

        def produce(outputs: list[Var]) -> None:
            read = [Var("_") for _ in outputs] if thinned else outputs
            self.emit(kind, inputs, read, **details)
            if thinned:
                seen = Relation(len(read), relation.memory)
                self.emit(codes.DISTINCT, read, outputs, fields=range(len(read)), relation=seen)

        self._bind([args[n] for n in wanted], produce)

    def _repeats_much(self, relation: Relation, columns: Sequence[int]) -> bool:
        """Whether the rest of the rule had better see each combination of these columns only once."""
        if not self.in_one_go or relation.count < LARGE_RELATION or len(columns) == relation.arity:
            return False
        return 2 * prod(map(relation.distinct, columns)) < relation.count

    def _intersect(self, args: Sequence[Argument], relation: Relation, negated: bool) -> bool:
        """Test pairs by INTERSECT, if a join that has just given each binding several partners makes that pay."""
        join = next((op for op in reversed(self.operations) if op.kind != codes.FILTER), None)
        if not (join and join.relation and join.index and join.kind == codes.PROBE and len(args) == 2):
            return False
        steady = [n for n, arg in enumerate(args) if arg not in join.outputs]
        if len(steady) != 1 or relation not in self.finished or relation.count < LARGE_RELATION:
            return False
        keys = prod(join.relation.distinct(column) for column in join.index.columns_blocks[0][:-1])
        least, greatest = relation.bounds(1 - steady[0])
        if join.relation.count < LONG_RUN * keys or greatest - least > 4 * relation.count:
            return False
        details: dict[str, Any] = {"mode": steady[0], "fields": (least, greatest - least + 1), "negated": negated}
        self.emit(codes.INTERSECT, args, relation=relation, index=index_on(relation, tuple(steady)), **details)
        return True

    def _semi_join(self, args: Sequence[Argument], relation: Relation, rows: int, negated: bool) -> None:
        key = self.key_of(args)
        # The relation's own set also has this round's tuples. Finding them a round early does no harm.
        if key and len(key) == len(args) and (rows == codes.ALL or not self.exact_rounds):
            if not self._intersect(args, relation, negated):
                self.emit(codes.CONTAINS, args, relation=relation, negated=negated)
        else:
            index = index_on(relation, key) if key else None
            self.emit(codes.EXISTS, [args[n] for n in key], relation=relation, index=index, mode=rows, negated=negated)

    def _aggregate(self, literal: Aggregate, relation: Relation) -> None:
        args, template, values = literal.atom.args, literal.template, self.surroundings.values
        key = tuple(n for n, arg in enumerate(args) if not isinstance(arg, Var) or arg in literal.free)
        others = [arg for n, arg in enumerate(args) if n not in key]
        index = index_on(relation, key)

        def of_group(*key_values: Value) -> Value | None:
            selected = index.select(values.encode(key_values))
            rows = values.decode_rows(selected, len(selected) // len(args) if args else relation.count, len(args))
            members: list[Any] = [substitute(template, dict(zip(args, row, strict=True))) for row in rows]  # type: ignore[arg-type]
            return SetValue(members) if literal.function == "Set" else fold(literal.function, members)

        summed = template.args[0] if isinstance(template, Struct) and template.symbol is PER else None
        mode, column = {
            "Size": (codes.COUNT, None),
            "Total": (codes.SUM, summed),
            "Least": (codes.LEAST, template),
            "Greatest": (codes.GREATEST, template),
        }.get(literal.function, (codes.OTHER, None))
        fields = [1 + others.index(column)] if isinstance(column, Var) and column in others else []
        details = {
            "mode": mode if fields or mode == codes.COUNT else codes.OTHER,
            "fields": fields,
            "relation": relation,
            "index": index,
        }
        function = self._guarded(of_group, literal.span)
        self._bind(
            [literal.result],
            lambda out: self.emit(codes.GROUP, [args[n] for n in key], out, function=function, **details),
        )

    # Computation

    def _guarded(self, function: Callable[..., Any], span: Span) -> Callable[..., Any]:
        def guarded(*args: Value) -> Any:
            try:
                return function(*args)
            except (EvaluationError, LimitExceeded) as error:
                if not self.surroundings.strict:
                    raise Premature from None
                if isinstance(error, EvaluationError):
                    error.locate(span)
                    if self.surroundings.pending_errors is not None:
                        self.surroundings.pending_errors.append(error)
                        return None
                raise

        return guarded

    def _column(self, term: Term, span: Span, output: Var | None = None) -> Term:
        """A variable or value that stands for a term whose variables are bound."""
        if output is None and (isinstance(term, Var) or is_value(term)):
            return term
        output, inputs = output or Var("_"), list[Term](variables(term))
        names = variables(term)
        expression = _postfix(term, inputs)

        def value(*args: Value) -> Value:
            return evaluate(term, dict(zip(names, args, strict=False)), self.surroundings.limits)

        self.emit(codes.COMPUTE, inputs, [output], fields=expression or (), function=self._guarded(value, span))
        return output

    def _test(self, test: Test) -> None:
        known, other = (test.left, test.right) if self.is_known(test.left) else (test.right, test.left)
        if self.is_known(other):
            sides = self._column(test.left, test.span), self._column(test.right, test.span)
            self.emit(codes.FILTER, sides, mode=_OUTCOMES[test.relation])
        elif isinstance(other, Var):
            self._column(known, test.span, other)
        else:
            parts, subject = variables(other), self._column(known, test.span)

            def match(value: Value) -> list[list[Term]]:
                bindings = unify([other], [value])
                return [] if bindings is None else [[bindings[part] for part in parts]]

            self._bind(parts, lambda outputs: self.emit(codes.EXPAND, [subject], outputs, function=match))

    def _range(self, literal: Between) -> None:
        low, term, high = literal.low, literal.term, literal.high
        if isinstance(term, Var) and term not in self.bound:

            def numbers(first: int, last: int) -> Iterable[tuple[int]]:
                return zip(range(first + literal.low_strict, last - literal.high_strict + 1), strict=True)

            self.emit(
                codes.RANGE, (low, high), [term], mode=literal.low_strict + 2 * literal.high_strict, function=numbers
            )
        else:
            self.emit(codes.FILTER, (low, term), mode=_OUTCOMES["<" if literal.low_strict else "=<"])
            self.emit(codes.FILTER, (term, high), mode=_OUTCOMES["<" if literal.high_strict else "=<"])

    def _on_set(self, literal: OnSet) -> None:
        if literal.function != "In":
            folded = self._guarded(lambda members: fold(literal.function, members.unordered), literal.span)
            self._bind([literal.result], lambda out: self.emit(codes.COMPUTE, [literal.set], out, function=folded))
        elif self.is_known(literal.result):
            self.emit(
                codes.EXPAND, (literal.result, literal.set), function=lambda value, members: [()] * (value in members)
            )
        else:
            self.emit(
                codes.EXPAND,
                [literal.set],
                variables(literal.result),
                function=lambda members: zip(members, strict=True),
            )

    def _external(self, literal: External, inputs: set[Var]) -> None:
        given = [not isinstance(arg, Var) or arg in inputs for arg in literal.args]
        free = [n for n, known in enumerate(given) if not known]

        def answers(*args: Value) -> list[list[Value]]:
            supplied = iter(args)
            call_args = tuple([next(supplied) if known else None for known in given])
            return [[row[n] for n in free] for row in self.surroundings.call_top_down(literal.call, call_args)]

        operands = [arg for arg, known in zip(literal.args, given, strict=True) if known]
        self._bind(
            [literal.args[n] for n in free],
            lambda outputs: self.emit(codes.EXPAND, operands, outputs, function=answers),
        )


def _postfix(term: Term, inputs: list[Term]) -> list[int] | None:
    """The term as an integer expression over ``inputs``, which gains its constants; None if it is not one."""
    if not isinstance(term, Struct) or term.ground:
        if not isinstance(term, Var) or term not in inputs:
            inputs.append(term)
        return [codes.COLUMN, max(n for n, known in enumerate(inputs) if known is term)]
    operation = (
        _OPERATIONS.get((term.symbol.name, len(term.args))) if term.symbol.module in ("Integers", "Rationals") else None
    )
    parts = [_postfix(arg, inputs) for arg in term.args] if operation else [None]
    if operation is None or any(part is None for part in parts):
        return None
    return [*(word for part in parts for word in part or ()), operation]
