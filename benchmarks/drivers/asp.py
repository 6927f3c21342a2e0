"""``asp.py RULES FACTS...`` prints the argument of ``answer/1``. The rules are stratified, so grounding decides it."""

import os
import sys
import time
from pathlib import Path

import clingo


def main(rules: str, *files: str) -> None:
    control = clingo.Control(["--warn=none"])
    for file in files:
        control.load(file)
    control.ground([("base", [])])
    start = time.perf_counter()
    control.add("rules", [], Path(rules).read_text(encoding="utf-8"))
    control.ground([("rules", [])])
    [atom] = control.symbolic_atoms.by_signature("answer", 1)
    print(f"seconds: {time.perf_counter() - start}", file=sys.stderr, flush=True)
    print(atom.symbol.arguments[0], flush=True)
    os._exit(0)  # clingo is not charged for freeing its atoms one by one


if __name__ == "__main__":
    main(*sys.argv[1:])
