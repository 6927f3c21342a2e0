% The first placing of n queens. The test comes first, and runs as the generator places each queen.
MODULE Queens.
IMPORT Shuffles.

PREDICATE Run : Integer * List(Integer).
Run(n,queens) <- Down(n,rows) & { Safe(queens) & Shuffle(rows,queens) }.

PREDICATE Safe : List(Integer).
DELAY Safe(queens) UNTIL NONVAR(queens).
Safe([]).
Safe([queen|queens]) <- Spares(queens,queen,1) & Safe(queens).

PREDICATE Spares : List(Integer) * Integer * Integer.
DELAY Spares(queens,_,_) UNTIL NONVAR(queens).
Spares([],_,_).
Spares([other|queens],queen,distance) <-
    other ~= queen + distance & other ~= queen - distance & Spares(queens,queen,distance+1).
