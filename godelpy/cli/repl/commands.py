"""The REPL's commands."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from godelpy import STRATEGIES, Program, ProgramError, SymbolInfo, load
from godelpy.api.vocabulary import SYSTEM_MODULES, did_you_mean
from godelpy.cli.entries import first_word
from godelpy.cli.repl.session import Session
from godelpy.cli.running import statistics_text
from godelpy.cli.status import Status, UsageError

#: No goal starts with one of these, so they need no ``;add``.
DECLARATIONS = (
    "IMPORT", "BASE", "CONSTRUCTOR", "CONSTANT", "FUNCTION", "PROPOSITION", "PREDICATE", "DELAY",
)  # fmt: skip

_INTRODUCTION = """\
Type a goal and end it with a full stop:  Append(xs, ys, [1,2]).
After an answer, ; or space gives the next, a gives all, and Enter stops.
Tab completes. Ctrl-C stops a goal. Ctrl-R searches the history.
"""


@dataclass(frozen=True)
class Command:
    """``argument`` is as the help shows it: in brackets if it may be left out."""

    names: tuple[str, ...]
    argument: str
    summary: str
    action: Callable[[Session, str], Status | None]


def follow(session: Session, entry: str) -> Status:
    """Run a goal or a command, and report any error."""
    return session.console.attempt(lambda: _follow(session, entry))


def _follow(session: Session, entry: str) -> Status:
    match = re.fullmatch(r";[ \t]*([^\s.]*)\s*(.*)", entry, re.DOTALL)
    if match is None:
        if first_word(entry) in DECLARATIONS and not session.program.symbols(first_word(entry)):
            return session.add(entry)
        if entry.rstrip(". ") in ("help", "halt", "quit", "exit"):
            raise UsageError("commands start with a semicolon: `;help` lists them, and `;quit` leaves")
        return session.runner.run(session.program, entry)
    name, argument = match.groups()
    command = command_named(name)
    if command is None:
        raise _unknown(f"there is no command ;{name}", f";{name}", [f";{c.names[0]}" for c in COMMANDS], "try ;help")
    if command.names[0] not in ("add", "explain", "why", "type") or argument == ".":
        argument = re.sub(r"\s+%.*", "", argument).removesuffix(".").strip()
    if argument and not command.argument:
        raise UsageError(f";{name} takes no argument")
    if not argument and command.argument[:1].isalpha():
        raise UsageError(f"write ;{command.names[0]} {command.argument}")
    return command.action(session, argument) or Status.ANSWERED


def command_named(name: str) -> Command | None:
    return next((command for command in COMMANDS if name in command.names), None)


def _unknown(message: str, name: str, known: Iterable[str], otherwise: str = "") -> UsageError:
    hint = did_you_mean(name, list(known)) or otherwise
    return UsageError(f"{message}; {hint}" if hint else message)


def _load(session: Session, target: str) -> Status:
    if len(target) > 1 and target[0] == target[-1] == '"':
        target = target[1:-1]
    return session.load(os.path.expanduser(target) or session.awaited or session.target)


def _type(session: Session, text: str) -> None:
    program, name = session.program, text.removesuffix(".").strip()
    if symbols := program.symbols(name):
        lines = [f"{symbol.declaration}." for symbol in symbols]
    else:
        lines = [f"{part} : {type_}" for part, type_ in _types_in(program, text).items()]
    session.console.write("\n".join(lines or ["The goal has no free variables."]) + "\n")


def _types_in(program: Program, text: str) -> dict[str, str]:
    """The types of a goal's variables; or, failing that, of a term and its variables."""
    try:
        return program.types(text)
    except ProgramError as as_goal:
        term = text.removesuffix(".").strip()
        result = "it" + "_" * term.count("_") + "_"  # too many underscores to occur in the term
        try:
            types = program.types(f"({term}\n) = {result}")
        except ProgramError as as_term:
            raise (as_term if as_goal.diagnostics[0].code == "category" else as_goal) from None
        return {term: types.pop(result)} | types


def _doc(session: Session, name: str) -> None:
    program = session.program
    name, modules = name or program.name, program.modules()
    entries = [_symbol_entry(symbol) for symbol in program.symbols(name)]
    if name in modules or name in SYSTEM_MODULES:
        entries.append(_module_entry(load(name) if name not in modules else program, name))
    if not entries:
        known = [*modules, *(symbol.name for symbol in program.symbols())]
        raise _unknown(f"there is no symbol or module {name} in {program.name}", name, known)
    session.console.write("\n\n".join(entries) + "\n")


def _module_entry(program: Program, name: str) -> str:
    own = [f"{symbol.declaration}." for symbol in program.symbols() if symbol.module == name]
    return "\n".join([*_commented(program.modules()[name]), f"MODULE {name}.", *own])


def _symbol_entry(symbol: SymbolInfo) -> str:
    delays = [delay if delay.startswith("DELAY") else f"DELAY {delay}" for delay in symbol.delays]
    lines = [
        *_commented(symbol.doc),
        *(f"{line.removesuffix('.')}." for line in (symbol.declaration, *delays)),
    ]
    return "\n".join([*lines, f"% Declared in {symbol.module}, at {symbol.place}" if symbol.place else "% Built in"])


def _commented(text: str) -> list[str]:
    return [f"% {line}".rstrip() for line in text.splitlines()]


def _explain(session: Session, text: str) -> Status:
    flag = re.match(r"--(rounds|dot)\s+", text)
    kind, goal = (flag[1], text[flag.end() :]) if flag else ("", text)
    return session.runner.explain(session.program, goal, kind == "rounds", kind == "dot")


def _strategy(session: Session, name: str) -> None:
    if name and name not in STRATEGIES:
        raise UsageError(f"there is no strategy {name}; choose from {', '.join(STRATEGIES)}")
    session.options.strategy = name or session.options.strategy
    session.console.say(f"The strategy is {session.options.strategy}.")


def _stats(session: Session, switch: str) -> None:
    if switch not in ("", "on", "off"):
        raise UsageError("write ;stats, ;stats on or ;stats off")
    session.options.stats = switch != "off"
    if not switch and session.runner.last_stats:
        session.console.say(statistics_text(session.runner.last_stats))
    session.console.say(f"Statistics are {switch or 'on'}.")


def _set_trace(session: Session, on: bool) -> None:
    session.options.trace = on
    spied = ", except for the spy points" if session.runner.spied and not on else ""
    session.console.say(f"Tracing is {'on' if on else 'off'}{spied}.")


def predicate_names(session: Session) -> set[str]:
    return {s.name for s in session.program.symbols() if s.category in ("predicate", "proposition")}


def _spy(session: Session, text: str) -> None:
    names, known = text.replace(",", " ").split(), predicate_names(session)
    for name in names:
        if name not in known:
            raise _unknown(f"there is no predicate {name} in {session.program.name}", name, known)
    session.runner.spied.update(names)
    _list_spied(session)


def _nospy(session: Session, text: str) -> None:
    spied = session.runner.spied
    names = text.replace(",", " ").split() or list(spied)
    for name in names:
        if name not in spied:
            raise _unknown(f"there is no spy point on {name}", name, spied)
    spied.difference_update(names)
    _list_spied(session)


def _list_spied(session: Session) -> None:
    session.console.say(f"Spying on {', '.join(sorted(session.runner.spied)) or 'nothing'}.")


def _help(session: Session, name: str) -> None:
    command = command_named(name.removeprefix(";"))
    if name and not command:
        return _doc(session, name)
    lines = [] if command else [_INTRODUCTION]
    for each in [command] if command else COMMANDS:
        short = "".join(f" ;{name}" for name in each.names[1:])
        lines.append(f"{f';{each.names[0]} {each.argument}':<21}{short:<8} {each.summary}")
    session.console.write("\n".join(lines) + "\n")


def _quit(session: Session, _: str) -> None:
    session.finished = True


COMMANDS = (
    Command(("load", "l", "ml"), "[TARGET]", "load a file or a module in place of this one", _load),
    Command(("reload", "r"), "", "load the program again, keeping what was added", lambda s, _: s.reload()),
    Command(("add",), "TEXT", "add declarations and statements", Session.add),
    Command(("type", "t"), "TEXT", "the types of a symbol, a term or a goal", _type),
    Command(("doc",), "[NAME]", "describe a symbol or a module", _doc),
    Command(("explain",), "GOAL", "say how a goal is evaluated", _explain),
    Command(
        ("why",),
        "FACT",
        "prove a fact, or show how far each rule gets",
        lambda s, fact: s.runner.why(s.program, fact),
    ),
    Command(("strategy",), "[S]", "show or set the method of evaluation", _strategy),
    Command(("stats",), "[on|off]", "show the work done for each goal", _stats),
    Command(("trace",), "", "show each step of the search", lambda s, _: _set_trace(s, True)),
    Command(("notrace",), "", "stop showing each step", lambda s, _: _set_trace(s, False)),
    Command(("spy",), "[PREDICATE...]", "show the steps of these predicates", _spy),
    Command(("nospy",), "[PREDICATE...]", "remove these spy points, or all", _nospy),
    Command(("help", "h"), "[COMMAND]", "list the commands", _help),
    Command(("quit", "q"), "", "leave; so does Ctrl-D", _quit),
)
