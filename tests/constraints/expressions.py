"""Integer expressions for tests: building them, making them up and evaluating them."""

import operator
from functools import cache

from godelpy.language.symbols import Applied, Category, Symbol
from godelpy.language.terms import Struct, Var

INTEGER = Applied(Symbol(Category.BASE, "Integer", "Integers"))
FUNCTIONS = {
    ("+", 2): operator.add,
    ("-", 2): operator.sub,
    ("*", 2): operator.mul,
    ("^", 2): operator.pow,
    ("-", 1): operator.neg,
    ("Abs", 1): abs,
    ("Max", 2): max,
    ("Min", 2): min,
    ("Sign", 1): lambda n: (n > 0) - (n < 0),
    ("Div", 2): operator.floordiv,
    ("Mod", 2): operator.mod,
    ("Rem", 2): operator.mod,
}


@cache
def symbol(name, arity):
    return Symbol(Category.FUNCTION, name, "Integers", arity, (INTEGER,) * arity, INTEGER, evaluated=True)


def op(name, *args):
    return Struct(symbol(name, len(args)), args)


def evaluate(term, point):
    """The value of a term; ArithmeticError for a zero divisor or a negative exponent."""
    if not isinstance(term, Struct):
        return point[term] if isinstance(term, Var) else term
    values = [evaluate(arg, point) for arg in term.args]
    if term.symbol.name == "^" and values[1] < 0:
        raise ArithmeticError
    return FUNCTIONS[term.symbol.name, len(values)](*values)


def random_term(rng, variables, depth, functions=tuple(FUNCTIONS)):
    """A term whose ground subterms are ints and whose exponents are leaves."""
    if depth == 0:
        return rng.choice(variables) if rng.random() < 0.6 else rng.randint(-3, 4)
    name, arity = rng.choice(functions)
    args = [random_term(rng, variables, rng.randrange(depth), functions) for _ in range(arity)]
    if name == "^":
        args[1] = random_term(rng, variables, 0)
    if all(isinstance(arg, int) for arg in args):
        args[rng.randrange(arity)] = rng.choice(variables)
    return op(name, *args)
