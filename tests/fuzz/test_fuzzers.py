"""A short run of each fuzzer. Nothing but a GodelError may come out."""

from collections import Counter

from support import seeds

from fuzz import data, programs
from fuzz.mutation import attempt


def test_damaged_programs_and_goals():
    outcomes = Counter(attempt(programs.trial, seed) for seed in seeds(120))
    assert outcomes["ran"] and outcomes["ProgramError"], outcomes


def test_damaged_data():
    outcomes = Counter(attempt(data.trial, seed) for seed in seeds(100))
    assert outcomes["read"] and outcomes["DataError"] and not outcomes["ProgramError"], outcomes
