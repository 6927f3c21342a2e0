-- The magic set, the ancestors of node 0, is written by hand.
WITH RECURSIVE wanted(x) AS (
    SELECT 0
    UNION
    SELECT parent.b FROM wanted JOIN parent ON parent.a = wanted.x
), step AS MATERIALIZED (
    SELECT a, b FROM wanted JOIN parent ON parent.a = wanted.x
), same(x, y) AS (
    SELECT l.a, r.a FROM step l JOIN parent r ON l.b = r.b WHERE l.a <> r.a
    UNION
    SELECT l.a, r.a FROM same JOIN step l ON l.b = same.x JOIN parent r ON r.b = same.y
)
SELECT count(*) FROM same WHERE x = 0;
