"""The system modules and the Python behind them declare and define the same things."""

from importlib import import_module
from importlib.util import find_spec

import pytest

from godelpy.language.arithmetic import apply
from godelpy.language.builtin import FLOAT, INTERVAL, SET, STRING, SYSTEM_MODULES, is_comparison
from godelpy.language.limits import Limits
from godelpy.language.sets import SetValue
from godelpy.semantics.loader import system_module

pytestmark = pytest.mark.parametrize("name", SYSTEM_MODULES)


def test_the_predicates_without_statements_are_the_primitives(name):
    module = system_module(name)
    predicates = [s for s in module.declared if s.is_relation and s is not INTERVAL and not is_comparison(s)]
    file = f"godelpy.primitives.{name.lower()}"
    primitives = import_module(file).PRIMITIVES if find_spec(file) else {}
    expected = {key.removesuffix("/Float") for key in primitives}
    assert {s.name for s in predicates if not module.definition(s).statements} == expected


def test_evaluated_functions_give_values_of_their_declared_type(name):
    samples = {FLOAT: 0.5, STRING: "a", SET: SetValue([1])}

    def sample(type_):
        return samples.get(getattr(type_, "symbol", None), 1)

    for symbol in system_module(name).declared:
        if symbol.evaluated:
            result = apply(symbol, [sample(type_) for type_ in symbol.arg_types], Limits())
            assert type(result) is type(sample(symbol.result)), symbol


def test_every_exported_symbol_has_a_comment(name):
    module = system_module(name)
    for symbol, span in module.declared.items():
        if symbol in module.exported:
            assert span.source.text.splitlines()[span.line - 2].startswith("% "), symbol
