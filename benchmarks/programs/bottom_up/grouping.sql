SELECT count(*) FROM (SELECT b, sum(c) FROM sale GROUP BY b HAVING sum(c) > 500 * count(*));
