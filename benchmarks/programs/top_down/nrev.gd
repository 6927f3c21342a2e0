% Naive reverse of the list 1..n. The answer is the first element of the result.
MODULE Nrev.
IMPORT Lists.

PREDICATE Run : Integer * Integer.
Run(n,first) <- Upto(1,n,xs) & Nrev(xs,[first|_]).

PREDICATE Upto : Integer * Integer * List(Integer).
Upto(i,n,xs) <- IF i > n THEN xs = [] ELSE xs = [i|rest] & Upto(i+1,n,rest).

PREDICATE Nrev : List(a) * List(a).
Nrev([],[]).
Nrev([x|xs],zs) <- Nrev(xs,ys) & Concat(ys,[x],zs).

PREDICATE Concat : List(a) * List(a) * List(a).
Concat([],ys,ys).
Concat([x|xs],ys,[x|zs]) <- Concat(xs,ys,zs).
