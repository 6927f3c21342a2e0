:- include(samples).

run(N, Sum) :- randoms(N, 1, Xs), insert_all(Xs, leaf, Tree), keys(Tree, Ys, []), checksum(Ys, 0, Sum).

insert_all([], Tree, Tree).
insert_all([X|Xs], Old, New) :- insert(Old, X, Next), insert_all(Xs, Next, New).

insert(leaf, X, node(leaf, X, leaf)).
insert(node(Left, Key, Right), X, Tree) :-
    (   X < Key
    ->  Tree = node(New, Key, Right), insert(Left, X, New)
    ;   Tree = node(Left, Key, New), insert(Right, X, New)
    ).

keys(leaf, Rest, Rest).
keys(node(Left, Key, Right), Keys, Rest) :- keys(Left, Keys, [Key|Middle]), keys(Right, Middle, Rest).
