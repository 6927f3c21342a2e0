"""The primitives of the Floats module."""

from __future__ import annotations

import math

from godelpy.language.floats import round_half_away, to_float
from godelpy.primitives.interface import Primitive
from godelpy.primitives.rows import functional

PRIMITIVES: dict[str, Primitive] = {
    "IntegerToFloat": functional(to_float),
    "TruncateToInteger": functional(math.trunc),
    "RoundToInteger": functional(round_half_away),
    "Floor": functional(math.floor),
    "Ceiling": functional(math.ceil),
    "Exponent": functional(lambda x: math.frexp(x)[1]),
}
