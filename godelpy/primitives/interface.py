"""What a primitive is: a Python function behind a system predicate that has no statements."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TextIO, TypeAlias

from godelpy.language.limits import Limits
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Value

#: One answer: a value for each argument, or None to leave that argument as it is.
#: A list of integers may be given as a Python list, which is much quicker to make.
Row: TypeAlias = Sequence[Value | list[int] | None]


@dataclass
class Context:
    """What the primitives of one running goal share.

    ``symbol(module, name, arity)`` finds a constant or function that a system module declares.
    ``resources`` is for a module's own state; each of ``cleanups`` is called when the goal ends.
    The standard streams are those of ``sys`` unless given here.
    """

    limits: Limits
    symbol: Callable[[str, str, int], Symbol]
    stdin: TextIO | None = None
    stdout: TextIO | None = None
    stderr: TextIO | None = None
    resources: dict[str, object] = field(default_factory=dict)
    cleanups: list[Callable[[], None]] = field(default_factory=list)


#: Called as ``primitive(context, *args)`` once the predicate's DELAY declaration lets it run.
#: A ground argument arrives as its value and any other as None. It returns its answers:
#: a list or tuple of rows, which leaves no choice point after the last, or a lazy iterator.
Primitive: TypeAlias = Callable[..., Iterable[Row]]
