% The n queens puzzle as "test and generate". Safe comes first and waits for the rows to be chosen,
% so a clash is found as soon as its second queen is placed.
%
% Slowly has the same two literals the other way round, and so tries every whole permutation:
%
%   godel run examples/queens.gd -g 'Queens(9, rows)' --count --stats
%   godel run examples/queens.gd -g 'Slowly(9, rows)' --count --stats
MODULE Queens.

IMPORT IO.

% Queens(n, rows): queens in these rows, one to a column, do not attack each other.
PREDICATE Queens, Slowly : Integer * List(Integer).
Queens(n, rows) <- Upto(1, n, all) & Safe(rows) & Permutation(all, rows).
Slowly(n, rows) <- Upto(1, n, all) & Permutation(all, rows) & Safe(rows).

% Safe(rows): no two queens share a diagonal.
PREDICATE Safe : List(Integer).
DELAY Safe(rows) UNTIL NONVAR(rows).
Safe([]).
Safe([row|rows]) <- Misses(row, 1, rows) & Safe(rows).

% Misses(row, distance, rows): a queen attacks none of those that start so many columns away.
PREDICATE Misses : Integer * Integer * List(Integer).
DELAY Misses(row, _, [other|_]) UNTIL NONVAR(row) & NONVAR(other).
Misses(_, _, []).
Misses(row, distance, [other|rows]) <-
    Abs(row - other) ~= distance & Misses(row, distance + 1, rows).

PREDICATE Upto : Integer * Integer * List(Integer).
Upto(low, high, ns) <- IF low > high THEN ns = [] ELSE ns = [low|rest] & Upto(low + 1, high, rest).

% Draw(n) prints the first solution. The braces commit to it.
PREDICATE Draw : Integer.
Draw(n) <- {Queens(n, rows)} & Upto(1, n, all) & DrawRows(all, rows).

PREDICATE DrawRows : List(Integer) * List(Integer).
DrawRows([], _).
DrawRows([row|more], rows) <- DrawRow(rows, row) & DrawRows(more, rows).

PREDICATE DrawRow : List(Integer) * Integer.
DrawRow([], _) <- NewLine(StdOut).
DrawRow([queen|rows], row) <-
    (IF queen = row THEN WriteString(StdOut, " Q") ELSE WriteString(StdOut, " .")) & DrawRow(rows, row).

<- Queens(6, rows).
<- Draw(8).
