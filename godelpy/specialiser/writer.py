"""Writes the residual module, and reads it back to make sure that it says what was meant."""

from __future__ import annotations

import os
import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path

from godelpy.datalog.analysis import Analysis
from godelpy.language.diagnostics import error
from godelpy.language.errors import ProgramError
from godelpy.language.literals import Call, Clause, Constraint, own_terms, walk
from godelpy.language.modules import METHODS, CheckedProgram, Definition, Input, Statement
from godelpy.language.printer import show
from godelpy.language.source import Source, Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Var, is_evaluated, variables
from godelpy.semantics.loader import load_program
from godelpy.semantics.normal_form import normalise, normalise_goal
from godelpy.specialiser.atoms import match
from godelpy.specialiser.bodies import FALSE, relabelled
from godelpy.specialiser.layout import Layout, delay_text
from godelpy.specialiser.nodes import RESIDUAL
from godelpy.specialiser.phrasing import Names, Phrasing, typed_terms
from godelpy.specialiser.report import atom_texts
from godelpy.specialiser.residue import Predicate
from godelpy.specialiser.survey import Survey, is_system
from godelpy.specialiser.vocabulary import Vocabulary

_METHOD_NAMES = {method: name for name, method in METHODS.items()}


class Writer:
    def __init__(self, survey: Survey, atom: Struct, predicates: Sequence[Predicate], folder: Path) -> None:
        self.survey = survey
        self.atom = atom
        self.predicates = predicates
        self.folder = folder
        self.vocabulary = Vocabulary(survey.program, predicates)
        #: The predicates that must state their types, and those that must be told to run top-down.
        self._typed: set[Predicate] = set()
        self._top_down: set[Predicate] = set()

    def checked_text(self, span: Span) -> str:
        """Raises ``ProgramError``, located at ``span``, rather than return a text that is not faithful.

        One module has other overloadings and defaults than several had, and new predicates may fall
        in the Datalog fragment. The checker and the analysis themselves say where that has happened.
        """
        while True:
            (text, places), problem = self._text(), "a name would change its meaning"
            try:
                loaded, _ = load_program(Source(RESIDUAL, text), folder=self.folder)
            except ProgramError as fault:
                errors = [d for d in fault.diagnostics if d.severity == "error"]
                problem, bottom_up = errors[0].message, set[Predicate]()
                misread = {p for p, place in places.items() if any(d.span.start in place for d in errors)}
            else:
                misread, bottom_up = self._differences(loaded)
                if not misread and not bottom_up:
                    return text
            if misread <= self._typed and bottom_up <= self._top_down:
                message = f"the specialised program cannot be written as one module: {problem}"
                raise ProgramError([error("specialise", message, span, "rename the overloaded symbols")])
            self._typed |= misread
            self._top_down |= bottom_up

    def _differences(self, loaded: CheckedProgram) -> tuple[set[Predicate], set[Predicate]]:
        analysis = Analysis(loaded)
        definitions = {(s.name, s.arity): definition for s, definition in loaded.main.definitions.items()}
        misread, bottom_up = set(), set()
        for predicate in self.predicates:
            self.survey.limits.poll()
            symbol = self.vocabulary[predicate.symbol]
            definition = definitions[symbol.name, symbol.arity]
            if _system_uses(predicate.clauses) != _system_uses(_rules(definition)):
                misread.add(predicate)
            if predicate.symbol.module == RESIDUAL and analysis.may_run_bottom_up(definition.symbol):
                bottom_up.add(predicate)
        return misread, bottom_up

    def _text(self) -> tuple[str, dict[Predicate, range]]:
        """With the place of each predicate in it."""
        vocabulary, name = self.vocabulary, self.survey.program.main.name
        header = [*_comment(f"{name}, specialised to {atom_texts(self.atom)[0]}.")]
        for symbol in [*vocabulary.data, *[p.symbol for p in self.predicates if p.input]]:
            if vocabulary[symbol].name != symbol.name:
                header += _comment(f"{vocabulary[symbol].name} is {symbol.name} of module {symbol.module}.")
        header.append(f"MODULE {name}.")
        imports = [f"IMPORT {', '.join(vocabulary.imports)}."] if vocabulary.imports else []
        witnesses: dict[Symbol, None] = {}
        text = _paragraphs(header, imports, _declarations([vocabulary[symbol] for symbol in vocabulary.data]))
        places = {}
        for predicate in self.predicates:
            start = len(text)
            text += _paragraphs(self._definition(predicate, witnesses))
            places[predicate] = range(start, len(text))
        helpers = [["% This only states a type.", f"{s.declaration}.", f"{s.name}(_)."] for s in witnesses]
        return (text + _paragraphs(*helpers, self._goals()))[:-1], places

    def _definition(self, predicate: Predicate, witnesses: dict[Symbol, None]) -> list[str]:
        def witness(domain: Symbol) -> Symbol:
            witnesses[vocabulary.witness(domain)] = None
            return vocabulary.witness(domain)

        vocabulary = self.vocabulary
        symbol = vocabulary[predicate.symbol]
        lines = []
        if predicate.atom:
            short = Struct(symbol, tuple(variables(predicate.atom)))
            lines += _comment("{} stands for {}.".format(*atom_texts(short, predicate.atom)))
        lines.append(f"{symbol.declaration}.")
        lines += [delay_text(symbol, delay, vocabulary) for delay in predicate.delays]
        if predicate.input:
            lines.append(self._input(symbol, predicate.input))
        method = "top-down" if predicate in self._top_down else predicate.evaluate and predicate.evaluate.method
        if method:
            lines.append(f"EVALUATE {symbol.name} BY {_METHOD_NAMES[method]}.")
        clauses = relabelled(predicate.clauses, count(1).__next__)
        if not clauses and not predicate.input:
            clauses = [Clause(tuple([Var("_") for _ in predicate.types]), (FALSE,), symbol.span)]
        for clause in clauses:
            self.survey.limits.poll()
            phrasing = Phrasing(clause, witness if predicate in self._typed else None)
            lines.append(Layout(vocabulary, phrasing.names).statement(symbol, clause.head, phrasing.parts))
        return lines

    def _input(self, symbol: Symbol, source: Input) -> str:
        text = f"INPUT {symbol.name}"
        if source.columns:
            text += f"({', '.join(map(show, source.columns))})"
        if source.path and source.written_path:
            text += f" FROM {show(self._path(source.path, source.written_path))}"
        return text + (f" TABLE {show(source.table)}." if source.table else ".")

    def _path(self, path: Path, written: str) -> str:
        if os.path.isabs(written):
            return written
        target = path.parent.resolve() / path.name
        try:
            return Path(os.path.relpath(target, self.folder.resolve())).as_posix()
        except ValueError:  # they are on different drives
            return target.as_posix()

    def _goals(self) -> list[str]:
        """The main module's goals that are instances of the atom."""
        lines = []
        for goal in self.survey.program.main.goals:
            match normalise_goal(goal).body:
                case (Call() as call,) if match(self.atom, Struct(call.symbol, call.args)) is not None:
                    layout = Layout(self.vocabulary, Names(call.args, goal.variables))
                    atom = layout.atom(self.predicates[0].symbol, call.args)
                    shown = f"{', '.join(map(layout.name, goal.shown))} : ".lstrip()
                    lines.append(f"<- {'' if goal.shown == goal.variables else shown}{atom}.")
        return lines


def _paragraphs(*blocks: Sequence[str]) -> str:
    return "".join(["\n".join(lines) + "\n\n" for lines in blocks if lines])


def _comment(text: str) -> list[str]:
    return [f"% {line}" for line in _wrapped(text)]


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, 100, break_long_words=False, break_on_hyphens=False)


def _declarations(symbols: Sequence[Symbol]) -> list[str]:
    """Symbols that are declared alike share a declaration."""
    groups: dict[tuple[str, str], list[str]] = {}
    for symbol in sorted(symbols, key=lambda s: not s.is_type):
        keyword, _, rest = symbol.declaration.partition(" ")
        name, colon, signature = rest.partition(" : ")
        groups.setdefault((keyword, colon + signature), []).append(name)
    texts = [f"{keyword} {', '.join(names)}{signature} ." for (keyword, signature), names in groups.items()]
    texts = [text[:-2] + "." if text[-3].isalnum() or text[-3] in "_)" else text for text in texts]
    return ["\n    ".join(_wrapped(text)) for text in texts]


def _rules(definition: Definition) -> list[Clause]:
    return [normalise(statement) for statement in definition.statements if isinstance(statement, Statement)]


def _system_uses(clauses: Iterable[Clause]) -> Counter[Symbol]:
    """The system predicates that are called, and the types at which constraints are solved."""
    uses: Counter[Symbol] = Counter()
    for literal in [literal for clause in clauses for literal in walk(clause.body)]:
        if isinstance(literal, Call) and is_system(literal.symbol):
            uses[literal.symbol] += 1
        differs = isinstance(literal, Constraint) and literal.relation == "~="
        if differs and not any(map(is_evaluated, own_terms(literal))):
            continue  # this means the same at every type
        if typed := typed_terms(literal):
            uses[typed[0]] += 1
    return uses
