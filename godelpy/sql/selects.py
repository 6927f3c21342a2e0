"""A rule as a SELECT: the one translation behind the single query and the engines.

Atoms are joins, negated atoms are NOT EXISTS, and aggregates are joins with a GROUP BY. ::

    Far(x,z) <- Edge(x,y) & Edge(y,z) & ~Edge(x,z).

    SELECT t1.c1, t2.c2 FROM Edge AS t1 JOIN Edge AS t2 ON t2.c1 = t1.c2
    WHERE NOT EXISTS (SELECT 1 FROM Edge AS t3 WHERE t3.c1 = t1.c1 AND t3.c2 = t2.c2)
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from godelpy.datalog.rules import Aggregate, Argument, Atom, External, Literal, Negated, OnSet, Rule, Test
from godelpy.language.aggregates import fold
from godelpy.language.builtin import INC, INTEGER, RATIONAL, STRING
from godelpy.language.literals import Between
from godelpy.language.sets import SetValue
from godelpy.language.terms import Struct, Term, Var, variables
from godelpy.sql.arithmetic import Arithmetic, may_divide_by_zero, may_fail
from godelpy.sql.dialects import Dialect
from godelpy.sql.errors import Refusal, blaming, owner_of
from godelpy.sql.sorts import Sorts, summand
from godelpy.sql.values import NUMBERS

_RELATIONS = {"=<": "<=", "~=": "<>"}
_NO_SETS = "it uses a set as a value, and SQL can only aggregate one"


class Table(NamedTuple):
    """What an atom reads, as SQL. With ``repeats``, a row may be there more than once.

    ``only`` is a condition, starting with a column's name, that picks the rows for a positive atom.
    """

    sql: str
    columns: Sequence[str]
    repeats: bool = False
    only: str | None = None


class Probe(NamedTuple):
    """A query that has a row, with the values of ``inputs``, wherever total arithmetic fails in ``literal``."""

    sql: str
    literal: Literal
    inputs: Sequence[Var]


class Select:
    """Translates a rule whose literals are in an order in which they can run. ``head`` is then its arguments' SQL."""

    def __init__(self, rule: Rule, dialect: Dialect, sorts: Sorts, table_of: Callable[[Atom], Table], total: bool):
        self._rule, self._dialect, self._sorts, self._table_of = rule, dialect, sorts, table_of
        self._arithmetic = Arithmetic(dialect, total, self._variable, lambda: [*self._joined, *self._conditions])
        self._term = self._arithmetic.term
        self._sources: list[str] = []
        self._conditions: list[str] = []
        #: What holds of the rows that the sources give.
        self._joined: list[str] = []
        self._bound: dict[Var, str] = {}
        #: The members of the sets that are written out, like ``{x, 1}``.
        self._listed: dict[Term, list[str]] = {}
        self._aliases = 0
        self.probes: list[Probe] = []
        for literal in rule.body:
            with blaming(owner_of(rule), literal.span), blaming(owner_of(rule), rule.span):
                self._literal(literal)
        with blaming(owner_of(rule), rule.span):
            self.head = [self._term(arg) for arg in rule.head.args]

    def sql(self, columns: Sequence[str], distinct: bool = False, also: Sequence[str] = ()) -> str:
        lines = [f"SELECT {'DISTINCT ' * distinct}{', '.join(columns)}", *self._sources]
        if conditions := [*self._conditions, *also]:
            lines.append("WHERE " + "\n  AND ".join(conditions))
        return "\n".join(lines)

    def _literal(self, literal: Literal) -> None:
        match literal:
            case Atom():
                table, alias = self._table_of(literal), self._alias()
                conditions = self._match(literal.args, [f"{alias}.{column}" for column in table.columns])
                conditions += [f"{alias}.{table.only}"] if table.only else []
                self._join(f"{table.sql} AS {alias}", conditions, f"{alias}.{table.columns[0]}")
            case Negated(atom=atom):
                table, alias = self._table_of(atom), self._alias()
                pairs = zip(atom.args, table.columns, strict=True)
                keys = [f"{alias}.{column} = {self._term(arg)}" for arg, column in pairs if _is_key(arg, literal)]
                self._conditions.append(f"NOT EXISTS (SELECT 1 FROM {table.sql} AS {alias}{_where(keys)})")
            case Aggregate():
                self._aggregate(literal)
            case Test():
                self._test(literal)
            case Between():
                self._range(literal)
            case OnSet():
                self._on_set(literal)
            case External():
                raise Refusal(f"it calls {literal.call.symbol.name}, which runs top-down")

    # Variables and tables

    def _variable(self, variable: Var) -> str:
        if variable in self._listed:
            raise Refusal(_NO_SETS)
        return self._bound[variable]

    def _is_free(self, term: Term) -> bool:
        return isinstance(term, Var) and term not in self._bound and term not in self._listed

    def _alias(self) -> str:
        self._aliases += 1
        return f"t{self._aliases}"

    def _match(self, args: Sequence[Term], expressions: Sequence[str]) -> list[str]:
        """Bind the free variables, and return the conditions for the other arguments."""
        conditions = []
        for arg, expression in zip(args, expressions, strict=True):
            if isinstance(arg, Var) and self._is_free(arg):
                self._bound[arg] = expression
            elif expression != self._term(arg):
                conditions.append(f"{expression} = {self._term(arg)}")
        return conditions

    def _join(self, source: str, conditions: Sequence[str], witness: str) -> None:
        """``witness`` is a column of the source. A condition that mentions it cannot be tried before the join."""
        self._joined.append(f"{witness} IS NOT NULL")
        if self._sources:
            self._sources.append(f"JOIN {source} ON {' AND '.join(conditions) or 'TRUE'}")
            self._joined += conditions
        else:
            self._sources.append(f"FROM {source}")
            self._conditions += conditions

    def _start(self) -> None:
        """Outer and lateral joins need something to their left."""
        if not self._sources:
            self._sources.append(f"FROM (SELECT 1 AS one) AS {self._alias()}")

    # Computation

    def _probe(self, literal: Literal, expressions: Sequence[str], inputs: Sequence[Var]) -> None:
        if self._arithmetic.total and may_fail(literal):
            failed = "(" + " OR ".join(f"{expression} IS NULL" for expression in expressions) + ")"
            columns = [self._dialect.cast(self._term(v), self._sorts.of(self._rule, v)) for v in inputs]
            self.probes.append(Probe(self.sql(columns or ["1"], also=[failed]), literal, inputs))

    def _test(self, test: Test) -> None:
        left, right = (test.right, test.left) if self._is_free(test.right) else (test.left, test.right)
        if isinstance(right, Struct) and right.symbol is INC:
            *items, rest = right.args
            if not self._is_free(left) or not isinstance(rest, SetValue):
                raise Refusal(_NO_SETS)
            self._listed[left] = [self._term(item) for item in (*items, *rest.ordered)]
        elif self._is_free(left):
            value = self._term(right)
            self._probe(test, [value], variables(right))
            self._match([left], [value])
            if may_fail(test) if self._arithmetic.total else may_divide_by_zero(test):
                self._conditions.append(f"{value} IS NOT NULL")
        elif any(map(self._is_free, variables(left, right))):
            raise Refusal("it takes a term apart, and SQL holds terms only whole")
        else:
            sides = [self._term(left), self._term(right)]
            self._probe(test, sides, variables(left, right))
            if test.relation not in ("=", "~="):
                if self._sorts.of(self._rule, left) is STRING:
                    sides[1] = self._dialect.by_code_point(sides[1])
                elif self._sorts.of(self._rule, left) not in NUMBERS:
                    raise Refusal(_NO_SETS)
            elif test.relation == "=" and sides[0] == sides[1] and not may_fail(test):
                return
            self._conditions.append(f"{sides[0]} {_RELATIONS.get(test.relation, test.relation)} {sides[1]}")

    def _range(self, literal: Between) -> None:
        low, high, generated = self._term(literal.low), self._term(literal.high), self._is_free(literal.term)
        if generated:
            self._start()
            alias = self._alias()
            self._sources.append(f"CROSS JOIN {self._dialect.series(low, high, alias)}")
            self._joined.append(f"{alias}.value IS NOT NULL")
            self._match([literal.term], [f"{alias}.value"])
        term = self._term(literal.term)
        for lesser, strict, greater in (low, literal.low_strict, term), (term, literal.high_strict, high):
            if strict or not generated:
                self._conditions.append(f"{lesser} {'<' if strict else '<='} {greater}")

    def _on_set(self, literal: OnSet) -> None:
        members, result = literal.set, literal.result
        if literal.function != "In":
            if not isinstance(members, SetValue):
                raise Refusal(_NO_SETS)
            value = fold(literal.function, members.unordered)
            self._one_of(result, [] if value is None else [self._term(value)], constant=True)
        elif isinstance(members, SetValue):
            self._one_of(result, [self._term(member) for member in members.ordered], constant=True)
        elif members in self._listed:
            self._one_of(result, self._listed[members], constant=False)
        else:
            raise Refusal(_NO_SETS)

    def _one_of(self, result: Term, items: Sequence[str], constant: bool) -> None:
        if not items:
            self._match([result], [self._dialect.cast("NULL", self._sorts.of(self._rule, result))])
            self._conditions.append("FALSE")
        elif not self._is_free(result):
            self._conditions.append(f"{self._term(result)} IN ({', '.join(items)})")
        else:
            alias = self._alias()
            column, numbers = f"{alias}.column1", [str(n) for n in range(len(items))]
            self._join(self._dialect.list_of(items if constant else numbers, alias), [], column)
            chosen = " ".join(f"WHEN {n} THEN {item}" for n, item in enumerate(items))
            self._match([result], [column if constant else f"CASE {column} {chosen} END"])

    # Aggregates

    def _aggregate(self, literal: Aggregate) -> None:
        table, args, alias = self._table_of(literal.atom), literal.atom.args, self._alias()
        # SQLite takes a quoted name that matches no column for a string, unless it has a table before it.
        pairs = [(arg, f"r.{column}") for arg, column in zip(args, table.columns, strict=True)]
        keys = [(arg, column) for arg, column in pairs if _is_key(arg, literal)]
        selected = [f"{column} AS k{n}" for n, (_, column) in enumerate(keys, 1)]
        selected.append(f"{self._fold(literal, {arg: c for arg, c in pairs if isinstance(arg, Var)})} AS value")
        columns = ", ".join(dict.fromkeys(column for _, column in pairs))
        rows = f"(SELECT DISTINCT {columns} FROM {table.sql} AS r)" if table.repeats else table.sql
        grouping = f" GROUP BY {', '.join(column for _, column in keys)}" if keys else ""
        groups = f"(SELECT {', '.join(selected)} FROM {rows} AS r{grouping}) AS {alias}"
        conditions = [f"{alias}.k{n} = {self._term(arg)}" for n, (arg, _) in enumerate(keys, 1)]
        value = f"{alias}.value"
        if literal.function in ("Least", "Greatest"):
            self._join(groups, conditions, value)
            if not keys:
                self._conditions.append(f"{value} IS NOT NULL")
        else:  # a group with no members has an aggregate too
            self._start()
            self._sources.append(f"LEFT JOIN {groups} ON {' AND '.join(conditions) or 'TRUE'}")
            value = f"COALESCE({value}, 0)"
        if literal.function == "Total":
            value = self._arithmetic.narrowed(value, self._sorts.of(self._rule, summand(literal.template) or 0))
            self._probe(literal, [value], ())
            self._conditions += [f"{value} IS NOT NULL"] * self._arithmetic.total
        self._conditions += self._match([literal.result], [value])

    def _fold(self, literal: Aggregate, columns: dict[Var, str]) -> str:
        function, dialect = literal.function, self._dialect
        if function == "Size":
            return "COUNT(*)"
        if function == "Set":
            raise Refusal(_NO_SETS)
        if function not in ("Total", "Least", "Greatest"):
            what = "a Total of Floats" if function == "Total/Float" else "a Mean"
            raise Refusal(f"SQL would round {what} in its own way")
        member = summand(literal.template) if function == "Total" else literal.template
        if member is None:
            raise Refusal("the members of a Total must be written as `value Per key`")
        sort = self._sorts.of(self._rule, member)
        if isinstance(member, Struct) and not member.ground:
            raise Refusal("it builds a term, and SQL holds terms only whole")
        sql = columns[member] if isinstance(member, Var) else self._term(member)
        if function == "Total":
            if sort not in (INTEGER, RATIONAL):
                raise Refusal(f"SQL has no exact Total of {sort.name} values")
            self._arithmetic.check_exact(sort)
            return (
                f"SUM(CAST({sql} AS {dialect.wide_type}))" if sort is INTEGER and dialect.wide_type else f"SUM({sql})"
            )
        name = "MIN" if function == "Least" else "MAX"
        if sort in NUMBERS:
            return f"{name}({sql})"
        if sort is not STRING and not self._sorts.is_ordered_as_text(sort):
            raise Refusal(f"SQL cannot put terms of type {sort.name} in order")
        return dialect.as_usual(f"{name}({dialect.by_code_point(sql)})")


def _is_key(arg: Argument, literal: Negated | Aggregate) -> bool:
    return not isinstance(arg, Var) or arg in literal.free


def _where(conditions: Sequence[str]) -> str:
    return f" WHERE {' AND '.join(conditions)}" if conditions else ""
