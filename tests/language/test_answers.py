"""Runs the goals of the *.goals tables. A case is `GOAL ==> LINE ; LINE`, with the lines that `godel run` prints.

`Floundered` stands for any such line, and `error[CODE]` for a goal that is rejected or stops.
With `=~>`, the order of the lines is free and every bottom-up strategy must give them.
"""

import re
from functools import cache

import pytest

import godelpy
from language.tables import cases, save


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    return cache(lambda files: godelpy.load(save(files, tmp_path_factory.mktemp("program"))))


def outcome(program, goal, strategy=None):
    lines = []
    try:
        for branch in program.query(goal, strategy=strategy, timeout=10, max_memory=500 << 20).branches():
            lines.append(str(branch))
            assert len(lines) < 100, lines[:5]
    except (godelpy.ProgramError, godelpy.EvaluationError) as error:
        lines.append(re.search(r"error\[.*?\]", str(error))[0])
    return lines or ["No"]


@pytest.mark.parametrize(("files", "case"), list(cases("*.goals")))
def test_goal(files, case, load):
    goal, arrow, right = re.split(r" +(==>|=~>) ", case)
    expected = right.split(" ; ")
    view = list if arrow == "==>" else sorted
    for strategy in ["auto"] if arrow == "==>" else [name for name in godelpy.STRATEGIES if name != "top-down"]:
        found = outcome(load(files), goal, strategy)
        if "Floundered" in expected:
            found = [re.sub("^Floundered: .*", "Floundered", line) for line in found]
        assert view(found) == view(expected), f"{goal} ({strategy})"
