% Finite sets, written {1,2,3}, {x|s} or {x : P(x)}. Order and repetition do not matter. A set
% term waits until its elements are ground. Sets are enumerated and printed in standard
% order: numbers by value, strings by code point, lists and sets element by element (a
% prefix first), other terms by name and then by arguments.
CLOSED Sets.

IMPORT Integers.

% Set(a) is the type of finite sets of a.
CONSTRUCTOR Set/1.

% The empty set, also written {}.
CONSTANT Null : Set(a).

% Inc(x, s) is s with x included, also written {x|s}.
FUNCTION Inc : a * Set(a) -> Set(a).

% r * s is the intersection of r and s.
FUNCTION * : yFx(120) : Set(a) * Set(a) -> Set(a).

% r + s is the union of r and s.
FUNCTION + : yFx(110) : Set(a) * Set(a) -> Set(a).

% r \ s is the set of the elements of r that are not in s.
FUNCTION \ : yFx(100) : Set(a) * Set(a) -> Set(a).

% x In s: x is an element of s. An unknown x is enumerated in standard order.
PREDICATE In : zPz : a * Set(a).
DELAY _ In s UNTIL GROUND(s).

% r Subset s: every element of r is in s. An unknown r is enumerated in standard order.
PREDICATE Subset : zPz : Set(a) * Set(a).
DELAY _ Subset s UNTIL GROUND(s).

% r StrictSubset s: r is a subset of s other than s itself.
PREDICATE StrictSubset : zPz : Set(a) * Set(a).
DELAY _ StrictSubset s UNTIL GROUND(s).

% Size(s, n): s has n elements.
PREDICATE Size : Set(a) * Integer.
DELAY Size(s, _) UNTIL GROUND(s).


LOCAL Sets.
