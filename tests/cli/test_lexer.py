import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path

from pygments.token import Comment, Error, Keyword, Name, Number, Operator, String

from godelpy.cli.lexer import GodelLexer

ROOT = Path(__file__).parents[2]


def test_tokens():
    text = 'INPUT Été FROM "a%".\nP(élan) <- IFFY(1.5) & {élan ~= 2}_1. % IF\n;load'
    kinds = {value: kind for kind, value in GodelLexer().get_tokens(text)}
    assert kinds["INPUT"] is kinds["FROM"] is Keyword
    assert kinds["Été"] is kinds["IFFY"] is Name.Function
    assert (kinds["élan"], kinds["_1"], kinds[";load"]) == (Name.Variable, Name.Label, Name.Builtin)
    assert (kinds["<-"], kinds["~="]) == (Operator.Word, Operator)
    assert (kinds["a%"], kinds["1.5"], kinds["% IF"]) == (String, Number.Float, Comment.Single)


def test_the_system_modules_come_through_whole():
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "stdlib").glob("*.gd"))
    kinds, values = zip(*GodelLexer().get_tokens(text), strict=True)
    assert "".join(values) == text
    assert Error not in kinds


def test_it_is_declared_as_a_plugin():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert EntryPoint("godel", project["entry-points"]["pygments.lexers"]["godel"], "").load() is GodelLexer
