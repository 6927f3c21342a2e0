"""The primitives of the NumbersIO module.

A reader takes the longest numeral that the stream starts with, and leaves all that follows it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from godelpy.language.numerals import show_number
from godelpy.language.terms import Number, Struct, Value
from godelpy.primitives.interface import Context, Primitive, Row
from godelpy.primitives.io import writing
from godelpy.primitives.numbers import Parser, parse_float, parse_integer, parse_rational
from godelpy.primitives.streams import Reader, Streams

_is_digit = frozenset("0123456789").__contains__


def _is_layout(character: str) -> bool:
    return character.isspace() or character == "\N{BYTE ORDER MARK}"


def _digits(reader: Reader, after: str = "", signed: bool = False) -> str:
    """Read one of the characters ``after``, perhaps a sign, and digits; or else read nothing."""
    lead = after and reader.accept(after)
    if after and not lead:
        return ""
    if signed:
        lead += reader.accept("+-")
    if digits := reader.run_of(_is_digit):
        return lead + digits
    reader.put_back(lead)
    return ""


def _decimal_part(reader: Reader) -> str:
    return _digits(reader, after=".") + _digits(reader, after="eE", signed=True)


def _rational_part(reader: Reader) -> str:
    return _digits(reader, after="/") or _decimal_part(reader)


def _reading(rest: Callable[[Reader], str], parse: Parser, zero: Number) -> Primitive:
    """``rest`` reads what may follow a numeral's first run of digits."""

    def run(context: Context, stream: Struct, *_results: Value | None) -> Sequence[Row]:
        reader = Streams.of(context).reader(stream)
        reader.run_of(_is_layout)
        if not reader.peek():
            reader.character()  # a terminal may have more to give after an end of file
            return ((None, zero, Struct(context.symbol("NumbersIO", "EOF", 0))),)
        text = _digits(reader, signed=True)
        text += text and rest(reader)
        number = parse(text, context.limits)
        if number is None:
            reader.put_back(text)
            return ()
        return ((None, number, Struct(context.symbol("NumbersIO", "NotEOF", 0))),)

    return run


PRIMITIVES: dict[str, Primitive] = {
    "ReadInteger": _reading(lambda reader: "", parse_integer, 0),
    "ReadRational": _reading(_rational_part, parse_rational, 0),
    "ReadFloat": _reading(_decimal_part, parse_float, 0.0),
    "WriteInteger": writing(show_number),
    "WriteRational": writing(show_number),
    "WriteFloat": writing(show_number),
}
