"""``sql.py QUERY RUNS CSV...`` times a query's last run on DuckDB. Each file is a table with columns a, b, c."""

import sys
import time
from pathlib import Path

import duckdb


def main(query: str, runs: str, *files: str) -> None:
    connection = duckdb.connect()
    connection.execute("SET enable_progress_bar = false")
    for file in map(Path, files):
        with file.open(encoding="utf-8") as lines:
            cells = lines.readline().strip().split(",")
        types = ["INTEGER" if cell.isdigit() else "VARCHAR" for cell in cells]
        columns = ", ".join(f"{name} {kind}" for name, kind in zip("abc", types, strict=False))
        # Parameters would make DuckDB import pandas, which takes longer than some queries.
        literal = str(file).replace("'", "''")
        connection.execute(f'CREATE TABLE "{file.stem}" ({columns})')
        connection.execute(f"COPY \"{file.stem}\" FROM '{literal}' (HEADER false, AUTO_DETECT false)")
    for _ in range(int(runs)):
        start = time.perf_counter()
        [(answer,)] = connection.execute(Path(query).read_text(encoding="utf-8")).fetchall()
    print(f"seconds: {time.perf_counter() - start}", file=sys.stderr)
    print(answer)


if __name__ == "__main__":
    main(*sys.argv[1:])
