% A set of n scattered numbers, built one element at a time. The answer is its size.
MODULE GrowingSet.
IMPORT Sets.

PREDICATE Run : Integer * Integer.
Run(n,size) <- Grow(n,{},set) & Size(set,size).

PREDICATE Grow : Integer * Set(Integer) * Set(Integer).
Grow(n,old,new) <- IF n = 0 THEN new = old ELSE Grow(n-1,{n * 48271 Mod 2147483647|old},new).
