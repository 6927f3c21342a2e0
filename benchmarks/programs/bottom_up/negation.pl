% Subsumptive tabling looks the negated calls up in the one complete table.
:- table path/2 as subsumptive.
path(X, Y) :- edge(X, Y).
path(X, Z) :- path(X, Y), edge(Y, Z).

one_way(X, Y) :- path(X, Y), \+ path(Y, X).

answer(N) :- aggregate_all(count, one_way(_, _), N).
