"""Pairs the IFs and ELSEs of a conjunction.

THEN and ELSE parts take in a whole conjunction, and an ELSE belongs to the outermost IF that can
have it. With as many ELSEs as IFs, that is the way they nest.
"""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from godelpy.language.nesting import MAX_NESTING
from godelpy.syntax.faults import SyntaxFault, too_deep
from godelpy.syntax.tokens import Token
from godelpy.syntax.trees import Conditional, Connective, Node


class IfThen(NamedTuple):
    keyword: Token
    condition: Node


#: A conjunct, an ``IF C THEN``, or an ELSE token.
Link: TypeAlias = Node | IfThen | Token


def shape(chain: list[Link], depth: int = 0) -> Node:
    parts: list[Node] = []
    for position, link in enumerate(chain):
        if isinstance(link, Token):
            hint = "if its THEN part has `\\/` or an arrow, put that part in brackets"
            raise SyntaxFault("this ELSE has no IF", link.start, link.end, hint)
        if isinstance(link, IfThen):
            if depth > MAX_NESTING:
                raise too_deep(link.keyword.start, link.keyword.end)
            parts.append(_conditional(link, chain[position + 1 :], depth + 1))
            break
        parts.append(link)
    return parts[0] if len(parts) == 1 else Connective("AND", parts, parts[0].start, parts[-1].end)


def _conditional(opening: IfThen, rest: list[Link], depth: int) -> Conditional:
    # Our ELSE is the first after which every other ELSE finds an IF.
    own, unpaired = None, 0
    for position in reversed(range(len(rest))):
        if isinstance(rest[position], Token):
            if not unpaired:
                own = position
            unpaired += 1
        elif isinstance(rest[position], IfThen) and unpaired:
            unpaired -= 1
    start = opening.keyword.start
    if own is None:
        then = shape(rest, depth)
        return Conditional(opening.condition, then, None, None, start, then.end)
    inner, keyword = rest[:own], rest[own]
    open_ifs = sum(isinstance(link, IfThen) - isinstance(link, Token) for link in inner)
    dangling = keyword if open_ifs > 0 and isinstance(keyword, Token) else None
    otherwise = shape(rest[own + 1 :], depth)
    return Conditional(opening.condition, shape(inner, depth), otherwise, dangling, start, otherwise.end)
