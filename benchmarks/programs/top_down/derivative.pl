run(N, Value) :- nth(N, (x*x + number(3)) * (x - number(2)) * (x*x*x + x), D), value(D, 2, Value).

nth(N, E, D) :- ( N =:= 0 -> D = E ; d(E, Next), M is N-1, nth(M, Next, D) ).

d(x, number(1)).
d(number(_), number(0)).
d(U+V, DU+DV) :- d(U, DU), d(V, DV).
d(U-V, DU-DV) :- d(U, DU), d(V, DV).
d(U*V, DU*V + U*DV) :- d(U, DU), d(V, DV).

value(x, X, X).
value(number(N), _, N).
value(U+V, X, Value) :- value(U, X, A), value(V, X, B), Value is A+B.
value(U-V, X, Value) :- value(U, X, A), value(V, X, B), Value is A-B.
value(U*V, X, Value) :- value(U, X, A), value(V, X, B), Value is A*B.
