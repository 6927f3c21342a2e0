% Reading and writing numbers, in the forms of IntegerString, RationalString and FloatString.
% The character that ends a number is left to be read next.
CLOSED NumbersIO.

IMPORT IO, Numbers.

% Whether a read found the end of its stream.
BASE FileInfo.

% Nothing but layout was left in the stream.
CONSTANT EOF : FileInfo.

% A number was read.
CONSTANT NotEOF : FileInfo.

% ReadInteger(stream, n, info) skips layout and reads an integer, such as -42; info is NotEOF.
% At the end n is 0 and info is EOF. It fails on other text.
PREDICATE ReadInteger : InputStream * Integer * FileInfo.
DELAY ReadInteger(stream, _, _) UNTIL GROUND(stream).

% ReadRational(stream, q, info) skips layout and reads a rational, such as 3/8; info is NotEOF.
% At the end q is 0 and info is EOF. It fails on other text.
PREDICATE ReadRational : InputStream * Rational * FileInfo.
DELAY ReadRational(stream, _, _) UNTIL GROUND(stream).

% ReadFloat(stream, x, info) skips layout and reads a float, such as 2.5; info is NotEOF.
% At the end x is 0 and info is EOF. It fails on other text.
PREDICATE ReadFloat : InputStream * Float * FileInfo.
DELAY ReadFloat(stream, _, _) UNTIL GROUND(stream).

% WriteInteger(stream, n) writes an integer, such as -42.
PREDICATE WriteInteger : OutputStream * Integer.
DELAY WriteInteger(stream, n) UNTIL GROUND(stream) & GROUND(n).

% WriteRational(stream, q) writes a rational, such as 3/8.
PREDICATE WriteRational : OutputStream * Rational.
DELAY WriteRational(stream, q) UNTIL GROUND(stream) & GROUND(q).

% WriteFloat(stream, x) writes a float, such as 2.5.
PREDICATE WriteFloat : OutputStream * Float.
DELAY WriteFloat(stream, x) UNTIL GROUND(stream) & GROUND(x).


LOCAL NumbersIO.
