% A small program, for timing start-up.
MODULE Small.
IMPORT Lists.

PREDICATE Palindrome : List(a).
Palindrome(xs) <- Reverse(xs,xs).
