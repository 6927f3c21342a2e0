"""Every example in the README and the manual is run, a page at a time and in order.

What follows a block's opening fence says how:

- `godel`: modules that must load. If the first line is `% File.gd`, they are saved under that name.
- `godel rejected`: the same, but they must be rejected.
- `console`: `$ godel ...` lines, each followed by all that it prints.
- `repl`: a REPL session. Its first prompt names the module to load, unless that is `[Main]`.
- `pycon`: a doctest. `python`: code to execute. A page's Python blocks share their variables.

In `console` and `repl` blocks, a line `...` stands for any lines. Each page has a folder of its own, with a
link to examples/.
"""

import ast
import doctest
import re
import runpy
import shlex
from pathlib import Path

import pytest
from pages import anchors, blocks, links
from support import ROOT
from transcripts import PROMPT, transcript

import godelpy

PAGES = ["README.md", *sorted(f"docs/{path.name}" for path in (ROOT / "docs").glob("*.md"))]
NOT_RUN = {"", "text", "sh", "sql"}


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


def assert_shows(shown, expected):
    pattern = "".join(r"(?:.*\n)*?" if line == "..." else re.escape(line) + "\n" for line in expected.splitlines())
    if not re.fullmatch(pattern, shown):
        assert shown == expected


def load_module(text):
    named = re.match(r"% (\S+\.gd)\n", text)
    if not named:
        return godelpy.loads(text)
    Path(named[1]).write_text(text, encoding="utf-8")
    return godelpy.load(named[1])


def run_console(text):
    before, *commands = re.split(r"^\$ ((?:.*\\\n)*.*)\n", text, flags=re.MULTILINE)
    assert not before, "a console block starts with a command"
    for command, expected in zip(commands[::2], commands[1::2], strict=True):
        name, *arguments = shlex.split(command.replace("\\\n", ""), comments=True)
        assert name in ("godel", "scripts/godel")
        assert_shows(transcript(arguments)[1], expected)


def run_repl(text):
    target = PROMPT.match(text)[1]
    typed = [line for line in text.splitlines() if PROMPT.match(line)]
    assert_shows(transcript([] if target == "Main" else [target], typed)[1], text)


def run_doctest(text, variables):
    test, report = doctest.DocTestParser().get_doctest(text, variables, "pycon", None, 0), []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    variables.update(test.globs)


def run_block(block, variables):
    match block.kind:
        case "godel":
            load_module(block.text)
        case "godel rejected":
            with pytest.raises(godelpy.ProgramError):
                load_module(block.text)
        case "console":
            run_console(block.text)
        case "repl":
            run_repl(block.text)
        case "pycon":
            run_doctest(block.text, variables)
        case "python":
            exec(block.text, variables)
        case kind:
            assert kind in NOT_RUN


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GODELPATH", raising=False)
    return tmp_path


@pytest.mark.parametrize("page", PAGES)
def test_examples(page, folder):
    variables = {}
    for block in blocks(read(page)):
        try:
            run_block(block, variables)
        except BaseException as failure:
            failure.add_note(f"in the block at {page}:{block.line}")
            raise


@pytest.mark.parametrize("page", PAGES)
def test_relative_links_resolve(page):
    for link in links(read(page)):
        if not re.match(r"\w+:", link):
            name, _, anchor = link.partition("#")
            target = (ROOT / page).parent / name if name else ROOT / page
            assert target.exists(), link
            assert not anchor or anchor in anchors(read(target)), link


def test_a_wrong_example_is_noticed(folder):
    command = "$ godel run Lists -g 'Member(x, [1,2,3])'\n"
    run_console(command + "...\nx = 3\n")
    for wrong in ("x = 1\nx = 2\n", "...\nx = 2\n", ""):
        with pytest.raises(AssertionError):
            run_console(command + wrong)
    with pytest.raises(AssertionError):
        run_repl("[Lists] <- x = 1 + 1.\nx = 3\n")
    with pytest.raises(AssertionError):
        run_doctest(">>> 1 + 1\n3\n", {})


# The library reference


def test_the_library_reference_is_current():
    script = runpy.run_path(str(ROOT / "scripts" / "library_reference.py"))
    assert read("docs/library.md") == script["reference"](), "run scripts/library_reference.py"


@pytest.mark.parametrize("name", sorted(path.stem for path in (ROOT / "stdlib").glob("*.gd")))
def test_a_system_module_and_its_symbols_have_comments(name):
    program = godelpy.load(name)
    own = [symbol for symbol in program.symbols() if symbol.module == name]
    assert own and program.modules()[name]
    assert [symbol.name for symbol in own if not symbol.doc] == []
    assert name.lower() in anchors(read("docs/library.md"))


# The catalogue of errors

CODES = dict(re.findall(r"^### `([\w-]+)`\n(.*?)(?=^##|\Z)", read("docs/errors.md"), re.MULTILINE | re.DOTALL))

#: Which argument of a call is a diagnostic's code.
CODE_POSITIONS = {"error": 0, "warning": 0, "Diagnostic": 1, "EvaluationError": 2, "SyntaxFault": 4}


def code_expressions(node):
    """The parts of a piece of Python that give a code: an argument, or the value of something named `code`."""
    match node:
        case ast.Call(func=ast.Name(name), args=args) if name in CODE_POSITIONS:
            return args[CODE_POSITIONS[name] :][:1]
        case ast.keyword("code", value) | ast.Assign([ast.Name("code")], value):
            return [value]
        case ast.Assign([ast.Tuple([ast.Name("code"), *_])], ast.Tuple([value, *_])):
            return [value]
        case ast.arguments(args=args, defaults=defaults):
            return [value for arg, value in zip(args[::-1], defaults[::-1], strict=False) if arg.arg == "code"]
    return []


def strings_of(expression):
    match expression:
        case ast.Constant(str(text)):
            return {text}
        case ast.IfExp(body=first, orelse=second):
            return strings_of(first) | strings_of(second)
    return set()


def test_the_catalogue_has_exactly_the_codes_of_the_source():
    codes = set()
    for path in (ROOT / "godelpy").rglob("*.py"):
        source = path.read_text(encoding="utf-8")
        codes.update(re.findall(r"\b(?:error|warning|note)\[([\w-]+)\]:", source))
        if "code" in source or any(f"{name}(" in source for name in CODE_POSITIONS):
            for node in ast.walk(ast.parse(source)):
                codes.update(*map(strings_of, code_expressions(node)))
    assert codes == set(CODES)


def codes_given(block):
    """Other tests see to it that a session prints what it shows."""
    if block.kind in ("console", "pycon"):
        return set(re.findall(r"\[([\w-]+)\]: ", block.text))
    try:
        return {warning.code for warning in load_module(block.text).warnings}
    except godelpy.ProgramError as rejection:
        return {diagnostic.code for diagnostic in rejection.diagnostics}


@pytest.mark.parametrize("code", CODES)
def test_an_entry_of_the_catalogue_gives_its_code(code, folder):
    examples = [block for block in blocks(CODES[code]) if block.kind not in NOT_RUN]
    assert set().union(*map(codes_given, examples)) == {code}
