% The triangles of a graph whose edges run from the smaller node to the larger.
MODULE Triangles.
IMPORT Integers.

PREDICATE Edge : Integer * Integer;
          Triangle : Integer * Integer * Integer.
INPUT Edge.

Triangle(x,y,z) <- Edge(x,y) & Edge(y,z) & Edge(x,z).
