run(N, Total) :- down(N, Xs), doubled(Xs, Ys), sum(Ys, A), sum(Xs, B), Total is A+B.

down(N, Xs) :- ( N =:= 0 -> Xs = [] ; M is N-1, down(M, Rest), Xs = [N|Rest] ).

doubled([], []).
doubled([X|Xs], Ys) :- doubled(Xs, Rest), Y is 2*X, Ys = [Y|Rest].

sum([], 0).
sum([X|Xs], Sum) :- sum(Xs, Rest), Sum is X+Rest.
