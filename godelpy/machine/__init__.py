"""The SLDNF machine. docs/architecture.md gives the overview; layout.py and opcodes.py the details."""

from godelpy.native import prefer_compiled

#: The modules that are compiled together, each after those it imports.
CORE = (
    "vector", "state", "cells", "scanning", "unification", "transfer", "control", "commit", "hooks", "delays",
    "bounds", "waking", "arithmetic", "rows", "barriers", "collector", "loop", "access",
)  # fmt: skip
CONSTANTS = ("layout", "opcodes")

COMPILED = prefer_compiled(__name__, CORE)
