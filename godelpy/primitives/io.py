"""The primitives of the IO module."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal

from godelpy.language.printer import Printer
from godelpy.language.symbols import Symbol
from godelpy.language.terms import Struct, Value
from godelpy.primitives.interface import Context, Primitive, Row
from godelpy.primitives.streams import INPUT_FILE, OUTPUT_FILE, Reader, Streams
from godelpy.primitives.strings import character

_DONE = ((None,),)


def _find(mode: Literal["r", "w", "a"], found: str) -> Primitive:
    def run(context: Context, path: str, _result: Struct | None) -> Sequence[Row]:
        stream = Streams.of(context).open(path, mode)
        if stream is None:
            return ((None, Struct(context.symbol("IO", "NotFound", 0))),)
        return ((None, Struct(context.symbol("IO", found, 1), (stream,))),)

    return run


def _end_input(context: Context, stream: Struct) -> Sequence[Row]:
    Streams.of(context).close(stream)
    return _DONE


def _end_output(context: Context, stream: Struct) -> Sequence[Row]:
    _flush(context, stream)
    Streams.of(context).close(stream)
    return _DONE


def _flush(context: Context, stream: Struct) -> Sequence[Row]:
    Streams.of(context).writer(stream).flush()
    return _DONE


def _new_line(context: Context, stream: Struct) -> Sequence[Row]:
    Streams.of(context).writer(stream).write("\n")
    return _DONE


def _reading(read: Callable[[Reader], Value]) -> Primitive:
    def run(context: Context, stream: Struct, _result: Value | None) -> Sequence[Row]:
        return ((None, read(Streams.of(context).reader(stream))),)

    return run


def writing(text: Callable[[Any], str]) -> Primitive:
    """The predicate that writes the ``text`` of its second argument to its first."""

    def run(context: Context, stream: Struct, value: Value) -> Sequence[Row]:
        Streams.of(context).writer(stream).write(text(value))
        return ((None, None),)

    return run


def _code(reader: Reader) -> int:
    found = reader.character()
    return ord(found) if found else -1


def _may_be_written(symbol: Symbol) -> bool:
    """The insides of tables and streams are the system's own affair."""
    return symbol.module != "Tables" and not (symbol.module == "IO" and symbol.name in (INPUT_FILE, OUTPUT_FILE))


PRIMITIVES: dict[str, Primitive] = {
    "FindInput": _find("r", "In"),
    "FindOutput": _find("w", "Out"),
    "FindUpdate": _find("a", "Out"),
    "EndInput": _end_input,
    "EndOutput": _end_output,
    "Get": _reading(_code),
    "ReadChar": _reading(Reader.character),
    "ReadLine": _reading(Reader.line),
    "Put": writing(character),
    "WriteString": writing(str),
    "NewLine": _new_line,
    "Flush": _flush,
    "WriteTerm": writing(Printer(visible=_may_be_written).term),
}
