% The nth derivative of (x*x + 3) * (x - 2) * (x*x*x + x), never simplified, and its value at 2.
MODULE Derivative.
IMPORT Integers.

BASE Expression.
CONSTANT X : Expression.
FUNCTION Number : Integer -> Expression;
         Plus, Minus : yFx(300) : Expression * Expression -> Expression;
         Times : yFx(400) : Expression * Expression -> Expression.

PREDICATE Run : Integer * Integer.
Run(n,value) <-
    Nth(n,(X Times X Plus Number(3)) Times (X Minus Number(2)) Times (X Times X Times X Plus X),d) &
    Value(d,2,value).

PREDICATE Nth : Integer * Expression * Expression.
Nth(n,e,d) <- IF n = 0 THEN d = e ELSE D(e,next) & Nth(n-1,next,d).

PREDICATE D : Expression * Expression.
D(X,Number(1)).
D(Number(_),Number(0)).
D(u Plus v,du Plus dv) <- D(u,du) & D(v,dv).
D(u Minus v,du Minus dv) <- D(u,du) & D(v,dv).
D(u Times v,du Times v Plus u Times dv) <- D(u,du) & D(v,dv).

PREDICATE Value : Expression * Integer * Integer.
Value(X,x,x).
Value(Number(n),_,n).
Value(u Plus v,x,value) <- Value(u,x,a) & Value(v,x,b) & value = a + b.
Value(u Minus v,x,value) <- Value(u,x,a) & Value(v,x,b) & value = a - b.
Value(u Times v,x,value) <- Value(u,x,a) & Value(v,x,b) & value = a * b.
