"""Statements and DELAY declarations as lines of text."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from godelpy.language import formulas as f
from godelpy.language.modules import Condition, Delay, Instantiated
from godelpy.language.printer import Printer
from godelpy.language.symbols import Symbol, Type
from godelpy.language.terms import Struct, Term, Var
from godelpy.specialiser.phrasing import Names
from godelpy.specialiser.vocabulary import Vocabulary

_WIDTH = 100
_INDENT = "    "


class Layout(Printer):
    """Prints symbols under the names that the residual module gives them."""

    def __init__(self, vocabulary: Vocabulary, name: Callable[[Var], str]) -> None:
        super().__init__(name)
        self.vocabulary = vocabulary

    def _structure(self, term: Struct, type_: Type | None) -> list[str | tuple[Term, Type | None]]:
        return super()._structure(Struct(self.vocabulary[term.symbol], term.args), type_)

    def atom(self, symbol: Symbol, args: Sequence[Term]) -> str:
        return super().atom(self.vocabulary[symbol], args)

    def statement(self, symbol: Symbol, args: Sequence[Term], parts: Sequence[f.Formula]) -> str:
        head = self.atom(symbol, args)
        if not parts:
            return f"{head}."
        body = self._block(parts[0] if len(parts) == 1 else f.And(tuple(parts)), _INDENT, 4)
        fits = "\n" not in body and len(head) + len(body) < _WIDTH
        return f"{head} <- {body}." if fits else f"{head} <-\n{_INDENT}{body}."

    def _block(self, formula: f.Formula, margin: str, level: int) -> str:
        """A formula whose lines after the first start with ``margin``."""
        text = self.formula(formula, level)
        if len(margin) + len(text) <= _WIDTH:
            return text
        if isinstance(formula, f.And):
            return f" &\n{margin}".join([self._block(part, margin, 1) for part in formula.parts])
        if not isinstance(formula, f.If):
            return text
        if level < 2:
            return f"({self._block(formula, margin + ' ', 2)})"
        inner = margin + " " * len("THEN ")
        test = self.formula(f.If(formula.variables, formula.condition, f.TRUTH, f.TRUTH)).removesuffix(" THEN True")
        lines = [test, f"THEN {self._block(formula.then, inner, 1 if isinstance(formula.then, f.If) else 2)}"]
        if formula.otherwise is not f.TRUTH:
            lines.append(f"ELSE {self._block(formula.otherwise, inner, 2)}")
        return f"\n{margin}".join(lines)


def delay_text(symbol: Symbol, delay: Delay, vocabulary: Vocabulary) -> str:
    names = Names(delay.atom.args)

    def condition_text(condition: Condition, nested: bool) -> str:
        if isinstance(condition, Instantiated):
            names.significant.add(condition.variable)
            return f"{'GROUND' if condition.ground else 'NONVAR'}({names(condition.variable)})"
        text = (" & " if condition.every else " \\/ ").join([condition_text(p, True) for p in condition.parts])
        return f"({text})" if nested and len(condition.parts) > 1 else text or "TRUE"

    condition = condition_text(delay.condition, False)
    return f"DELAY {Layout(vocabulary, names).atom(symbol, delay.atom.args)} UNTIL {condition}."
