"""How a text table is written: its delimiter, its header and its decimal mark.

Detection is a step of its own, so that whatever else reads the file can read it the same way.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from godelpy.data.delimited import Dialect, Splitting, batches, line_breaks, lines_of, long_cells, numbered
from godelpy.data.faults import shown
from godelpy.data.headers import HEADER_ROWS, Numbered, converts, filled_width, find_header, find_layout, missing_names
from godelpy.data.schema import Schema
from godelpy.data.tables import BATCH_CELLS, fractional, mark_of_rows
from godelpy.data.texts import Text, suffix_of
from godelpy.language.limits import Limits

#: The delimiters that each extension may have, the usual one first. None is any white space.
DELIMITERS: dict[str, tuple[str | None, ...]] = {
    ".csv": (",", ";", "\t", "|"),
    ".tsv": ("\t",),
    ".facts": ("\t",),
    ".txt": (None,),
}

_SEP_LINE = re.compile(r'("?)sep=([^"\r\n])\1[,;\t ]*(?:\r|\n|$)', re.IGNORECASE)
_SAMPLE_CHARACTERS = 1 << 20


def detect_dialect(text: Text, schema: Schema, note: Callable[[str], None], limits: Limits) -> Dialect:
    suffix = suffix_of(text.path)
    quoted = suffix in (".csv", ".tsv")
    declared = _SEP_LINE.match(text.content) if quoted else None
    skipped = 1 if declared else 0
    head = text.content[:_SAMPLE_CHARACTERS]
    usual, *others = (declared[2],) if declared else DELIMITERS[suffix]
    candidates = [usual, *(other for other in others if other and other in head)]
    with long_cells():
        samples = {delimiter: _sample(head, Splitting(delimiter, quoted), skipped) for delimiter in candidates}
        if usual is None:
            samples[None] = _without_comments(schema, samples[None])
        delimiter = _by_header(schema, samples) if schema.names else _by_shape(text, schema, samples, note)
        splitting = Splitting(delimiter, quoted)
        sample = samples.get(delimiter) or _sample(head, splitting, skipped)
        layout = find_layout(text.path, schema, sample, note)
        if layout.header is not None:
            skipped = layout.header + line_breaks(dict(sample)[layout.header])
            if quoted and _spaced(head, splitting, layout.header):
                splitting = replace(splitting, spaced=True)
        dialect = Dialect(splitting, skipped, layout, ".")
        return replace(dialect, decimal_mark=_decimal_mark(text, schema, dialect, limits))


def _sample(head: str, splitting: Splitting, skipped: int) -> list[Numbered]:
    """The first rows that are not blank. Bad quoting is left for the real reading to report."""
    lines = lines_of(head, skipped)
    rows = map(str.split, lines) if splitting.delimiter is None else splitting.reader(lines, strict=False)
    filled = ((line, row) for line, row in numbered(skipped + 1, rows) if filled_width(row))
    return list(islice(filled, HEADER_ROWS))


def _spaced(head: str, splitting: Splitting, header: int) -> bool:
    """Whether the header, and the rows under it, have a space after every delimiter."""
    rows = [row for _, row in _sample(head, replace(splitting, quoted=False), header - 1)]
    followers = [str(cell) for row in rows for cell in row[1 : filled_width(row)]]
    return bool(followers) and all(cell.startswith(" ") for cell in followers)


def _without_comments(schema: Schema, sample: list[Numbered]) -> list[Numbered]:
    """Edge lists put their header in a comment, the last of those at the top that has every name."""
    rows: list[Numbered] = []
    header: list[Numbered] = []
    for line, row in sample:
        words = " ".join(map(str, row))
        if not words.startswith("#"):
            rows.append((line, row))
        elif schema.names and not rows and not missing_names(schema.names, names := words.lstrip("#").split()):
            header = [(line, names)]
    return rows if find_header(schema.names, rows) else header + rows


def _by_header(schema: Schema, samples: dict[str | None, list[Numbered]]) -> str | None:
    """The delimiter under which a row has the most of the names: the earliest row, then the widest."""

    def distance(delimiter: str | None) -> tuple[int, int, int]:
        rows = samples[delimiter]
        rows = [header] if (header := find_header(schema.names, rows)) else rows
        return min(
            ((len(missing_names(schema.names, row)), line, -len(row)) for line, row in rows),
            default=(0, 0, 0),
        )

    best = min(samples, key=distance)
    header = find_header(schema.names, samples[best])
    if best == "," and fractional(schema) and header and len(header[1]) == 1:
        # A single column has no delimiter to show: a comma under its header is a decimal comma.
        return ";" if any(filled_width(row) > 1 for line, row in samples[best] if line > header[0]) else best
    return best


def _by_shape(
    text: Text, schema: Schema, samples: dict[str | None, list[Numbered]], note: Callable[[str], None]
) -> str | None:
    """The delimiter that gives the most rows one cell for each argument."""
    arity = len(schema.columns)
    usual = next(iter(samples))

    def fitting(delimiter: str | None) -> int:
        shortest = arity if delimiter == usual else max(arity, 2)
        return sum(filled_width(row) <= arity and len(row) >= shortest for _, row in samples[delimiter])

    def converting(delimiter: str | None) -> int:
        return sum(sum(converts(schema, row)) for _, row in samples[delimiter])

    def widest(delimiter: str | None) -> int:
        return max((len(row) for _, row in samples[delimiter]), default=0)

    tied = _best(list(samples), fitting)
    if not fitting(tied[0]):  # reading will fail: let the message count the cells that a person sees
        return max(tied, key=widest)
    if len(tied) > 1 and tied[0] == ",":
        cells = (str(cell) for _, row in samples[tied[1]] for cell in row)
        if not any(re.search(r"(?<!\d),|,(?!\d)", cell) for cell in cells):  # all are decimal commas
            del tied[0]
    tied = _best(tied, converting)
    if len(tied) > 1:
        note(
            f"{text.path}: cells were split at {shown(tied[0])}, though {shown(tied[1])} fits too; a sep= line decides"
        )
    return tied[0]


def _best(delimiters: list[str | None], score: Callable[[str | None], int]) -> list[str | None]:
    if len(delimiters) == 1:
        return delimiters
    scores = list(map(score, delimiters))
    return [delimiter for delimiter, points in zip(delimiters, scores, strict=True) if points == max(scores)]


def _decimal_mark(text: Text, schema: Schema, dialect: Dialect, limits: Limits) -> str | None:
    """Numbers have a decimal point unless they show otherwise; between semicolons they must show it."""
    delimiter = dialect.splitting.delimiter
    if delimiter != ";" and ('"' if delimiter == "," else ",") not in text.content:
        return "."
    rows = (rows for _, rows in batches(text, dialect, BATCH_CELLS, limits))
    return mark_of_rows(schema, dialect.layout, rows, None if delimiter == ";" else ".")
