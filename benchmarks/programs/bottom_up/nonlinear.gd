% Transitive closure by a rule with two recursive calls.
MODULE Nonlinear.
IMPORT Integers.

PREDICATE Edge, Path : Integer * Integer.
INPUT Edge.

Path(x,y) <- Edge(x,y).
Path(x,z) <- Path(x,y) & Path(y,z).
