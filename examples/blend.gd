% Blending coffee with exact linear constraints. Nothing is searched: the solver finds the values
% that are forced, and an answer states what is left open.
%
%   godel run examples/blend.gd
%   godel run examples/blend.gd -g 'price : Blend([brazil, kenya, 0], price, _, 5)'
MODULE Blend.

IMPORT Rationals, Lists.

% Bean(price, acidity, body): the price of a kilogram, and two marks out of ten.
BASE Bean.
FUNCTION Bean : Rational * Rational * Rational -> Bean.

% The beans of Brazil, Kenya and Sumatra.
PREDICATE Stock : List(Bean).
Stock([Bean(8.50, 3, 6), Bean(14, 9, 4), Bean(11, 2, 9)]).

% Blend(shares, price, acidity, body): these shares of the beans make a kilogram of such coffee.
PREDICATE Blend : List(Rational) * Rational * Rational * Rational.
Blend(shares, price, acidity, body) <- Stock(beans) & Mix(beans, shares, 1, Bean(price, acidity, body)).

% Mix(beans, shares, weight, sum): the shares add up to the weight, and the beans to the sum.
PREDICATE Mix : List(Bean) * List(Rational) * Rational * Bean.
Mix([], [], 0, Bean(0, 0, 0)).
Mix([Bean(p, a, b)|beans], [share|shares], weight, Bean(share*p + price, share*a + acidity, share*b + body)) <-
    share >= 0 & Mix(beans, shares, weight - share, Bean(price, acidity, body)).

% Forwards: what do these shares give?
<- Blend([1/2, 1/4, 1/4], price, acidity, body).

% Backwards: which shares give this taste?
<- Blend([brazil, kenya, sumatra], price, 5, 6).

% What can a bright, full coffee cost?
<- price : Blend(_, price, acidity, body) & acidity >= 5 & body >= 6.

% So there is none for 10.
<- shares : Blend(shares, 10, acidity, body) & acidity >= 5 & body >= 6.
