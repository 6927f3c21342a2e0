"""Where the databases differ. Every name and value reaches SQL through ``name`` or ``literal``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from godelpy.language.builtin import FLOAT, INTEGER, RATIONAL
from godelpy.language.terms import Value
from godelpy.sql.errors import Refusal
from godelpy.sql.sorts import Sort
from godelpy.sql.values import LEAST_INTEGER, PLACES, Codec

_CONTROL = re.compile(r"([\x00-\x1f\x7f])")
#: Decimals of so many digits keep their order and their differences as doubles.
_DOUBLE_DIGITS = 15


class Dialect:
    """Standard SQL. An instance has the ``codec`` of one query, or of one engine's tables."""

    text_type = "VARCHAR"
    float_type = "DOUBLE"
    rational_type = f"DECIMAL({19 + PLACES},{PLACES})"
    #: An exact type that holds the product of two 64-bit integers, and its operator for a division with no remainder.
    wide_type: str | None = "DECIMAL(38,0)"
    divide = "/"
    character = "chr"

    def __init__(self) -> None:
        self.codec = Codec()

    def name(self, name: str) -> str:
        if _CONTROL.search(name):
            raise Refusal("the name of a column has a control character")
        return '"' + name.replace('"', '""') + '"'

    def type(self, sort: Sort) -> str:
        return {INTEGER: "BIGINT", RATIONAL: self.rational_type, FLOAT: self.float_type}.get(sort, self.text_type)

    def cast(self, sql: str, sort: Sort) -> str:
        return f"CAST({sql} AS {self.type(sort)})"

    def literal(self, value: Value) -> str:
        text = self.codec.text(value)
        if isinstance(value, float):
            return self.cast(self.string(text), FLOAT)
        if isinstance(value, (int, Fraction)):
            return f"({LEAST_INTEGER + 1} - 1)" if value == LEAST_INTEGER else text
        return self.string(text)

    def string(self, text: str) -> str:
        parts = [
            f"{self.character}({ord(part)})" if n % 2 else self._quoted(part)
            for n, part in enumerate(_CONTROL.split(text))
        ]
        return parts[0] if len(parts) == 1 else f"({' || '.join(parts)})"

    def _quoted(self, text: str) -> str:
        return "'" + text.replace("'", "''") + "'"

    def by_code_point(self, sql: str) -> str:
        """Text, such that comparisons, MIN and MAX go by code point."""
        return sql

    def as_usual(self, sql: str) -> str:
        """Undoes ``by_code_point``."""
        return sql

    def failure(self, message: str) -> str | None:
        """An expression that stops the query; None if the database's own arithmetic does."""
        return None

    def list_of(self, items: Sequence[str], alias: str) -> str:
        """A table whose ``column1`` has the items."""
        return f"(VALUES {', '.join(f'({item})' for item in items)}) AS {alias}(column1)"

    def series(self, low: str, high: str, alias: str) -> str:
        """A table whose ``value`` has the integers from low to high, which may mention the tables before it."""
        return f"LATERAL generate_series({self.cast(low, INTEGER)}, {self.cast(high, INTEGER)}) AS {alias}(value)"

    def recursion(self, name: str, steps: Sequence[str]) -> str:
        """The part of a recursive query that follows UNION. Each of the steps reads ``name`` once."""
        return steps[0] if len(steps) == 1 else "(" + "\nUNION\n".join(steps) + ")"

    def previous(self, name: str, steps: int) -> str:
        """What those steps call the recursive table."""
        return name


class SQLite(Dialect):
    text_type = "TEXT"
    float_type = rational_type = "REAL"
    wide_type = None
    character = "char"

    def literal(self, value: Value) -> str:
        text = self.codec.text(value)
        if isinstance(value, Fraction) and len(text.replace(".", "").lstrip("-0")) > _DOUBLE_DIGITS:
            raise Refusal(f"SQLite cannot hold the Rational {text} exactly")
        return text if isinstance(value, float) else super().literal(value)

    def by_code_point(self, sql: str) -> str:
        return f"{sql} COLLATE BINARY"

    def failure(self, message: str) -> str:
        return f"json_extract('0', {self.string(message)})"  # the error quotes the bad path

    def list_of(self, items: Sequence[str], alias: str) -> str:
        return super().list_of(items, alias).removesuffix("(column1)")

    def series(self, low: str, high: str, alias: str) -> str:
        numbers = f"SELECT {low} WHERE {low} <= {high} UNION ALL SELECT n + 1 FROM _range WHERE n < {high}"
        return f"json_each((WITH RECURSIVE _range(n) AS ({numbers}) SELECT json_group_array(n) FROM _range)) AS {alias}"

    def recursion(self, name: str, steps: Sequence[str]) -> str:
        return "\nUNION\n".join(steps)


class DuckDB(Dialect):
    wide_type = "HUGEINT"
    divide = "//"

    def failure(self, message: str) -> str:
        return f"error({self.string(message)})"


class Postgres(Dialect):
    text_type = "TEXT"
    float_type = "DOUBLE PRECISION"
    rational_type = wide_type = "NUMERIC"

    def string(self, text: str) -> str:
        if "\0" in text:
            raise Refusal("PostgreSQL's text cannot hold a NUL character")
        return super().string(text)

    def _quoted(self, text: str) -> str:
        """What a backslash means in plain quotes depends on a setting of the server."""
        return "E" + super()._quoted(text.replace("\\", "\\\\")) if "\\" in text else super()._quoted(text)

    def by_code_point(self, sql: str) -> str:
        return f'{sql} COLLATE "C"'

    def as_usual(self, sql: str) -> str:
        return f'{sql} COLLATE "default"'

    def recursion(self, name: str, steps: Sequence[str]) -> str:
        """PostgreSQL lets a recursive table be named only once."""
        if len(steps) == 1:
            return steps[0]
        return f"(WITH _previous AS (SELECT * FROM {name})\n" + "\nUNION\n".join(steps) + ")"

    def previous(self, name: str, steps: int) -> str:
        return name if steps == 1 else "_previous"


class Spark(Dialect):
    text_type = "STRING"

    def name(self, name: str) -> str:
        return "`" + name.replace("`", "``") + "`"

    def _quoted(self, text: str) -> str:
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"

    def series(self, low: str, high: str, alias: str) -> str:
        numbers = f"sequence({self.cast(low, INTEGER)}, {self.cast(high, INTEGER)})"  # which counts down, if it can
        return f"LATERAL explode(CASE WHEN {low} <= {high} THEN {numbers} END) AS {alias}(value)"
