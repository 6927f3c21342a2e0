WITH RECURSIVE path(x, y) AS (
    SELECT a, b FROM edge
    UNION
    SELECT path.x, edge.b FROM path JOIN edge ON path.y = edge.a
)
SELECT count(*) FROM path there ANTI JOIN path back ON back.x = there.y AND back.y = there.x;
