% The recursive call comes first, so that one table serves.
:- table same/2.
same(X, Y) :- parent(X, P), parent(Y, P), X \== Y.
same(X, Y) :- same(P, Q), parent(X, P), parent(Y, Q).

answer(N) :- aggregate_all(count, same(_, _), N).
