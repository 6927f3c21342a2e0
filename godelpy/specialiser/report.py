"""The account of a specialisation: the program's class, and where unfolding stopped."""

from __future__ import annotations

from collections.abc import Sequence

from godelpy.language.printer import Printer
from godelpy.language.terms import Struct, variables
from godelpy.specialiser.atoms import LARGEST, size, variant_key
from godelpy.specialiser.classes import Classification, Selection
from godelpy.specialiser.nodes import Stop
from godelpy.specialiser.phrasing import Names

_LONGEST_ATOM = 300


def atom_texts(*atoms: Struct) -> list[str]:
    """The atoms, cut short if need be, with one name for each of their variables."""
    printable = [atom for atom in atoms if size(atom) <= LARGEST]
    printer = Printer(Names((), variables(*printable)))
    texts = [printer.atom(a.symbol, a.args) if a in printable else f"{a.symbol.name}(...)" for a in atoms]
    return [text if len(text) <= _LONGEST_ATOM else text[:_LONGEST_ATOM] + "..." for text in texts]


def report(classification: Classification, stops: Sequence[Stop]) -> str:
    lines = [f"class: {classification.name}"]
    selections = [f"  {symbol.name}{_selection(each)}" for symbol, each in classification.selections.items()]
    lines += ["input/output selection:" + ("" if selections else " none"), *selections[::-1]]
    distinct = {(stop.span, variant_key(stop.atom), stop.reason): stop for stop in stops}
    lines.append("unfolding stopped:" + ("" if stops else " nowhere"))
    for stop in distinct.values():
        atom, *related = [atom_texts(each)[0] for each in (stop.atom, *stop.related)]
        lines.append(f"  {stop.span}: {atom}: {stop.reason.format(*related)}")
    return "\n".join(lines) + "\n"


def _selection(selection: Selection) -> str:
    modes = ",".join(["in" if given else "out" for given in selection.inputs])
    cases = "" if selection.position is None else f", by cases on argument {selection.position + 1}"
    return f"({modes}){cases}" if modes else ""
