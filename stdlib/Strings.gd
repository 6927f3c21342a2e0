% Unicode text. A character is a code point, and strings are ordered by code point.
CLOSED Strings.

IMPORT Lists.

% Sequences of characters, written in double quotes.
BASE String.

% s ++ t is s followed by t. When nothing else can run, a known result is split.
FUNCTION ++ : yFx(500) : String * String -> String.

% x < y: x comes before y.
PREDICATE < : zPz : String * String.
DELAY x < y UNTIL GROUND(x) & GROUND(y).

% x > y: x comes after y.
PREDICATE > : zPz : String * String.
DELAY x > y UNTIL GROUND(x) & GROUND(y).

% x =< y: x equals or comes before y.
PREDICATE =< : zPz : String * String.
DELAY x =< y UNTIL GROUND(x) & GROUND(y).

% x >= y: x equals or comes after y.
PREDICATE >= : zPz : String * String.
DELAY x >= y UNTIL GROUND(x) & GROUND(y).

% Width(s, n): s has n characters.
PREDICATE Width : String * Integer.
DELAY Width(s, _) UNTIL GROUND(s).

% StringInts(s, codes): codes are the code points of s. Making a string from a number that
% is no character's code is an error.
PREDICATE StringInts : String * List(Integer).
DELAY StringInts(s, codes) UNTIL GROUND(s) \/ GROUND(codes).

% FirstSubstring(s, n, t): t is the first n characters of s.
PREDICATE FirstSubstring : String * Integer * String.
DELAY FirstSubstring(s, n, t) UNTIL GROUND(s) & (GROUND(n) \/ GROUND(t)).

% LastSubstring(s, n, t): t is the last n characters of s.
PREDICATE LastSubstring : String * Integer * String.
DELAY LastSubstring(s, n, t) UNTIL GROUND(s) & (GROUND(n) \/ GROUND(t)).


LOCAL Strings.
