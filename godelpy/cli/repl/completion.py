"""Completion of symbols, commands and files, and the type of the call being typed."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from godelpy import STRATEGIES, Program
from godelpy.api.vocabulary import SYSTEM_MODULES
from godelpy.cli.repl.commands import COMMANDS, DECLARATIONS, command_named, predicate_names
from godelpy.cli.repl.session import Session

_KEYWORDS = dict.fromkeys((*DECLARATIONS, "ALL", "SOME", "IF", "THEN", "ELSE", "UNTIL", "GROUND", "NONVAR"), "keyword")
_MODULES = dict.fromkeys(SYSTEM_MODULES, "system module")
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*+"?|%.*')


class GodelCompleter(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session
        self._known: tuple[Program, dict[str, str]] | None = None
        self._files = PathCompleter(expanduser=True, file_filter=_may_be_source)

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        text = document.text_before_cursor.lstrip()
        if re.fullmatch(r";[a-z]*", text):
            yield from _matching(text, {f";{command.names[0]}": command.summary for command in COMMANDS})
            return
        typed = re.match(r";([a-z]+)\s+", text)
        command = command_named(typed[1]) if typed else None
        name, argument = (command.names[0], text[typed.end() :]) if typed and command else ("", text)
        if name == "load":
            yield from self._files.get_completions(Document(argument), complete_event)
            yield from _matching(argument, _MODULES)
        elif name in ("strategy", "stats"):
            yield from _matching(argument, dict.fromkeys(STRATEGIES if name == "strategy" else ("on", "off"), ""))
        elif not any(found.end() == len(argument) for found in _STRING_OR_COMMENT.finditer(argument)):
            yield from _matching(re.split(r"\W", argument)[-1], self._choices(name, argument))

    def _choices(self, command: str, text: str) -> Mapping[str, str]:
        types = self._types()
        if command in ("spy", "nospy"):
            names: Iterable[str] = predicate_names(self._session) if command == "spy" else self._session.runner.spied
            return {name: types.get(name, "") for name in names}
        if command == "doc":
            return dict.fromkeys(self._session.program.modules(), "module") | types
        return _MODULES if re.search(r"\bIMPORT\s[\w\s,]*$", text) else _KEYWORDS | types

    def _types(self) -> dict[str, str]:
        """Each accessible name with its types, of which an overloaded name has several."""
        program = self._session.program
        if self._known is None or self._known[0] is not program:
            types: dict[str, list[str]] = {}
            for symbol in program.symbols():
                types.setdefault(symbol.name, []).append(symbol.signature or symbol.category)
            self._known = program, {name: "; ".join(each) for name, each in types.items()}
        return self._known[1]

    def signature(self, text: str) -> str:
        """The type of the name that a text ends in, or else of the innermost call that it leaves open."""
        text, types = _STRING_OR_COMMENT.sub('""', text), self._types()
        names: list[str] = []
        for name, bracket in re.findall(r"(\w*+)([()]|$)", text):
            if bracket == ")":
                del names[-1:]
            else:
                names.append(name)
        return next((f"{name} : {types[name]}" for name in reversed(names) if name in types), "")


def _may_be_source(path: str) -> bool:
    return not os.path.basename(path).startswith(".") and (
        os.path.isdir(path) or path.endswith((".gd", ".exp", ".loc"))
    )


def _matching(start: str, choices: Mapping[str, str]) -> Iterator[Completion]:
    """Letter case is ignored only if nothing matches otherwise."""
    names = [name for name in choices if name.startswith(start)]
    names = names or [name for name in choices if name.lower().startswith(start.lower())]
    for name in sorted(names, key=lambda name: (not name[0].isalpha(), name.lower())):
        yield Completion(name, -len(start), display_meta=choices[name])
