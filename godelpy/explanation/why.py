"""`godel why`: a proof tree for a fact, or how far each of its rules gets."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from functools import cache
from itertools import groupby

from godelpy.datalog.analysis import Analysis
from godelpy.datalog.rules import Aggregate, External, Negated, Predicate, Rule, Test, variables_in
from godelpy.engine.evaluation import Evaluation
from godelpy.explanation.failures import Attempt, attempts
from godelpy.explanation.layout import Places, indented, paragraphs, remarked
from godelpy.explanation.notation import UserNotation, show_fact
from godelpy.explanation.origins import origins
from godelpy.explanation.proofs import Condition, Fact, Proof, store_of
from godelpy.explanation.workspace import Bindings, Row, Workspace, in_workspace
from godelpy.language import formulas as f
from godelpy.language.arithmetic import evaluate
from godelpy.language.diagnostics import error
from godelpy.language.errors import EvaluationError, LimitExceeded, ProgramError
from godelpy.language.modules import Goal, Statement
from godelpy.language.source import Span
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Value, open_subterms

#: A branch deeper than this goes on in a tree of its own, so that indentation stays bounded.
_DEEPEST = 12
_KINDS = {Negated: "negation", Aggregate: "aggregate", External: "top-down call"}


def why(goal: Goal, evaluation: Evaluation) -> tuple[bool, str]:
    """Whether a ground atom holds, and the text that shows it."""
    predicate, row = _ground_atom(goal, evaluation)

    def answer(workspace: Workspace) -> tuple[bool, str]:
        writer = _Writer(evaluation)
        if workspace.first(predicate, (True,) * predicate.arity, row) is None:
            return False, writer.failure(predicate, row, list(attempts(predicate, row, workspace)))
        workspace.pending_errors = []  # the fact holds, so a binding that meets an error is just not its proof
        return True, writer.proof(Proof(predicate, row, workspace))

    try:
        return in_workspace(evaluation, answer)
    except RecursionError:
        raise LimitExceeded("the predicates of this goal are nested too deeply for the engine") from None


def _ground_atom(goal: Goal, evaluation: Evaluation) -> tuple[Predicate, Row]:
    atom = goal.body
    if not isinstance(atom, f.Atom):
        raise _refusal("why takes one atom", goal.span, "ask about each atom in turn")
    predicate = _rules_of(atom, evaluation.analysis)
    for term in open_subterms(atom.args):
        if not isinstance(term, Struct):
            hint = "run the goal first, and ask about one of its answers"
            raise _refusal(f"why takes a ground atom, and `{term.span.text}` is not a value", term.span, hint)
    try:
        return predicate, [evaluate(arg, {}, evaluation.limits) for arg in atom.args]
    except EvaluationError as failure:
        failure.locate(atom.span)
        raise


def _rules_of(atom: f.Atom, analysis: Analysis) -> Predicate:
    symbol, name = atom.symbol, atom.symbol.name
    if symbol not in analysis.entries:
        raise _refusal(f"why explains the program's own predicates, and {name} is a system predicate", atom.span)
    predicate, ground = analysis.predicate(symbol), (True,) * symbol.arity
    hint = "`godel run --trace` shows its top-down search"
    if predicate is None:
        obstacle = analysis.obstacle(symbol)
        assert obstacle
        note = obstacle.span, f"{name} {obstacle.reason}"
        if not obstacle.absolute:
            hint = f"declare `EVALUATE {name} BY BottomUp.`, or use `godel run --trace`"
    elif not analysis.safety(predicate, ground):
        rule, variable = analysis.safety.unbound_variable(predicate, ground)
        note = rule.span, f"nothing binds {variable.name} in this rule"
    else:
        return predicate
    raise _refusal(f"why needs a predicate that can run bottom-up, and {name} cannot", atom.span, hint, note)


def _refusal(message: str, span: Span, hint: str | None = None, *notes: tuple[Span, str]) -> ProgramError:
    return ProgramError([error("why", message, span, hint, *notes)])


class _Writer:
    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation
        self._place = Places()
        self._negations = cache(self._find_negations)

    def _find_negations(self, symbol: Symbol) -> dict[Span, f.Formula]:
        statements = self._evaluation.analysis.entries[symbol].definition.statements
        parts = [part for s in statements if isinstance(s, Statement) for part in f.subformulas(s.body)]
        return {part.span: part for part in parts if isinstance(part, (f.Not, f.All))}

    def _notation(self, rule: Rule, bindings: Bindings) -> UserNotation:
        return UserNotation(rule, bindings, self._negations(rule.head.predicate.owner))

    # A fact that holds

    def proof(self, proof: Proof) -> str:
        trees = list(self._trees(proof))
        stored: dict[Predicate, dict[Fact, tuple[Value, ...]]] = defaultdict(dict)
        for _, remark in [line for tree in trees for line in tree]:
            if isinstance(remark, Fact):
                stored[remark.predicate][remark] = tuple(proof.row(remark))
        remarks: dict[Fact | str, str] = {}
        for predicate, rows in stored.items():
            found = origins(predicate, set(rows.values()), self._evaluation, self._place)
            remarks |= {fact: found[row] for fact, row in rows.items()}
        root = proof.root
        verdict = (
            f"{show_fact(root.predicate, proof.row(root))} holds. Its least proof has height {proof.height(root)}."
        )
        blocks = [remarked([(text, remarks.get(remark) or str(remark)) for text, remark in tree]) for tree in trees]
        return paragraphs([[verdict], *blocks])

    def _trees(self, proof: Proof) -> Iterator[list[tuple[str, Fact | str]]]:
        """Lines, each with its remark or the stored fact whose origin that is. A fact is proved only once."""
        roots, shown = deque([proof.root]), dict[Fact, str]()
        while roots:
            lines: list[tuple[str, Fact | str]] = []
            stack: list[tuple[Fact | Condition, str, str]] = [(roots.popleft(), "", "")]
            while stack:
                node, branch, margin = stack.pop()
                if isinstance(node, Condition):
                    text = self._notation(node.rule, node.bindings).literal(node.literal)
                    lines.append((branch + text, _KINDS.get(type(node.literal), "test")))
                    continue
                text = branch + show_fact(node.predicate, proof.row(node))
                if not proof.height(node):
                    lines.append((text, self._given(proof, node)))
                elif branch and node in shown:
                    lines.append((text, shown[node]))
                elif len(margin) >= 3 * _DEEPEST:
                    shown[node] = "proved below"
                    roots.append(node)
                    lines.append((text, shown[node]))
                else:
                    shown[node], step = "proved above", proof.step(node)
                    lines.append((text, f"rule at {self._place(step.rule.span)}"))
                    stack += [(premise, f"{margin}└─ ", f"{margin}   ") for premise in step.premises[-1:]]
                    stack += [(premise, f"{margin}├─ ", f"{margin}│  ") for premise in step.premises[-2::-1]]
            yield lines

    def _given(self, proof: Proof, fact: Fact) -> Fact | str:
        if fact.predicate.stored:
            return fact
        step = proof.step(fact)
        stored = [premise for premise in step.premises if isinstance(premise, Fact)]
        return stored[0] if stored else f"fact at {self._place(step.rule.span)}"

    # A fact that does not

    def failure(self, predicate: Predicate, row: Row, tried: list[Attempt]) -> str:
        verdict = [f"{show_fact(predicate, row)} does not hold."]
        for kind in filter(None, [predicate.stored, *map(store_of, predicate.rules)]):
            verdict.append(f"It is not among the {self._stored_in(predicate, kind)}.")
        blocks = [verdict]
        for span, branches in groupby(tried, key=lambda attempt: attempt.rule.span):
            stops = list(dict.fromkeys(self._stop(attempt) for attempt in branches))
            for number, stop in enumerate(stops, 1):
                subject = "The rule" if len(stops) == 1 else f"Branch {number} of the rule"
                outcome = "gets this far:" if stop else "has a head that does not match."
                blocks.append([f"{subject} at {self._place(span)} {outcome}", *indented(stop)])
        return paragraphs(blocks)

    def _stored_in(self, predicate: Predicate, kind: str) -> str:
        assert predicate.owner
        if kind == "facts":
            return f"facts of {predicate.owner.name}"
        database = self._evaluation.database
        if (path := database.path(predicate.owner)) and predicate.owner not in database.changes:
            return f"rows of {path}"
        return f"rows of {predicate.owner.name}"

    def _stop(self, attempt: Attempt) -> tuple[str, ...]:
        if attempt.failed is None:
            return ()
        notation = self._notation(attempt.rule, attempt.bindings or {})
        chosen = variables_in([x for x in attempt.hold if not isinstance(x, (Test, Aggregate))])
        one_example = any(variable not in attempt.rule.head.args for variable in chosen)
        remark = "fails, as it does for any other way to get here" if one_example else "fails"
        lines = [(notation.literal(literal), "holds") for literal in attempt.hold]
        return tuple(remarked([*lines, (notation.literal(attempt.failed), remark)]))
