% Integers of any size. Equations and comparisons over them are constraints: they may
% be stated before their variables are known, and are solved as far as possible.
CLOSED Integers.

% The whole numbers, without bound.
BASE Integer.

% x ^ n is x to the power n. A negative n is an error; 0 ^ 0 is 1.
FUNCTION ^ : yFx(540) : Integer * Integer -> Integer.

% -x is the negation of x.
FUNCTION - : Fy(530) : Integer -> Integer.

% x * y is the product of x and y.
FUNCTION * : yFx(520) : Integer * Integer -> Integer.

% x Div y is the quotient rounded toward minus infinity: -7 Div 2 is -4.
% Division by zero is an error.
FUNCTION Div : yFx(520) : Integer * Integer -> Integer.

% x Mod y is what x Div y leaves over. It has the sign of y: -7 Mod 2 is 1.
FUNCTION Mod : yFx(520) : Integer * Integer -> Integer.

% x Rem y is the same as x Mod y.
FUNCTION Rem : yFx(520) : Integer * Integer -> Integer.

% x + y is the sum of x and y.
FUNCTION + : yFx(510) : Integer * Integer -> Integer.

% x - y is x less y.
FUNCTION - : yFx(510) : Integer * Integer -> Integer.

% Abs(x) is the magnitude of x.
FUNCTION Abs : Integer -> Integer.

% Sign(x) is -1, 0 or 1, as x is negative, zero or positive.
FUNCTION Sign : Integer -> Integer.

% Max(x, y) is the greater of x and y.
FUNCTION Max : Integer * Integer -> Integer.

% Min(x, y) is the lesser of x and y.
FUNCTION Min : Integer * Integer -> Integer.

% x < y: x is less than y.
PREDICATE < : zPz : Integer * Integer.

% x > y: x is greater than y.
PREDICATE > : zPz : Integer * Integer.

% x =< y: x is at most y.
PREDICATE =< : zPz : Integer * Integer.

% x >= y: x is at least y.
PREDICATE >= : zPz : Integer * Integer.

% Interval(low, x, high): x is at least low and at most high. An unknown x is enumerated
% in ascending order. The range low =< x =< high stands for this atom.
PREDICATE Interval : Integer * Integer * Integer.
DELAY Interval(low, _, high) UNTIL GROUND(low) & GROUND(high).


LOCAL Integers.
