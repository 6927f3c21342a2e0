% Two recursions over one graph, and top-down loops that call one of them for each node.
MODULE Graph.
IMPORT Sets.

PREDICATE Edge, Path, Same : Integer * Integer.
INPUT Edge.

Path(x,y) <- Edge(x,y).
Path(x,z) <- Edge(x,y) & Path(y,z).

Same(x,y) <- Edge(x,p) & Edge(y,p).
Same(x,y) <- Edge(x,p) & Same(p,q) & Edge(y,q).

% Pairs(n,start,total): total - start pairs of Path begin at a node below n.
PREDICATE Pairs : Integer * Integer * Integer.
Pairs(n,start,total) <-
    IF n = 0 THEN total = start
    ELSE node = n - 1 & Size({y : Path(node,y)},size) & Pairs(node,start+size,total).

% Starts(n,start,total): a Path begins at total - start of the nodes below n.
PREDICATE Starts : Integer * Integer * Integer.
Starts(n,start,total) <-
    IF n = 0 THEN total = start
    ELSE node = n - 1 & (IF Path(node,_) THEN Starts(node,start+1,total) ELSE Starts(node,start,total)).
