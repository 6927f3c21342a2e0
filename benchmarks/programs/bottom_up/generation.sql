WITH RECURSIVE same(x, y) AS (
    SELECT l.a, r.a FROM parent l JOIN parent r ON l.b = r.b WHERE l.a <> r.a
    UNION
    SELECT l.a, r.a FROM same JOIN parent l ON l.b = same.x JOIN parent r ON r.b = same.y
)
SELECT count(*) FROM same;
