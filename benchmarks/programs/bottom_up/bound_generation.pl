:- table same/2.
same(X, Y) :- parent(X, P), parent(Y, P), X \== Y.
same(X, Y) :- parent(X, P), same(P, Q), parent(Y, Q).

answer(N) :- aggregate_all(count, same(0, _), N).
