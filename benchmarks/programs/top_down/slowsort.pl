:- include(shuffles).

run(N, Ys) :- down(N, Xs), freeze(Ys, ascending(Ys, 0)), shuffle(Xs, Ys).

ascending([], _).
ascending([X|Xs], Last) :- Last =< X, freeze(Xs, ascending(Xs, X)).
