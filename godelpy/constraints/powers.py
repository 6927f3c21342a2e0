"""The two inverses of integer powers, exact at any size."""

from __future__ import annotations

import math


def floor_root(number: int, degree: int) -> int:
    """The greatest r with ``r ** degree <= number``, for a natural number and a positive degree."""
    if degree == 2:
        return math.isqrt(number)
    if degree == 1 or number < 2:
        return number
    bits = (number.bit_length() - 1) // degree + 1
    if bits == 1:
        return 1
    # Newton's method descends to the root from any start above it, and fast from a close one.
    if bits <= 32:
        root = int(2 ** (math.log2(number) / degree)) + 2
    else:
        root = (floor_root(number >> (bits // 2 * degree), degree) + 1) << (bits // 2)
    while (lower := ((degree - 1) * root + number // root ** (degree - 1)) // degree) < root:
        root = lower
    return root


def floor_log(number: int, base: int) -> int:
    """The greatest e with ``base ** e <= number``, for a positive number and a base of at least 2."""
    exponent = max(0, int(math.log(number, base)) - 1)
    power = base ** (exponent + 1)
    while power <= number:
        exponent, power = exponent + 1, power * base
    return exponent


def exact_roots(number: int, degree: int) -> list[int]:
    """Every r with ``r ** degree == number``, in ascending order, for a positive degree."""
    root = floor_root(abs(number), degree)
    return [r for r in sorted({-root, root}) if r**degree == number]
