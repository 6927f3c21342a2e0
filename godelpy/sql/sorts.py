"""What each column holds. Rewrites make predicates without types, so these are found by unification."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from fractions import Fraction

from godelpy.datalog.rules import Aggregate, OnSet, Predicate, Rule, Test, atom_of
from godelpy.language.builtin import FLOAT, INC, INTEGER, PER, RATIONAL, SET, STRING
from godelpy.language.literals import Between
from godelpy.language.modules import CheckedProgram
from godelpy.language.sets import SetValue
from godelpy.language.symbols import Applied, Category, Symbol, Type
from godelpy.language.terms import Struct, Term, Var
from godelpy.sql.errors import Refusal, blaming, owner_of

#: The outermost symbol of a type: ``Integer``, ``Colour``, ``List``.
Sort = Symbol


def sort_of_type(type_: Type | None) -> Sort | None:
    return type_.symbol if isinstance(type_, Applied) else None


def evident_sort(term: Term | None) -> Sort | None:
    """None where the term does not tell. A whole number may be an Integer or a Rational."""
    if isinstance(term, Var):
        return sort_of_type(term.type)
    if isinstance(term, Struct):
        return sort_of_type(term.symbol.result)
    return {Fraction: RATIONAL, float: FLOAT, str: STRING, SetValue: SET}.get(type(term))


def summand(template: Term) -> Term | None:
    """What Total adds up."""
    return template.args[0] if isinstance(template, Struct) and template.symbol is PER else None


class Sorts:
    """Classes of columns and variables that hold the same sort. One that nothing decides holds Integers."""

    def __init__(self, program: CheckedProgram) -> None:
        self._program = program
        self._parents: dict[Hashable, Hashable] = {}

    def columns(self, predicate: Predicate) -> list[Sort]:
        return [self._sort((predicate, n)) for n in range(predicate.arity)]

    def of(self, rule: Rule, term: Term) -> Sort:
        return self._sort(self._node(rule, term))

    def is_ordered_as_text(self, sort: Sort) -> bool:
        """Whether its values are all constants, which go by name."""
        symbols = (symbol for module in self._program.modules.values() for symbol in module.local.symbols())
        return not any(s.category is Category.FUNCTION and sort_of_type(s.result) is sort for s in symbols)

    def declare(self, predicate: Predicate, sorts: Iterable[Sort | None]) -> None:
        for n, sort in enumerate(sorts):
            self._unite((predicate, n), sort)

    def learn(self, rule: Rule) -> None:
        def same(*terms: Term | None) -> None:
            nodes = [node for term in terms if term is not None and (node := self._node(rule, term))]
            for node in nodes:
                self._unite(nodes[0], node)

        listed: dict[Term, tuple[Term, ...]] = {}
        with blaming(owner_of(rule), rule.span):
            for atom in filter(None, map(atom_of, (rule.head, *rule.body))):
                for n, arg in enumerate(atom.args):
                    self._unite((atom.predicate, n), self._node(rule, arg))
            for literal in rule.body:
                match literal:
                    case Test():
                        same(literal.left, literal.right)
                        if isinstance(literal.right, Struct) and literal.right.symbol is INC:
                            listed[literal.left] = literal.right.args[:-1]
                    case Between():
                        same(literal.low, literal.term, literal.high)
                    case OnSet(function="In" | "Least" | "Greatest", set=members):
                        same(literal.result, *(members if isinstance(members, SetValue) else listed.get(members, ())))
                    case Aggregate(function="Least" | "Greatest"):
                        same(literal.result, literal.template)
                    case Aggregate(function="Total"):
                        same(literal.result, summand(literal.template))

    def _node(self, rule: Rule, term: Term) -> Hashable:
        if not isinstance(term, Var):
            return evident_sort(term)
        self._unite((rule, term), evident_sort(term))
        return rule, term

    def _root(self, node: Hashable) -> Hashable:
        while node in self._parents:
            parent = self._parents[node]
            self._parents[node] = self._parents.get(parent, parent)
            node = self._parents[node]
        return node

    def _sort(self, node: Hashable) -> Sort:
        root = self._root(node)
        return root if isinstance(root, Symbol) else INTEGER

    def _unite(self, one: Hashable, other: Hashable) -> None:
        """A class whose sort is known has that sort as its root."""
        one, other = self._root(one), self._root(other)
        if one is None or other is None or one == other:
            return
        if not isinstance(one, Symbol):
            self._parents[one] = other
        elif not isinstance(other, Symbol):
            self._parents[other] = one
        else:
            raise Refusal(f"one column would have to hold both {one.name} and {other.name} values")
