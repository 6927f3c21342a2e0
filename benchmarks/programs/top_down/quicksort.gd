% Quicksort of n random numbers, with the two cases of Split told apart by a commit.
MODULE Quicksort.
IMPORT Samples.

PREDICATE Run : Integer * Integer.
Run(n,sum) <- Randoms(n,1,xs) & Quicksort(xs,ys,[]) & Checksum(ys,0,sum).

PREDICATE Quicksort : List(Integer) * List(Integer) * List(Integer).
Quicksort([],rest,rest).
Quicksort([x|xs],ys,rest) <-
    Split(xs,x,small,large) & Quicksort(small,ys,[x|middle]) & Quicksort(large,middle,rest).

PREDICATE Split : List(Integer) * Integer * List(Integer) * List(Integer).
Split([],_,[],[]).
Split([x|xs],pivot,[x|small],large) <- x =< pivot | Split(xs,pivot,small,large).
Split([x|xs],pivot,small,[x|large]) <- x > pivot | Split(xs,pivot,small,large).
