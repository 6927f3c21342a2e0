% Input and a summary of output for the programs that sort.
EXPORT Samples.
IMPORT Lists.

% Randoms(n,seed,xs): xs are the n numbers that follow seed in a Lehmer sequence.
PREDICATE Randoms : Integer * Integer * List(Integer).

% Checksum(xs,start,sum): sum depends on the elements of xs and on their order.
PREDICATE Checksum : List(Integer) * Integer * Integer.

LOCAL Samples.

Randoms(n,seed,xs) <-
    IF n = 0 THEN xs = []
    ELSE x = seed * 48271 Mod 2147483647 & xs = [x|rest] & Randoms(n-1,x,rest).

Checksum([],sum,sum).
Checksum([x|xs],start,sum) <- Checksum(xs,(start * 31 + x) Mod 1000000007,sum).
