:- table path/2.
path(X, Y) :- edge(X, Y).
path(X, Z) :- path(X, Y), edge(Y, Z).

answer(N) :- aggregate_all(count, path(_, _), N).
