% IEEE double-precision numbers. A term is evaluated when it is ground. Overflow and an
% argument outside a function's domain are errors, so there is no infinity and no NaN;
% -0.0 is 0.0.
CLOSED Floats.

IMPORT Integers.

% The finite double-precision numbers.
BASE Float.

% x ^ y is x to the power y. If x is negative, y must be whole.
FUNCTION ^ : yFx(540) : Float * Float -> Float.

% -x is the negation of x.
FUNCTION - : Fy(530) : Float -> Float.

% x * y is the product of x and y.
FUNCTION * : yFx(520) : Float * Float -> Float.

% x / y is x divided by y. Division by zero is an error.
FUNCTION / : yFx(520) : Float * Float -> Float.

% x + y is the sum of x and y.
FUNCTION + : yFx(510) : Float * Float -> Float.

% x - y is x less y.
FUNCTION - : yFx(510) : Float * Float -> Float.

% Abs(x) is the magnitude of x.
FUNCTION Abs : Float -> Float.

% Sign(x) is -1, 0 or 1, as x is negative, zero or positive.
FUNCTION Sign : Float -> Float.

% Max(x, y) is the greater of x and y.
FUNCTION Max : Float * Float -> Float.

% Min(x, y) is the lesser of x and y.
FUNCTION Min : Float * Float -> Float.

% Sqrt(x) is the square root of x, which must not be negative.
FUNCTION Sqrt : Float -> Float.

% Exp(x) is e to the power x.
FUNCTION Exp : Float -> Float.

% Log(x) is the natural logarithm of x, which must be positive.
FUNCTION Log : Float -> Float.

% Log10(x) is the logarithm to base 10 of x, which must be positive.
FUNCTION Log10 : Float -> Float.

% Sin(x) is the sine of x radians.
FUNCTION Sin : Float -> Float.

% Cos(x) is the cosine of x radians.
FUNCTION Cos : Float -> Float.

% Tan(x) is the tangent of x radians.
FUNCTION Tan : Float -> Float.

% ArcSin(x) is the angle in [-pi/2, pi/2] whose sine is x.
FUNCTION ArcSin : Float -> Float.

% ArcCos(x) is the angle in [0, pi] whose cosine is x.
FUNCTION ArcCos : Float -> Float.

% ArcTan(x) is the angle in [-pi/2, pi/2] whose tangent is x.
FUNCTION ArcTan : Float -> Float.

% IntegerPart(x) is x rounded toward zero.
FUNCTION IntegerPart : Float -> Float.

% FractionalPart(x) is x - IntegerPart(x).
FUNCTION FractionalPart : Float -> Float.

% Fraction(x) is the mantissa of x: it has the sign of x and a magnitude in [0.5, 1), or is 0.
FUNCTION Fraction : Float -> Float.

% Successor(x) is the least float above x.
FUNCTION Successor : Float -> Float.

% Predecessor(x) is the greatest float below x.
FUNCTION Predecessor : Float -> Float.

% UnitInLastPlace(x) is the value of the last binary digit of x.
FUNCTION UnitInLastPlace : Float -> Float.

% Scale(x, n) is x times 2 to the power n.
FUNCTION Scale : Float * Integer -> Float.

% Truncate(x, n) is x cut toward zero to n significant binary digits.
FUNCTION Truncate : Float * Integer -> Float.

% Round(x, n) is x rounded to n significant binary digits, ties away from zero.
FUNCTION Round : Float * Integer -> Float.

% x < y: x is less than y.
PREDICATE < : zPz : Float * Float.
DELAY x < y UNTIL GROUND(x) & GROUND(y).

% x > y: x is greater than y.
PREDICATE > : zPz : Float * Float.
DELAY x > y UNTIL GROUND(x) & GROUND(y).

% x =< y: x is at most y.
PREDICATE =< : zPz : Float * Float.
DELAY x =< y UNTIL GROUND(x) & GROUND(y).

% x >= y: x is at least y.
PREDICATE >= : zPz : Float * Float.
DELAY x >= y UNTIL GROUND(x) & GROUND(y).

% IntegerToFloat(n, x): x is the float nearest to n.
PREDICATE IntegerToFloat : Integer * Float.
DELAY IntegerToFloat(n, _) UNTIL GROUND(n).

% TruncateToInteger(x, n): n is x rounded toward zero.
PREDICATE TruncateToInteger : Float * Integer.
DELAY TruncateToInteger(x, _) UNTIL GROUND(x).

% RoundToInteger(x, n): n is the integer nearest to x, ties away from zero.
PREDICATE RoundToInteger : Float * Integer.
DELAY RoundToInteger(x, _) UNTIL GROUND(x).

% Floor(x, n): n is the greatest integer that is at most x.
PREDICATE Floor : Float * Integer.
DELAY Floor(x, _) UNTIL GROUND(x).

% Ceiling(x, n): n is the least integer that is at least x.
PREDICATE Ceiling : Float * Integer.
DELAY Ceiling(x, _) UNTIL GROUND(x).

% Exponent(x, n): x is Scale(Fraction(x), n); n is 0 when x is 0.
PREDICATE Exponent : Float * Integer.
DELAY Exponent(x, _) UNTIL GROUND(x).

% Radix(n): n is the base of the format, 2.
PREDICATE Radix : Integer.

% Precision(n): n is the number of binary digits in a mantissa, 53.
PREDICATE Precision : Integer.

% MaxExponent(n): n is the exponent of the greatest float, 1024.
PREDICATE MaxExponent : Integer.

% MinExponent(n): n is the exponent of the least positive float of full precision, -1021.
PREDICATE MinExponent : Integer.

% MaxFloat(x): x is the greatest float.
PREDICATE MaxFloat : Float.

% MinNormFloat(x): x is the least positive float of full precision.
PREDICATE MinNormFloat : Float.

% MinFloat(x): x is the least positive float.
PREDICATE MinFloat : Float.

% Epsilon(x): x is the distance from 1.0 to the next float.
PREDICATE Epsilon : Float.


LOCAL Floats.

Radix(2).
Precision(53).
MaxExponent(1024).
MinExponent(-1021).

MaxFloat(1.7976931348623157E+308).
MinNormFloat(2.2250738585072014E-308).
MinFloat(5.0E-324).
Epsilon(2.220446049250313E-16).
