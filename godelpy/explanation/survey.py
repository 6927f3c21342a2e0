"""The predicates under a goal: which way each runs and why, their strata, and their dependency graph."""

from __future__ import annotations

from collections import Counter
from typing import cast

from godelpy.datalog.analysis import Entry, Question
from godelpy.datalog.fragment import Dependency, clause_obstacles, dependencies
from godelpy.datalog.graphs import components
from godelpy.datalog.rules import Argument, Pattern, Predicate, pattern_of
from godelpy.engine.evaluation import Evaluation
from godelpy.explanation.layout import counted, indented, quoted
from godelpy.language.literals import Call, Clause
from godelpy.language.modules import METHODS
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Var, is_value

#: Each method as EVALUATE spells it.
METHOD_NAMES = {strategy: name for name, strategy in METHODS.items()}


class Survey:
    """``entries`` are the user's predicates under the goal, nearest first. Nothing is read or computed."""

    def __init__(self, goal: Clause, evaluation: Evaluation) -> None:
        self.goal = goal
        self.evaluation = evaluation
        self.analysis = analysis = evaluation.analysis
        self.strategy = evaluation.strategy
        self.question = analysis.question(goal, (False,) * len(goal.head), self.strategy) or self._only_call()
        self.calls = list(dependencies(goal.body, analysis.program))
        self.entries = self._reached(self._called(self.calls), through_top_down=True)
        entered = [entry for entry in self.entries if self._goes_to_engine(entry)]
        entered += self._called(self.calls) if self.question else []
        #: Those that the engine computes, if only for the rules of others.
        self.bottom_up = set(self._reached(entered, through_top_down=False))
        spelled = Counter(entry.symbol.name for entry in self.entries)
        self.names = {e: e.symbol.name if spelled[e.symbol.name] == 1 else repr(e.symbol) for e in self.entries}

    def _only_call(self) -> Question | None:
        """A goal that is one call of a predicate declared bottom-up: the machine just passes it on."""
        match self.goal.body:
            case [Call(symbol=symbol, args=terms)] if symbol in self.analysis.entries:
                args, head = cast(tuple[Argument, ...], terms), cast(tuple[Var, ...], self.goal.head)
                plain = Counter(arg for arg in args if not is_value(arg)) == Counter(head)
                if plain and not self.analysis.entries[symbol].definition.delays:
                    predicate = self.engine_predicate(symbol, pattern_of(args, ()))
                    return Question(predicate, args, head) if predicate else None
        return None

    def _called(self, calls: list[Dependency]) -> list[Entry]:
        return list(dict.fromkeys(self.analysis.entries[dependency.call.symbol] for dependency in calls))

    def _reached(self, roots: list[Entry], through_top_down: bool) -> list[Entry]:
        found, seen = list(dict.fromkeys(roots)), set(roots)
        for entry in found:
            for callee in self._called(entry.dependencies):
                if callee not in seen and (through_top_down or self.analysis.predicate(callee.symbol)):
                    seen.add(callee)
                    found.append(callee)
        return found

    def engine_predicate(self, symbol: Symbol, pattern: Pattern) -> Predicate | None:
        """The rules that answer a call from top-down code, if it runs bottom-up."""
        predicate = self.analysis.predicate(symbol) if self.analysis.runs_bottom_up(symbol, self.strategy) else None
        return predicate if predicate and self.analysis.safety(predicate, pattern) else None

    def _goes_to_engine(self, entry: Entry) -> bool:
        return self.engine_predicate(entry.symbol, (True,) * entry.symbol.arity) is not None

    # The goal and its predicates

    def about_goal(self) -> str:
        if self.question:
            return f"The goal runs bottom-up, as one {'call' if self.question.predicate.owner else 'rule'}."
        if not self.bottom_up:
            return "The goal runs top-down, and so does all that it calls."
        called = self._called(self.calls)
        if obstacle := next(clause_obstacles(self.goal, self.analysis.program), None):
            reason = f"it {obstacle.reason}: {quoted(obstacle.span)}"
        elif outside := [entry for entry in called if self.analysis.obstacle(entry.symbol)]:
            reason = f"{self.names[outside[0]]} is not in the Datalog fragment"
        elif any(self.analysis.runs_bottom_up(entry.symbol, self.strategy) for entry in called):
            reason = "it is not safe as one rule"
        else:
            reason = "it calls no bottom-up predicate itself"
        return f"The goal runs top-down, because {reason}. It hands calls of bottom-up predicates to the engine."

    def predicates(self) -> list[str]:
        width = max(map(len, self.names.values()), default=0)
        lines = []
        for entry, name in self.names.items():
            way, (reason, *more) = (
                ("bottom-up", self._bottom_up(entry))
                if entry in self.bottom_up
                else ("top-down", self._top_down(entry))
            )
            lines += [f"{name:<{width}}  {way:<9}  {reason}", *[" " * (width + 13) + line for line in more]]
        return ["Predicates", *indented(lines)] if lines else []

    def _bottom_up(self, entry: Entry) -> list[str]:
        definition, predicate = entry.definition, self.analysis.predicate(entry.symbol)
        assert predicate
        facts = len(definition.statements) - len(entry.clauses)
        path = self.evaluation.database.path(entry.symbol)
        parts = ["recursive"] if entry.recursive else []
        parts += [counted(n, noun) for n, noun in ((len(entry.clauses), "rule"), (facts, "fact")) if n]
        parts += [f"INPUT from {path}" if path else "INPUT"] if definition.input else []
        parts += [f"declared {METHOD_NAMES[definition.evaluate.method]}"] if definition.evaluate else []
        lines = [", ".join(parts) or "no statements"]
        if not self.analysis.safety(predicate, predicate.free):
            outcome = "waits" if definition.evaluate else "runs top-down"
            lines.append(f"a call with too few arguments bound {outcome}: {self._unbound(predicate, predicate.free)}")
        return lines

    def _top_down(self, entry: Entry) -> list[str]:
        if obstacle := self.analysis.obstacle(entry.symbol):
            return [f"it {obstacle.reason}:", quoted(obstacle.span)]
        predicate, ground = self.analysis.predicate(entry.symbol), (True,) * entry.symbol.arity
        assert predicate
        if not self.analysis.safety(predicate, ground):
            return ["it is not safe, even with every argument bound:", self._unbound(predicate, ground)]
        if self.strategy == "top-down":
            return ["the strategy is top-down"]
        return ["it is Datalog, but neither recursion nor INPUT data lies beneath it"]

    def _unbound(self, predicate: Predicate, pattern: Pattern) -> str:
        rule, variable = self.analysis.safety.unbound_variable(predicate, pattern)
        return f"nothing binds {variable.name} in the rule at {rule.span}"

    # Strata

    def strata(self) -> list[str]:
        """A predicate's stratum is the most negative edges on a path from it. Each group follows those it uses."""
        stratum: dict[Entry, int] = {}
        groups: dict[int, list[str]] = {}
        for component in components(self.entries, lambda entry: self._called(entry.dependencies)):
            calls = [(self.analysis.entries[d.call.symbol], d.negative) for e in component for d in e.dependencies]
            number = max([stratum[callee] + negative for callee, negative in calls if callee in stratum], default=0)
            stratum |= dict.fromkeys(component, number)
            if names := ", ".join([self.names[entry] for entry in component if entry in self.bottom_up]):
                groups.setdefault(number, []).append(f"{{{names}}}" if component[0].recursive else names)
        lines = [f"{number}  {', '.join(groups[number])}" for number in sorted(groups)]
        return ["Strata, with recursive groups in braces", *indented(lines)] if lines else []

    # The graph

    def dot(self) -> str:
        """An edge leads from a predicate to one that it uses."""
        nodes = {entry: _dot_string(name) for entry, name in self.names.items()}
        goal = _dot_string(f"<- {' '.join(self.goal.span.text.split())}")
        lines = [f"{goal} [shape=plaintext];"]
        for entry, node in nodes.items():
            shape = "cylinder" if entry.definition.input else "box" if entry in self.bottom_up else "ellipse"
            lines.append(f"{node} [shape={shape}];")
        for caller, calls in [(goal, self.calls), *[(node, entry.dependencies) for entry, node in nodes.items()]]:
            for symbol, negative in dict.fromkeys((d.call.symbol, d.negative) for d in calls):
                mark = ' [label="~", style=dashed, color=red]' if negative else ""
                lines.append(f"{caller} -> {nodes[self.analysis.entries[symbol]]}{mark};")
        return "\n".join(["digraph dependencies {", *indented(lines), "}", ""])


def _dot_string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
