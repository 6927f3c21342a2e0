% Stratified negation: the pairs with a path there and none back.
MODULE Negation.
IMPORT Integers.

PREDICATE Edge, Path, OneWay : Integer * Integer.
INPUT Edge.

Path(x,y) <- Edge(x,y).
Path(x,z) <- Path(x,y) & Edge(y,z).

OneWay(x,y) <- Path(x,y) & ~ Path(y,x).
