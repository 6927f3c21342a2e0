same(X,Y) :- parent(X,P), parent(Y,P), X != Y.
same(X,Y) :- parent(X,P), same(P,Q), parent(Y,Q).
answer(N) :- N = #count { X,Y : same(X,Y) }.
