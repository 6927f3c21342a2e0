% The cryptarithm SEND + MORE = MONEY: each letter is a different digit.
%
% The equation and the disequations are constraints. They narrow the ranges of the letters before
% any digit is tried, and again after each choice.
%
%   godel run examples/money.gd
MODULE Money.

IMPORT Lists.

PREDICATE Puzzle : Integer * Integer * Integer.
Puzzle(send, more, money) <-
    Different([s,e,n,d,m,o,r,y]) &
    1 =< s =< 9 & 0 =< e =< 9 & 0 =< n =< 9 & 0 =< d =< 9 &
    1 =< m =< 9 & 0 =< o =< 9 & 0 =< r =< 9 & 0 =< y =< 9 &
    send  =           1000*s + 100*e + 10*n + d &
    more  =           1000*m + 100*o + 10*r + e &
    money = 10000*m + 1000*o + 100*n + 10*e + y &
    send + more = money.

% Different(xs): no two elements are equal. Each ~= waits until it can be decided.
PREDICATE Different : List(a).
Different([]).
Different([x|xs]) <- Outside(x, xs) & Different(xs).

PREDICATE Outside : a * List(a).
Outside(_, []).
Outside(x, [y|ys]) <- x ~= y & Outside(x, ys).

<- Puzzle(send, more, money).

% Arithmetic also runs backwards: 35 heads and 94 legs, and the roots of a square.
<- hens + rabbits = 35 & 2*hens + 4*rabbits = 94.
<- x^2 = 1369.
