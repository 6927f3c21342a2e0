"""What can be wrong with data, and how it is worded."""

from __future__ import annotations

import importlib
from collections.abc import Iterable
from pathlib import Path
from types import ModuleType

from godelpy.language.errors import DataError
from godelpy.language.numerals import show_integer

_SHOWN_CHARACTERS = 40
_SHOWN_NAMES = 12


class Misfit(Exception):
    """A cell or a header does not fit. Whoever knows the place turns this into a DataError."""


def data_error(path: Path, message: str, line: int | None = None, column: int = 1) -> DataError:
    """``column`` counts cells, not characters. Where a format has no lines, ``line`` counts rows."""
    place = f"{path}" if line is None else f"{path}:{line}:{column}"
    return DataError(f"{place}: error[data]: {message}")


def import_reader(module: str, extra: str, path: Path) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise data_error(path, f"reading this file needs {package}: pip install 'godelpy[{extra}]'") from error


def shown(cell: object) -> str:
    """A cell for a message: short, on one line and without control characters."""
    text = show_integer(cell) if type(cell) is int else str(cell)
    if len(text) > _SHOWN_CHARACTERS:
        text = text[:_SHOWN_CHARACTERS] + "..."
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
    return f'"{text}"' if isinstance(cell, str) else text


def listed(names: Iterable[object]) -> str:
    items = list(names)
    more = ", ..." if len(items) > _SHOWN_NAMES else ""
    return ", ".join(map(shown, items[:_SHOWN_NAMES])) + more or "none"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
