run(N, A) :- X is 3*N, Y is 2*N, tak(X, Y, N, A).

tak(X, Y, Z, A) :-
    (   X =< Y
    ->  A = Z
    ;   X1 is X-1, Y1 is Y-1, Z1 is Z-1,
        tak(X1, Y, Z, P), tak(Y1, Z, X, Q), tak(Z1, X, Y, R), tak(P, Q, R, A)
    ).
