% Same generation: x and y are equally far below a common ancestor.
MODULE Generation.
IMPORT Integers.

PREDICATE Parent, Same : Integer * Integer.
INPUT Parent.

Same(x,y) <- Parent(x,p) & Parent(y,p) & x ~= y.
Same(x,y) <- Parent(x,p) & Same(p,q) & Parent(y,q).
