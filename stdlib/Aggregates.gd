% Sums, means and extremes of sets. Sets drop duplicates, so a value that is to be added up
% carries its key: Total({price Per item : Sells(shop, item, price)}, t).
CLOSED Aggregates.

IMPORT Sets.

% Keyed(a,b) is the type of values of type a with keys of type b.
CONSTRUCTOR Keyed/2.

% value Per key is a value with the key that tells it from equal values.
FUNCTION Per : xFx(50) : a * b -> Keyed(a,b).

% Total(s, x): x is the sum of the values in s, or 0 if s is empty. The values are Integers,
% Rationals or Floats.
PREDICATE Total : Set(Keyed(a,b)) * a.
DELAY Total(s, _) UNTIL GROUND(s).

% Mean(s, x): x is the average of the values in s, which are Rationals or Floats. It fails
% if s is empty.
PREDICATE Mean : Set(Keyed(a,b)) * a.
DELAY Mean(s, _) UNTIL GROUND(s).

% Least(s, x): x is the first element of s in standard order; for keyed values, the least
% value with its key. It fails if s is empty.
PREDICATE Least : Set(a) * a.
DELAY Least(s, _) UNTIL GROUND(s).

% Greatest(s, x): x is the last element of s in standard order; for keyed values, the
% greatest value with its key. It fails if s is empty.
PREDICATE Greatest : Set(a) * a.
DELAY Greatest(s, _) UNTIL GROUND(s).


LOCAL Aggregates.
