"""Imports run one way, toward godelpy.language; and the compiled cores are those of this source."""

import ast
import os
import subprocess
import sys

import pytest
from support import ROOT

import godelpy

#: What each package may import, besides itself and ``language``.
ALLOWED = {
    "language": [],
    "native": [],
    "data": [],
    "constraints": [],
    "primitives": [],
    "syntax": ["data"],
    "semantics": ["syntax"],
    "machine": ["native", "constraints", "primitives"],
    "compiler": ["machine", "semantics", "constraints", "primitives"],
    "datalog": ["semantics"],
    "engine": ["native", "datalog", "data"],
    "sql": ["engine", "datalog", "data", "semantics"],
    "explanation": ["engine", "datalog", "data", "semantics"],
    "specialiser": ["datalog", "semantics", "syntax", "primitives"],
    "api": ["compiler", "machine", "engine", "datalog", "data", "semantics", "syntax", "primitives", "constraints",
            "explanation", "sql", "specialiser"],
}  # fmt: skip


def imported_packages(package):
    for path in (ROOT / "godelpy" / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module == "godelpy":
                yield from ((path.name, alias.name) for alias in node.names if (ROOT / "godelpy" / alias.name).is_dir())
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("godelpy."):
                yield path.name, node.module.split(".")[1]


@pytest.mark.parametrize("package", ALLOWED)
def test_import_direction(package):
    assert [
        found for found in imported_packages(package) if found[1] not in (package, "language", *ALLOWED[package])
    ] == []


def test_the_command_line_uses_only_the_public_interface():
    assert {package for _, package in imported_packages("cli")} <= {"cli", "api"}


def test_every_package_has_its_place():
    assert {path.parent.name for path in ROOT.glob("godelpy/*/__init__.py")} == {*ALLOWED, "cli"}


def test_a_small_program_imports_nothing_heavy():
    script = "import sys, godelpy; godelpy.load('Lists').ask('Member(1, [1])'); print(*sys.modules)"
    for _ in range(2):  # the first run may have to make the parser's tables
        loaded = subprocess.run(
            [sys.executable, "-c", script], capture_output=True, text=True, check=True, cwd=ROOT
        ).stdout.split()
    assert not {"lark", "prompt_toolkit", "pygments", "numpy", "godelpy.engine.tables"} & set(loaded)


@pytest.mark.skipif(
    not os.environ.get("GODEL_REQUIRE_COMPILED") or bool(os.environ.get("GODEL_INTERPRETED")), reason="not required"
)
def test_the_cores_are_compiled():
    assert godelpy.COMPILED
