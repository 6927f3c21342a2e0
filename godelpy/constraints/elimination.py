"""Eliminating variables from inequalities and disequalities.

Every system here has solutions of full dimension: it implies no equation. The variables to keep
are those below a given number.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from godelpy.constraints.rows import Poll, Row
from godelpy.constraints.solver import Constraint, Solver


class Inexpressible(Exception):
    """What a disequality says about the kept variables is no conjunction of linear constraints."""

    def __init__(self, disequality: Constraint) -> None:
        self.disequality = disequality


def eliminate(system: Sequence[Constraint], kept: int, poll: Poll) -> list[Constraint]:
    """The exact projection of a system, without redundant constraints."""
    visible = {x for c in system for x in c.row.terms if x < kept}
    if not visible:
        return []
    if len(visible) == 1:
        return _interval(system, visible.pop(), poll)
    system = _sharpened(system, poll)
    convex = [c for c in system if c.relation != "~="]
    shadow = _fourier_motzkin(convex, kept, poll)
    holes = [c for c in system if c.relation == "~="]
    result = [c for c in holes if max(c.row.terms) < kept] + shadow
    for hole in holes:
        if max(hole.row.terms) >= kept:
            result += _lost_faces(hole, system, result, kept, poll)
    return irredundant(result, poll)


def irredundant(system: Sequence[Constraint], poll: Poll) -> list[Constraint]:
    """Drop, from first to last, each constraint that those still there imply.

    Halving lets the tests share their work: each constraint is added a logarithmic number of times.
    """
    signs = Counter((x, c > 0) for row, relation in system if relation != "~=" for x, c in row.terms.items())
    needed: list[Constraint] = []
    doubtful: list[Constraint] = []
    for constraint in system:
        row, relation = constraint
        only_bound = relation != "~=" and any(signs[x, c > 0] == 1 for x, c in row.terms.items())
        (needed if only_bound else doubtful).append(constraint)
    if not doubtful:
        return needed
    solver = _solver_of(needed, poll)

    def sift(part: list[Constraint]) -> list[Constraint]:
        if len(part) == 1:
            return part if solver.admits(part[0].negated()) else []
        first, second = part[: len(part) // 2], part[len(part) // 2 :]
        mark = solver.mark()
        solver.add_all(second)
        first = sift(first)
        solver.undo(mark)
        solver.add_all(first)
        return first + sift(second)

    return sift(doubtful) + needed


def _solver_of(system: Iterable[Constraint], poll: Poll) -> Solver:
    solver = Solver(poll)
    solver.add_all(system)
    return solver


def _interval(system: Sequence[Constraint], variable: int, poll: Poll) -> list[Constraint]:
    """The projection on one variable, by optimisation, which does not blow up as elimination can."""
    solver = _solver_of(system, poll)
    result = [c for c in system if c.relation == "~=" and c.row.terms.keys() == {variable}]
    for sign in (1, -1):
        if (bound := solver.supremum(Row({variable: sign}))) is not None:
            room = Row.of({variable: -sign}, bound)
            result.append(Constraint(room, ">=" if solver.admits(Constraint(room, "=")) else ">"))
    return irredundant(result, poll)


def _sharpened(system: Sequence[Constraint], poll: Poll) -> Sequence[Constraint]:
    """Turn each disequality with solutions on one side only into a strict inequality."""
    if all(c.relation != "~=" for c in system):
        return system
    solver = _solver_of(system, poll)

    def sharpen(hole: Constraint) -> Constraint:
        sides = [side for side in _sides(hole) if solver.admits(side)]
        return sides[0] if len(sides) == 1 else hole

    return [sharpen(c) if c.relation == "~=" else c for c in system]


def _sides(hole: Constraint) -> list[Constraint]:
    return [Constraint(hole.row, ">"), Constraint(-hole.row, ">")]


def _fourier_motzkin(system: list[Constraint], kept: int, poll: Poll) -> list[Constraint]:
    """Project inequalities, pruning whenever a step has made more of them."""
    while True:
        poll()
        signs = Counter((x, c > 0) for row, _ in system for x, c in row.terms.items() if x >= kept)
        if not signs:
            return irredundant(system, poll)
        _, variable = min((n * signs[x, not sign] - n - signs[x, not sign], x) for (x, sign), n in signs.items())
        lower = [c for c in system if c.row.terms.get(variable, 0) > 0]
        upper = [c for c in system if c.row.terms.get(variable, 0) < 0]
        combined = []
        for low in lower:
            poll()
            least = low.row.solved_for(variable)
            for high in upper:
                row = high.row.substituted(variable, least).primitive()
                if row.terms:
                    combined.append(Constraint(row, ">" if ">" in (low.relation, high.relation) else ">="))
        system = combined + [c for c in system if variable not in c.row.terms]
        if len(combined) > len(lower) + len(upper):
            system = irredundant(system, poll)


def _lost_faces(
    hole: Constraint, system: Sequence[Constraint], shadow: Sequence[Constraint], kept: int, poll: Poll
) -> list[Constraint]:
    """Strict inequalities that remove from a projection the points that ``hole`` leaves no solution for.

    Those are the points in the projection of neither side of the hole. They lie on the boundary,
    and linear constraints can remove them only by removing the whole face that they lie in.
    """
    convex = [c for c in system if c.relation != "~="]
    above, below = (_fourier_motzkin([*convex, side], kept, poll) for side in _sides(hole))
    whole, points = _solver_of(system, poll), _solver_of(shadow, poll)
    cuts = []
    for first in above:
        if not points.admits(first.negated()):
            continue
        for second in below:
            lost = first.negated(), second.negated()
            if not points.admits(*lost):
                continue
            walls = [c.row for c in shadow if c.relation == ">="]
            touched = [row for row in walls if not points.admits(*lost, Constraint(row, ">"))]
            face = Row(dict.fromkeys(range(len(touched)), 1)).expanded(dict(enumerate(touched)))
            if whole.admits(Constraint(face, "=")):
                raise Inexpressible(hole)
            cuts.append(Constraint(face, ">"))
            points.add(cuts[-1])
    return cuts
