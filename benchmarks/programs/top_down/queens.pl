:- include(shuffles).

run(N, Queens) :- down(N, Rows), freeze(Queens, safe(Queens)), shuffle(Rows, Queens), !.

safe([]).
safe([Queen|Queens]) :- freeze(Queens, spares(Queens, Queen, 1)), freeze(Queens, safe(Queens)).

spares([], _, _).
spares([Other|Queens], Queen, Distance) :-
    Other =\= Queen + Distance, Other =\= Queen - Distance,
    Next is Distance+1, freeze(Queens, spares(Queens, Queen, Next)).
