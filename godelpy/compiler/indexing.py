"""Chooses the statements that a call may match, so that most calls leave no choice point.

A decision tree switches on the functors of arguments and of their arguments, and on comparisons
that guard statements. It only rules statements out: each one that is left still runs in full.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from godelpy.compiler.assembler import Assembler, Label, Target
from godelpy.compiler.expressions import OUTCOMES
from godelpy.compiler.registers import in_register
from godelpy.language.builtin import CONS
from godelpy.language.literals import Body, Clause, Constraint, Differ, Pruned, Unify
from godelpy.language.terms import Struct, Term, Var, is_value
from godelpy.machine import opcodes as op
from godelpy.machine.image import Alternative, Image
from godelpy.machine.layout import ABOVE, BELOW, HEADER, NIL, SAME, TAG

#: An argument's number, then that of an argument within it, and so on.
Path: TypeAlias = tuple[int, ...]
#: What a guard compares: two paths, or a path and a cell.
Pair: TypeAlias = tuple[Path, Path | int]

_LIST = HEADER
_DEPTH = 3
_BUDGET_PER_STATEMENT = 60
_MIRRORED = {BELOW: ABOVE, SAME: SAME, ABOVE: BELOW}


@dataclass(eq=False)
class Candidate:
    """A statement: the functors that its head demands, and the outcomes that its guards allow."""

    code: Alternative
    keys: dict[Path, int] = field(default_factory=dict)
    guards: dict[Pair, int] = field(default_factory=dict)


def candidate(image: Image, clause: Clause, code: Alternative, fresh: frozenset[int]) -> Candidate:
    found = Candidate(code)
    places: dict[Var, Path] = {}
    todo = deque(((n,), arg) for n, arg in enumerate(clause.head) if n not in fresh)
    path: Path
    while todo:
        path, term = todo.popleft()
        if isinstance(term, Var):
            if places.setdefault(term, path) != path:
                found.guards[places[term], path] = SAME
        elif isinstance(term, Struct) and term.args:
            found.keys[path] = _LIST if term.symbol is CONS else image.symbol_cell(term.symbol)
            if len(path) < _DEPTH:
                todo.extend(((*path, n), arg) for n, arg in enumerate(term.args))  # type: ignore[misc]
        else:
            found.keys[path] = image.cell(term)  # type: ignore[arg-type]

    def operand(term: Term) -> Path | int | None:
        if isinstance(term, Var):
            return places.get(term)
        return image.cell(term) if is_value(term) and not getattr(term, "args", ()) else None  # type: ignore[arg-type]

    for relation, left, right in _guards(clause.body):
        first, second, outcomes = operand(left), operand(right), OUTCOMES[relation]
        if first is None or second is None:
            break
        if isinstance(first, int) or (isinstance(second, tuple) and (len(second), second) < (len(first), first)):
            first, second, outcomes = second, first, sum(_MIRRORED[bit] for bit in _MIRRORED if outcomes & bit)
        if isinstance(first, tuple):
            found.guards[first, second] = found.guards.get((first, second), outcomes) & outcomes
    return found


def _guards(body: Body) -> Iterator[tuple[str, Term, Term]]:
    """The comparisons that come before anything with an effect."""
    for literal in body:
        if isinstance(literal, Pruned):
            yield from _guards(literal.body)
        if not isinstance(literal, (Constraint, Differ, Unify)):
            return
        relation = literal.relation if isinstance(literal, Constraint) else "=" if isinstance(literal, Unify) else "~="
        yield relation, literal.left, literal.right


class Delay(NamedTuple):
    """A waiting test, which certainly passes if any of the ``sufficient`` arguments is no variable."""

    descriptor: int
    sufficient: tuple[int, ...]


class _Node(NamedTuple):
    candidates: tuple[Candidate, ...]
    #: The functors found so far. Their terms are in registers, dereferenced.
    known: frozenset[tuple[Path, int]]
    tested: frozenset[Path | Pair]
    delay: Delay | None


def compile_index(image: Image, arity: int, candidates: Sequence[Candidate], delay: Delay | None) -> int:
    if len(candidates) == 1 and delay is None:
        return candidates[0].code.trusted
    return _Tree(image, arity, len(candidates)).compile(_Node(tuple(candidates), frozenset(), frozenset(), delay))


class _Tree:
    """Built breadth first, so that when the budget runs out every argument has had its first switch."""

    def __init__(self, image: Image, arity: int, statements: int) -> None:
        self.image = image
        self.arity = arity
        self.code = Assembler(image)
        self.budget = _BUDGET_PER_STATEMENT * (statements + 4)
        self.labels: dict[_Node, Label] = {}
        self.queue: deque[_Node] = deque()
        self.registers: dict[Path, int] = {(n,): n for n in range(arity)}

    def compile(self, root: _Node) -> int:
        self.labels[root] = Label()
        self.queue.append(root)
        while self.queue:
            node = self.queue.popleft()
            self.code.place(self.labels[node])
            self._node(node)
        self.image.registers = max(self.image.registers, len(self.registers))
        return self.code.finish()

    def _target(self, node: _Node) -> Target:
        if node.delay is None and len(node.candidates) < 2:
            return node.candidates[0].code.trusted if node.candidates else op.FAIL
        if node not in self.labels:
            self.labels[node] = Label()
            self.budget -= len(node.candidates)
            self.queue.append(node)
        return self.labels[node]

    def _node(self, node: _Node) -> None:
        code, candidates = self.code, node.candidates
        paths = self._switchable(node) if self.budget > 0 and len(candidates) > 1 else []
        separating = [path for path in paths if len({c.keys.get(path) for c in candidates}) > 1]
        if node.delay:
            if deciding := [p for p in separating if len(p) == 1 and p[0] in node.delay.sufficient]:
                self._switch(node, deciding[0])
                return
            runs = self._target(node._replace(delay=None))
            for register in node.delay.sufficient:
                unbound = Label()
                code.emit(op.SWITCH_LIST, register, unbound, runs, runs)
                code.place(unbound)
            code.emit(op.DELAY, node.delay.descriptor, op.JUMP, runs)
        elif separating:
            self._switch(node, separating[0])
        elif self.budget > 0 and (pair := self._comparable(node)):
            self._order(node, pair)
        elif path := next((p for p in paths if _leads_to_tests(candidates, p)), None):
            self._switch(node, path)
        else:
            chain = self.image.chain([c.code for c in candidates[1:]])
            code.emit(op.TRY, self.arity, candidates[0].code.tried, chain)

    def _reaches(self, node: _Node, candidate: Candidate, path: Path | int) -> bool:
        return isinstance(path, int) or len(path) == 1 or (path[:-1], candidate.keys.get(path[:-1])) in node.known

    def _switchable(self, node: _Node) -> list[Path]:
        paths = {p for c in node.candidates for p in c.keys if p not in node.tested and self._reaches(node, c, p)}
        return sorted(paths, key=lambda path: (len(path), path))

    def _comparable(self, node: _Node) -> Pair | None:
        for c in node.candidates:
            for pair in c.guards:
                if pair not in node.tested and self._reaches(node, c, pair[0]) and self._reaches(node, c, pair[1]):
                    return pair
        return None

    def _load(self, node: _Node, path: Path) -> int:
        register = self.registers.setdefault(path, len(self.registers))
        if len(path) > 1:
            offset = path[-1] + ((path[:-1], _LIST) not in node.known)
            self.code.emit(op.PEEK, register, self.registers[path[:-1]], offset)
        return register

    def _switch(self, node: _Node, path: Path) -> None:
        register, tested = self._load(node, path), node.tested | {path}
        groups: dict[int, list[Candidate]] = {c.keys[path]: [] for c in node.candidates if path in c.keys}
        others: list[Candidate] = []
        for c in node.candidates:
            for group in [groups[c.keys[path]]] if path in c.keys else [*groups.values(), others]:
                group.append(c)
        cases = {
            key: self._target(
                _Node(tuple(group), node.known | {(path, key)} if key & TAG == HEADER else node.known, tested, None)
            )
            for key, group in groups.items()
        }
        delay = node.delay and node.delay._replace(sufficient=tuple(n for n in node.delay.sufficient if (n,) != path))
        unbound = self._target(node._replace(tested=tested, delay=delay))
        otherwise = self._target(_Node(tuple(others), node.known, tested, None))
        for key, target in cases.items():
            cases[key] = self._past(target, op.GET_CONSTANT, register, key)
        cons, nil = cases.get(_LIST, otherwise), cases.get(NIL, otherwise)
        if isinstance(cons, int) and self._past(cons, op.GET_LIST, register) != cons:
            parts = self.image.code[cons + 2 : cons + 4]
            self.code.emit(op.SPLIT_LIST, register, unbound, self._past_wake(cons + 4), nil, *parts)
        elif _LIST in cases or NIL in cases:
            self.code.emit(op.SWITCH_LIST, register, unbound, cons, nil)
        else:
            self.code.emit(op.SWITCH, register, unbound, otherwise, len(cases))
            for key in sorted(cases):
                self.code.emit(key, cases[key])

    def _past(self, target: Target, *words: int) -> Target:
        """The address after these words, if a statement starts with them: the tree has done their work already."""
        starts = isinstance(target, int) and tuple(self.image.code[target : target + len(words)]) == words
        return target + len(words) if isinstance(target, int) and starts else target

    def _past_wake(self, address: int) -> int:
        """A call starts with nothing woken, and the tree binds nothing."""
        code = self.image.code
        return address + 2 + code[address + 1] if code[address] == op.WAKE else address

    def _order(self, node: _Node, pair: Pair) -> None:
        operands = [side if isinstance(side, int) else in_register(self._load(node, side)) for side in pair]
        node = node._replace(tested=node.tested | {pair})
        targets = [
            self._target(
                node._replace(candidates=tuple(c for c in node.candidates if c.guards.get(pair, outcome) & outcome))
            )
            for outcome in (BELOW, SAME, ABOVE)
        ]
        for n, (outcome, target) in enumerate(zip(_MIRRORED, targets, strict=True)):
            for sides, holds in (operands, outcome), (operands[::-1], _MIRRORED[outcome]):
                after = self._past(target, op.TEST, *sides)
                if isinstance(after, int) and after != target and self.image.code[after] & holds:
                    targets[n] = after + 3
        self.code.emit(op.ORDER, *operands, self._target(node), *targets)


def _leads_to_tests(candidates: Sequence[Candidate], path: Path) -> bool:
    tested = [p for c in candidates for p in (*c.keys, *[side for pair in c.guards for side in pair])]
    return any(isinstance(p, tuple) and len(p) > len(path) and p[: len(path)] == path for p in tested)
