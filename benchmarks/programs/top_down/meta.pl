run(N, F) :- numeral(N, X), solve([fib(X, Y)]), count(Y, 0, F).

solve([]).
solve([Goal|Goals]) :- object_rule(Goal, Body), solve(Body), solve(Goals).

object_rule(add(z, Y, Y), []).
object_rule(add(s(X), Y, s(Z)), [add(X, Y, Z)]).
object_rule(fib(z, z), []).
object_rule(fib(s(z), s(z)), []).
object_rule(fib(s(s(N)), F), [fib(s(N), A), fib(N, B), add(A, B, F)]).

numeral(N, X) :- ( N =:= 0 -> X = z ; X = s(Y), M is N-1, numeral(M, Y) ).

count(z, N, N).
count(s(X), M, N) :- Next is M+1, count(X, Next, N).
