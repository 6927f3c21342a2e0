"""Terms and formulas as text that reads back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from godelpy.language import formulas as f
from godelpy.language.builtin import CONS, INC, NIL, NULL, TRUE
from godelpy.language.numerals import show_number
from godelpy.language.sets import SetValue
from godelpy.language.symbols import Applied, Symbol, Type, argument_types
from godelpy.language.terms import SetOf, Struct, Term, Var, split_list

_NEGATION, _DIVISION, _PRIMARY = 530, 520, 1 << 62
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"})

#: Work left to print: text as it stands, or a term with its type.
_Piece = str | tuple[Term, Type | None]


class Printer:
    """``name`` names variables; ``bindings`` are printed in their place.

    A subterm whose symbol is not ``visible`` is shown as its type.
    """

    def __init__(
        self,
        name: Callable[[Var], str] = lambda variable: variable.name,
        visible: Callable[[Symbol], bool] | None = None,
        bindings: Mapping[Var, Term] | None = None,
    ) -> None:
        self.name = name
        self.visible = visible
        self.bindings = bindings or {}

    def term(self, term: Term, type_: Type | None = None) -> str:
        out: list[str] = []
        stack: list[_Piece] = [(term, type_)]
        while stack:
            piece = stack.pop()
            if isinstance(piece, str):
                out.append(piece)
                continue
            term, type_ = self._resolved(piece[0]), piece[1]
            if isinstance(term, Struct):
                stack += self._structure(term, type_)[::-1]
            elif isinstance(term, Var):
                out.append(self.name(term))
            elif isinstance(term, str):
                out.append(f'"{term.translate(_ESCAPES)}"')
            elif isinstance(term, SetValue):
                stack += ["{", *_commas(term.ordered, _element(type_)), "}"][::-1]
            elif isinstance(term, SetOf):
                out.append(f"{{{self.term(term.template)} : {self.formula(term.body)}}}")
            else:
                out.append(show_number(term))
        return "".join(out)

    def _resolved(self, term: Term) -> Term:
        return self.bindings.get(term, term) if isinstance(term, Var) else term

    def _hidden(self, symbol: Symbol) -> bool:
        return self.visible is not None and not symbol.evaluated and not self.visible(symbol)

    def _structure(self, term: Struct, type_: Type | None) -> list[_Piece]:
        symbol = term.symbol
        if self._hidden(symbol):
            return [f"<{type_ if isinstance(type_, Applied) else symbol.result}>"]
        if symbol is CONS or symbol is NIL:
            items, tail = split_list(term)
            tail = self._resolved(tail)
            while isinstance(tail, Struct) and tail.symbol is CONS:
                more, tail = split_list(tail)
                items += more
            ends = isinstance(tail, Struct) and tail.symbol is NIL
            return ["[", *_commas(items, _element(type_)), *_tail(None if ends else tail, type_), "]"]
        if symbol is INC:
            rest = term.args[-1]
            ends = rest.symbol is NULL if isinstance(rest, Struct) else rest == SetValue()
            return ["{", *_commas(term.args[:-1], _element(type_)), *_tail(None if ends else rest, type_), "}"]
        if not term.args:
            return ["{}" if symbol is NULL else symbol.name]
        types = argument_types(symbol, type_) if self.visible else symbol.arg_types
        args = list(zip(term.args, types, strict=True))
        if symbol.indicator:
            return self._operation(symbol, args)
        return [f"{symbol.name}(", *[piece for arg in args for piece in (",", arg)][1:], ")"]

    def _operation(self, symbol: Symbol, args: list[tuple[Term, Type]]) -> list[_Piece]:
        def operand(arg: tuple[Term, Type], on_left: bool) -> list[_Piece]:
            return ["(", arg, ")"] if self._needs_brackets(arg[0], symbol, on_left) else [arg]

        if symbol.is_infix:
            return [*operand(args[0], True), f" {symbol.name} ", *operand(args[1], False)]
        pieces = operand(args[0], symbol.is_postfix)
        touching = len(pieces) == 1 and self._graphic_edge(args[0][0], symbol.is_prefix)
        gap = " " if symbol.name[0].isalpha() or touching else ""
        return [symbol.name + gap, *pieces] if symbol.is_prefix else [*pieces, gap + symbol.name]

    def _form(self, term: Term) -> tuple[int, str]:
        """The precedence and indicator of the operator that a term is printed with."""
        term = self._resolved(term)
        if isinstance(term, Struct) and term.symbol.indicator and not self._hidden(term.symbol):
            return term.symbol.precedence, term.symbol.indicator
        if isinstance(term, Fraction):
            return _DIVISION, "yFx"
        if isinstance(term, (int, float)) and term < 0:
            return _NEGATION, "Fy"
        return _PRIMARY, ""

    def _needs_brackets(self, operand: Term, operator: Symbol, on_left: bool) -> bool:
        precedence, indicator = self._form(operand)
        if precedence != operator.precedence:
            return precedence < operator.precedence
        # At equal precedence, an operand that could itself take in the operator would read two ways.
        own, facing = (operator.indicator[0], indicator[-1]) if on_left else (operator.indicator[-1], indicator[0])
        return own != "y" or facing == "y"

    def _graphic_edge(self, term: Term, first: bool) -> bool:
        """Whether the term's first (or last) character may be graphic, and so join an operator's name."""
        while isinstance(term := self._resolved(term), Struct):
            symbol = term.symbol
            if not (symbol.is_infix or (symbol.is_postfix if first else symbol.is_prefix)):
                return not symbol.name[0].isalpha() and (first or not term.args or symbol.is_postfix)
            term = term.args[0 if first else -1]
        return first and isinstance(term, (int, float, Fraction)) and term < 0

    def atom(self, symbol: Symbol, args: Sequence[Term]) -> str:
        shown = [self.term(arg, type_) for arg, type_ in zip(args, symbol.arg_types, strict=True)]
        if symbol.is_infix:
            return f"{shown[0]} {symbol.name} {shown[1]}"
        if symbol.indicator:
            return f"{symbol.name} {shown[0]}" if symbol.is_prefix else f"{shown[0]} {symbol.name}"
        return f"{symbol.name}({','.join(shown)})" if shown else symbol.name

    def formula(self, formula: f.Formula, level: int = 4) -> str:
        """``level`` is the loosest form that may stand here without brackets."""
        text, own = self._formula(formula)
        return f"({text})" if own > level else text

    def _formula(self, formula: f.Formula) -> tuple[str, int]:
        match formula:
            case f.Atom():
                return self.atom(formula.symbol, formula.args), 0
            case f.Range():
                low, high = ("<" if strict else "=<" for strict in (formula.low_strict, formula.high_strict))
                return f"{self.term(formula.low)} {low} {self.term(formula.term)} {high} {self.term(formula.high)}", 0
            case f.Commit(label=f.BAR):
                return f"{self.formula(formula.body)} |", 4
            case f.Commit():
                label = "" if formula.label is None else f"_{formula.label}"
                return f"{{{self.formula(formula.body)}}}{label}", 0
            case f.And(parts=(f.Commit(label=f.BAR) as guard, rest)):
                return f"{self.formula(guard)} {self.formula(rest)}", 4
            case f.Not():
                return f"~ {self.formula(formula.body, 1)}", 1
            case f.Some() | f.All():
                word = "SOME" if isinstance(formula, f.Some) else "ALL"
                return f"{word} {self._variables(formula.variables)} {self.formula(formula.body, 1)}", 1
            case f.And():
                return " & ".join([self.formula(part, 1) for part in formula.parts]) or "True", 2
            case f.Or():
                return " \\/ ".join([self.formula(part, 2) for part in formula.parts]) or "False", 3
            case f.Implies():
                return f"{self.formula(formula.condition, 3)} -> {self.formula(formula.conclusion, 3)}", 4
            case f.Iff():
                return f"{self.formula(formula.left, 3)} <-> {self.formula(formula.right, 3)}", 4
            case f.If():
                return self._conditional(formula), 2

    def _conditional(self, formula: f.If) -> str:
        condition = self.formula(formula.condition, 1 if isinstance(formula.condition, f.If) else 2)
        if formula.variables:
            condition = f"SOME {self._variables(formula.variables)} {condition}"
        elif condition.startswith("SOME "):
            condition = f"({condition})"
        text = f"IF {condition} THEN {self.formula(formula.then, 1 if isinstance(formula.then, f.If) else 2)}"
        if isinstance(formula.otherwise, f.Atom) and formula.otherwise.symbol is TRUE:
            return text
        return f"{text} ELSE {self.formula(formula.otherwise, 2)}"

    def _variables(self, variables: Sequence[Var]) -> str:
        return f"[{','.join([self.name(variable) for variable in variables])}]"


def _element(collection: Type | None) -> Type | None:
    return collection.args[0] if isinstance(collection, Applied) and collection.args else None


def _tail(tail: Term | None, type_: Type | None) -> list[_Piece]:
    return [] if tail is None else ["|", (tail, type_)]


def _commas(items: Sequence[Term], type_: Type | None) -> list[_Piece]:
    pieces: list[_Piece] = [","] * max(0, 2 * len(items) - 1)
    pieces[::2] = [(item, type_) for item in items]
    return pieces


def show(term: Term) -> str:
    return Printer().term(term)
