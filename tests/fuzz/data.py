"""Damaged data files are refused or read, but never crash or hang.

PYTHONPATH=tests python -m fuzz.data SECONDS
"""

import gzip
import io
import json
import sqlite3
import tempfile
import zipfile
from contextlib import closing
from functools import cache
from pathlib import Path

import duckdb
import openpyxl
import pandas

import godelpy
from fuzz.mutation import main, mutate, mutate_bytes, tokens
from fuzz.programs import corpus

NAMES = ("name", "count", "price", "weight", "colour")
TYPES = dict(zip(NAMES, ("String", "Integer", "Rational", "Float", "Colour"), strict=True))
ROWS = [("Ale", 1, "2.50", 0.5, "Red"), ("007", -20, "1/3", 1e22, "green"), ("é x", 2**40, "4", -3.0, "Red")]
WORDS = tokens(b'" , ; \t \n \r # . - / e [ ] { } : null NaN inf true 0 99999999999999999999 \xef\xbb\xbf \\') + [
    *(b"sep=;\n", b"1e999", b"1e999999999", b"1/0", b"1,000", b"1.000,5", b"1_0", b"\\ud800", b'""', b"9" * 5000),
    *(text.encode() for text in ("²", "٣", "−1", "\xa0", "\u2028", "1 000", "5%")),
]


@cache
def samples():
    """Pairs of a file name and good contents, in every format."""
    table = [NAMES, *ROWS]
    texts = {
        name: "".join(separator.join(map(str, row)) + "\n" for row in table)
        for name, separator in {"t.csv": ",", "t.tsv": "\t", "t.facts": "\t"}.items()
    }
    texts["u.csv"] = 'Prices\r\n\r\nName;Count;Price;Weight;Colour;\r\n"a\n""b";1;2,50;0,5;Red;\r\n'
    texts["t.txt"] = "# edges\n1 2 3 4 Red\n5\t6\t7\t8\tGreen\n"
    texts["t.jsonl"] = "".join(json.dumps(dict(zip(NAMES, row, strict=True))) + "\n" for row in ROWS)
    texts["u.jsonl"] = "".join(json.dumps(row) + "\n" for row in table)
    files = [(name, text.encode()) for name, text in texts.items()] * 3 + [("t.csv", texts["u.csv"].encode("utf-16"))]
    files += [(name, text.encode()) for case, _ in corpus() for name, text in case if name.endswith(("sv", "txt"))]
    with tempfile.TemporaryDirectory() as folder:
        pandas.DataFrame(ROWS, columns=NAMES).to_parquet(f"{folder}/t.parquet", compression=None)
        workbook = openpyxl.Workbook()
        for row in table:
            workbook.active.append(row)
        workbook.save(f"{folder}/t.xlsx")
        for module, name in ((sqlite3, "t.db"), (duckdb, "t.duckdb")):
            with closing(module.connect(f"{folder}/{name}")) as connection:
                connection.execute("CREATE TABLE p (name TEXT, count BIGINT, price TEXT, weight DOUBLE, colour TEXT)")
                connection.executemany("INSERT INTO p VALUES (?, ?, ?, ?, ?)", ROWS)
                connection.commit()
        return files + [(path.name, path.read_bytes()) for path in sorted(Path(folder).iterdir())] * 2


def damaged(rng, name, data):
    if name.endswith("xlsx") and rng.random() < 0.8:
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(result := io.BytesIO(), "w") as new:
            chosen = rng.choice(old.namelist() + ["xl/worksheets/sheet1.xml"] * 10)
            for member in old.namelist():
                new.writestr(member, mutate(rng, old.read(member), WORDS) if member == chosen else old.read(member))
        return name, result.getvalue()
    if name.endswith(("db", "xlsx", "parquet")):
        # Most of a database is padding, and any change of length is seen at once.
        changed = bytearray(data)
        while not changed[at := rng.randrange(len(data))]:
            pass
        changed[at] = rng.randrange(256)
        return name, changed[: rng.choice((None,) * 9 + (at,))]
    data = mutate(rng, data, WORDS)
    if rng.random() < 0.1:
        packed = gzip.compress(data, mtime=0)
        return f"{name}.gz", rng.choice((packed, mutate_bytes(rng, packed)))
    return name, data


def trial(rng):
    name, data = damaged(rng, *rng.choice(samples()))
    Path(name).write_bytes(data)
    named = rng.random() < 0.5
    columns = rng.sample(NAMES, rng.randint(1, 5)) if named or rng.random() < 0.3 else NAMES
    Path("Main.gd").write_text(
        f"""MODULE Main. IMPORT Numbers. BASE Colour. CONSTANT Red, Green : Colour.
        PREDICATE P : {" * ".join(TYPES[column] for column in columns)}.
        INPUT P{f"({', '.join(columns)})" * named} FROM "{name}"."""
    )
    for answer in godelpy.load("Main.gd", max_memory=500 << 20).query(f"P({', '.join(columns)})", timeout=2):
        assert str(answer).encode()
    return "read"


if __name__ == "__main__":
    main(trial)
