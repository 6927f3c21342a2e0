"""The bottom-up engine. Python plans and drives; the kernels, a compiled core, handle the tuples.

A tuple's life: a step of some rule's pipeline puts it in a batch; the last step looks it up in its
relation's set and, if it is new, appends it to the rows. Rows are never moved or removed, so a
relation's history is just two marks: the rows before ``old`` have been joined with everything, those
from there to ``new`` are this round's delta, and those after it wait for the next round.
"""

from godelpy.native import prefer_compiled

#: The modules that are compiled together, each after those it imports.
CORE = ("values", "relation", "index", "pipeline", "rounds")
CONSTANTS = ("codes",)

COMPILED = prefer_compiled(__name__, CORE)
