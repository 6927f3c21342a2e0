points_to(P,X) :- address(P,X).
points_to(P,X) :- copy(P,Q), points_to(Q,X).
points_to(P,X) :- load(P,Q), points_to(Q,R), points_to(R,X).
points_to(R,X) :- store(P,Q), points_to(P,R), points_to(Q,X).
answer(N) :- N = #count { P,X : points_to(P,X) }.
