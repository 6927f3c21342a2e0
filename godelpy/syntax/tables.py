"""The LALR tables that lark makes from grammar.lark.

Importing lark and analysing the grammar takes longer than running a small program, so the tables
are kept in the user's cache folder. The file is plain JSON with a checksum: reading it runs no
code, and one that is stale, damaged or missing is simply made again.
"""

from __future__ import annotations

import contextlib
import json
import os
import zlib
from pathlib import Path
from typing import Any, NamedTuple

_FORMAT = 1


class Tables(NamedTuple):
    """``moves[state][symbol]`` is a state to shift to, or ``~n`` to reduce by ``rules[n]``.

    A rule is its left-hand side, its length, and its alias or None.
    """

    moves: list[dict[str, int]]
    rules: list[tuple[str, int, str | None]]
    start: int
    end: int


def load_tables() -> Tables:
    grammar = Path(__file__).with_name("grammar.lark").read_bytes()
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "godelpy"
    except RuntimeError:  # no home folder
        return _analyse(grammar.decode())
    path = folder / f"grammar-{_FORMAT}-{zlib.crc32(grammar):08x}.json"
    with contextlib.suppress(OSError, ValueError, TypeError):
        checksum, _, text = path.read_bytes().partition(b"\n")
        if int(checksum) == zlib.crc32(grammar + text):
            return Tables(*json.loads(text))
    tables = _analyse(grammar.decode())
    text = json.dumps(tables, separators=(",", ":")).encode()
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(b"%d\n%s" % (zlib.crc32(grammar + text), text))
        draft.replace(path)
    return tables


def _analyse(grammar: str) -> Tables:
    from lark import Lark
    from lark.common import ParserConf
    from lark.parsers.lalr_analysis import LALR_Analyzer, Shift

    rules = Lark(grammar, parser=None, lexer="basic").rules
    analyser = LALR_Analyzer(ParserConf(rules, {}, ["start"]), strict=True)  # a conflict is an error
    analyser.compute_lalr()  # type: ignore[no-untyped-call]
    table: Any = analyser.parse_table
    number = {rule: n for n, rule in enumerate(rules)}
    moves = [
        {str(symbol): arg if action is Shift else ~number[arg] for symbol, (action, arg) in table.states[state].items()}
        for state in range(len(table.states))
    ]
    described = [(str(rule.origin.name), len(rule.expansion), rule.alias and str(rule.alias)) for rule in rules]
    return Tables(moves, described, table.start_states["start"], table.end_states["start"])
