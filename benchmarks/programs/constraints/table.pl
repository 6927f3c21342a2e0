:- use_module(library(assoc)).

run(N, Value) :- empty_assoc(Empty), grow(N, Empty, Table), max_assoc(Table, _, Value).

grow(N, Old, New) :-
    (   N =:= 0
    ->  New = Old
    ;   X is N * 48271 mod 2147483647, number_string(X, Key), put_assoc(Key, Old, N, Next),
        M is N-1, grow(M, Next, New)
    ).
