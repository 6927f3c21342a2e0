"""The primitives of the Sets module."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import repeat

from godelpy.language.sets import EMPTY_SET, SetValue
from godelpy.language.terms import Value
from godelpy.primitives.interface import Context, Primitive, Row
from godelpy.primitives.rows import functional

#: The members of a set this small are listed at once, which leaves no choice point after the last.
_FEW = 16
_HOLDS = ((None, None),)


def _member(context: Context, element: Value | None, members: SetValue) -> Iterable[Row]:
    if element is not None:
        return _HOLDS if element in members else ()
    rows = zip(members, repeat(None))
    return list(rows) if len(members) <= _FEW else rows


def _subsets(whole: SetValue) -> Iterator[SetValue]:
    """In standard order: each subset comes just before those that extend it by greater members."""
    yield EMPTY_SET
    members = whole.ordered
    stack = [(EMPTY_SET, 0)]
    while stack:
        subset, index = stack.pop()
        if index < len(members):
            extended = subset.including((members[index],))
            yield extended
            stack += ((subset, index + 1), (extended, index + 1))


def _subset(context: Context, part: SetValue | None, whole: SetValue) -> Iterable[Row]:
    if part is not None:
        return _HOLDS if part <= whole else ()
    return zip(_subsets(whole), repeat(None))


def _strict_subset(context: Context, part: SetValue | None, whole: SetValue) -> Iterable[Row]:
    if part is not None:
        return _HOLDS if len(part) < len(whole) and part <= whole else ()
    return ((subset, None) for subset in _subsets(whole) if len(subset) < len(whole))


PRIMITIVES: dict[str, Primitive] = {
    "In": _member,
    "Subset": _subset,
    "StrictSubset": _strict_subset,
    "Size": functional(len),
}
