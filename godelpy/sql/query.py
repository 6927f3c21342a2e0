"""A goal as one WITH RECURSIVE query.

Each relation of the plan is a common table expression. SQL joins only the newest rows of a
recursive table, and only once, so recursion must be linear. Relations that are recursive with
each other share one table, whose first column says which of them a row belongs to.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from godelpy.datalog.analysis import Analysis, Question
from godelpy.datalog.fragment import clause_obstacles, dependencies
from godelpy.datalog.graphs import components
from godelpy.datalog.rules import Atom, Predicate, Rule, atom_of, beneath, bound_part, pattern_of
from godelpy.engine.evaluation import Evaluation
from godelpy.language.diagnostics import error
from godelpy.language.errors import GodelError, ProgramError
from godelpy.language.literals import Clause
from godelpy.language.modules import Fact
from godelpy.language.terms import Var, variables
from godelpy.sql.arithmetic import may_divide_by_zero
from godelpy.sql.dialects import Dialect, DuckDB, Postgres, SQLite
from godelpy.sql.errors import Refusal, blaming, owner_of
from godelpy.sql.plans import Planner, padded
from godelpy.sql.selects import Select, Table
from godelpy.sql.unfolding import unfolded

DIALECTS = {"sqlite": SQLite, "duckdb": DuckDB, "postgres": Postgres}
#: PostgreSQL cuts names at 63 bytes. This leaves room for a number.
_NAME_BYTES = 56
_MOST_SQLITE_USES = 60_000


def sql_query(clause: Clause, evaluation: Evaluation, dialect: str) -> str:
    """Raises ProgramError if one query cannot give exactly the goal's answers."""
    if dialect not in DIALECTS:
        raise GodelError(f"there is no dialect {dialect!r}; choose from {', '.join(DIALECTS)}")
    analysis = evaluation.analysis
    try:
        question = analysis.as_question(clause, (False,) * len(variables(*clause.head)))
        if question is None:
            raise _why_not(clause, analysis)
        with blaming("the goal", clause.span):
            try:
                return _Query(question, analysis, evaluation.strategy, DIALECTS[dialect]()).text
            except Refusal:  # a rewrite may have tied together what the program keeps apart
                return _Query(question, analysis, "semi-naive", DIALECTS[dialect]()).text
    except Refusal as refusal:
        raise ProgramError([error("sql", refusal.message, refusal.span)]) from None


def _why_not(clause: Clause, analysis: Analysis) -> Refusal:
    for obstacle in clause_obstacles(clause, analysis.program):
        return Refusal(f"it {obstacle.reason}").blame("the goal", obstacle.span)
    for dependency in dependencies(clause.body, analysis.program):
        if found := analysis.obstacle(dependency.call.symbol):
            return Refusal(f"it {found.reason}").blame(dependency.call.symbol.name, found.span)
    reason = (
        "it is unsafe: some variable, here or in a rule that it calls, gets no value from an atom, range or equation"
    )
    return Refusal(reason).blame("the goal", clause.span)


class _Query:
    def __init__(self, question: Question, analysis: Analysis, strategy: str, dialect: Dialect) -> None:
        self._analysis, self._dialect = analysis, dialect
        self._planner = Planner(analysis, strategy, may_divide_by_zero, flat=True)
        self._sorts = self._planner.sorts
        self._rules: dict[Predicate, list[Rule]] = defaultdict(list)
        self._tables: dict[Predicate, Table] = {}
        self._definitions: list[str] = []
        self._names: set[str] = set()
        goal = Predicate("Goal", len(padded(question.head)))
        for rule in self._plan(question, goal):
            self._sorts.learn(rule)
            self._rules[rule.head.predicate].append(rule)
        *needed, _ = components([goal], self._used_by)
        if isinstance(dialect, SQLite):
            self._check_expansion([*needed, [goal]])
        for relation, stored in self._planner.stored.items():
            if stored.stored == "data":
                self._input(relation)
        for component in needed:
            if component[0] in self._planner.stored:
                self._facts(component[0])
            else:
                self._define(component)
        select = self._select(self._rules[goal][0], self._table_of)
        names = [variable.name for variable in question.head] or ["holds"]
        columns = [f"{sql} AS {dialect.name(name)}" for sql, name in zip(select.head, names, strict=True)]
        start = "WITH RECURSIVE\n" + ",\n".join(self._definitions) + "\n" if self._definitions else ""
        self.text = start + select.sql(columns, distinct=True) + ";"

    def _plan(self, question: Question, goal: Predicate) -> list[Rule]:
        planner, predicate, pattern = self._planner, question.predicate, pattern_of(question.args, ())
        if predicate.stored:
            answer = planner.relation_of(predicate)
        else:
            answer = planner.unit(predicate, pattern, bound_part(question.args, pattern)).answer
        rules = [Rule(Atom(goal, padded(question.head)), (Atom(answer, padded(question.args)),))]
        for unit in planner.units:
            if unit.seed and unit.key:
                rules.append(Rule(Atom(unit.seed, unit.key), ()))
            for step in [step for phase in unit.phases for step in phase]:
                rules += [step.rule, *[demand.rule for demand in step.demands]]
        users = {member.name for member in beneath(predicate) if member.owner}
        return unfolded(rules, lambda relation: relation is not goal and relation.name not in users)

    def _used_by(self, relation: Predicate) -> list[Predicate]:
        return [atom.predicate for rule in self._rules[relation] for atom in map(atom_of, rule.body) if atom]

    def _check_expansion(self, lowest_first: Sequence[Sequence[Predicate]]) -> None:
        """SQLite writes out a WITH table at each use, and counts the uses of a table in 16 bits."""
        uses: Counter[Predicate] = Counter()
        for component in reversed(lowest_first):
            copies = max(1, sum(uses[relation] for relation in component))
            if copies > _MOST_SQLITE_USES:
                raise Refusal("its rules use one another in so many layers that SQLite could not expand the query")
            for used in [used for relation in component for used in self._used_by(relation) if used not in component]:
                uses[used] += copies

    def _table_of(self, atom: Atom) -> Table:
        return self._tables[atom.predicate]

    def _select(self, rule: Rule, table_of: Callable[[Atom], Table]) -> Select:
        return Select(rule, self._dialect, self._sorts, table_of, total=False)

    # Names

    def _fresh(self, wanted: str) -> str:
        """SQLite and DuckDB ignore letter case, even in quotes."""
        name = stem = wanted.encode()[:_NAME_BYTES].decode(errors="ignore")
        number = 1
        while name.casefold() in self._names:
            number += 1
            name = f"{stem}_{number}"
        self._names.add(name.casefold())
        return self._dialect.name(name)

    def _columns(self, relation: Predicate) -> list[str]:
        """Named after the variables of a rule's head, if those will do."""
        for rule in self._rules[relation]:
            names = [a.name for a in rule.head.args if isinstance(a, Var) and not a.anonymous and len(a.name) < 16]
            if len({name.casefold() for name in names}) == relation.arity:
                return list(map(self._dialect.name, names))
        return _numbered(relation.arity)

    def _add(self, name: str, columns: Sequence[str], body: str) -> None:
        self._definitions.append(_indented(f"{name}({', '.join(columns)}) AS (\n{_indented(body)}\n)"))

    # Stored relations

    def _input(self, relation: Predicate) -> None:
        assert relation.owner
        name, declared = relation.owner.name, self._analysis.entries[relation.owner].definition.input
        assert declared
        with blaming(name, declared.span):
            if name.casefold() in self._names:
                raise Refusal("another INPUT predicate would have a table of the same name")
            self._names.add(name.casefold())
            columns = list(map(self._dialect.name, declared.columns or ())) or _numbered(relation.arity)
            self._tables[relation] = Table(self._dialect.name(name), columns, repeats=True)

    def _facts(self, relation: Predicate) -> None:
        if relation in self._tables:
            return
        assert relation.owner
        rows = []
        for statement in self._analysis.entries[relation.owner].definition.statements:
            if isinstance(statement, Fact):
                with blaming(relation.owner.name, relation.owner.span):
                    rows.append(f"({', '.join(map(self._dialect.literal, padded(statement.args)))})")  # type: ignore[arg-type]
        table = self._tables[relation] = Table(self._fresh(relation.name), _numbered(relation.arity))
        body = "VALUES " + ",\n       ".join(dict.fromkeys(rows)) if rows else _nothing(self._nulls(relation))
        self._add(table.sql, table.columns, body)

    def _nulls(self, relation: Predicate) -> list[str]:
        return [self._dialect.cast("NULL", sort) for sort in self._sorts.columns(relation)]

    # Derived relations

    def _define(self, component: list[Predicate]) -> None:
        rules = [rule for relation in component for rule in self._rules[relation]]
        steps = [rule for rule in rules if _is_recursive(rule, component)]
        name = self._fresh("_".join(relation.name for relation in component))
        if len(component) == 1:
            own = {component[0]: self._columns(component[0])}
        else:
            own = {r: [f"r{n}_{c}" for c in _numbered(r.arity)] for n, r in enumerate(component, 1)}
        tags = {relation: n for n, relation in enumerate(component, 1)} if len(component) > 1 else {}

        def row(relation: Predicate | None, values: Sequence[str]) -> list[str]:
            tag = [str(tags[relation] if relation else 0)] if tags else []
            return tag + [sql for r in component for sql in (values if r is relation else self._nulls(r))]

        def table_of(atom: Atom) -> Table:
            if atom.predicate not in own:
                return self._table_of(atom)
            only = f"relation = {tags[atom.predicate]}" if tags else None
            return Table(self._dialect.previous(name, len(steps)), own[atom.predicate], only=only)

        def select(rule: Rule) -> str:
            relation, found = rule.head.predicate, self._select(rule, table_of)
            values = found.head
            if steps and not isinstance(self._dialect, SQLite):  # the first SELECT fixes the types of the others
                values = list(map(self._dialect.cast, values, self._sorts.columns(relation)))
            return found.sql(row(relation, values), distinct=len(rules) == 1 and not steps)

        body = "\nUNION\n".join([select(rule) for rule in rules if rule not in steps]) or _nothing(row(None, ()))
        if steps:
            body += "\nUNION\n" + self._dialect.recursion(name, list(map(select, steps)))
        self._add(name, ["relation"] * bool(tags) + [column for columns in own.values() for column in columns], body)
        for relation in component:
            table = Table(self._fresh(relation.name) if tags else name, self._columns(relation))
            self._tables[relation] = table
            if tags:
                part = f"SELECT {', '.join(own[relation])} FROM {name} WHERE relation = {tags[relation]}"
                self._add(table.sql, table.columns, part)


def _is_recursive(rule: Rule, component: Sequence[Predicate]) -> bool:
    """Refuses a rule whose recursion SQL-99 does not allow."""
    uses = [literal for literal in rule.body if (atom := atom_of(literal)) and atom.predicate in component]
    for literal in uses:
        if not isinstance(literal, Atom):
            reason = "this negation or set can only be computed for the values that the recursion around it reaches"
            raise Refusal(f"{reason}, and one query cannot do both in turn").blame(owner_of(rule), literal.span)
    if len(uses) > 1:
        reason = "its recursion is not linear: a query can join a recursive table only once, and this is a second time"
        raise Refusal(reason).blame(owner_of(rule), uses[1].span).blame(owner_of(rule), rule.span)
    return bool(uses)


def _indented(text: str) -> str:
    """Names and literals have no line feeds, but may have Unicode's other line breaks, which must stay as they are."""
    return "  " + text.replace("\n", "\n  ")


def _numbered(arity: int) -> list[str]:
    return [f"c{n + 1}" for n in range(arity)]


def _nothing(columns: Sequence[str]) -> str:
    return f"SELECT {', '.join(columns)} WHERE FALSE"
