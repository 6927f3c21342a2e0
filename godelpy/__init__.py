"""The Gödel logic language: typed modules, coroutining and a deductive database.

>>> import godelpy
>>> [answer["xs"] for answer in godelpy.load("Lists").query("Append(xs, _, [1, 2])")]
[[], [1], [1, 2]]
"""

from typing import Any

from godelpy.api.answers import Answer, Floundered, Floundering, TraceEvent, WaitingLiteral
from godelpy.api.batches import Batch
from godelpy.api.program import COMPILED, ENGINES, STRATEGIES, Program, load, loads
from godelpy.api.query import Query, Statistics
from godelpy.api.symbols import SymbolInfo
from godelpy.api.term import Term
from godelpy.api.values import Opaque, Variable
from godelpy.language.diagnostics import Diagnostic
from godelpy.language.errors import DataError, EvaluationError, GodelError, LimitExceeded, ProgramError

__version__ = "0.1.0"

__all__ = [
    "COMPILED",
    "ENGINES",
    "STRATEGIES",
    "Answer",
    "Batch",
    "DataError",
    "Diagnostic",
    "EvaluationError",
    "Floundered",
    "Floundering",
    "GodelError",
    "LimitExceeded",
    "Opaque",
    "Program",
    "ProgramError",
    "Query",
    "Statistics",
    "SymbolInfo",
    "Term",
    "TraceEvent",
    "Variable",
    "WaitingLiteral",
    "load",
    "loads",
]


def load_ipython_extension(shell: Any) -> None:
    """What ``%load_ext godelpy`` calls."""
    from godelpy.cli.notebook import register

    register(shell)
