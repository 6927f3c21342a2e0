-- In the recursive part, points_to is the last round's rows and recurring.points_to is all rows so far.
WITH RECURSIVE points_to(p, x) AS (
    SELECT a, b FROM address
    UNION (
        SELECT c.a, new.x FROM "copy" c JOIN points_to new ON new.p = c.b
        UNION ALL
        SELECT l.a, known.x FROM "load" l JOIN points_to new ON new.p = l.b
            JOIN recurring.points_to known ON known.p = new.x
        UNION ALL
        SELECT l.a, new.x FROM "load" l JOIN recurring.points_to known ON known.p = l.b
            JOIN points_to new ON new.p = known.x
        UNION ALL
        SELECT new.x, known.x FROM store s JOIN points_to new ON new.p = s.a
            JOIN recurring.points_to known ON known.p = s.b
        UNION ALL
        SELECT known.x, new.x FROM store s JOIN recurring.points_to known ON known.p = s.a
            JOIN points_to new ON new.p = s.b
    )
)
SELECT count(*) FROM points_to;
