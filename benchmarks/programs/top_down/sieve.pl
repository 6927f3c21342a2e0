run(N, Sum) :- freeze(Candidates, sift(Candidates, 0, Sum)), upto(2, N, Candidates).

upto(I, N, Xs) :- ( I > N -> Xs = [] ; Xs = [I|Rest], Next is I+1, upto(Next, N, Rest) ).

sift([], Sum, Sum).
sift([Prime|Xs], Start, Sum) :-
    freeze(Xs, filter(Xs, Prime, Ys)), Next is Start+Prime, freeze(Ys, sift(Ys, Next, Sum)).

filter([], _, []).
filter([X|Xs], Prime, Ys) :-
    (   X mod Prime =:= 0
    ->  freeze(Xs, filter(Xs, Prime, Ys))
    ;   Ys = [X|Rest], freeze(Xs, filter(Xs, Prime, Rest))
    ).
