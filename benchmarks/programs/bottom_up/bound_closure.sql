-- The constant is pushed into the recursion by hand.
WITH RECURSIVE reached(y) AS (
    SELECT b FROM edge WHERE a = 0
    UNION
    SELECT edge.b FROM reached JOIN edge ON reached.y = edge.a
)
SELECT count(*) FROM reached;
