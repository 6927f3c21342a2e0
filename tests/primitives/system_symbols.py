"""Calls the Python side of the system modules without loading a program."""

from functools import cache

from godelpy.language.limits import Limits
from godelpy.language.symbols import Category, Param, Symbol
from godelpy.language.terms import Struct
from godelpy.primitives.interface import Context
from godelpy.primitives.registry import primitive


@cache
def symbol(module, name, arity):
    evaluated = module in ("Integers", "Rationals", "Floats", "Sets", "Strings")
    indicator = "yFx" if arity == 2 and not name.isalpha() else ""
    types = (Param("a"),) * arity
    return Symbol(Category.FUNCTION, name, module, arity, types, Param("a"), indicator, 510, evaluated)


def constant(module, name):
    return Struct(symbol(module, name, 0))


def new_context(**streams):
    return Context(Limits(), symbol, **streams)


def call(name, *args, context=None, domain=None):
    """The answers of ``Module.Predicate``, each with all its arguments, as unification would leave them."""
    run = primitive(Symbol(Category.PREDICATE, *name.split(".")[::-1]), domain)
    return [
        tuple(given if found is None else found for given, found in zip(args, row, strict=True))
        for row in run(context or new_context(), *args)
        if all(given is None or found is None or given == found for given, found in zip(args, row, strict=True))
    ]


def same(left, right):
    """Equal as values: 1 is not 1.0 or Fraction(1), and 0.0 is not -0.0."""
    return repr(left) == repr(right)
