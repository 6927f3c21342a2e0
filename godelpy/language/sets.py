"""Finite sets of values."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING

from rpds import HashTrieSet

if TYPE_CHECKING:
    from godelpy.language.terms import Value


class SetValue:
    """A persistent set: union and difference cost as much as the smaller operand.

    It starts as a frozenset, which is quicker to make, and becomes a trie when it is first added to or
    taken from. Iteration is in standard order.
    """

    __slots__ = ("_members", "_hash", "_ordered")

    def __init__(self, members: Iterable[Value] = ()) -> None:
        self._members: Collection[Value] = members if type(members) is HashTrieSet else frozenset(members)
        self._hash: int | None = None
        self._ordered: tuple[Value, ...] | None = None

    @property
    def ordered(self) -> tuple[Value, ...]:
        if self._ordered is None:
            from godelpy.language.order import in_order

            self._ordered = tuple(in_order(self._members))
        return self._ordered

    @property
    def unordered(self) -> Collection[Value]:
        """The members, without the cost of sorting them."""
        return self._members

    def _trie(self) -> HashTrieSet[Value]:
        if not isinstance(self._members, HashTrieSet):
            self._members = HashTrieSet(self._members)
        return self._members

    def including(self, values: Iterable[Value]) -> SetValue:
        members = self._trie()
        for value in values:
            members = members.insert(value)
        return SetValue(members)

    def __or__(self, other: SetValue) -> SetValue:
        small, large = (self, other) if len(self) < len(other) else (other, self)
        return large.including(small._members)

    def __and__(self, other: SetValue) -> SetValue:
        small, large = (self, other) if len(self) < len(other) else (other, self)
        return SetValue([value for value in small._members if value in large._members])

    def __sub__(self, other: SetValue) -> SetValue:
        if len(self) < len(other):
            return SetValue([value for value in self._members if value not in other._members])
        members = self._trie()
        for value in other._members:
            members = members.discard(value)
        return SetValue(members)

    def __le__(self, other: SetValue) -> bool:
        return len(self) <= len(other) and all(value in other._members for value in self._members)

    def __contains__(self, value: Value) -> bool:
        return value in self._members

    def __iter__(self) -> Iterator[Value]:
        return iter(self.ordered)

    def __len__(self) -> int:
        return len(self._members)

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(frozenset(self._members))
        return self._hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SetValue) or len(self) != len(other):
            return False
        return self is other or (self._holds_floats() == other._holds_floats() and self <= other)

    def _holds_floats(self) -> bool:
        """Python finds 1 equal to 1.0, but {1} and {1.0} are different values."""
        return isinstance(next(iter(self._members), None), float)

    def __repr__(self) -> str:
        return "{" + ",".join(map(repr, self)) + "}"


EMPTY_SET = SetValue()
