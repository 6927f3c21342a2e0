"""Arrow's reader gives just what the csv module gives, or leaves the table to it."""

from random import Random

import pytest
from support import module, seeds

import godelpy
from godelpy.data import bulk, files

pytest.importorskip("pyarrow")

CELLS = {
    "Integer": (["1", "-20", "007", str(2**40)], [" 3 ", "+4", "0x10", "1e3", "1.0", "", "1_0", str(2**70), "٣", "-"]),
    "String": (["a", "007", "ü ", "x"], ["", " ", '"q"', 'a"b', "NULL", "Total"]),
    "Rational": (["1/3", "2.50", "4"], ["1.234", "", "1/0"]),
}


def outcome(path, types):
    program = module(f"PREDICATE P : {' * '.join(types)}. INPUT P.", "Numbers", inputs={"P": path})
    query = program.query(f"P({','.join(f'x{n}' for n in range(len(types)))})")
    try:
        return list(map(str, query)), query.notes
    except godelpy.DataError as error:
        return str(error)


def test_same_outcome(tmp_path, monkeypatch):
    path, taken = tmp_path / "table.csv", []
    read = bulk.read_in_bulk
    monkeypatch.setattr(files, "read_in_bulk", lambda *args: taken.append(read(*args)) or taken[-1])
    for seed in seeds(300):
        rng = Random(seed)
        types, odd = rng.choices(list(CELLS), k=rng.randint(1, 3)), rng.choice([0, 0.1])
        rows = [[rng.choice(CELLS[t][rng.random() < odd]) for t in types] for _ in range(rng.randint(1, 6))]
        if rng.random() < 2 * odd:
            rows.insert(rng.randrange(len(rows) + 1), rng.choice([[], [""] * len(types), rows[0][1:], [*rows[0], "9"]]))
        end = rng.choice(["\n", "\r\n"])
        path.write_text(end.join(map(",".join, rows)) + rng.choice(["", end]), "utf-8", newline="")
        monkeypatch.setattr(bulk, "WORTHWHILE", 10**9)
        expected = outcome(path, types)
        monkeypatch.setattr(bulk, "WORTHWHILE", 0)
        assert outcome(path, types) == expected, (types, path.read_bytes())
    assert sum(columns is not None for columns in taken) > len(taken) / 6
