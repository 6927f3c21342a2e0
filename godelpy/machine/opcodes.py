"""The instruction set. Operands follow the opcode.

``r`` is a register and ``a``, ``b`` are operands (see layout.py). ``regs`` is a count and that many
registers. Labels are addresses; jumping to ``FAIL`` backtracks. ``unbound`` is where an instruction
goes when it meets a variable. A return address points at the ``regs`` to load from the frame.
"""

# Terms
LOAD = 1  # r a
LOAD_MANY = 2  # count (r a)..., in turn
NEW = 3  # r: a new variable
BUILD_LIST = 4  # r a b
BUILD_STRUCT = 5  # r header a...
BIND = 6  # r a: r is a fresh variable, so no occurs check is needed and nothing can wake
BIND_LIST = 7  # r a b
GET_CONSTANT = 8  # r cell
GET_LIST = 9  # r r r: a variable is bound to a new list cell
GET_STRUCT = 10  # r header r...
UNIFY = 11  # a b

# Calls
PUSH = 12  # return regs
CALL = 13  # descriptor
ENTER = 14  # descriptor: a call that does not count as an inference
PROCEED = 15
JUMP = 16  # label
WAKE = 17  # regs: run the literals that the last unification woke
COMPILE = 18  # descriptor
HOST = 19  # descriptor: a procedure written in Python

# Alternatives
BACKTRACK = 0
TRY = 20  # arity statement alternatives
RETRY = 21  # statement label: the label is one that all the remaining statements carry, or 0
TRUST = 22  # statement label
FORK = 23  # alternative
ALTERNATIVE = 24  # regs
DISCARD = 25  # what a pruned choice point resumes at
NEXT_ROW = 26
NEXT_INTEGER = 27

# Indexing
SWITCH_LIST = 28  # r unbound cons nil
SPLIT_LIST = 29  # r unbound cons nil r r: SWITCH_LIST, and the GET_LIST that its cons case starts with
SWITCH = 30  # r unbound otherwise count (key label)..., in order of key
PEEK = 31  # r r offset: an argument of a term whose functor is known
ORDER = 32  # a b unknown below same above

# Tests and arithmetic. ``function`` numbers a symbol and a place in the source.
TEST = 33  # a b outcomes otherwise unbound
COMPARE = 34  # a b identical undecided
AWAIT_GROUND = 35  # r unbound
ADD = 36  # r a b unbound function
ADD_SMALL = 37  # likewise; a is a register and b a small integer
SUBTRACT = 38
MULTIPLY = 39
DIVIDE = 40
MODULO = 41
MINIMUM = 42
MAXIMUM = 43
ABSOLUTE = 44  # likewise; b repeats a
APPLY = 45  # r unbound function count a...

# Waiting
DELAY = 46  # descriptor: if its test says so, suspend the call and proceed
DIFFER = 47  # descriptor
CONSTRAIN = 48  # descriptor
RESTRICT = 49  # low_strict high_strict: post a range's bounds
ENUMERATE = 50  # low_strict high_strict
RUN_GOAL = 51
RUN_WOKEN = 52
END_WOKEN = 53
SETTLE = 54  # nothing else can run: try a last resort
RESTORE_SCOPE = 55

# Commit
OWN_CHOICE = 56  # r: the serial number of this call's choice point
OPEN_SCOPE = 57  # call label r leader members
CLOSE_SCOPE = 58
COMMIT = 59  # call label: a scope of tests alone has been solved

# Negations, conditions and intensional sets
OPEN_BARRIER = 60
IF_QUIET = 61  # label: jump there unless the barrier's search has left literals waiting
CONCLUDE = 62  # the first answer decides
ACCEPT = 63  # floundered: every answer goes on
COLLECT = 64  # a
REFUTED = 65  # floundered: the search is over
COLLECTED = 66  # r floundered

ANSWER = 67
EXHAUSTED = 68
TRACE = 69  # descriptor port: the depth is in the register after the arguments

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
