-- In the recursive part, path is the last round's rows and recurring.path is all rows so far.
WITH RECURSIVE path(x, y) AS (
    SELECT a, b FROM edge
    UNION (
        SELECT new.x, known.y FROM path new JOIN recurring.path known ON new.y = known.x
        UNION ALL
        SELECT known.x, new.y FROM recurring.path known JOIN path new ON known.y = new.x
    )
)
SELECT count(*) FROM path;
