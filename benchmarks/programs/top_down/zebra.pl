run(N, Number) :- street(Houses), numbered(Houses, N, h(_,_,zebra,_,_), Number).

street(Houses) :-
    Houses = [_,_,_,_,_],
    member(h(red,english,_,_,_), Houses),
    member(h(_,spanish,dog,_,_), Houses),
    member(h(green,_,_,coffee,_), Houses),
    member(h(_,ukrainian,_,tea,_), Houses),
    left_of(h(ivory,_,_,_,_), h(green,_,_,_,_), Houses),
    member(h(_,_,snails,_,old_gold), Houses),
    member(h(yellow,_,_,_,kools), Houses),
    Houses = [h(_,norwegian,_,_,_),_,h(_,_,_,milk,_),_,_],
    beside(h(_,_,_,_,chesterfield), h(_,_,fox,_,_), Houses),
    beside(h(_,_,_,_,kools), h(_,_,horse,_,_), Houses),
    member(h(_,_,_,juice,lucky_strike), Houses),
    member(h(_,japanese,_,_,parliament), Houses),
    beside(h(_,norwegian,_,_,_), h(blue,_,_,_,_), Houses),
    member(h(_,_,_,water,_), Houses).

left_of(X, Y, [X,Y|_]).
left_of(X, Y, [_|Xs]) :- left_of(X, Y, Xs).

beside(X, Y, Xs) :- left_of(X, Y, Xs).
beside(X, Y, Xs) :- left_of(Y, X, Xs).

numbered([X|_], N, X, N).
numbered([_|Xs], N, X, Number) :- M is N+1, numbered(Xs, M, X, Number).
