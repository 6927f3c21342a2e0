% The generator of the programs that test while they generate.
EXPORT Shuffles.
IMPORT Lists.

% Down(n,xs): xs is n, n-1, ..., 1.
PREDICATE Down : Integer * List(Integer).

% Shuffle(xs,ys): ys is a permutation of xs, made known one element at a time.
PREDICATE Shuffle : List(a) * List(a).

LOCAL Shuffles.

Down(n,xs) <- IF n = 0 THEN xs = [] ELSE xs = [n|rest] & Down(n-1,rest).

Shuffle([],[]).
Shuffle([x|xs],ys) <- Pick(xs,x,y,others) & ys = [y|rest] & Shuffle(others,rest).

PREDICATE Pick : List(a) * a * a * List(a).
Pick(xs,x,x,xs).
Pick([next|xs],x,y,[x|others]) <- Pick(xs,next,y,others).
