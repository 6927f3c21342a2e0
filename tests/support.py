"""What many tests need."""

import os
from pathlib import Path

import godelpy

ROOT = Path(__file__).parent.parent


def seeds(count, first=0):
    """So many seeds, times GODEL_TEST_SCALE; a quarter as many on the interpreted cores."""
    scale = float(os.environ.get("GODEL_TEST_SCALE", 1 if godelpy.COMPILED else 0.25))
    first += int(os.environ.get("GODEL_TEST_SEED", 0))
    return range(first, first + max(1, round(count * scale)))


def lines(program, goal, **options):
    """What `godel run` prints, with every floundered branch as the one word."""
    branches = program.query(goal, **options).branches()
    return [str(branch) if isinstance(branch, godelpy.Answer) else "Floundered" for branch in branches] or ["No"]


def module(body, imports="Lists", **options):
    return godelpy.loads(f"MODULE Main.\nIMPORT {imports}.\n{body}", name="Main.gd", **options)
