"""Damaged programs and goals are refused or run, but never crash or hang.

PYTHONPATH=tests python -m fuzz.programs SECONDS
"""

import re
from functools import cache
from itertools import islice
from pathlib import Path

from acceptance.test_cases import cases, save
from language import tables
from support import ROOT

import godelpy
from fuzz.mutation import main, mutate, tokens

WORDS = tokens(
    r"""EXPORT CLOSED LOCAL MODULE IMPORT LIFT THEORY BASE CONSTRUCTOR CONSTANT FUNCTION PROPOSITION PREDICATE
    DELAY UNTIL GROUND NONVAR TRUE ALL SOME IF THEN ELSE INPUT FROM TABLE EVALUATE BY BottomUp Counting
    : <- -> <-> & ~ \/ | ( ) [ ] { } , ; . = ~= < =< >= + - * / // ^ ++ \ xFy yF Fx zPz Pz
    True False Nil Cons Null Inc In Size Div Abs Per Total Integer Rational Float List Set Sets Numbers
    _ _x x 0 1 2 9223372036854775807 1152921504606846976 "" "é" % ← ¬ É""".encode()
) + [b"}_1", b"2.5", b"1.0E+308", b"1.0e-999", b"[]", b"{}", b" ~ ", b" & ", b" SOME [x] ", b" IF True THEN "]
_PATH_OUT_OF_THE_FOLDER = re.compile(rb'"(/|~|[^"\n]*\.\.)')


@cache
def corpus():
    """Pairs of a program's files and goals for it."""
    goals = {}
    for case in cases():
        files, run = case.values
        if not any(re.search(r"\*\d{4,}>>", text) for _, text in files):
            goals.setdefault(tuple(files), []).extend([run[0][2:]] if run[0][0] == "?" else [])
    for case in tables.cases("*.goals"):
        files, line = case.values
        goals.setdefault(files, []).append(re.split(" +=[=~]> ", line)[0])
    for path in sorted(ROOT.glob("examples/**/*.gd")):
        goals[(path.name, path.read_text(encoding="utf-8")),] = []
    for path in sorted(ROOT.glob("stdlib/*.gd")):
        text = re.sub(rf"\b(CLOSED|EXPORT|LOCAL) +{path.stem}\.", r"\1 Copy.", path.read_text(encoding="utf-8"))
        goals[("Copy.gd", text.replace("CLOSED", "EXPORT")),] = []
    return list(goals.items())


def trial(rng):
    (files, goals), goal = rng.choices(corpus(), [2 + len(goals) for _, goals in corpus()])[0], None
    target, paths = save(files), sorted(Path().iterdir())
    if goals:
        goal = rng.choice(goals).encode()
    if paths and (not goals or rng.random() < 0.6):
        path = rng.choice(paths)
        path.write_bytes(mutate(rng, path.read_bytes(), WORDS))
        if _PATH_OUT_OF_THE_FOLDER.search(path.read_bytes()):
            return "skipped"
    else:
        goal = mutate(rng, goal, WORDS + tokens(rng.choice(goals).encode()))
    Path("goal").write_bytes(goal or b"")
    program = godelpy.load(target, max_memory=200 << 20, strategy=rng.choice(("auto",) * 8 + godelpy.STRATEGIES))
    assert all(map(str, program.warnings))
    if "IO" in program.modules():
        return "skipped"
    for text in [goal.decode(errors="surrogateescape")] if goal else program.goals[:2]:
        with program.query(text, timeout=0.1) as query:
            assert all(map(str, islice(query.branches(), 20)))
    return "ran"


if __name__ == "__main__":
    main(trial)
