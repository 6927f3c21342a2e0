run(N, First) :- numlist(1, N, Xs), nrev(Xs, Ys), Ys = [First|_].

nrev([], []).
nrev([X|Xs], Zs) :- nrev(Xs, Ys), concatenate(Ys, [X], Zs).

concatenate([], Ys, Ys).
concatenate([X|Xs], Ys, [X|Zs]) :- concatenate(Xs, Ys, Zs).
