"""Numbers as tables write them: ``2.50``, ``2,50``, ``1 234,5``, ``1,234,567``, ``1e-3``.

Each numeral is tried with a decimal point and with a decimal comma. Most make sense one way only.
Those like ``1,234`` make sense both ways, and need the decimal mark of their file.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from godelpy.data.faults import Misfit, shown

MINUS_SIGN = "\u2212"


def _numeral(mark: str, separator: str) -> re.Pattern[str]:
    separators = f"[{separator} '\u2019\xa0\u2009\u202f]"
    grouped = rf"[1-9]\d{{0,2}}(?P<separator>{separators})\d{{3}}(?:(?P=separator)\d{{3}})*"
    return re.compile(
        rf"(?P<sign>[-+{MINUS_SIGN}]?)(?=[{mark}]?\d)(?P<whole>\d*|{grouped})"
        rf"(?:[{mark}](?P<fraction>\d*))?(?P<exponent>[eE][-+]?\d{{1,9}})?",
        re.ASCII,
    )


_NUMERALS = {".": _numeral(".", ","), ",": _numeral(",", ".")}


def readings(text: str) -> dict[str, re.Match[str]]:
    """The decimal marks under which the text is a numeral, each with the numeral's parts."""
    return {mark: match for mark, numeral in _NUMERALS.items() if (match := numeral.fullmatch(text))}


def read_decimal(text: str, mark: str | None) -> Decimal | None:
    """The exact value of a numeral, or None for other text.

    A lone point or comma before three digits is a decimal mark if it is ``mark``, and is never
    taken to separate thousands.
    """
    found = readings(text)
    if len(found) == 2 and ("." in text or "," in text):
        if mark is None or mark not in text:
            whole, fraction = re.split("[.,]", text, maxsplit=1)
            raise Misfit(
                f"{shown(text)} is ambiguous, as its mark may separate thousands or decimals; "
                f"write {whole}{fraction}, or four decimals"
            )
        found = {mark: found[mark]}
    if not found:
        return None
    sign, whole, separator, fraction, exponent = next(iter(found.values())).groups("")
    return Decimal(f"{sign.replace(MINUS_SIGN, '-')}{whole.replace(separator, '')}.{fraction}{exponent}")


def detect_mark(batches: Iterable[Sequence[object]], default: str | None) -> str | None:
    """The decimal mark that cells show, going by the first batch to show any; None if it shows both."""
    for batch in batches:
        marks: set[str] = set()
        for cell in batch:
            if isinstance(cell, str) and ("." in cell or "," in cell):
                found = readings(cell.strip())
                if len(found) == 1:
                    marks.update(found)
        if marks:
            return marks.pop() if len(marks) == 1 else None
    return default
