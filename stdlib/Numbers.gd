% Integers, rationals and floats together, with conversions between them and to and from
% text. A number is written in one standard way, but any numeral for it can be read.
CLOSED Numbers.

IMPORT Rationals, Floats, Strings.

% RationalToFloat(q, x): x is the float nearest to q.
PREDICATE RationalToFloat : Rational * Float.
DELAY RationalToFloat(q, _) UNTIL GROUND(q).

% FloatToRational(x, q): q is exactly x.
PREDICATE FloatToRational : Float * Rational.
DELAY FloatToRational(x, _) UNTIL GROUND(x).

% IntegerString(n, s): s is n in decimal digits, such as "-42". Other text fails.
PREDICATE IntegerString : Integer * String.
DELAY IntegerString(n, s) UNTIL GROUND(n) \/ GROUND(s).

% RationalString(q, s): s is q as text, such as "3/8" or "2". "6/16" and "0.375" can be
% read too. Other text fails.
PREDICATE RationalString : Rational * String.
DELAY RationalString(q, s) UNTIL GROUND(q) \/ GROUND(s).

% FloatString(x, s): s is the shortest numeral for x, such as "2.5" or "1.0E+22". "2.50",
% "3" and "1e22" can be read too. Other text fails.
PREDICATE FloatString : Float * String.
DELAY FloatString(x, s) UNTIL GROUND(x) \/ GROUND(s).


LOCAL Numbers.
