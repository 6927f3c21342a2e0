"""Loads programs as the options say."""

from __future__ import annotations

import os
from argparse import Namespace
from typing import Any

import godelpy
from godelpy import Program
from godelpy.cli.console import Console
from godelpy.cli.status import UsageError

#: What goals can use before any program is loaded.
SCRATCH = "MODULE Main. IMPORT Integers, Lists, Sets, Strings, Aggregates, IO."


def load(target: str | None, options: Namespace, console: Console) -> Program:
    """Load a file or a module, or with no target the scratch module, and print its warnings."""
    if target is None:
        return load_text(SCRATCH, "<scratch>", options, console)
    return _announced(godelpy.load(target, **_settings(options, console)), console)


def load_text(text: str, name: str, options: Namespace, console: Console) -> Program:
    return _announced(godelpy.loads(text, name=name, **_settings(options, console)), console)


def _announced(program: Program, console: Console) -> Program:
    console.diagnose(program.warnings)
    return program


def _settings(options: Namespace, console: Console) -> dict[str, Any]:
    for folder in options.include:
        if not os.path.isdir(folder):
            console.note(f"warning: -I {folder} is not a folder")
    inputs = dict(options.input)
    for predicate, path in options.input:
        if inputs[predicate] != path:
            raise UsageError(f"--input gives {predicate} two files, {path} and {inputs[predicate]}")
    return {
        "include": options.include,
        "inputs": inputs,
        "strategy": options.strategy or "auto",
        "engine": options.engine,
        "max_memory": options.max_memory,
    }
