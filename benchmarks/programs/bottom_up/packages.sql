WITH RECURSIVE needs(x, y) AS (
    SELECT a, b FROM depends
    UNION
    SELECT needs.x, depends.b FROM needs JOIN depends ON needs.y = depends.a
)
SELECT count(*) FROM needs;
