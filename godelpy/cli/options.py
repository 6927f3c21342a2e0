"""The command line's grammar."""

from __future__ import annotations

import argparse
import math
import re
from collections.abc import Sequence
from typing import Any, NoReturn

import godelpy
from godelpy.cli.status import UsageError

_LOADING = ("-I", "--input", "--max-memory", "--timeout")
_EVALUATING = (*_LOADING, "--strategy", "--engine", "--spark-master")

#: Each command's summary and options.
_COMMANDS = {
    "run": (
        "print the answers of goals",
        ("-n", "--count", "--format", "--raw", "--stats", "--trace", *_EVALUATING),
    ),
    "check": ("print errors and warnings only", ("-I", "--input")),
    "explain": ("say how a goal is evaluated", ("--rounds", "--dot", *_EVALUATING)),
    "why": ("prove a fact, or show how far each rule gets", _LOADING),
    "sql": ("print a goal as one SQL query", ("--dialect", "--strategy", *_LOADING)),
    "specialise": ("write the program specialised to an atom", ("-o", "--report", *_LOADING)),
}
_GOAL_NAMES = {"explain": "GOAL", "why": "FACT", "sql": "GOAL", "specialise": "ATOM"}
_TARGET = "a source file, or the name of a module"


def _answer_count(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,30}", text):
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not {text!r}")
    return int(text)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number of seconds above 0, not {text!r}")
    return seconds


def _size(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]+)?) ?(?:([KMGT])I?)?B?", text.strip().upper())
    size = int(float(match[1]) * 1024 ** " KMGT".index(match[2] or " ")) if match else 0
    if not 0 < size < 1 << 62:
        raise argparse.ArgumentTypeError(f"expected a size such as 500M or 2G, not {text!r}")
    return size


def _binding(text: str) -> tuple[str, str]:
    predicate, _, path = text.partition("=")
    if not predicate or not path:
        raise argparse.ArgumentTypeError(f"expected PREDICATE=PATH, such as Edge=edges.csv, not {text!r}")
    return predicate, path


def _flag(help: str) -> dict[str, Any]:
    return {"action": "store_true", "default": False, "help": help}


def _value(metavar: str | None, help: str, **more: Any) -> dict[str, Any]:
    return {"metavar": metavar, "help": help, **more}


_OPTIONS = {
    "-n": _value("N", "stop after N answers", type=_answer_count, dest="max_answers"),
    "--count": _flag("print only how many answers there are"),
    "--format": _value(None, "how answers are written", choices=("text", "json", "csv"), default="text"),
    "--raw": _flag("in CSV, do not protect Strings that look like formulas"),
    "--stats": _flag("print the work done for each goal on standard error"),
    "--trace": _flag("print each step of the top-down search on standard error"),
    "--rounds": _flag("run the goal, and show each round's new tuples"),
    "--dot": _flag("print the dependency graph for Graphviz"),
    "--dialect": _value(None, "the SQL to write", choices=("sqlite", "duckdb", "postgres"), default="sqlite"),
    "-o": _value("OUT", "write the module to this file", dest="output"),
    "--report": _flag("say where unfolding stopped, and why"),
    "-I": _value("DIR", "search this folder for modules", action="append", dest="include", default=[]),
    "--input": _value("P=PATH", "read the INPUT predicate P from a file", action="append", type=_binding, default=[]),
    "--max-memory": _value("SIZE", "such as 500M (default: half of the machine's)", type=_size),
    "--timeout": _value("SECONDS", "the time that each goal may take", type=_seconds),
    "--strategy": _value("S", ", ".join(godelpy.STRATEGIES), choices=godelpy.STRATEGIES, default="auto"),
    "--engine": _value(None, "where bottom-up evaluation runs", choices=godelpy.ENGINES),
    "--spark-master": _value("URL", "the Spark cluster to use (default: local)"),
}
_LONG_NAMES = {"-n": ["--max-answers"], "-o": ["--output"], "-I": ["--include"]}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message.removeprefix('argument ')}\n  hint: see `{self.prog} --help`")


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """Every option has an attribute, whichever the ``command``. That is ``repl`` if none is named."""
    command = arguments[0].replace("specialize", "specialise") if arguments else ""
    if command in _COMMANDS:
        parser, arguments = _command_parser(command), arguments[1:]
    else:
        parser, command = _repl_parser(), "repl"
    return _parsed(parser, command, arguments)


def parse_cell(arguments: Sequence[str]) -> argparse.Namespace:
    """The options of a notebook's cell. Without ``--strategy``, a program keeps its own."""
    parser = _Parser("%%godel", description="Load modules and run goals.", allow_abbrev=False)
    parser.add_argument("target", metavar="TARGET", nargs="?", help=f"{_TARGET}, to load first")
    parser.add_argument(
        "--program", metavar="NAME", help="the Python variable that holds the program, or is to hold it"
    )
    parser.add_argument("-n", "--max-answers", **_value("N", "show N answers (default: 100)", type=_answer_count))
    _add_options(parser, ("--count", "--stats", "--trace", *_EVALUATING))
    return _parsed(parser, "cell", arguments, strategy=None)


def _parsed(parser: _Parser, command: str, arguments: Sequence[str], **defaults: Any) -> argparse.Namespace:
    for name, spec in _OPTIONS.items():
        defaults.setdefault(spec.get("dest", name[2:].replace("-", "_")), spec.get("default"))
    options, rest = parser.parse_known_args(_with_goals_attached(arguments), argparse.Namespace(**defaults))
    if command == "check" and not any(word.startswith("-") for word in rest):
        options.targets += rest
    elif rest:
        parser.error(_complaint(command, options, rest))
    if command in _GOAL_NAMES and len(options.goals) > 1:
        parser.error(f"{command} takes one -g")
    if options.spark_master and options.engine not in (None, "spark"):
        parser.error(f"--spark-master does not go with --engine {options.engine}")
    options.engine = f"spark:{options.spark_master}" if options.spark_master else options.engine or "memory"
    options.command = command
    return options


def _complaint(command: str, options: argparse.Namespace, rest: list[str]) -> str:
    if command == "repl" and rest[0] in ("-g", "--goal"):
        return f"the REPL takes no -g; write `godel run {options.target or 'TARGET'} -g GOAL`"
    if rest[0].startswith("-"):
        return f"there is no option {rest[0].partition('=')[0]} here"
    if command == "repl":
        return f"there is no command {options.target!r}; the commands are {', '.join(_COMMANDS)}"
    place = "goes below this line" if command == "cell" else "follows -g, in quotes"
    return f"unexpected argument {rest[0]!r}; a goal {place}"


def _with_goals_attached(arguments: Sequence[str]) -> list[str]:
    """``-g -1<x`` as ``--goal=-1<x``, since argparse would take the goal for an option."""
    attached: list[str] = []
    for word in arguments:
        if attached and attached[-1] in ("-g", "--goal") and re.match(r"-[^-]|--[^a-z]", word):
            attached[-1] = f"--goal={word}"
        else:
            attached.append(word)
    return attached


def _command_parser(command: str) -> _Parser:
    summary, names = _COMMANDS[command]
    parser = _Parser(f"godel {command}", description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False)
    if command == "check":
        parser.add_argument("targets", metavar="TARGET", nargs="+", help=_TARGET)
    else:
        name = _GOAL_NAMES.get(command)
        help = f"the {name.lower()}" if name else "may be repeated (default: the module's own goals, or Main)"
        parser.add_argument("target", metavar="TARGET", help=_TARGET)
        goal = _value(name or "GOAL", help, dest="goals", action="append", required=bool(name))
        parser.add_argument("-g", "--goal", **goal)
    _add_options(parser, names)
    return parser


def _repl_parser() -> _Parser:
    commands = "\n".join(f"  {name:<12}{summary}" for name, (summary, _) in _COMMANDS.items())
    parser = _Parser(
        "godel",
        usage="godel [TARGET] [options]\n       godel COMMAND TARGET [options]",
        description=f"The Gödel logic language. With no command, the REPL.\n\ncommands:\n{commands}",
        epilog="`godel COMMAND --help` lists the options of a command.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("target", metavar="TARGET", nargs="?", help=_TARGET)
    parser.add_argument("--version", action="version", version=version())
    _add_options(parser, ("--stats", "--trace", *_EVALUATING))
    return parser


def _add_options(parser: _Parser, names: Sequence[str]) -> None:
    for name in names:
        parser.add_argument(name, *_LONG_NAMES.get(name, ()), **_OPTIONS[name])


def version() -> str:
    return f"godel {godelpy.__version__} ({'compiled' if godelpy.COMPILED else 'interpreted'})"
