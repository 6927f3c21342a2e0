% A rule interpreter, and the n-queens puzzle written as rules for it to interpret.
% Specialising the interpreter to its rules compiles them: no Rule or ProveAll is left.
%
%   godel run examples/interpreter.gd
%   godel specialise examples/interpreter.gd -g 'Prove(Queens(n,rows))' -o queens.gd
%   godel run queens.gd
MODULE Interpreter.

IMPORT Lists.

% The goals of the rule language. The first two are built in.
BASE Goal.
FUNCTION Less, Unequal : Integer * Integer -> Goal;
         Queens : Integer * List(Integer) -> Goal;
         Rows : Integer * List(Integer) -> Goal;
         Place : List(Integer) * List(Integer) * List(Integer) -> Goal;
         Pick : Integer * List(Integer) * List(Integer) -> Goal;
         Safe : Integer * Integer * List(Integer) -> Goal.

% The interpreter.

PREDICATE Prove : Goal.
Prove(Less(a,b)) <- a < b.
Prove(Unequal(a,b)) <- a ~= b.
Prove(goal) <- Rule(goal,body) & ProveAll(body).

PREDICATE ProveAll : List(Goal).
ProveAll([]).
ProveAll([goal|goals]) <- Prove(goal) & ProveAll(goals).

% The rules. Rule(head,body) says that head holds if every goal of body does.

PREDICATE Rule : Goal * List(Goal).

% Queens(n,rows): n queens, one in each column and in these rows, do not attack each other.
Rule(Queens(n,rows), [Rows(n,free), Place(free,[],rows)]).

Rule(Rows(0,[]), []).
Rule(Rows(n,[n|rest]), [Less(0,n), Rows(n-1,rest)]).

Rule(Place([],rows,rows), []).
Rule(Place(free,placed,rows),
     [Pick(row,free,rest), Safe(row,1,placed), Place(rest,[row|placed],rows)]).

Rule(Pick(x,[x|xs],xs), []).
Rule(Pick(x,[y|xs],[y|ys]), [Pick(x,xs,ys)]).

% Safe(row,distance,placed): no queen placed so far shares a diagonal with this one.
Rule(Safe(_,_,[]), []).
Rule(Safe(row,distance,[other|placed]),
     [Unequal(other,row+distance), Unequal(other,row-distance), Safe(row,distance+1,placed)]).

<- Prove(Queens(4,rows)).
<- Prove(Queens(6,rows)).
