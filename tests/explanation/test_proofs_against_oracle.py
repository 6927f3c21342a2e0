"""On random programs, each printed proof is valid and of least height, and each failure is the true one."""

import itertools
import re
from collections import Counter
from random import Random

from oracles.bodies import COLOUR, PRESENT
from oracles.databases import random_database
from oracles.model import answers
from oracles.module import Goal
from oracles.syntax import TRUE, And, Atom, Fn, If, Iff, Implies, Or, Some, Var, atom
from oracles.text import show
from support import seeds

import godelpy

LINE = re.compile(r"([│├└─ ]*)(.*?) +% (.*)")


def from_premises(formula, predicates):
    """The formula with a prime on each atom that a proof must prove. Those under a negation or in a set stay."""

    def again(part):
        return from_premises(part, predicates)

    match formula:
        case Atom(name, args) if name in predicates:
            return Atom(f"{name}'", args)
        case And(parts) | Or(parts):
            return type(formula)(tuple(map(again, parts)))
        case Some(variables, body):
            return Some(variables, again(body))
        case If(condition, then, otherwise, some):
            return If(condition, And((again(condition), again(then))), again(otherwise), some)
        case Implies(premise, conclusion):
            return again(If(premise, conclusion))
        case Iff(left, right):
            return And((again(If(left, right)), again(If(right, left))))
    return formula


class Judge:
    def __init__(self, database):
        self.database = database
        self.predicates = database.program.predicates
        self.facts = {self.text(name, row): (name, row) for name, rows in database.model.items() for row in rows}
        lines = database.source().splitlines()
        by_text = {
            written.source(): (written, finite)
            for written, finite in zip(database.program.statements, database.finite.statements, strict=True)
        }
        self.statements = {number: by_text[line] for number, line in enumerate(lines, 1) if line in by_text}

    def text(self, name, row):
        args = [
            Fn(v) if t == COLOUR and isinstance(v, str) else v for v, t in zip(row, self.predicates[name], strict=True)
        ]
        return show(Atom(name, tuple(args))).replace(", ", ",")

    def derives(self, statement, premises):
        """The facts that a statement gives in one step."""
        model = self.database.model | {f"{name}'": set() for name in self.predicates}
        for name, row in premises:
            model[f"{name}'"].add(row)
        shown = tuple(Var(f"head{n}") for n in range(len(statement.head.args)))
        equations = [atom("=", variable, arg) for variable, arg in zip(shown, statement.head.args, strict=True)]
        body = And((from_premises(statement.body, self.predicates), *equations))
        return {(statement.head.name, row) for row in answers(Goal(body, shown), model)}

    def least_heights(self):
        pairs = list(zip(self.database.program.statements, self.database.finite.statements, strict=True))
        heights = {fact: 0 for written, finite in pairs if written.body == TRUE for fact in self.derives(finite, ())}
        for height in itertools.count(1):
            new = {fact for w, finite in pairs if w.body != TRUE for fact in self.derives(finite, heights)} - {*heights}
            if not new:
                return heights
            heights |= dict.fromkeys(new, height)

    def checked_height(self, program, printed, seen):
        """Checks every line of a printed proof."""
        children, remarks, path = {}, {}, []
        for line in filter(None, printed.splitlines()[1:]):
            margin, text, remark = LINE.fullmatch(line).groups()
            seen[remark.split(" at ")[0]] += 1
            path[len(margin) // 3 :] = [text]
            if margin:
                children[path[-2]].append(text)
            if remark.startswith("rule"):
                assert text not in children
                children[text] = []
            if not remark.startswith("proved"):
                remarks[text] = remark
        for text, remark in remarks.items():
            if remark.startswith(("rule", "fact")):
                written, finite = self.statements[int(remark.rpartition(":")[2])]
                assert (written.body == TRUE) == remark.startswith("fact")
                premises = [self.facts[child] for child in children.get(text, ()) if child in self.facts]
                assert self.facts[text] in self.derives(finite, premises), text
            elif remark == "row added from Python":
                assert self.facts[text][0] in self.database.inputs
            else:
                assert text not in self.facts and program.ask(text), text

        def height(text):
            return 1 + max(map(height, children[text])) if text in children else 0

        return height(printed.split(" holds.")[0])


def cases(count):
    for seed in seeds(count):
        database = random_database(seed, bound_only=seed % 4 == 0, inputs=seed % 3 == 0)
        program = godelpy.loads(database.source())
        for name in database.inputs:
            program.add(name, database.rows[name])
        yield Random(seed), database, program, Judge(database)


def test_proofs_are_valid_and_least():
    seen = Counter()
    for rng, database, program, judge in cases(10):
        heights = judge.least_heights()
        assert set(heights) == set(judge.facts.values())
        facts = sorted(judge.facts, key=lambda text: (heights[judge.facts[text]], text))
        for text in [*facts[-2:], *rng.sample(facts, 4)]:
            holds, printed = program.why(text)
            least = heights[judge.facts[text]]
            assert holds and f"height {least}." in printed, database.source() + printed
            assert judge.checked_height(program, printed, seen) == least, database.source() + printed
    assert {"rule", "fact", "negation", "test", "row added from Python"} <= set(seen), seen


def test_a_false_fact_shows_literals_that_hold_and_one_that_fails():
    stops = 0
    for rng, database, program, judge in cases(10):
        for name, types in database.program.predicates.items():
            text = judge.text(name, [rng.choice(PRESENT[type_]) for type_ in types])
            holds, printed = program.why(text)
            assert holds == (text in judge.facts), database.source() + printed
            for block in [] if holds else printed.split("\n\n")[1:]:
                literals = [LINE.fullmatch(line)[2] for line in block.splitlines()[1:]]
                if literals:
                    assert all(program.ask(literal) for literal in literals[:-1]), database.source() + printed
                    assert not program.ask(literals[-1]), database.source() + printed
                    stops += 1
    assert stops > len(seeds(10))
