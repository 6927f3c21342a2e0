% n random keys, inserted one at a time into a persistent search tree and read back in order.
MODULE Tree.
IMPORT Samples.

BASE Tree.
CONSTANT Leaf : Tree.
FUNCTION Node : Tree * Integer * Tree -> Tree.

PREDICATE Run : Integer * Integer.
Run(n,sum) <- Randoms(n,1,xs) & InsertAll(xs,Leaf,tree) & Keys(tree,ys,[]) & Checksum(ys,0,sum).

PREDICATE InsertAll : List(Integer) * Tree * Tree.
InsertAll([],tree,tree).
InsertAll([x|xs],old,new) <- Insert(old,x,next) & InsertAll(xs,next,new).

PREDICATE Insert : Tree * Integer * Tree.
Insert(Leaf,x,Node(Leaf,x,Leaf)).
Insert(Node(left,key,right),x,tree) <-
    IF x < key THEN tree = Node(new,key,right) & Insert(left,x,new)
    ELSE tree = Node(left,key,new) & Insert(right,x,new).

PREDICATE Keys : Tree * List(Integer) * List(Integer).
Keys(Leaf,rest,rest).
Keys(Node(left,key,right),keys,rest) <- Keys(left,keys,[key|middle]) & Keys(right,middle,rest).
