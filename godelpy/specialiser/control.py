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

from godelpy.language.literals import Call, Clause, walk
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Term, Var, is_value, variables
from godelpy.language.unification import unify
from godelpy.specialiser.atoms import disagreements, embeds, generalise, match, size, variant_key
from godelpy.specialiser.bodies import all_substituted, renamed
from godelpy.specialiser.classes import Classification
from godelpy.specialiser.delays import residual_delays
from godelpy.specialiser.nodes import Budget, Node, Stop, stand_in
from godelpy.specialiser.signatures import without_open_numerals
from godelpy.specialiser.survey import Survey, is_system
from godelpy.specialiser.unfolding import Unfolder

#: How many ancestors an atom may have grown from in place, and how many it may embed in any way.
_PATIENCE = 10
_MOST_EMBEDDED = 30
_DEEPEST = 200
_MOST_ARGUMENTS = 100
#: A predicate with more statements that fit is a table, which its indexes serve better than copies do.
_LARGEST_COPIED = 200


@dataclass(frozen=True, slots=True)
class _Ancestor:
    node: Node
    sizes: tuple[int, ...]


class _Restart(Exception):
    """The subtree of ``node`` is given up for that of the more general atom ``general``."""

    def __init__(self, node: Node, general: Struct, reason: str, witness: Struct) -> None:
        self.node = node
        self.general = general
        self.reason = reason
        self.witness = witness


class Control:
    def __init__(self, survey: Survey, classification: Classification, budget: Budget) -> None:
        self.survey = survey
        self.classification = classification
        self.budget = budget
        self.nodes: dict[Symbol, Node] = {}
        self.stops: list[Stop] = []
        self._unfolder = Unfolder(survey, self, self.budget)
        self._by_variant: dict[Term, Node] = {}
        self._ancestors: list[_Ancestor] = []
        self._given_up: dict[Term, _Restart] = {}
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
        calls = [x for clause in node.clauses for x in walk(clause.body) if isinstance(x, Call)]
        return _statements_to_unfold(node) is not None and all(self._is_exported(x.symbol) for x in calls)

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
            elif len(self._ancestors) >= _DEEPEST:
                self._restart_long_branch(atom)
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
        self._ancestors.append(_Ancestor(node, tuple(map(size, atom.args))))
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
        return node

    # Noticing branches that may not end

    def _generalisation(self, atom: Struct, span: Span) -> Struct | None:
        """A strictly more general atom to use instead, if this one must not be unfolded."""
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
        family = grown if len(grown) >= _PATIENCE else embedded if len(embedded) >= _MOST_EMBEDDED else []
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

    def _restart_long_branch(self, atom: Struct) -> None:
        """A countdown or a long list ends, but is not worth unrolling."""
        relatives = [a.node for a in self._ancestors if a.node.atom.symbol is atom.symbol]
        counting = [node for node in relatives if all(_alike(*pair) for pair in disagreements(node.atom, atom))]
        if family := counting or relatives:
            general = generalise([*[node.atom for node in family], atom])
            self._restart(family, general, "its branch is too long: it reaches {}", atom)

    def _restart(self, candidates: Sequence[Node], general: Struct, reason: str, witness: Struct) -> None:
        """Give up the first candidate that can be. The root cannot: it is what was asked for."""
        for node in candidates:
            if node is not self._ancestors[0].node and _is_proper_instance(node.atom, general):
                raise _Restart(node, general, reason, witness)


def _statements_to_unfold(node: Node) -> list[Clause] | None:
    return node.clauses if node.finished and not node.delays and not (node.looped and node.clauses) else None


def _is_proper_instance(atom: Struct, general: Struct) -> bool:
    return match(general, atom) is not None and match(atom, general) is None


def _alike(left: Term, right: Term) -> bool:
    """Whether they differ as counters do: both are variables, or values without structure."""
    return all(isinstance(term, Var) or (is_value(term) and not isinstance(term, Struct)) for term in (left, right))
