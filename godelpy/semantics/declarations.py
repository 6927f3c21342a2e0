"""Makes a module's symbols from its declarations, and the scopes of its two parts."""

from __future__ import annotations

from collections.abc import Sequence

from godelpy.language.builtin import EVALUATING_MODULES, EVERYWHERE, PREDECLARED
from godelpy.language.diagnostics import Diagnostic, error, warning
from godelpy.language.modules import Definition, Module, Scope
from godelpy.language.symbols import Applied, Category, Param, Symbol, Type, parameters
from godelpy.semantics.hints import count, unknown_name
from godelpy.semantics.parts import ModuleText, Part
from godelpy.syntax import trees
from godelpy.syntax.faults import SyntaxFault
from godelpy.syntax.parser import DECLARATIONS, Item, parse
from godelpy.syntax.tokens import NAME_KINDS, Token

_INDICATORS = {
    Category.FUNCTION: ("xFx", "xFy", "yFx", "Fx", "Fy", "xF", "yF"),
    Category.PREDICATE: ("zPz", "Pz", "zP"),
}
_LONGEST_NUMBER = 9


class _Rejected(Exception):
    """A declaration has an error, which has been reported."""


def declare(
    module: Module,
    text: ModuleText,
    imports: Sequence[tuple[Part, str, Module]],
    report: list[Diagnostic],
    broken: set[str],
) -> None:
    """Fill in ``module``. Names whose declarations are in error join ``broken``, to spare later errors."""
    module.imports = list(dict.fromkeys(imported for _, _, imported in imports))
    lifted = [s for _, keyword, imported in imports if keyword == "LIFT" for s in imported.exported.symbols()]
    module.exported, module.local = Scope(EVERYWHERE), Scope(EVERYWHERE)
    for part, _, imported in imports:
        for symbol in imported.exported.symbols():
            module.local.add(symbol)
            if part is text.export:
                module.exported.add(symbol)
    declarer = _Declarer(module, [symbol for symbol in lifted if symbol.is_type], report, broken)
    parsed = [(part is text.export, *found) for part in text.parts for found in declarer.parsed(part)]
    for types_first in (True, False):
        for exported, item, tree in parsed:
            category = Category[tree.keyword.kind]
            if (category in (Category.BASE, Category.CONSTRUCTOR)) == types_first:
                for signature in tree.signatures:
                    declarer.declare(category, signature, item, exported)


class _Declarer:
    def __init__(self, module: Module, lifted: list[Symbol], report: list[Diagnostic], broken: set[str]) -> None:
        self.module = module
        self.lifted = {(symbol.category, symbol.name, symbol.arity): symbol for symbol in lifted}
        self.report = report
        self.broken = broken
        self.own: dict[tuple[Category, str, int], Symbol] = {}

    def parsed(self, part: Part) -> list[tuple[Item, trees.Declarations]]:
        found = []
        for item in part.items:
            if item.kind in DECLARATIONS:
                try:
                    tree = parse(item.tokens)
                    assert isinstance(tree, trees.Declarations)
                    found.append((item, tree))
                except SyntaxFault as fault:
                    self.report.append(fault.diagnostic(item.source))
                    self.broken.update(token.text for token in item.tokens if token.kind in NAME_KINDS)
        return found

    def declare(self, category: Category, signature: trees.Signature, item: Item, exported: bool) -> None:
        scope = self.module.exported if exported else self.module.local
        try:
            args = tuple([self._type(arg, item, scope) for arg in signature.args])
            result = self._type(signature.result, item, scope) if signature.result else None
            number = self._number(signature.number, item)
            indicator = self._indicator(category, signature, item)
        except _Rejected:
            self.broken.update(name.text for name in signature.names)
            return
        if result:
            self._check_result(category, signature, args, result, item)
        module = self.module
        for name in signature.names:
            arity, precedence = (number, 0) if category is Category.CONSTRUCTOR else (len(args), number)
            key = category, name.text, arity
            span = item.place(name)
            if key in self.own:
                message = f"the {category.value} {name.text} is declared twice" + (" with this arity" if arity else "")
                first = (module.declared[self.own[key]], "the first declaration is here")
                self.report.append(error("declared-twice", message, span, None, first))
                self.broken.add(name.text)
                continue
            evaluated = exported and category is Category.FUNCTION and module.name in EVALUATING_MODULES
            symbol = self.own[key] = (
                (self.lifted.get(key) if exported else None)
                or (PREDECLARED.get((module.name, category, name.text)) if module.system else None)
                or Symbol(category, name.text, module.name, arity, args, result, indicator, precedence, evaluated, span)
            )
            module.declared[symbol] = span
            module.local.add(symbol)
            scope.add(symbol)
            if symbol.is_relation:
                module.definitions[symbol] = Definition(symbol)

    def _reject(self, diagnostic: Diagnostic) -> _Rejected:
        self.report.append(diagnostic)
        return _Rejected()

    def _number(self, token: Token | None, item: Item) -> int:
        if token is None:
            return 0
        if len(token.text) > _LONGEST_NUMBER or int(token.text) == 0:
            message = f"a precedence or an arity is a positive number of at most {_LONGEST_NUMBER} digits"
            raise self._reject(error("declaration", message, item.place(token)))
        return int(token.text)

    def _indicator(self, category: Category, signature: trees.Signature, item: Item) -> str:
        if signature.indicator is None:
            return ""
        indicator, span = signature.indicator.text, item.place(signature.indicator)
        if indicator not in _INDICATORS[category]:
            hint = f"the indicators of a {category.value} are {', '.join(_INDICATORS[category])}"
            raise self._reject(error("declaration", f"{indicator} is not an indicator", span, hint))
        if len(indicator) - 1 != len(signature.args):
            message = f"{indicator} takes {count(len(indicator) - 1, 'argument')}, not {len(signature.args)}"
            raise self._reject(error("declaration", message, span))
        return indicator

    def _type(self, tree: trees.TypeTree, item: Item, scope: Scope) -> Type:
        name, span = tree.name.text, item.place(tree.name)
        if tree.name.kind == "VARIABLE":
            if name.startswith("_"):
                raise self._reject(error("declaration", "a type parameter starts with a lower-case letter", span))
            return Param(name)
        named = [symbol for symbol in scope.named(name) if symbol.is_type]
        fitting = [symbol for symbol in named if symbol.arity == len(tree.args)]
        fitting = [symbol for symbol in fitting if symbol in self.module.declared] or fitting
        if len(fitting) == 1:
            return Applied(fitting[0], tuple([self._type(arg, item, scope) for arg in tree.args]))
        if fitting:
            notes = [(symbol.span, f"module {symbol.module} declares one") for symbol in fitting]
            raise self._reject(error("ambiguous", f"the type {name} is ambiguous", span, None, *notes))
        if name in self.broken:
            raise _Rejected
        if named:
            message = f"the type {name} takes {count(named[0].arity, 'argument')}, not {len(tree.args)}"
            raise self._reject(error("arity", message, span))
        raise self._reject(unknown_name(name, "type", lambda symbol: symbol.is_type, span, self.module, scope))

    def _check_result(
        self, category: Category, signature: trees.Signature, args: Sequence[Type], result: Type, item: Item
    ) -> None:
        assert signature.result
        name, span = signature.names[0].text, item.place(signature.result.name)
        if isinstance(result, Param):
            self.report.append(warning("result-type", f"the type of {name} is a bare parameter", span))
        elif result.symbol.module != self.module.name:
            message = f"a {category.value} of type {result} must be declared in module {result.symbol.module}"
            hint = "a module adds constants and functions only to its own bases and constructors"
            self.report.append(error("result-type", message, span, hint))
        in_result = set(parameters(result))
        if hidden := [parameter for arg in args for parameter in parameters(arg) if parameter not in in_result]:
            message = f"the parameter {hidden[0]} of {name} does not appear in its result type, {result}"
            hint = f"make the result type a constructor that takes {hidden[0]}"
            self.report.append(error("transparency", message, span, hint))
