triangle(X, Y, Z) :- edge(X, Y), edge(Y, Z), edge(X, Z).

answer(N) :- aggregate_all(count, triangle(_, _, _), N).
