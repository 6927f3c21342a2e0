"""`godel explain`: how a goal is evaluated."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Protocol

from godelpy.engine.evaluation import Evaluation
from godelpy.explanation.layout import counted, paragraphs
from godelpy.explanation.plans import Planner
from godelpy.explanation.rounds import watch
from godelpy.explanation.survey import Survey
from godelpy.language.literals import Clause


class Search(Protocol):
    """A goal on the top-down machine."""

    def advance(self) -> bool: ...

    @property
    def floundered(self) -> bool: ...


def explain(
    clause: Clause, evaluation: Evaluation, rounds: bool, dot: bool, start: Callable[[], Search] | None = None
) -> str:
    """The goal is run only for ``rounds``. If it runs top-down, that takes ``start``, which begins its search."""
    survey = Survey(clause, evaluation)
    if dot:
        return survey.dot()
    planner = Planner(survey)
    blocks = [[survey.about_goal()], survey.predicates(), survey.strata(), *planner.blocks()]
    return paragraphs([*blocks, *(_rounds(survey, planner, start) if rounds else ())])


def _rounds(survey: Survey, planner: Planner, start: Callable[[], Search] | None) -> Iterator[list[str]]:
    if not survey.question and not (start and survey.bottom_up):
        yield ["The goal runs top-down, so it has no rounds to show."]
        return
    logs = watch(survey.evaluation)
    if survey.question:
        answers = len(survey.evaluation.ask(survey.question, [None] * len(survey.goal.head)))
    else:
        assert start
        answers = _count(start(), first_only=not survey.goal.head)
    for number, log in enumerate(logs):
        if log.strict and not (number and logs[number - 1].strict):
            yield ["Arithmetic failed in a reordered join, so the call starts again in the order written."]
        if log.strict or not planner.has_shown(log.choice):
            yield planner.block(log.choice, log.strict)
        yield log.lines()
    yield [f"The goal has {counted(answers, 'answer')}."]


def _count(search: Search, first_only: bool) -> int:
    answers = 0
    while not (first_only and answers) and search.advance():
        answers += not search.floundered
    return answers
