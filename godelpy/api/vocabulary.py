"""The words and numerals of the language, for tools that read or write its text."""

from godelpy.language.builtin import SYSTEM_MODULES
from godelpy.language.numerals import show_integer, show_number
from godelpy.semantics.hints import did_you_mean
from godelpy.syntax.tokens import KEYWORDS, RESERVED_GRAPHICS

__all__ = ["KEYWORDS", "RESERVED_GRAPHICS", "SYSTEM_MODULES", "did_you_mean", "show_integer", "show_number"]
