% A table of n nodes, built one node at a time. The answer is the value under the last key.
MODULE GrowingTable.
IMPORT Tables, Numbers.

PREDICATE Run : Integer * Integer.
Run(n,value) <- EmptyTable(empty) & Grow(n,empty,table) & LastNode(table,_,value).

PREDICATE Grow : Integer * Table(Integer) * Table(Integer).
Grow(n,old,new) <-
    IF n = 0 THEN new = old
    ELSE IntegerString(n * 48271 Mod 2147483647,key) & InsertNode(old,key,n,next) & Grow(n-1,next,new).
