"""The types of residual predicates: those that an atom's own symbols give to its variables."""

from __future__ import annotations

from fractions import Fraction
from string import ascii_lowercase

from godelpy.language.builtin import FLOAT, INTEGER, RATIONAL, SET, STRING
from godelpy.language.sets import SetValue
from godelpy.language.symbols import Applied, Param, Type, instantiate, parameters
from godelpy.language.terms import Struct, Term, Var, variables
from godelpy.semantics.inference import Compound, Partial, Solver, Unknown, finished, fresh, head_of

_BASES = {float: FLOAT, str: STRING, Fraction: RATIONAL}


class Typing:
    """The most general typing of an atom.

    A whole number does not say whether it is an Integer or a Rational. ``open_places`` are the
    arguments that hold one whose type nothing else decides; it is taken for an Integer.
    """

    def __init__(self, atom: Struct) -> None:
        self._atom = atom
        self._solver = Solver()
        self._variables: dict[Var, Partial] = {}
        unknowns: dict[Param, Unknown] = {}
        self._arguments = [fresh(type_, unknowns) for type_ in atom.symbol.arg_types]
        numerals = [self._check(arg, type_) for arg, type_ in zip(atom.args, self._arguments, strict=True)]
        self.open_places = [n for n, types in enumerate(numerals) if not all(map(head_of, types))]
        for place in self.open_places:
            for type_ in numerals[place]:
                self._solver.unify(type_, Applied(INTEGER))

    def _check(self, term: Term, type_: Partial) -> list[Partial]:
        """Returns the types of the whole numbers in the term."""
        numerals, stack = [], [(term, type_)]
        while stack:
            term, type_ = stack.pop()
            if isinstance(term, Var):
                self._solver.unify(self._variables.setdefault(term, type_), type_)
            elif isinstance(term, Struct):
                unknowns: dict[Param, Unknown] = {}
                assert term.symbol.result
                self._solver.unify(type_, fresh(term.symbol.result, unknowns))
                stack += zip(term.args, [fresh(arg, unknowns) for arg in term.symbol.arg_types], strict=True)
            elif isinstance(term, SetValue):
                element = Unknown()
                self._solver.unify(type_, Compound(SET, (element,)))
                stack += [(member, element) for member in term.unordered]
            elif isinstance(term, int):
                numerals.append(type_)
            else:
                self._solver.unify(type_, Applied(_BASES[type(term)]))
        return numerals

    def argument_types(self) -> tuple[Type, ...]:
        return _lettered(self._arguments)

    def variable_types(self) -> tuple[Type, ...]:
        return _lettered([self._variables[variable] for variable in variables(self._atom)])


def _lettered(partial: list[Partial]) -> tuple[Type, ...]:
    names: dict[Unknown, Param] = {}
    types = [finished(type_, names) for type_ in partial]
    letters = dict(zip(names.values(), map(Param, ascii_lowercase[: ascii_lowercase.index("t")]), strict=False))
    return tuple([instantiate(type_, letters) for type_ in types])


def is_polymorphic(types: tuple[Type, ...]) -> bool:
    return any(next(parameters(type_), None) for type_ in types)


def without_open_numerals(atom: Struct) -> Struct:
    """The atom with a variable for each argument whose numbers could be Integers or Rationals."""
    while is_polymorphic(atom.symbol.arg_types) and (places := Typing(atom).open_places):
        atom = Struct(atom.symbol, tuple([Var("_") if n in places else a for n, a in enumerate(atom.args)]))
    return atom
