% The magic set, the ancestors of node 0, is written by hand.
wanted(0).
wanted(P) :- step(_,P).
step(X,P) :- wanted(X), parent(X,P).
same(X,Y) :- step(X,P), parent(Y,P), X != Y.
same(X,Y) :- step(X,P), same(P,Q), parent(Y,Q).
answer(N) :- N = #count { Y : same(0,Y) }.
