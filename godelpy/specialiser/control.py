"""Global control: which atoms get a residual predicate, and why there are only finitely many.

Subtrees are made depth first, so the atoms in progress are the ancestors of the one at hand. A branch
stops at a variant of an atom already met, at the condition θ′, and at homeomorphic embedding.

Embedding also fires on much growth that would have ended: an interpreter's goal list, a matcher's window.
So the branch is followed a little further, and only if the growth persists is everything since its
first sign thrown away and done again for the generalised atom.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from godelpy.language.literals import Call, Clause, walk
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Term, variables
from godelpy.language.unification import unify
from godelpy.specialiser.atoms import Likeness, disagreements, embeds, generalise, likeness, match, size, variant_key
from godelpy.specialiser.bodies import all_substituted, renamed
from godelpy.specialiser.classes import Classification
from godelpy.specialiser.delays import residual_delays
from godelpy.specialiser.nodes import Budget, Node, Stop, stand_in
from godelpy.specialiser.signatures import without_open_numerals
from godelpy.specialiser.survey import Survey, is_system
from godelpy.specialiser.unfolding import Unfolder

_MOST_ARGUMENTS = 100
#: A predicate with more statements that fit is a table, which its indexes serve better than copies do.
_LARGEST_COPIED = 200


class Patience(NamedTuple):
    """How much unrolling is put up with before generalising."""

    #: The ancestors that an atom has grown from in place, and those that it embeds in any way.
    grown: int
    embedded: int
    #: The residual predicates of one shape that have work left to do.
    versions: int
    depth: int


#: If one costs too much work or gives too long a result, the next starts afresh.
PATIENCES = (Patience(10, 30, 64, 200), Patience(3, 9, 6, 60))


@dataclass(frozen=True, slots=True)
class _Ancestor:
    node: Node
    sizes: tuple[int, ...]
    likeness: Likeness


class _Restart(Exception):
    """The subtree of ``node`` is given up for that of the more general atom ``general``."""

    def __init__(self, node: Node, general: Struct, reason: str, witness: Struct) -> None:
        self.node = node
        self.general = general
        self.reason = reason
        self.witness = witness


class Control:
    def __init__(self, survey: Survey, classification: Classification, budget: Budget, patience: Patience) -> None:
        self.patience = patience
        self.survey = survey
        self.classification = classification
        self.budget = budget
        self.nodes: dict[Symbol, Node] = {}
        self.stops: list[Stop] = []
        self._unfolder = Unfolder(survey, self, self.budget)
        self._by_variant: dict[Term, Node] = {}
        self._ancestors: list[_Ancestor] = []
        self._given_up: dict[Term, _Restart] = {}
        self._versions: dict[tuple[object, ...], list[Node]] = {}
        self._generalised: dict[Symbol, list[Struct]] = {}

    def origin(self, symbol: Symbol) -> Symbol:
        return self.nodes[symbol].atom.symbol if symbol in self.nodes else symbol

    def resolve(self, call: Call) -> tuple[Call, list[Clause] | None]:
        if call.symbol in self.nodes:
            return call, _statements_to_unfold(self.nodes[call.symbol])
        atom = Struct(call.symbol, call.args)
        node = self.node(atom, call.span)
        if node is None or (self._is_exported(call.symbol) and not self._is_self_contained(node)):
            return call, None
        return node.call(atom, call.span), _statements_to_unfold(node)

    def _is_exported(self, symbol: Symbol) -> bool:
        return is_system(symbol) and symbol in self.survey.program.modules[symbol.module].exported

    def _is_self_contained(self, node: Node) -> bool:
        """Whether the subtree of a system predicate has come to an end, and so is worth having."""
        return _statements_to_unfold(node) is not None and all(map(self._is_exported, _calls(node)))

    def node(self, atom: Struct, span: Span) -> Node | None:
        """The residual predicate for the atom or a generalisation of it; None to call the original."""
        if is_system(atom.symbol):
            if residual_delays(self.survey.program.definition(atom.symbol).delays, atom):
                return None
        elif reason := self.survey.why_kept(atom.symbol):
            return self._keep(atom, span, reason)
        while True:
            if not self.budget.affords(atom.args) or len(variables(atom)) > _MOST_ARGUMENTS:
                return self._keep(atom, span, "its arguments are too large")
            atom = without_open_numerals(atom) if self.survey.has_rationals else atom
            key = variant_key(atom)
            if node := self._by_variant.get(key):
                if not node.finished:
                    node.looped = True
                    self._stop(span, atom, "it is a variant of its ancestor {} (θ″)", node.atom)
                return node
            if self.budget.spent:
                return self._keep(atom, span, "the limit on unfolding was reached")
            if restart := self._given_up.get(key):
                self._stop(span, atom, restart.reason + "; generalised to {}", restart.witness, restart.general)
                atom = restart.general
            elif general := self._generalisation(atom, span):
                atom = general
            elif len(self._ancestors) >= self.patience.depth:
                return self._keep(atom, span, "the branch is too long")
            elif (sources := self._fitting(atom)) is None:
                return self._keep(atom, span, "it is a table")
            elif node := self._make(atom, key, sources, span):
                return node

    def _keep(self, atom: Struct, span: Span, reason: str) -> Node | None:
        self._stop(span, atom, f"{reason}; the predicate is kept as it is")
        return None

    def _stop(self, span: Span, atom: Struct, reason: str, *related: Struct) -> None:
        if not is_system(atom.symbol):
            self.stops.append(Stop(span, atom, reason, related))

    def _fitting(self, atom: Struct) -> list[Clause] | None:
        found = []
        for clause in self.survey.clauses(atom.symbol):
            self.budget.spend(1)
            if unify(clause.head, atom.args) is not None:
                found.append(renamed(clause))
                if len(found) > _LARGEST_COPIED:
                    return None
        return found

    def _make(self, atom: Struct, key: Term, sources: list[Clause], span: Span) -> Node | None:
        """None if the atom has been given up."""
        atom = Struct(atom.symbol, all_substituted(atom.args, {v: v.renamed() for v in variables(atom)}))
        delays = residual_delays(self.survey.program.definition(atom.symbol).delays, atom)
        node = Node(atom, stand_in(atom.symbol), delays)
        made, stopped = len(self._by_variant), len(self.stops)
        self.nodes[node.symbol] = self._by_variant[key] = node
        self._ancestors.append(ancestor := _Ancestor(node, tuple(map(size, atom.args)), likeness(atom)))
        if delays:
            self._stop(span, atom, "it may wait, so it stays a call with a DELAY declaration")
        try:
            node.clauses = self._unfolder.statements(node, sources)
        except _Restart as restart:
            if restart.node is not node:
                raise
            while len(self._by_variant) > made:
                del self.nodes[self._by_variant.popitem()[1].symbol]
            del self.stops[stopped:]
            self._given_up[key] = restart.with_traceback(None)
            self._generalised.setdefault(atom.symbol, []).append(restart.general)
            return None
        finally:
            self._ancestors.pop()
        node.finished = True
        if len(node.clauses) > 1 or _calls(node):
            self._versions.setdefault(ancestor.likeness.shape, []).append(node)
        return node

    # Noticing branches that may not end

    def _generalisation(self, atom: Struct, span: Span) -> Struct | None:
        """A strictly more general atom to use instead, if this one must not be unfolded."""
        self._restart_unrolling(atom)
        relatives = [a for a in self._ancestors if a.node.atom.symbol is atom.symbol]
        if relatives and self.classification.recurs_on_itself(atom):
            general = generalise([relatives[-1].node.atom, atom])
            if _is_proper_instance(atom, general):
                self._stop(span, atom, "it recurs on a variable of another input (θ′); generalised to {}", general)
                return general
        embedded = self._embedded(relatives, atom)
        if not embedded:
            return None
        grown = [node for node in embedded if all(embeds(*pair) for pair in disagreements(node.atom, atom))]
        known = [g for g in self._generalised.get(atom.symbol, ()) if _is_proper_instance(atom, g)]
        family = embedded if len(embedded) >= self.patience.embedded else []
        family = grown if len(grown) >= self.patience.grown else family
        if family:
            general = generalise([*[node.atom for node in family], atom])
            self._restart(family[1:], general, "it begins a growing branch that embeds {}", family[0].atom)
        elif known and grown:
            general = max(known, key=size)
        else:
            return None
        if not _is_proper_instance(atom, general):
            return None
        self._stop(span, atom, "it embeds its ancestor {}; generalised to {}", embedded[0].atom, general)
        return general

    def _embedded(self, relatives: Sequence[_Ancestor], atom: Struct) -> list[Node]:
        found, sizes = [], tuple(map(size, atom.args))
        smallest_first = sorted(range(len(sizes)), key=sizes.__getitem__)
        for ancestor in relatives:
            self.budget.spend(1)
            if not all(map(int.__le__, ancestor.sizes, sizes)):
                continue
            for n in smallest_first:
                small, large = ancestor.node.atom.args[n], atom.args[n]
                self.budget.spend(1 if small == large else sizes[n] + ancestor.sizes[n] * sizes[n] // 20)
                if self.budget.spent or not embeds(small, large):
                    break
            else:
                found.append(ancestor.node)
        return found

    def _restart_unrolling(self, atom: Struct) -> None:
        """A countdown, a long list or a search ends, but past some point is not worth unrolling."""
        own = likeness(atom)
        versions = sum(node.symbol in self.nodes for node in self._versions.get(own.shape, ()))
        too_deep = len(self._ancestors) >= self.patience.depth
        if not too_deep and versions < self.patience.versions:
            return
        # The loop to blame is the innermost one whose rounds are alike, as little is lost by generalising those.
        path = [*[(a.node.atom, a.likeness) for a in self._ancestors], (atom, own)]
        for measure in range(len(own)):
            loops: dict[object, list[Struct]] = {}
            for each, alike in reversed(path):
                loops.setdefault(alike[measure], []).append(each)
            for rounds in loops.values():
                self._restart_loop(rounds[::-1], atom)
        if too_deep or versions >= 2 * self.patience.versions:
            self._restart_loop([each for each, _ in path if each.symbol is atom.symbol], atom)

    def _restart_loop(self, rounds: Sequence[Struct], reached: Struct) -> None:
        self.budget.spend(len(rounds))
        if len(rounds) > 1:
            members = set(map(id, rounds))
            nodes = [a.node for a in self._ancestors if id(a.node.atom) in members]
            self._restart(nodes, generalise(rounds), "it unrolls too far, reaching {}", reached)

    def _restart(self, candidates: Sequence[Node], general: Struct, reason: str, witness: Struct) -> None:
        """Give up the first candidate that can be. The root cannot: it is what was asked for."""
        for node in candidates:
            if node is not self._ancestors[0].node and _is_proper_instance(node.atom, general):
                raise _Restart(node, general, reason, witness)


def _calls(node: Node) -> list[Symbol]:
    return [x.symbol for clause in node.clauses for x in walk(clause.body) if isinstance(x, Call)]


def _statements_to_unfold(node: Node) -> list[Clause] | None:
    return node.clauses if node.finished and not node.delays and not (node.looped and node.clauses) else None


def _is_proper_instance(atom: Struct, general: Struct) -> bool:
    return match(general, atom) is not None and match(atom, general) is None
