% Lists, written [], [1,2,3] or [x|xs]. The predicates wait where a list is not yet known, so
% they work as coroutines with whatever produces it.
CLOSED Lists.

IMPORT Integers.

% List(a) is the type of lists of a.
CONSTRUCTOR List/1.

% The empty list, also written [].
CONSTANT Nil : List(a).

% Cons(x, xs) is the list of x followed by xs, also written [x|xs].
FUNCTION Cons : a * List(a) -> List(a).

% Member(x, xs): x is an element of xs. There is an answer for each occurrence.
PREDICATE Member : a * List(a).
DELAY Member(_, xs) UNTIL NONVAR(xs).

% MemberCheck(x, xs): x is an element of xs. It commits to the first element that matches.
PREDICATE MemberCheck : a * List(a).
DELAY MemberCheck(x, [y|_]) UNTIL NONVAR(x) & NONVAR(y).

% Append(xs, ys, zs): zs is xs followed by ys. It splits zs with the shortest xs first.
PREDICATE Append : List(a) * List(a) * List(a).
DELAY Append(xs, _, zs) UNTIL NONVAR(xs) \/ NONVAR(zs).

% Permutation(xs, ys): ys has the elements of xs in some order. Each element of xs in turn
% is taken as the first of ys.
PREDICATE Permutation : List(a) * List(a).
DELAY Permutation(xs, ys) UNTIL NONVAR(xs) \/ NONVAR(ys).

% Delete(x, xs, ys): ys is xs less one occurrence of x.
PREDICATE Delete : a * List(a) * List(a).
DELAY Delete(_, xs, ys) UNTIL NONVAR(xs) \/ NONVAR(ys).

% DeleteFirst(x, xs, ys): ys is xs less the first occurrence of x.
PREDICATE DeleteFirst : a * List(a) * List(a).
DELAY DeleteFirst(x, xs, ys) UNTIL NONVAR(x) & (NONVAR(xs) \/ NONVAR(ys)).

% Reverse(xs, ys): ys is xs backwards. Either may be given.
PREDICATE Reverse : List(a) * List(a).
DELAY Reverse(xs, ys) UNTIL NONVAR(xs) \/ NONVAR(ys).

% Prefix(xs, n, ys): ys is the first n elements of xs.
PREDICATE Prefix : List(a) * Integer * List(a).
DELAY Prefix(xs, n, ys) UNTIL NONVAR(xs) & (NONVAR(n) \/ NONVAR(ys)).

% Suffix(xs, n, ys): ys is the last n elements of xs.
PREDICATE Suffix : List(a) * Integer * List(a).
DELAY Suffix(xs, n, ys) UNTIL NONVAR(xs) & (NONVAR(n) \/ NONVAR(ys)).

% Length(xs, n): xs has n elements. Given only n, it builds a list of n variables.
PREDICATE Length : List(a) * Integer.
DELAY Length(xs, n) UNTIL NONVAR(xs) \/ NONVAR(n).

% Sorted(xs): no element of xs is greater than the next.
PREDICATE Sorted : List(Integer).
DELAY Sorted([_|xs]) UNTIL NONVAR(xs).

% Sort(xs, ys): ys is xs in ascending order, with duplicates kept. It takes n log n steps.
PREDICATE Sort : List(Integer) * List(Integer).
DELAY Sort(xs, _) UNTIL NONVAR(xs).

% Merge(xs, ys, zs): merging the sorted lists xs and ys gives zs. Given only zs, it finds
% each way to split it once.
PREDICATE Merge : List(Integer) * List(Integer) * List(Integer).
DELAY Merge(xs, ys, zs) UNTIL (NONVAR(xs) & NONVAR(ys)) \/ NONVAR(zs).


LOCAL Lists.

Member(x, [x|_]).
Member(x, [_|xs]) <- Member(x, xs).

% The disequation keeps the statements exclusive where pruning is off.
MemberCheck(x, [x|_]) <- |.
MemberCheck(x, [y|ys]) <- | x ~= y & MemberCheck(x, ys).

Append([], ys, ys).
Append([x|xs], ys, [x|zs]) <- Append(xs, ys, zs).

Permutation(xs, ys) <- Permute(xs, xs, ys).

% Permute(steps, xs, ys): ys is a permutation of xs, and as long as steps. Counting the steps
% makes the search finite in both directions, and on lists with unknown tails.
PREDICATE Permute : List(a) * List(a) * List(a).
DELAY Permute(steps, _, ys) UNTIL NONVAR(steps) \/ NONVAR(ys).

Permute([], [], []).
Permute([_|steps], xs, [y|ys]) <- Delete(y, xs, rest) & Permute(steps, rest, ys).

Delete(x, [x|xs], xs).
Delete(x, [y|xs], [y|ys]) <- Delete(x, xs, ys).

DeleteFirst(x, [x|xs], xs).
DeleteFirst(x, [y|xs], [y|ys]) <- x ~= y & DeleteFirst(x, xs, ys).

Reverse(xs, ys) <- ReverseOnto(xs, ys, [], ys).

% ReverseOnto(xs, steps, tail, ys): ys is xs backwards and then tail; xs is as long as steps.
PREDICATE ReverseOnto : List(a) * List(a) * List(a) * List(a).
DELAY ReverseOnto(xs, steps, _, _) UNTIL NONVAR(xs) \/ NONVAR(steps).

ReverseOnto([], [], ys, ys).
ReverseOnto([x|xs], [_|steps], tail, ys) <- ReverseOnto(xs, steps, [x|tail], ys).

% Either literal says it all: the first works from n, the second from ys.
Prefix(xs, n, ys) <- TakeFirst(n, xs, ys) & CountPrefix(ys, xs, 0, n).

% TakeFirst(n, xs, ys): ys is the first n elements of xs.
PREDICATE TakeFirst : Integer * List(a) * List(a).
DELAY TakeFirst(n, _, _) UNTIL NONVAR(n).

TakeFirst(n, xs, ys) <-
    IF n > 0
    THEN xs = [x|rest] & ys = [x|taken] & TakeFirst(n - 1, rest, taken)
    ELSE n = 0 & ys = [].

% CountPrefix(ys, xs, k, n): xs starts with ys, which has n - k elements.
PREDICATE CountPrefix : List(a) * List(a) * Integer * Integer.
DELAY CountPrefix(ys, xs, _, _) UNTIL NONVAR(ys) \/ NONVAR(xs).

CountPrefix([], _, n, n).
CountPrefix([x|ys], [x|xs], k, n) <- CountPrefix(ys, xs, k + 1, n).

Suffix(xs, n, ys) <- CountFrom(ys, 0, n) & CountFrom(xs, 0, m) & TakeLast(m, n, xs, ys).

% TakeLast(m, n, xs, ys): ys is the last n of the m elements of xs.
PREDICATE TakeLast : Integer * Integer * List(a) * List(a).
DELAY TakeLast(m, _, _, _) UNTIL NONVAR(m).

TakeLast(m, n, xs, ys) <- m = n & ys = xs.
TakeLast(m, n, xs, ys) <- m > n & xs = [_|rest] & TakeLast(m - 1, n, rest, ys).

% Either literal says it all: the first works from xs, the second from n.
Length(xs, n) <- CountFrom(xs, 0, n) & HasLength(n, xs).

% CountFrom(xs, k, n): xs has n - k elements.
PREDICATE CountFrom : List(a) * Integer * Integer.
DELAY CountFrom(xs, _, _) UNTIL NONVAR(xs).

CountFrom([], n, n).
CountFrom([_|xs], k, n) <- CountFrom(xs, k + 1, n).

PREDICATE HasLength : Integer * List(a).
DELAY HasLength(n, _) UNTIL NONVAR(n).

HasLength(n, xs) <-
    IF n > 0
    THEN xs = [_|rest] & HasLength(n - 1, rest)
    ELSE n = 0 & xs = [].

Sorted([]).
Sorted([x|xs]) <- SortedAfter(xs, x).

% SortedAfter(xs, x): [x|xs] is sorted.
PREDICATE SortedAfter : List(Integer) * Integer.

SortedAfter([], _).
SortedAfter([y|ys], x) <- x =< y & Sorted([y|ys]).

Sort([], []).
Sort([x|xs], ys) <- MergeSort(xs, x, ys).

% MergeSort(xs, x, ys): ys is [x|xs] sorted.
PREDICATE MergeSort : List(Integer) * Integer * List(Integer).
DELAY MergeSort(xs, _, _) UNTIL NONVAR(xs).

MergeSort([], x, [x]).
MergeSort([y|rest], x, zs) <-
    Deal(rest, xs, ys) &
    MergeSort(xs, x, [first|left]) &
    MergeSort(ys, y, right) &
    MergeWith(right, first, left, zs).

% Deal(xs, ys, zs): the elements of xs go to ys and zs by turns.
PREDICATE Deal : List(a) * List(a) * List(a).
DELAY Deal(xs, _, _) UNTIL NONVAR(xs).

Deal([], [], []).
Deal([x|xs], [x|ys], zs) <- Deal(xs, zs, ys).

% MergeWith(ys, x, xs, zs): merging ys and [x|xs] gives zs. Unlike Merge, it never guesses.
PREDICATE MergeWith : List(Integer) * Integer * List(Integer) * List(Integer).
DELAY MergeWith(ys, _, _, _) UNTIL NONVAR(ys).

MergeWith([], x, xs, [x|xs]).
MergeWith([y|ys], x, xs, zs) <-
    IF x =< y
    THEN zs = [x|rest] & MergeWith(xs, y, ys, rest)
    ELSE zs = [y|rest] & MergeWith(ys, x, xs, rest).

Merge([], ys, ys).
Merge([x|xs], [], [x|xs]).
Merge([x|xs], [y|ys], zs) <- x =< y & zs = [x|rest] & Merge(xs, [y|ys], rest).
Merge([x|xs], [y|ys], zs) <- x > y & zs = [y|rest] & Merge([x|xs], ys, rest).
