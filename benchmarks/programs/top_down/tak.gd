% Takeuchi's function of 3n, 2n and n.
MODULE Tak.
IMPORT Integers.

PREDICATE Run : Integer * Integer.
Run(n,a) <- Tak(3*n,2*n,n,a).

PREDICATE Tak : Integer * Integer * Integer * Integer.
Tak(x,y,z,a) <-
    IF x =< y THEN a = z
    ELSE Tak(x-1,y,z,p) & Tak(y-1,z,x,q) & Tak(z-1,x,y,r) & Tak(p,q,r,a).
