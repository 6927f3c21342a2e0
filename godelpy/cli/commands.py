"""What each subcommand does."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from godelpy import Program
from godelpy.cli.console import Console
from godelpy.cli.deadline import Deadline
from godelpy.cli.loading import load
from godelpy.cli.running import Runner
from godelpy.cli.status import Status, UsageError


def run(options: Namespace, console: Console) -> Status:
    program = load(options.target, options, console)
    runner = Runner(options, console)
    if options.goals or program.goals:
        return runner.run_all(program, options.goals or program.goals, echo=not options.goals)
    if not _has_main(program):
        raise UsageError(f"{program.name} has no goals and no proposition Main; give a goal with -g")
    return runner.run(program, "Main", silent=True)


def _has_main(program: Program) -> bool:
    return any(symbol.category == "proposition" for symbol in program.symbols("Main"))


def check(options: Namespace, console: Console) -> Status:
    def check_one(target: str) -> Status:
        load(target, options, console)
        return Status.ANSWERED

    return max([console.attempt(partial(check_one, target)) for target in options.targets])


def explain(options: Namespace, console: Console) -> Status:
    program = load(options.target, options, console)
    return Runner(options, console).explain(program, options.goals[0], options.rounds, options.dot)


def why(options: Namespace, console: Console) -> Status:
    return Runner(options, console).why(load(options.target, options, console), options.goals[0])


def sql(options: Namespace, console: Console) -> Status:
    program = load(options.target, options, console)
    with Deadline(options.timeout):
        text = program.sql(options.goals[0], options.dialect)
    console.write(text.rstrip("\n") + "\n")
    return Status.ANSWERED


def specialise(options: Namespace, console: Console) -> Status:
    program = load(options.target, options, console)
    output = None if options.output in (None, "-") else Path(options.output)
    if output and output.is_file() and os.path.isfile(options.target) and output.samefile(options.target):
        raise UsageError(f"{output} is the program itself; choose another file for -o")
    work = partial(program.specialise, options.goals[0], folder=output and output.parent)
    residual = Runner(options, console).watched(work)
    if output:
        _write_whole(output, residual.text)
    else:
        console.write(residual.text)
    if options.report:
        report = residual.report.rstrip("\n")
        if output:
            console.write(report + "\n")
        else:
            console.say(report)
    return Status.ANSWERED


def _write_whole(path: Path, text: str) -> None:
    """Whatever happens, the file holds either all of the text or what it held before."""
    import shutil

    data = text.encode("utf-8", "backslashreplace")
    try:
        if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
            path.write_bytes(data)
            return
        real = Path(os.path.realpath(path))
        draft = real.with_name(f".godel-{os.urandom(6).hex()}.tmp")
        try:
            draft.write_bytes(data)
            if real.exists():
                shutil.copymode(real, draft)
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise UsageError(f"cannot write {path}: {error.strerror}") from None


def repl(options: Namespace, console: Console) -> Status:
    from godelpy.cli.repl import start

    return start(options, console)


COMMANDS: dict[str, Callable[[Namespace, Console], Status]] = {
    command.__name__: command for command in (run, check, explain, why, sql, specialise, repl)
}
