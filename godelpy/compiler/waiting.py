"""Encodes the tests that decide whether a call must wait (see layout.py for their form)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from godelpy.compiler.assembler import Assembler, Label
from godelpy.compiler.registers import in_register
from godelpy.language.builtin import CONS
from godelpy.language.literals import Differ
from godelpy.language.modules import Condition, Delay, Instantiated, Junction
from godelpy.language.terms import Struct, Term, Var, open_subterms
from godelpy.machine import layout
from godelpy.machine.image import Image


def plain_test(image: Image, kind: int) -> int:
    return image.append([kind, 0])


def groundness_test(image: Image, registers: Iterable[int], kind: int = layout.T_CONDITION) -> int:
    places = {Var("_"): register for register in registers}
    code = Assembler(image)
    code.emit(kind)
    _condition(code, Junction(True, tuple(Instantiated(variable, True) for variable in places)), places)
    return code.finish()


def delay_test(image: Image, delays: Sequence[Delay]) -> int:
    code = Assembler(image)
    if (places := _argument_places(delays)) is not None:
        code.emit(layout.T_CONDITION)
        _condition(code, delays[0].condition, places)
        return code.finish()
    end = Label()
    code.emit(layout.T_PATTERNS, end)
    for delay in delays:
        following, arguments = Label(), [Var("_") for _ in delay.atom.args]
        code.emit(following)
        places = _patterns(code, arguments, delay.atom.args, arguments)
        _condition(code, delay.condition, places)
        code.place(following)
    code.place(end)
    return code.finish()


def sufficient_arguments(delays: Sequence[Delay]) -> tuple[int, ...]:
    """The arguments of which any one, being no variable, lets a call run."""
    places, condition = _argument_places(delays), delays[0].condition
    parts = condition.parts if isinstance(condition, Junction) and not condition.every else (condition,)
    return tuple(places[p.variable] for p in parts if places and isinstance(p, Instantiated) and not p.ground)


def difference_test(image: Image, literal: Differ, parameters: Sequence[Term]) -> int:
    if not literal.universal:
        return plain_test(image, layout.T_DIFFER)
    code = Assembler(image)
    code.emit(layout.T_DIFFER)
    _patterns(code, [literal.left], [literal.right], parameters)
    return code.finish()


def _argument_places(delays: Sequence[Delay]) -> dict[Var, int] | None:
    """Each variable's register, if every call is an instance of the one atom."""
    args = delays[0].atom.args
    places = {arg: n for n, arg in enumerate(args) if isinstance(arg, Var)}
    return places if len(places) == len(args) else None


def _condition(code: Assembler, condition: Condition, places: Mapping[Var, int]) -> None:
    if isinstance(condition, Instantiated):
        code.emit(layout.IS_GROUND if condition.ground else layout.IS_NONVAR, places[condition.variable])
        return
    end = Label()
    code.emit(layout.EVERY if condition.every else layout.ANY, end)
    for part in condition.parts:
        _condition(code, part, places)
    code.place(end)


def _patterns(code: Assembler, lefts: Sequence[Term], rights: Sequence[Term], given: Sequence[Term]) -> dict[Var, int]:
    """A pair of term tuples over the ``given`` arguments and variables of their own. Returns all their registers."""
    image = code.image
    places = {variable: n for n, variable in enumerate(given) if isinstance(variable, Var)}
    own = Counter(t for t in open_subterms([*lefts, *rights]) if isinstance(t, Var) and t not in places)
    words: list[int] = []
    for terms in (lefts, rights):
        todo: list[tuple[Term, bool]] = [(term, False) for term in reversed(terms)]
        while todo:
            term, entered = todo.pop()
            if isinstance(term, Var):
                new = term not in places
                words.append(in_register(places.setdefault(term, len(places))) | (layout.NEW_VARIABLE if new else 0))
            elif not isinstance(term, Struct) or term.ground:
                words.append(image.cell(term))  # type: ignore[arg-type]
            elif entered:
                words.append(layout.CONS if term.symbol is CONS else image.symbol_cell(term.symbol))
            else:
                todo += [(term, True), *[(arg, False) for arg in reversed(term.args)]]
        if len(terms) > 1:
            words.append(len(terms) << 3 | layout.HEADER)
    image.registers = max(image.registers, len(places))
    end = Label()
    code.emit(end, all(count == 1 for count in own.values()), len(given), len(places), 2 * len(words), *words)
    code.place(end)
    return places
