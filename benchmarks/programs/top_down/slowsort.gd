% Sorts n..1 by trying permutations, each given up at its first pair that is out of order.
MODULE Slowsort.
IMPORT Shuffles.

PREDICATE Run : Integer * List(Integer).
Run(n,ys) <- Down(n,xs) & Ascending(ys,0) & Shuffle(xs,ys).

PREDICATE Ascending : List(Integer) * Integer.
DELAY Ascending(xs,_) UNTIL NONVAR(xs).
Ascending([],_).
Ascending([x|xs],last) <- last =< x & Ascending(xs,x).
