"""Reference implementations and random programs for property tests.

Nothing here imports godelpy: the only thing the two share is Gödel source text, so that a fault in one
cannot hide the same fault in the other.

Top-down: `programs.random_case` makes a program and goals, and `topdown.solve` says what they print.
Bottom-up: `databases.random_database` makes a program, its `queries` carry the answers that `model` finds,
and `asp.clingo_model` asks clingo for a second opinion.
"""
