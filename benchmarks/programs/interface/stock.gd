% One relation, to be filled from a file or from Python.
MODULE Stock.
IMPORT Strings.

% Item(number,shelf,quantity)
PREDICATE Item : Integer * String * Integer.
INPUT Item.
