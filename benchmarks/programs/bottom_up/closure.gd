% Transitive closure by a linear rule.
MODULE Closure.
IMPORT Integers.

PREDICATE Edge, Path : Integer * Integer.
INPUT Edge.

Path(x,y) <- Edge(x,y).
Path(x,z) <- Path(x,y) & Edge(y,z).
