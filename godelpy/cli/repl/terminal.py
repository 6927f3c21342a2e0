"""The REPL at a terminal."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from functools import partial

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.auto_suggest import AutoSuggestFromHistory
from prompt_toolkit.filters import Condition, is_searching
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.output import ColorDepth, create_output
from prompt_toolkit.styles import Style
from prompt_toolkit.utils import get_cwidth, is_dumb_terminal

from godelpy import GodelError
from godelpy.cli.console import Console
from godelpy.cli.entries import all_entries, split
from godelpy.cli.lexer import GodelLexer
from godelpy.cli.options import version
from godelpy.cli.repl.commands import follow
from godelpy.cli.repl.completion import GodelCompleter
from godelpy.cli.repl.dialogue import Dialogue, Wish
from godelpy.cli.repl.history import SavedHistory
from godelpy.cli.repl.session import Session
from godelpy.cli.status import Status

#: Only the terminal's own colours, which suit its background whether that is light or dark.
_STYLE = {
    "aside": "ansibrightblack",
    "auto-suggestion": "ansibrightblack",
    "pygments.comment": "ansibrightblack italic",
    "pygments.keyword": "ansimagenta bold",
    "pygments.operator.word": "ansimagenta",
    "pygments.name.builtin": "ansiblue bold",
    "pygments.name.variable": "ansicyan",
    "pygments.literal.string": "ansigreen",
    "pygments.literal.number": "ansiyellow",
}


def converse(options: Namespace, console: Console) -> Status:
    console.say(f"{version()}. Type a goal and a full stop, or ;help.")
    session = _first_session(options, console)
    terminal = Terminal(session)
    if sys.stdout.isatty():
        session.runner.report = partial(Dialogue, terminal.ask)
    while not session.finished:
        try:
            for entry in all_entries(terminal.read()):
                if not session.finished:
                    follow(session, entry)
        except EOFError:
            break
        except KeyboardInterrupt:
            console.say("\rInterrupted.")  # over the ^C that the terminal has echoed
    return Status.ANSWERED


def _first_session(options: Namespace, console: Console) -> Session:
    """A program with errors is no reason to leave: the user can mend it and reload."""
    try:
        return Session(options, console, options.target)
    except GodelError as error:
        if options.target is None:
            raise
        console.report(error)
    inputs, options.input = options.input, []
    session = Session(options, console, None)
    options.input, session.awaited = inputs, options.target
    console.say(f"{options.target} is not loaded; ;reload tries again.")
    return session


class Terminal:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._completer = GodelCompleter(session)
        output = create_output(always_prefer_tty=True)
        # Nothing here needs the cursor's position, and not every terminal answers when asked for it.
        vars(output)["enable_cpr"] = False
        new_prompt = partial(
            PromptSession,
            output=None if is_dumb_terminal() else output,  # with none, it does without the cursor
            style=Style.from_dict(_STYLE),
            include_default_pygments_style=False,
            color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
        )
        self._editor: PromptSession[str] = new_prompt(
            multiline=True,
            prompt_continuation=lambda width, _, wrapped: [("class:aside", ("" if wrapped else ".. ").rjust(width))],
            rprompt=self._signature,
            lexer=PygmentsLexer(GodelLexer),
            completer=self._completer,
            complete_while_typing=False,
            history=SavedHistory(),
            enable_history_search=True,
            auto_suggest=None if os.environ.get("NO_COLOR") else AutoSuggestFromHistory(),
            enable_suspend=True,
            enable_open_in_editor=True,
            tempfile_suffix=".gd",
            key_bindings=_editing_keys(),
        )
        self._question: PromptSession[Wish] = new_prompt(key_bindings=_answering_keys(), erase_when_done=True)

    def read(self) -> str:
        """Ctrl-C drops what has been typed. Ctrl-D raises EOFError."""
        try:
            return self._editor.prompt([("bold", f"[{self._session.program.name}] <- ")])
        except KeyboardInterrupt:
            return ""

    def ask(self, question: str) -> Wish:
        return self._question.prompt([("class:aside", f"{question} ")])

    def _signature(self) -> StyleAndTextTuples:
        """The type of the call at the cursor, at the right margin for as long as there is room."""
        app = get_app()
        document = app.current_buffer.document
        text = "" if app.is_done else self._completer.signature(document.text_before_cursor)
        used = get_cwidth(f"[{self._session.program.name}] <- {document.lines[0]}  {text}")
        return [("class:aside", text)] if used < app.output.get_size().columns else []


def _editing_keys() -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter", filter=~is_searching)
    @keys.add("c-j", filter=~is_searching)
    def _(event: KeyPressEvent) -> None:
        """Take the chosen completion; or run what is whole, or is followed by an empty line; or go on."""
        buffer = event.current_buffer
        document = buffer.document
        if buffer.complete_state and buffer.complete_state.current_completion:
            buffer.complete_state = None
        elif not split(document.text + "\n")[1] or (document.on_last_line and not document.current_line.strip()):
            buffer.text = document.text.rstrip()
            buffer.validate_and_handle()
        else:
            buffer.newline(copy_margin=False)

    @keys.add("escape", "enter")
    def _(event: KeyPressEvent) -> None:
        event.current_buffer.newline(copy_margin=False)

    @keys.add("tab", filter=~is_searching & _at_margin)
    def _(event: KeyPressEvent) -> None:
        event.current_buffer.insert_text("    ")

    return keys


@Condition
def _at_margin() -> bool:
    document = get_app().current_buffer.document
    return document.cursor_position_row > 0 and not document.current_line_before_cursor.strip()


def _answering_keys() -> KeyBindings:
    keys = KeyBindings()
    wishes = {";": "next", " ": "next", "a": "all"} | dict.fromkeys(("enter", "c-j", "c-d", "q", "."), "stop")

    def reply(wish: str, event: KeyPressEvent) -> None:
        event.app.exit(result=wish)

    for key, wish in wishes.items():
        keys.add(key, eager=True)(partial(reply, wish))  # or else a dumb terminal's own Enter would win

    @keys.add("<any>")
    @keys.add("up")
    @keys.add("<bracketed-paste>")
    def _(event: KeyPressEvent) -> None:
        """The user has begun the next goal, so this key belongs to the next prompt."""
        reply("stop", event)
        event.key_processor.feed(event.key_sequence[0], first=True)

    return keys
