"""What a rewrite gives."""

from __future__ import annotations

from dataclasses import dataclass

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rules import Argument, Atom, Literal, Pattern, Predicate, Rule, adornment, bound_part, free_part
from godelpy.language.terms import Var


@dataclass(frozen=True)
class Rewritten:
    """Rules that compute, into ``answer``, the tuples of a call whose bound arguments are a tuple of ``seed``.

    Each of the ``phases`` runs to its fixpoint before the next. Their atoms are over predicates that
    the rewrite ``made`` and predicates of lower components, which are complete for whatever they are
    asked: that keeps negation and aggregates stratified under every rewrite.

    With ``one_seed``, the rules are sound for one seed at a time, and all that they made except
    ``answer`` must be emptied between seeds. ``counted`` is for Counting: its counting predicates,
    whose first ``labels`` columns are node labels.
    """

    method: str
    seed: Predicate | None
    answer: Predicate
    phases: tuple[tuple[Rule, ...], ...]
    made: tuple[Predicate, ...]
    variant: str = ""
    one_seed: bool = False
    counted: tuple[Predicate, ...] = ()
    labels: int = 0


class NotApplicable(Exception):
    """A method's precondition fails. The message continues "... because"."""


class Maker:
    """Makes each new predicate once, under a name like ``Magic_Path_bf``."""

    def __init__(self) -> None:
        self._made: dict[tuple[str, Predicate, Pattern, object], Predicate] = {}

    def atom(
        self, prefix: str, of: Predicate, pattern: Pattern, args: tuple[Argument, ...], key: object = None
    ) -> Atom:
        if (prefix, of, pattern, key) not in self._made:
            name = "_".join(filter(None, (prefix, of.name if of.name[0].isalpha() else "Op", adornment(pattern))))
            while any(other.name == name for other in self._made.values()):
                name += "_"
            self._made[prefix, of, pattern, key] = Predicate(name, len(args), of.owner, finite=of.finite)
        return Atom(self._made[prefix, of, pattern, key], args)

    @property
    def made(self) -> tuple[Predicate, ...]:
        return tuple(self._made.values())


def general_arguments(pattern: Pattern) -> tuple[tuple[Argument, ...], tuple[Argument, ...], tuple[Argument, ...]]:
    """Distinct variables for the arguments of a call: all of them, the bound ones and the free ones."""
    args = tuple(Var(f"{'c' if bound else 'y'}{n + 1}") for n, bound in enumerate(pattern))
    return args, bound_part(args, pattern), free_part(args, pattern)


def is_tautology(head: Atom, body: tuple[Literal, ...]) -> bool:
    return any(isinstance(atom, Atom) and atom.predicate is head.predicate and atom.args == head.args for atom in body)


def require_reorderable_recursion(analysis: Analysis, predicate: Predicate) -> None:
    """The precondition of the rewrites that move literals from one side of a recursive call to the other."""
    if not predicate.recursive:
        raise NotApplicable("it is not recursive")
    if not predicate.finite:
        raise NotApplicable("it is outside the Datalog fragment")
    if predicate in analysis.growth.order_matters:
        raise NotApplicable("in another order its literals could compute ever new calls")
