"""Rules as SQL: one query for a goal, and the engines that run rules on DuckDB and Spark."""
