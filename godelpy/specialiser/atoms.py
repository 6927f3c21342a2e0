"""Atoms up to renaming, their generalisation, and the orders by which growth is noticed.

An atom is held as a ``Struct`` whose symbol is the predicate.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce
from typing import NamedTuple

from godelpy.language.builtin import CONS
from godelpy.language.sets import SetValue
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Term, Var, split_list, substitute, variables

#: Sizes are counted only up to this.
LARGEST = 20_000
#: A term nested deeper than this counts as too large, since the result must read back.
_DEEPEST = 500
_BITS_PER_UNIT = 16
_LONG_LIST = 8


def subterms(terms: Iterable[Term]) -> Iterator[Term]:
    """Every subterm, each before those within it. The members of a set count as subterms."""
    stack = list(terms)[::-1]
    while stack:
        term = stack.pop()
        yield term
        if isinstance(term, Struct):
            stack += term.args[::-1]
        elif isinstance(term, SetValue):
            stack += term.ordered[::-1]


def size(*terms: Term) -> int:
    """About the length of the terms as text; anything above ``LARGEST`` only means too large."""
    return sum(_struct_size(term) if isinstance(term, Struct) else _size(term) for term in terms)


@lru_cache(maxsize=1024)
def _struct_size(term: Struct) -> int:
    return _size(term)


def _size(term: Term) -> int:
    total, stack = 0, [(term, 0)]
    while stack and total <= LARGEST:
        term, depth = stack.pop()
        total += 1 if depth <= _DEEPEST else LARGEST
        if isinstance(term, Struct):
            if term.symbol is CONS:
                stack += (term.args[1], depth), (term.args[0], depth + 1)
            else:
                stack += [(arg, depth + 1) for arg in term.args]
        elif isinstance(term, SetValue):
            stack += [(member, depth + 1) for member in term.unordered]
        elif isinstance(term, str):
            total += len(term)
        elif isinstance(term, (int, Fraction)):
            total += (term.numerator.bit_length() + term.denominator.bit_length()) // _BITS_PER_UNIT
    return total


@cache
def _numbered(number: int) -> Var:
    return Var(f"_{number}")


def variant_key(atom: Struct) -> Term:
    """Equal for two atoms exactly if they are variants."""
    return substitute(atom, {variable: _numbered(n) for n, variable in enumerate(variables(atom))})


class Likeness(NamedTuple):
    """``shape`` is equal for atoms that differ only in their leaves: numbers, strings, constants and variables.

    ``outline`` also overlooks the lengths of lists of leaves.
    """

    shape: tuple[Symbol | None, ...]
    outline: tuple[Symbol, ...]


def likeness(atom: Struct) -> Likeness:
    shape = (atom.symbol, *[t.symbol if isinstance(t, Struct) and t.args else None for t in subterms(atom.args)])
    return Likeness(shape, tuple([symbol for symbol in shape if symbol is not None and symbol is not CONS]))


def are_distinct_variables(terms: Sequence[Term]) -> bool:
    return all(isinstance(term, Var) for term in terms) and len(set(terms)) == len(terms)


def _same(left: Term, right: Term) -> bool:
    return type(left) is type(right) and left == right


def disagreements(left: Term, right: Term) -> Iterator[tuple[Term, Term]]:
    """The outermost pairs of subterms that do not have the same function."""
    pairs = [(left, right)]
    while pairs:
        left, right = pairs.pop()
        if isinstance(left, Struct) and isinstance(right, Struct) and left.symbol is right.symbol:
            if not (left.ground and left == right):
                pairs += zip(left.args, right.args, strict=True)
        elif isinstance(left, Var) or not _same(left, right):
            yield left, right


def match(pattern: Term, term: Term) -> dict[Var, Term] | None:
    """The substitution that makes ``pattern`` into ``term``, if there is one."""
    found: dict[Var, Term] = {}
    for left, right in disagreements(pattern, term):
        if not isinstance(left, Var) or not _same(found.setdefault(left, right), right):
            return None
    return found


def generalise(atoms: Sequence[Struct]) -> Struct:
    """The most specific generalisation, except that long lists of different lengths give a variable."""
    return reduce(_generalise, atoms)


def _generalise(left: Struct, right: Struct) -> Struct:
    named: dict[tuple[Term, Term, type], Var] = {}
    stack: list[tuple[Struct, Struct, list[Term]]] = [(left, right, [])]
    while True:
        left, right, done = stack[-1]
        if len(done) == len(left.args):
            built = Struct(left.symbol, tuple(done))
            stack.pop()
            if not stack:
                return built
            stack[-1][2].append(built)
            continue
        one, other = left.args[len(done)], right.args[len(done)]
        is_tail = left.symbol is CONS and bool(done)
        coupled = isinstance(one, Struct) and isinstance(other, Struct) and one.symbol is other.symbol
        if coupled and (is_tail or not _differ_in_length(one, other)):
            assert isinstance(one, Struct) and isinstance(other, Struct)
            stack.append((one, other, []))
        elif not isinstance(one, Var) and _same(one, other):
            done.append(one)
        else:
            name = next((term.name for term in (one, other) if isinstance(term, Var)), "_")
            done.append(named.setdefault((one, other, type(one)), Var(name)))


def _differ_in_length(one: Term, other: Term) -> bool:
    shorter, longer = sorted(len(split_list(term)[0]) for term in (one, other))
    return _LONG_LIST < shorter < longer


def embeds(small: Term, large: Term) -> bool:
    """Homeomorphic embedding: whether ``small`` can be had from ``large`` by deleting parts of it."""
    if small == large:
        return True
    parts = list(dict.fromkeys(subterms([small])))
    bit = {part: 1 << n for n, part in enumerate(parts)}
    by_kind: dict[object, list[Term]] = {}
    for part in parts:
        by_kind.setdefault(_kind(part), []).append(part)
    #: For each subterm of ``large``, the parts that embed in it.
    within: dict[Term, int] = {}
    for term in list(subterms([large]))[::-1]:
        if term in within:
            continue
        inner = [within[arg] for arg in term.args] if isinstance(term, Struct) else []
        found = reduce(int.__or__, inner, 0)
        for part in by_kind.get(_kind(term), ()):
            if found & bit[part]:
                continue
            if isinstance(part, Struct):
                fits = all(mask & bit[arg] for arg, mask in zip(part.args, inner, strict=True))
            else:
                fits = _leaf_embeds(part, term)
            found |= bit[part] if fits else 0
        within[term] = found
    return bool(within[large] & bit[small])


def _kind(term: Term) -> object:
    return term.symbol if isinstance(term, Struct) else int if isinstance(term, Fraction) else type(term)


def _leaf_embeds(small: Term, large: Term) -> bool:
    """There are infinitely many numbers, strings and sets, so each kind needs an order of its own."""
    if isinstance(small, (int, Fraction)) and isinstance(large, (int, Fraction)):
        return abs(small.numerator) <= abs(large.numerator) and small.denominator <= large.denominator
    if isinstance(small, str) and isinstance(large, str):
        rest = iter(large)
        return all(character in rest for character in small)
    if isinstance(small, SetValue) and isinstance(large, SetValue):
        return len(small) <= len(large)
    return True
