"""Specialises a program to an atom."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from godelpy.language.diagnostics import error
from godelpy.language.errors import ProgramError
from godelpy.language.formulas import Atom
from godelpy.language.limits import Limits
from godelpy.language.literals import Call
from godelpy.language.modules import CheckedProgram, Goal
from godelpy.language.nesting import deep_recursion
from godelpy.language.terms import Struct
from godelpy.semantics.normal_form import normalise_goal
from godelpy.specialiser.atoms import size
from godelpy.specialiser.bodies import all_terms
from godelpy.specialiser.classes import classify
from godelpy.specialiser.control import PATIENCES, Control
from godelpy.specialiser.nodes import Budget
from godelpy.specialiser.report import report
from godelpy.specialiser.residue import gather
from godelpy.specialiser.survey import Survey, is_system
from godelpy.specialiser.writer import Writer

#: A result that outgrows its source by more than this is no longer readable, and is slow to compile.
_FEW_STATEMENTS = 150


@dataclass(frozen=True)
class Residual:
    """``text`` is the specialised module; ``report`` says where unfolding stopped, and why."""

    text: str
    report: str


@deep_recursion
def specialise(program: CheckedProgram, goal: Goal, limits: Limits, output_folder: Path | None = None) -> Residual:
    """One module in which every instance of the goal has the answers that it has in ``program``.

    INPUT paths are written relative to ``output_folder``, by default the current one. Raises
    ``ProgramError`` unless the goal is a single atom of a user's predicate.
    """
    atom = _atom(goal)
    survey = Survey(program, atom.symbol, limits)
    classification = classify(survey)
    written = [term for s in survey.predicates for clause in survey.clauses(s) for term in all_terms(clause)]
    written += atom.args
    for patience in PATIENCES:
        control = Control(survey, classification, Budget(limits, written), patience)
        predicates = gather(control, atom, control.node(atom, goal.span))
        statements = sum(len(predicate.clauses) for predicate in predicates if predicate.atom)
        if not control.budget.spent and statements <= _FEW_STATEMENTS + size(*written):
            break
    text = Writer(survey, atom, predicates, output_folder or Path()).checked_text(goal.span)
    return Residual(text, report(classification, control.stops))


def _atom(goal: Goal) -> Struct:
    """The goal's atom, with a variable for each evaluated term whose value is not known."""
    hint = "write a statement with this as its body, and specialise to its head"
    if not isinstance(goal.body, Atom):
        message = "a program is specialised to a single atom, and this goal is not one"
        raise ProgramError([error("specialise", message, goal.body.span, hint)])
    if is_system(goal.body.symbol):
        message = f"{goal.body.symbol.name} is a system predicate, so a module cannot define it"
        raise ProgramError([error("specialise", message, goal.body.span, hint)])
    call = normalise_goal(goal).body[-1]
    assert isinstance(call, Call)
    return Struct(call.symbol, call.args)
