% The constant is pushed into the recursion by hand.
reached(Y) :- edge(0,Y).
reached(Z) :- reached(Y), edge(Y,Z).
answer(N) :- N = #count { Y : reached(Y) }.
