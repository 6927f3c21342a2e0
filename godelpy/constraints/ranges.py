"""Interval arithmetic over the integers, forward and backward.

A range is a pair of ends, each an int or an infinity. A forward rule takes the operands' ranges and
gives one that holds every result. A backward rule takes a range for the result and then the
operands' ranges, and gives for each operand a range outside which it cannot produce such a result.
Where an operation would be an error, its result counts as any integer at all.
"""

from __future__ import annotations

from collections.abc import Callable
from math import inf
from typing import Any, TypeAlias

from godelpy.constraints.powers import floor_log, floor_root

# An int, or a float that is infinite. Arithmetic must not mix them: a large int does not convert.
End: TypeAlias = Any
Range: TypeAlias = tuple[End, End]

EVERYTHING: Range = (-inf, inf)
_NOTHING: Range = (1, 0)
_GROWTH_BITS = 4096
_HUGE = 1 << _GROWTH_BITS


def meet(a: Range, b: Range) -> Range:
    return (a[0] if a[0] > b[0] else b[0]), (a[1] if a[1] < b[1] else b[1])


def _join(a: Range, b: Range) -> Range:
    if a[0] > a[1]:
        return b
    return a if b[0] > b[1] else (min(a[0], b[0]), max(a[1], b[1]))


def _hull(*ends: End) -> Range:
    """The range of some results, among which an infinity may stand for a number beyond ``_HUGE``."""
    low, high = min(ends), max(ends)
    return (_HUGE if low == inf else low), (-_HUGE if high == -inf else high)


def _times(a: End, b: End) -> End:
    if -_HUGE < a < _HUGE:
        if type(b) is int:
            return a * b
    elif -_HUGE < b < _HUGE and type(a) is int:
        return a * b
    if a == 0 or b == 0:
        return 0
    return inf if (a > 0) == (b > 0) else -inf


def _raised(base: End, exponent: End) -> End:
    """A power of a base and an exponent that are not negative."""
    if exponent == 0:
        return 1
    if base <= 1 or exponent == 1:
        return base
    if base == inf or exponent == inf or (base.bit_length() - 1) * (exponent - 1) > _GROWTH_BITS:
        return inf
    return base**exponent


def _floor(a: End, divisor: End) -> End:
    """``a // divisor`` for a positive divisor, or its limit."""
    if type(a) is float:
        return a
    return a // divisor if divisor != inf else -1 if a < 0 else 0


def _root(number: End, degree: int) -> End:
    """The real root, rounded down. The degree is odd if the number is negative."""
    if type(number) is float:
        return number
    return floor_root(number, degree) if number >= 0 else -floor_root(-number - 1, degree) - 1


def _negate(x: Range) -> Range:
    return -x[1], -x[0]


def _add(x: Range, y: Range) -> Range:
    (a, b), (c, d) = x, y
    return (-inf if a == -inf or c == -inf else a + c), (inf if b == inf or d == inf else b + d)


def _subtract(x: Range, y: Range) -> Range:
    return _add(x, (-y[1], -y[0]))


def _multiply(x: Range, y: Range) -> Range:
    (a, b), (c, d) = x, y
    if a >= 0 and c >= 0:
        return _hull(_times(a, c), _times(b, d))
    return _hull(_times(a, c), _times(a, d), _times(b, c), _times(b, d))


def _factor(z: Range, x: Range, y: Range) -> Range:
    """What is left of x when ``x * y = z``."""
    if y[0] <= 0 <= y[1] and z[0] <= 0 <= z[1]:
        return x
    found = _NOTHING
    for (low, high), (least, most) in ((z, y), (_negate(z), _negate(y))):
        if most >= 1:
            least = max(least, 1)
            part = -_floor(-low, most if low > 0 else least), _floor(high, least if high >= 0 else most)
            found = _join(found, meet(x, part))
    return found


def _divide(x: Range, y: Range) -> Range:
    if y[1] < 0:
        x, y = _negate(x), _negate(y)
    if y[0] <= 0:
        return EVERYTHING
    return _floor(x[0], y[1] if x[0] >= 0 else y[0]), _floor(x[1], y[0] if x[1] >= 0 else y[1])


def _divide_back(z: Range, x: Range, y: Range) -> tuple[Range, ...]:
    if y[1] < 0:
        return tuple(map(_negate, _divide_back(z, _negate(x), _negate(y))))
    if y[0] <= 0:
        return x, y
    # x = z * y + r with 0 =< r < y, so z * y =< x < (z + 1) * y.
    following = _add(z, (1, 1))
    dividend = _multiply(z, y)[0], _add(_multiply(following, y), (-1, -1))[1]
    y = _factor((-inf, x[1]), y, z)
    return dividend, _factor((_add(x, (1, 1))[0], inf), y, following)


def _modulo(x: Range, y: Range) -> Range:
    if y[1] < 0:
        return _negate(_modulo(_negate(x), _negate(y)))
    if y[0] <= 0:
        return EVERYTHING
    least, most = _divide(x, y)
    if least == most and (least == 0 or y[0] == y[1]):
        return _subtract(x, (least * y[0], least * y[0]))
    return 0, min(y[1] - 1, x[1] if x[0] >= 0 else inf)


def _modulo_back(z: Range, x: Range, y: Range) -> tuple[Range, ...]:
    if y[1] < 0:
        return tuple(map(_negate, _modulo_back(_negate(z), _negate(x), _negate(y))))
    if y[0] <= 0:
        return x, y
    low, high = x
    if y[0] == y[1]:
        if low != -inf and not z[0] <= low % y[0] <= z[1]:
            low += (z[0] - low) % y[0]
        if high != inf and not z[0] <= high % y[0] <= z[1]:
            high -= (high - z[1]) % y[0]
    return (max(low, z[0]) if low >= 0 else low, high), (z[0] + 1, inf)


def _absolute(x: Range) -> Range:
    return x if x[0] >= 0 else _negate(x) if x[1] <= 0 else (0, max(-x[0], x[1]))


def _with_magnitude(z: Range, x: Range) -> Range:
    return _join(meet(x, z), meet(x, _negate(z)))


def _power(x: Range, y: Range) -> Range:
    first, last = y
    if first < 0:
        return EVERYTHING
    if first == last and first % 2:
        return _hull(*[_raised(end, first) if end >= 0 else -_raised(-end, first) for end in x])
    least, most = _absolute(x)
    if first == last:
        return _hull(_raised(least, first), _raised(most, first))
    low, high = _hull(_raised(least, first if least else last), _raised(most, last if most else first))
    return (low if x[0] >= 0 else -_raised(-x[0], last)), high


def _power_back(z: Range, x: Range, y: Range) -> tuple[Range, ...]:
    first, last = y
    if first == last:
        if first <= 0:
            return x, y
        if first % 2:
            return (-_root(-z[0], first), _root(z[1], first)), y
        return _with_magnitude((_root(z[0] - 1, first) + 1 if z[0] > 0 else 0, _root(z[1], first)), x), y
    (least, most), (smallest, largest) = _absolute(x), _absolute(z)
    if least >= 2 and largest != inf:
        last = floor_log(largest, least) if largest else -1
    if first >= 0 and smallest >= 2:
        first = max(first, floor_log(smallest - 1, most) + 1 if 2 <= most < inf else 1)
    if first >= 1:
        x = _with_magnitude((min(smallest, 2), _root(largest, first)), x)
    return x, (first, last)


def _sign(x: Range) -> Range:
    return (x[0] > 0) - (x[0] < 0), (x[1] > 0) - (x[1] < 0)


def _maximum_back(z: Range, x: Range, y: Range) -> tuple[Range, ...]:
    at_most = (-inf, z[1])
    return (z if y[1] < z[0] else at_most), (z if x[1] < z[0] else at_most)


def _minimum_back(z: Range, x: Range, y: Range) -> tuple[Range, ...]:
    return tuple(map(_negate, _maximum_back(_negate(z), _negate(x), _negate(y))))


Rule: TypeAlias = tuple[Callable[..., Range], Callable[..., tuple[Range, ...]]]

SQUARE: Rule = (lambda x: _power(x, (2, 2)), lambda z, x: _power_back(z, x, (2, 2))[:1])

# By name and arity. A backward rule is given a result range within what the forward rule gave.
RULES: dict[tuple[str, int], Rule] = {
    ("+", 2): (_add, lambda z, x, y: (_subtract(z, y), _subtract(z, x))),
    ("-", 2): (_subtract, lambda z, x, y: (_add(z, y), _subtract(x, z))),
    ("-", 1): (_negate, lambda z, x: (_negate(z),)),
    ("*", 2): (_multiply, lambda z, x, y: (_factor(z, x, y), _factor(z, y, x))),
    ("Div", 2): (_divide, _divide_back),
    ("Mod", 2): (_modulo, _modulo_back),
    ("Rem", 2): (_modulo, _modulo_back),
    ("^", 2): (_power, _power_back),
    ("Abs", 1): (_absolute, lambda z, x: (_with_magnitude(z, x),)),
    ("Sign", 1): (_sign, lambda z, x: ((-inf if z[0] < 0 else z[0], inf if z[1] > 0 else z[1]),)),
    ("Max", 2): (lambda x, y: (max(x[0], y[0]), max(x[1], y[1])), _maximum_back),
    ("Min", 2): (lambda x, y: (min(x[0], y[0]), min(x[1], y[1])), _minimum_back),
}
