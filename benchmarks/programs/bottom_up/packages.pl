:- table needs/2.
needs(X, Y) :- depends(X, Y).
needs(X, Z) :- needs(X, Y), depends(Y, Z).

answer(N) :- aggregate_all(count, needs(_, _), N).
