"""The values of evaluated functions, and the truth of comparisons between values."""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, cast

from godelpy.language import floats
from godelpy.language.errors import EvaluationError
from godelpy.language.limits import Limits
from godelpy.language.printer import show
from godelpy.language.sets import EMPTY_SET
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Term, Value, Var, rational, rebuild

#: Python multiplies numbers of this many bits in some hundredths of a second.
_QUICK_BITS = 1 << 19
#: Terms are evaluated by recursion down to this depth, and by a slower loop below it.
_QUICK_DEPTH = 24
#: A longer number is not spelled out in an error message.
_SHOWN_BITS = 256


def apply(symbol: Symbol, args: Sequence[Value], limits: Limits) -> Value:
    """The value of an evaluated function or constant. Inc takes any number of elements."""
    key = (symbol.module, symbol.name, symbol.arity)
    function = _FUNCTIONS.get(key)
    try:
        result = function(*args) if function else _GROWING_FUNCTIONS[key](*args, limits)
    except ZeroDivisionError:
        raise _error("division by zero", symbol, args) from None
    except OverflowError:
        raise _error("float overflow", symbol, args) from None
    except ValueError:
        problem = "float domain error" if symbol.module == "Floats" else "negative exponent"
        raise _error(problem, symbol, args) from None
    if type(result) is float:
        if math.isinf(result):
            raise _error("float overflow", symbol, args)
        return result + 0.0  # turns -0.0 into 0.0
    return rational(result) if type(result) is Fraction else result


def evaluate(term: Term, bindings: Mapping[Var, Value], limits: Limits) -> Value:
    """The value of a term that has no intensional set, and whose variables are all in ``bindings``."""
    value: Value = _evaluate(term, bindings, limits, _QUICK_DEPTH)
    return value


def _evaluate(term: Any, bindings: Mapping[Any, Value], limits: Limits, depth: int) -> Any:
    if type(term) is not Struct:
        return bindings[term] if type(term) is Var else term
    if term.ground:
        return term
    if not depth:
        return rebuild(term, bindings.__getitem__, lambda symbol, args: _combine(symbol, args, limits))
    return _combine(term.symbol, [_evaluate(arg, bindings, limits, depth - 1) for arg in term.args], limits)


def _combine(symbol: Symbol, args: Sequence[Any], limits: Limits) -> Value:
    return apply(symbol, args, limits) if symbol.evaluated else Struct(symbol, tuple(args))


def holds(relation: str, left: Value, right: Value) -> bool:
    """Whether two values of one type stand in ``=``, ``~=`` or one of the four comparisons."""
    return _RELATIONS[relation](left, right)


def invert(symbol: Symbol, args: Sequence[object], unknown: int, result: Value, limits: Limits) -> Value | None:
    """A value for ``args[unknown]`` with which a Float operation gives exactly ``result``.

    None means that none was found, not that there is none; nor need the one found be the only one.
    """
    inverse = floats.INVERSES.get((symbol.name, symbol.arity, unknown))
    if inverse is None or symbol.module != "Floats":
        return None
    known = cast(list[Value], [*args[:unknown], *args[unknown + 1 :]])
    try:
        candidate = inverse(result, *known) + 0.0
        known.insert(unknown, candidate)
        return candidate if math.isfinite(candidate) and apply(symbol, known, limits) == result else None
    except (ZeroDivisionError, EvaluationError):
        return None


def _error(problem: str, symbol: Symbol, args: Sequence[Value]) -> EvaluationError:
    shown = [Var("<a long number>") if _bits(arg) > _SHOWN_BITS else arg for arg in args]
    return EvaluationError(f"{problem} in {show(Struct(symbol, tuple(shown)))}")


def _bits(value: Value) -> int:
    """The size of an exact number, and 0 for any other value."""
    if isinstance(value, (int, Fraction)):
        return value.numerator.bit_length() + value.denominator.bit_length()
    return 0


def _reserve_bits(bits: int, limits: Limits) -> None:
    """Room for a result of this size, and as much again for the steps on the way to it."""
    limits.reserve(bits // 4)


def _multiply(x: int, y: int, limits: Limits) -> int:
    """The product. Giants are split by Karatsuba's method, so that the time limit can interrupt."""
    x_bits, y_bits = x.bit_length(), y.bit_length()
    if x_bits * y_bits <= _QUICK_BITS * _QUICK_BITS:
        return x * y
    _reserve_bits(x_bits + y_bits, limits)
    limits.poll()
    half = max(x_bits, y_bits) // 2
    mask = (1 << half) - 1
    x_high, x_low, y_high, y_low = x >> half, x & mask, y >> half, y & mask
    high, low = _multiply(x_high, y_high, limits), _multiply(x_low, y_low, limits)
    middle = _multiply(x_high + x_low, y_high + y_low, limits) - high - low
    return (high << 2 * half) + (middle << half) + low


def _power(base: int, exponent: int, limits: Limits) -> int:
    if exponent < 0:
        raise ValueError(exponent)
    if base.bit_length() * exponent <= _QUICK_BITS and base:
        return cast(int, base**exponent)
    if abs(base) <= 1:
        return 1 if exponent == 0 else base if exponent & 1 else abs(base)
    # The exponent may be too great for a float, so the logarithm is taken in sixteenths.
    _reserve_bits(math.ceil(16 * math.log2(abs(base))) * exponent // 16, limits)
    twos = (base & -base).bit_length() - 1
    odd, result = base >> twos, 1
    for digit in f"{exponent:b}":
        limits.poll()
        result = _multiply(result, result, limits)
        if digit == "1":
            result = _multiply(result, odd, limits)
    return result << twos * exponent


class _LowestTerms(NamedTuple):
    """Fraction copies a Rational as it is, sparing the slow search for a common divisor."""

    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def rational_power(base: int | Fraction, exponent: int, limits: Limits) -> int | Fraction:
    """``base`` to any whole power; ZeroDivisionError for a negative power of zero."""
    if exponent < 0:
        base, exponent = 1 / Fraction(base), -exponent
    parts = _LowestTerms(_power(base.numerator, exponent, limits), _power(base.denominator, exponent, limits))
    return rational(Fraction(cast(numbers.Rational, parts)))


def _rational_product(x: int | Fraction, y: int | Fraction, limits: Limits) -> int | Fraction:
    if type(x) is int and type(y) is int:
        return _multiply(x, y, limits)
    _reserve_bits(_bits(x) + _bits(y), limits)
    return x * y


def _concatenate(left: str, right: str, limits: Limits) -> str:
    limits.reserve((len(left) + len(right)) * (1 if left.isascii() and right.isascii() else 4))
    return left + right


_RELATIONS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "~=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=<": operator.le,
    ">=": operator.ge,
}

_EXACT_FUNCTIONS: dict[tuple[str, int], Callable[..., Any]] = {
    ("-", 1): operator.neg,
    ("+", 2): operator.add,
    ("-", 2): operator.sub,
    ("Abs", 1): abs,
    ("Sign", 1): lambda x: (x > 0) - (x < 0),
    ("Max", 2): max,
    ("Min", 2): min,
}

#: By module, name and arity.
_FUNCTIONS: dict[tuple[str, str, int], Callable[..., Value]] = {
    **{("Integers", *key): function for key, function in _EXACT_FUNCTIONS.items()},
    ("Integers", "Div", 2): operator.floordiv,
    ("Integers", "Mod", 2): operator.mod,
    ("Integers", "Rem", 2): operator.mod,
    **{("Rationals", *key): function for key, function in _EXACT_FUNCTIONS.items()},
    ("Rationals", "//", 2): lambda x, y: Fraction(x) / y,
    ("Rationals", "/", 2): lambda x, y: Fraction(x) / y,
    **{("Floats", *key): function for key, function in floats.FUNCTIONS.items()},
    ("Sets", "Null", 0): lambda: EMPTY_SET,
    ("Sets", "Inc", 2): lambda *args: args[-1].including(args[:-1]),
    ("Sets", "*", 2): operator.and_,
    ("Sets", "+", 2): operator.or_,
    ("Sets", "\\", 2): operator.sub,
}

#: Those whose result can be far larger than any argument. They take the limits as a last argument.
_GROWING_FUNCTIONS: dict[tuple[str, str, int], Callable[..., Value]] = {
    ("Integers", "*", 2): _multiply,
    ("Integers", "^", 2): _power,
    ("Rationals", "*", 2): _rational_product,
    ("Rationals", "^", 2): rational_power,
    ("Strings", "++", 2): _concatenate,
}
