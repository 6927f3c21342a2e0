:- use_module(library(clpfd)).

run(Least, Digits) :-
    Digits = [S,E,N,D,M,O,R,Y],
    Digits ins 0..9, S #>= Least, M #>= Least,
    all_different(Digits),
    1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E #= 10000*M + 1000*O + 100*N + 10*E + Y,
    label(Digits).
