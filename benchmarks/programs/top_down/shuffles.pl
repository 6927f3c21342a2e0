down(N, Xs) :- ( N =:= 0 -> Xs = [] ; Xs = [N|Rest], M is N-1, down(M, Rest) ).

shuffle([], []).
shuffle([X|Xs], Ys) :- pick(Xs, X, Y, Others), Ys = [Y|Rest], shuffle(Others, Rest).

pick(Xs, X, X, Xs).
pick([Next|Xs], X, Y, [X|Others]) :- pick(Xs, Next, Y, Others).
