% The sieve of Eratosthenes as a pipeline of coroutines. A stream is a list whose tail is not yet
% known. Each prime starts a filter, which sleeps until the next number reaches it.
%
%   godel run examples/sieve.gd
%   godel run examples/sieve.gd -g 'Primes(4, primes)' --trace
MODULE Sieve.

IMPORT Lists.

% Primes(limit, primes): these are the primes up to the limit. The consumer starts first.
PREDICATE Primes : Integer * List(Integer).
Primes(limit, primes) <- Sift(numbers, primes) & Count(2, limit, numbers).

% Count(low, high, numbers) produces its stream one number at a time.
PREDICATE Count : Integer * Integer * List(Integer).
Count(low, high, numbers) <-
    IF low > high THEN numbers = [] ELSE numbers = [low|rest] & Count(low + 1, high, rest).

% Sift(numbers, primes): the first number is a prime, and the rest pass through its filter.
PREDICATE Sift : List(Integer) * List(Integer).
DELAY Sift(numbers, _) UNTIL NONVAR(numbers).
Sift([], []).
Sift([prime|numbers], [prime|primes]) <- Filter(numbers, prime, kept) & Sift(kept, primes).

% Filter(numbers, prime, kept): kept are the numbers that the prime does not divide.
PREDICATE Filter : List(Integer) * Integer * List(Integer).
DELAY Filter(numbers, _, _) UNTIL NONVAR(numbers).
Filter([], _, []).
Filter([n|numbers], prime, kept) <-
    (IF n Mod prime = 0 THEN kept = rest ELSE kept = [n|rest]) & Filter(numbers, prime, rest).

% Twins(primes, twins): one more stage, which keeps the primes p for which p + 2 comes next.
PREDICATE Twins : List(Integer) * List(Integer).
DELAY Twins(primes, _) UNTIL NONVAR(primes).
Twins([], []).
Twins([p|primes], twins) <- TwinsAfter(primes, p, twins).

PREDICATE TwinsAfter : List(Integer) * Integer * List(Integer).
DELAY TwinsAfter(primes, _, _) UNTIL NONVAR(primes).
TwinsAfter([], _, []).
TwinsAfter([q|primes], p, twins) <-
    (IF q = p + 2 THEN twins = [p|rest] ELSE twins = rest) & TwinsAfter(primes, q, rest).

<- Primes(60, primes).
<- twins : Twins(primes, twins) & Primes(200, primes).
<- count : Length(primes, count) & Primes(5000, primes).
