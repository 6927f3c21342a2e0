"""The instruction set. Operands follow the opcode.

``r`` is a register and ``a``, ``b`` are operands (see layout.py). ``regs`` is a count and that many
registers. Labels are addresses; jumping to ``FAIL`` backtracks. ``unbound`` is where an instruction
goes when it meets a variable. A return address points at the ``regs`` to load from the frame.
"""

# Terms
LOAD = 1  # r a
NEW = 2  # r: a new variable
BUILD_LIST = 3  # r a b
BUILD_STRUCT = 4  # r header a...
BIND = 5  # r a: r is a fresh variable, so no occurs check is needed and nothing can wake
BIND_LIST = 6  # r a b
GET_CONSTANT = 7  # r cell
GET_LIST = 8  # r r r: a variable is bound to a new list cell
GET_STRUCT = 9  # r header r...
UNIFY = 10  # a b

# Calls
PUSH = 11  # return regs
CALL = 12  # descriptor
ENTER = 13  # descriptor: a call that does not count as an inference
PROCEED = 14
JUMP = 15  # label
WAKE = 16  # regs: run the literals that the last unification woke
COMPILE = 17  # descriptor
HOST = 18  # descriptor: a procedure written in Python

# Alternatives
BACKTRACK = 0
TRY = 19  # arity statement alternatives
RETRY = 20  # statement label: the label is one that all the remaining statements carry, or 0
TRUST = 21  # statement label
FORK = 22  # alternative
ALTERNATIVE = 23  # regs
DISCARD = 24  # what a pruned choice point resumes at
NEXT_ROW = 25
NEXT_INTEGER = 26

# Indexing
SWITCH_LIST = 27  # r unbound cons nil
SWITCH = 28  # r unbound otherwise count (key label)..., in order of key
PEEK = 29  # r r offset: an argument of a term whose functor is known
ORDER = 30  # a b unknown below same above

# Tests and arithmetic. ``function`` numbers a symbol and a place in the source.
TEST = 31  # a b outcomes otherwise unbound
COMPARE = 32  # a b identical undecided
AWAIT_GROUND = 33  # r unbound
ADD = 34  # r a b unbound function
SUBTRACT = 35
MULTIPLY = 36
DIVIDE = 37
MODULO = 38
MINIMUM = 39
MAXIMUM = 40
ABSOLUTE = 41  # likewise; b repeats a
APPLY = 42  # r unbound function count a...

# Waiting
DELAY = 43  # descriptor: if its test says so, suspend the call and proceed
DIFFER = 44  # descriptor
CONSTRAIN = 45  # descriptor
RESTRICT = 46  # low_strict high_strict: post a range's bounds
ENUMERATE = 47  # low_strict high_strict
RUN_GOAL = 48
RUN_WOKEN = 49
END_WOKEN = 50
SETTLE = 51  # nothing else can run: try a last resort
RESTORE_SCOPE = 52

# Commit
OWN_CHOICE = 53  # r: the serial number of this call's choice point
OPEN_SCOPE = 54  # call label r leader members
CLOSE_SCOPE = 55
COMMIT = 56  # call label: a scope of tests alone has been solved

# Negations, conditions and intensional sets
OPEN_BARRIER = 57
IF_QUIET = 58  # label: jump there unless the barrier's search has left literals waiting
CONCLUDE = 59  # the first answer decides
ACCEPT = 60  # floundered: every answer goes on
COLLECT = 61  # a
REFUTED = 62  # floundered: the search is over
COLLECTED = 63  # r floundered

ANSWER = 64
EXHAUSTED = 65
TRACE = 66  # descriptor port: the depth is in the register after the arguments

# Every program starts with these routines (see image.py).
FAIL = 0
AT_DISCARD = 1
AT_PROCEED = 2
AT_NEXT_ROW = 3
AT_NEXT_INTEGER = 4
AT_EXHAUSTED = 5
TO_ANSWER = 6
TO_GOAL = 14
TO_WOKEN = 18
TO_END_WOKEN = 23
TO_SETTLE = 26
AT_SETTLE = 29
