:- use_module(library(assoc)).

run(N, Size) :- empty_assoc(Empty), grow(N, Empty, Set), assoc_to_keys(Set, Keys), length(Keys, Size).

grow(N, Old, New) :-
    (   N =:= 0
    ->  New = Old
    ;   X is N * 48271 mod 2147483647, put_assoc(X, Old, true, Next), M is N-1, grow(M, Next, New)
    ).
