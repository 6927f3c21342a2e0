% Recursion n calls deep that is not tail recursion, over a list that stays in use throughout.
MODULE Deep.
IMPORT Lists.

PREDICATE Run : Integer * Integer.
Run(n,total) <- Down(n,xs) & Doubled(xs,ys) & Sum(ys,a) & Sum(xs,b) & total = a + b.

PREDICATE Down : Integer * List(Integer).
Down(n,xs) <- IF n = 0 THEN xs = [] ELSE Down(n-1,rest) & xs = [n|rest].

PREDICATE Doubled : List(Integer) * List(Integer).
Doubled([],[]).
Doubled([x|xs],ys) <- Doubled(xs,rest) & ys = [2*x|rest].

PREDICATE Sum : List(Integer) * Integer.
Sum([],0).
Sum([x|xs],sum) <- Sum(xs,rest) & sum = x + rest.
