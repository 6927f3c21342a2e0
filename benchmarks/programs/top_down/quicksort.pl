:- include(samples).

run(N, Sum) :- randoms(N, 1, Xs), quicksort(Xs, Ys, []), checksum(Ys, 0, Sum).

quicksort([], Rest, Rest).
quicksort([X|Xs], Ys, Rest) :-
    split(Xs, X, Small, Large), quicksort(Small, Ys, [X|Middle]), quicksort(Large, Middle, Rest).

split([], _, [], []).
split([X|Xs], Pivot, Small, Large) :-
    (   X =< Pivot
    ->  Small = [X|Rest], split(Xs, Pivot, Rest, Large)
    ;   Large = [X|Rest], split(Xs, Pivot, Small, Rest)
    ).
