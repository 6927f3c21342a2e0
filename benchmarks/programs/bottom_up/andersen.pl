% Subsumptive tabling answers the calls with a bound pointer from the one open table.
:- table points_to/2 as subsumptive.
points_to(P, X) :- address(P, X).
points_to(P, X) :- points_to(Q, X), copy(P, Q).
points_to(P, X) :- points_to(Q, R), load(P, Q), points_to(R, X).
points_to(R, X) :- points_to(P, R), store(P, Q), points_to(Q, X).

answer(N) :- aggregate_all(count, points_to(_, _), N).
