"""The language of the residual module: which symbols it declares, and under what names."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, count, islice

from godelpy.language.builtin import SYSTEM_MODULES
from godelpy.language.modules import CheckedProgram
from godelpy.language.symbols import Applied, Category, Param, Symbol, Type
from godelpy.language.terms import Struct, Term
from godelpy.specialiser.atoms import subterms
from godelpy.specialiser.bodies import all_terms
from godelpy.specialiser.residue import Predicate
from godelpy.specialiser.signatures import is_polymorphic
from godelpy.specialiser.survey import is_system


class Vocabulary:
    """``new`` maps each symbol that the module declares to the symbol as it is declared there.

    What a goal or ``--input`` could name keeps its name, unless one module cannot hold both bearers
    of it. Any other symbol gives way to every namesake, so that no new overloading arises.
    """

    def __init__(self, program: CheckedProgram, predicates: Sequence[Predicate]) -> None:
        self._program = program
        imported = {m.name for user in program.modules.values() if not user.system for m in user.imports}
        self.imports = [name for name in SYSTEM_MODULES if name in imported]
        system = [s for name in self.imports for s in program.modules[name].exported.symbols()]
        self._taken = {(symbol.is_type, symbol.name) for symbol in system}
        self._declared: set[tuple[Category, str, int]] = set()
        self._witnesses: dict[Symbol, Symbol] = {}
        self.new: dict[Symbol, Symbol] = {}

        entry, others = predicates[0], predicates[1:]
        self.data = self._data_symbols(predicates)
        for symbol in self.data:
            if symbol.is_type:
                self._declare(symbol, (), insists=False)
        self._declare(entry.symbol, entry.types, insists=True)
        functions = [symbol for symbol in self.data if not symbol.is_type]
        for symbol in sorted(functions, key=lambda s: s not in program.main.local):
            self._declare(symbol, symbol.arg_types, insists=symbol in program.main.local)
        for predicate in sorted(others, key=lambda p: (not p.input, p.atom is not None)):
            self._declare(predicate.symbol, predicate.types, bool(predicate.input), predicate.atom)

    def __getitem__(self, symbol: Symbol) -> Symbol:
        return self.new.get(symbol, symbol)

    def witness(self, domain: Symbol) -> Symbol:
        """A predicate that is true of everything in a system type, and so only says that a term has it."""
        if domain not in self._witnesses:
            type_ = Applied(domain, (Param("a"),) * domain.arity)
            name = self._unused(False, [f"Is{domain.name}"], f"Is{domain.name}")
            self._witnesses[domain] = Symbol(Category.PREDICATE, name, self._program.main.name, 1, (type_,))
        return self._witnesses[domain]

    def _data_symbols(self, predicates: Sequence[Predicate]) -> list[Symbol]:
        """The types that are used, and those that an instance of the atom can use, with their functions."""
        program, entry = self._program, predicates[0]
        functions: dict[Symbol, list[Symbol]] = {}
        for module in program.modules.values():
            for symbol in module.declared:
                if isinstance(symbol.result, Applied):
                    functions.setdefault(symbol.result.symbol, []).append(symbol)
        found: dict[Symbol, None] = {}

        def reach(symbols: Iterable[Symbol]) -> None:
            stack = list(symbols)[::-1]
            while stack:
                symbol = stack.pop()
                if symbol not in found and not is_system(symbol):
                    found[symbol] = None
                    stack += functions.get(symbol, [])[::-1]
                    stack += _type_symbols([*symbol.arg_types, *filter(None, [symbol.result])])

        reach(_type_symbols(entry.types))
        if is_polymorphic(entry.types):
            reach(symbol for symbol in program.main.local.symbols() if not symbol.is_relation)
        for predicate in predicates:
            reach(_type_symbols(predicate.types))
            reach(term.symbol for term in subterms(_terms(predicate)) if isinstance(term, Struct))
        return list(found)

    def _declare(self, symbol: Symbol, types: Sequence[Type], insists: bool, atom: Struct | None = None) -> None:
        """``atom`` is what a new predicate stands for. Its first symbol of the user's goes into the name."""
        category = symbol.category
        if symbol.is_relation:
            category = Category.PREDICATE if types else Category.PROPOSITION
        arity = symbol.arity if symbol.is_type else len(types)
        name, stem = symbol.name, symbol.name if symbol.name[0].isalpha() else "Op"
        if atom:
            known = (t.symbol for t in subterms(atom.args) if isinstance(t, Struct) and not is_system(t.symbol))
            telling = [f"{stem}_{s.name}" for s in islice(known, 1) if s.name[0].isalpha()]
            name = self._unused(False, telling, telling[0] if telling else stem)
        elif not insists or (category, name, arity) in self._declared:
            name = self._unused(symbol.is_type, [name, f"{stem}_{symbol.module}"], stem)
        self._taken.add((symbol.is_type, name))
        self._declared.add((category, name, arity))
        new = replace(symbol, category=category, name=name, arity=arity, arg_types=tuple(map(self._type, types)))
        if name != symbol.name:
            new = replace(new, indicator="", precedence=0)
        self.new[symbol] = replace(new, result=symbol.result and self._type(symbol.result))

    def _unused(self, is_type: bool, preferred: Sequence[str], stem: str) -> str:
        names = chain(preferred, (f"{stem}_{n}" for n in count(1)))
        name = next(name for name in names if (is_type, name) not in self._taken)
        self._taken.add((is_type, name))
        return name

    def _type(self, type_: Type) -> Type:
        return type_ if isinstance(type_, Param) else Applied(self[type_.symbol], tuple(map(self._type, type_.args)))


def _type_symbols(types: Iterable[Type]) -> Iterator[Symbol]:
    for type_ in types:
        if isinstance(type_, Applied):
            yield type_.symbol
            yield from _type_symbols(type_.args)


def _terms(predicate: Predicate) -> Iterator[Term]:
    for delay in predicate.delays:
        yield from delay.atom.args
    for clause in predicate.clauses:
        yield from all_terms(clause)
