"""What the REPL keeps between entries."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable

from godelpy import GodelError, Program, ProgramError
from godelpy.cli.console import Console
from godelpy.cli.loading import load
from godelpy.cli.running import Runner
from godelpy.cli.status import Status


class Session:
    """A program is replaced only by one that has loaded without error."""

    def __init__(self, options: Namespace, console: Console, target: str | None) -> None:
        self.options = options
        self.console = console
        self.runner = Runner(options, console)
        self.program = load(target, options, console)
        self.target = target
        #: The target that was named at the start, for as long as it has failed to load.
        self.awaited: str | None = None
        self.finished = False
        self._has_additions = False

    def load(self, target: str | None) -> Status:
        status = self._replace(lambda: load(target, self.options, self.console))
        if status is Status.ANSWERED:
            self.target, self.awaited, self._has_additions = target, None, False
            self.console.say(f"Loaded {self.program.name}.")
        return status

    def reload(self) -> Status:
        if self.awaited:
            return self.load(self.awaited)
        status = self._replace(self.program.reloaded)
        if status is Status.ANSWERED:
            self.console.diagnose(self.program.warnings)
            self.console.say(f"Reloaded {self.program.name}.")
        elif self._has_additions:
            self.console.remark("hint", "green", "`;load` alone starts afresh, without what `;add` has added")
        return status

    def add(self, text: str) -> Status:
        known = set(map(str, self.program.warnings))
        try:
            self.program = self.program.extended(text)
        except ProgramError as error:
            raise ProgramError(d for d in error.diagnostics if str(d) not in known) from None
        self._has_additions = True
        self.console.diagnose(warning for warning in self.program.warnings if str(warning) not in known)
        return Status.ANSWERED

    def _replace(self, loaded: Callable[[], Program]) -> Status:
        try:
            self.program = loaded()
        except GodelError as error:
            status = self.console.report(error)
            self.console.say(f"{self.program.name} stays loaded as it was.")
            return status
        return Status.ANSWERED
