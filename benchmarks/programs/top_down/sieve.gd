% The sum of the primes up to n. Each prime starts a filter that waits on a stream of candidates.
MODULE Sieve.
IMPORT Lists.

PREDICATE Run : Integer * Integer.
Run(n,sum) <- Sift(candidates,0,sum) & Upto(2,n,candidates).

PREDICATE Upto : Integer * Integer * List(Integer).
Upto(i,n,xs) <- IF i > n THEN xs = [] ELSE xs = [i|rest] & Upto(i+1,n,rest).

PREDICATE Sift : List(Integer) * Integer * Integer.
DELAY Sift(xs,_,_) UNTIL NONVAR(xs).
Sift([],sum,sum).
Sift([prime|xs],start,sum) <- Filter(xs,prime,ys) & Sift(ys,start+prime,sum).

PREDICATE Filter : List(Integer) * Integer * List(Integer).
DELAY Filter(xs,_,_) UNTIL NONVAR(xs).
Filter([],_,[]).
Filter([x|xs],prime,ys) <-
    IF x Mod prime = 0 THEN Filter(xs,prime,ys) ELSE ys = [x|rest] & Filter(xs,prime,rest).
