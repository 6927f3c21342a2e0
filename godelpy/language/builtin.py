"""The symbols that the implementation itself must recognise.

Those of system modules are declared in stdlib/ like any other; the loader gives those
declarations the identities made here.
"""

from __future__ import annotations

from godelpy.language.symbols import Applied, Category, Param, Symbol

SYSTEM_MODULES = (
    "Integers", "Rationals", "Floats", "Numbers", "Lists", "Sets", "Strings", "Tables",
    "IO", "NumbersIO", "Aggregates",
)  # fmt: skip

#: The modules whose exported functions are evaluated.
EVALUATING_MODULES = ("Integers", "Rationals", "Floats", "Sets", "Strings")

COMPARISONS = ("<", ">", "=<", ">=")

INTEGER = Symbol(Category.BASE, "Integer", "Integers")
RATIONAL = Symbol(Category.BASE, "Rational", "Rationals")
FLOAT = Symbol(Category.BASE, "Float", "Floats")
STRING = Symbol(Category.BASE, "String", "Strings")
LIST = Symbol(Category.CONSTRUCTOR, "List", "Lists", 1)
SET = Symbol(Category.CONSTRUCTOR, "Set", "Sets", 1)
KEYED = Symbol(Category.CONSTRUCTOR, "Keyed", "Aggregates", 2)

_A, _B = Param("a"), Param("b")
_LIST, _SET, _INTEGER = Applied(LIST, (_A,)), Applied(SET, (_A,)), Applied(INTEGER)

NIL = Symbol(Category.CONSTANT, "Nil", "Lists", result=_LIST)
CONS = Symbol(Category.FUNCTION, "Cons", "Lists", 2, (_A, _LIST), _LIST)
NULL = Symbol(Category.CONSTANT, "Null", "Sets", result=_SET, evaluated=True)
#: In a term, Inc takes any number of elements before the set: ``{a,b|s}`` is ``Inc(a,b,s)``.
INC = Symbol(Category.FUNCTION, "Inc", "Sets", 2, (_A, _SET), _SET, evaluated=True)
PER = Symbol(Category.FUNCTION, "Per", "Aggregates", 2, (_A, _B), Applied(KEYED, (_A, _B)), "xFx", 50)
INTERVAL = Symbol(Category.PREDICATE, "Interval", "Integers", 3, (_INTEGER,) * 3)

TRUE = Symbol(Category.PROPOSITION, "True", "")
FALSE = Symbol(Category.PROPOSITION, "False", "")
EQUAL = Symbol(Category.PREDICATE, "=", "", 2, (_A, _A), indicator="zPz")
UNEQUAL = Symbol(Category.PREDICATE, "~=", "", 2, (_A, _A), indicator="zPz")

EVERYWHERE = (TRUE, FALSE, EQUAL, UNEQUAL)
PREDECLARED = {
    (s.module, s.category, s.name): s
    for s in (INTEGER, RATIONAL, FLOAT, STRING, LIST, SET, KEYED, NIL, CONS, NULL, INC, PER, INTERVAL)
}


def is_comparison(symbol: Symbol) -> bool:
    return symbol.name in COMPARISONS and symbol.module in EVALUATING_MODULES
