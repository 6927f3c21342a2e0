% Exact fractions. Linear equations and inequalities over them are decided exactly, in any
% order; other constraints wait until they are linear.
CLOSED Rationals.

IMPORT Integers.

% The rational numbers.
BASE Rational.

% n // d is the fraction with numerator n and denominator d; n // 1 turns an Integer into
% a Rational. A denominator of zero is an error.
FUNCTION // : yFx(520) : Integer * Integer -> Rational.

% x ^ n is x to the power n, which may be negative unless x is 0.
FUNCTION ^ : yFx(540) : Rational * Integer -> Rational.

% -x is the negation of x.
FUNCTION - : Fy(530) : Rational -> Rational.

% x * y is the product of x and y.
FUNCTION * : yFx(520) : Rational * Rational -> Rational.

% x / y is x divided by y. Division by zero is an error.
FUNCTION / : yFx(520) : Rational * Rational -> Rational.

% x + y is the sum of x and y.
FUNCTION + : yFx(510) : Rational * Rational -> Rational.

% x - y is x less y.
FUNCTION - : yFx(510) : Rational * Rational -> Rational.

% Abs(x) is the magnitude of x.
FUNCTION Abs : Rational -> Rational.

% Sign(x) is -1, 0 or 1, as x is negative, zero or positive.
FUNCTION Sign : Rational -> Rational.

% Max(x, y) is the greater of x and y.
FUNCTION Max : Rational * Rational -> Rational.

% Min(x, y) is the lesser of x and y.
FUNCTION Min : Rational * Rational -> Rational.

% x < y: x is less than y.
PREDICATE < : zPz : Rational * Rational.

% x > y: x is greater than y.
PREDICATE > : zPz : Rational * Rational.

% x =< y: x is at most y.
PREDICATE =< : zPz : Rational * Rational.

% x >= y: x is at least y.
PREDICATE >= : zPz : Rational * Rational.

% StandardRational(q, n, d): q is n/d in lowest terms, and d is positive.
PREDICATE StandardRational : Rational * Integer * Integer.
DELAY StandardRational(q, _, _) UNTIL GROUND(q).


LOCAL Rationals.
