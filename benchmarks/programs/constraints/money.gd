% SEND + MORE = MONEY, searched to the end, with no leading digit below least.
MODULE Money.
IMPORT Lists.

PREDICATE Run : Integer * List(Integer).
Run(least,[s,e,n,d,m,o,r,y]) <-
    Different([s,e,n,d,m,o,r,y]) &
    1000*s + 100*e + 10*n + d + 1000*m + 100*o + 10*r + e = 10000*m + 1000*o + 100*n + 10*e + y &
    least =< s =< 9 & 0 =< e =< 9 & 0 =< n =< 9 & 0 =< d =< 9 &
    least =< m =< 9 & 0 =< o =< 9 & 0 =< r =< 9 & 0 =< y =< 9.

PREDICATE Different : List(Integer).
Different([]).
Different([x|xs]) <- Outside(xs,x) & Different(xs).

PREDICATE Outside : List(Integer) * Integer.
Outside([],_).
Outside([y|ys],x) <- x ~= y & Outside(ys,x).
