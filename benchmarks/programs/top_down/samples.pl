randoms(N, Seed, Xs) :-
    (   N =:= 0
    ->  Xs = []
    ;   X is Seed * 48271 mod 2147483647, Xs = [X|Rest], M is N-1, randoms(M, X, Rest)
    ).

checksum([], Sum, Sum).
checksum([X|Xs], Start, Sum) :- Next is (Start * 31 + X) mod 1000000007, checksum(Xs, Next, Sum).
