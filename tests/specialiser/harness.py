"""Specialises a text, and runs goals on both programs."""

from pathlib import Path

import godelpy
from godelpy.language.source import Source
from godelpy.semantics.loader import load_program

EXAMPLES = Path(__file__).parent.parent.parent / "examples"


def lines(program, goal, **options):
    """The answers in order, with a bare `Floundered` for such a branch, and then any run-time error."""
    found = []
    try:
        for branch in program.query(goal, timeout=20, **options).branches():
            found.append(str(branch).partition(":")[0] if str(branch).startswith("Floundered") else str(branch))
    except godelpy.EvaluationError as error:
        found.append(f"error: {error.message}")
    return found


def specialised(text, atom):
    """The residual text, which loads without a warning."""
    residual = godelpy.loads(text).specialise(atom).text
    _, warnings = load_program(Source("residual", residual))
    assert not warnings, residual + "\n".join(map(str, warnings))
    return residual


def check(text, atom, *goals):
    """The residual text, once each goal has been seen to behave there as it does in the original."""
    residual = specialised(text, atom)
    before, after = godelpy.loads(text), godelpy.loads(residual)
    for goal in goals:
        assert lines(after, goal) == lines(before, goal), f"{goal}\n{residual}"
    return residual


def inferences(program, goal):
    query = program.query(goal)
    query.count()
    return query.stats.inferences
