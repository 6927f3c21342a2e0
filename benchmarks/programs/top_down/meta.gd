% A meta-interpreter that computes the nth Fibonacci number in successor arithmetic.
MODULE Meta.
IMPORT Lists.

BASE Natural, Goal.
CONSTANT Z : Natural.
FUNCTION S : Natural -> Natural;
         Add : Natural * Natural * Natural -> Goal;
         Fib : Natural * Natural -> Goal.

PREDICATE Run : Integer * Integer.
Run(n,f) <- Numeral(n,x) & Solve([Fib(x,y)]) & Count(y,0,f).

PREDICATE Solve : List(Goal).
Solve([]).
Solve([goal|goals]) <- Rule(goal,body) & Solve(body) & Solve(goals).

PREDICATE Rule : Goal * List(Goal).
Rule(Add(Z,y,y),[]).
Rule(Add(S(x),y,S(z)),[Add(x,y,z)]).
Rule(Fib(Z,Z),[]).
Rule(Fib(S(Z),S(Z)),[]).
Rule(Fib(S(S(n)),f),[Fib(S(n),a),Fib(n,b),Add(a,b,f)]).

PREDICATE Numeral : Integer * Natural.
Numeral(n,x) <- IF n = 0 THEN x = Z ELSE x = S(y) & Numeral(n-1,y).

PREDICATE Count : Natural * Integer * Integer.
Count(Z,n,n).
Count(S(x),m,n) <- Count(x,m+1,n).
