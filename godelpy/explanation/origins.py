"""Where stored tuples come from: a fact of the program, a row of a data file, or Python."""

from __future__ import annotations

from collections.abc import Collection

from godelpy.datalog.rules import Predicate
from godelpy.engine.evaluation import Evaluation
from godelpy.engine.inputs import schema_of
from godelpy.explanation.layout import Places
from godelpy.language.modules import Fact
from godelpy.language.terms import Value


def origins(
    predicate: Predicate, rows: Collection[tuple[Value, ...]], evaluation: Evaluation, place: Places
) -> dict[tuple[Value, ...], str]:
    """A remark for each of some tuples of a stored predicate."""
    assert predicate.owner
    database, definition = evaluation.database, evaluation.analysis.entries[predicate.owner].definition
    if predicate.stored == "facts":
        facts = [s for s in reversed(definition.statements) if isinstance(s, Fact) and s.args in rows]
        return {fact.args: f"fact at {place(fact.span)}" for fact in facts}
    path, lines = database.path(predicate.owner), {}
    if path and definition.input and path.is_file():  # a pipe cannot be read twice
        from godelpy.data.files import find_rows

        schema = schema_of(evaluation.analysis.program, definition)
        lines = find_rows(path, schema, definition.input.table, rows, evaluation.limits)
    elsewhere = "row added from Python" if predicate.owner in database.changes else f"row read earlier from {path}"
    return {row: f"row at {path}:{lines[row]}" if row in lines else elsewhere for row in rows}
