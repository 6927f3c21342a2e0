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
INVOKE = 13  # return regs, then as EXECUTE: PUSH and a call in one
EXECUTE = 14  # count (r a)..., then a CALL or ENTER: LOAD_MANY and a call in one
CALL = 15  # descriptor
ENTER = 16  # descriptor: a call that does not count as an inference; numbered one above CALL
PROCEED = 17
JUMP = 18  # label
WAKE = 19  # regs: run the literals that the last unification woke
COMPILE = 20  # descriptor
HOST = 21  # descriptor: a procedure written in Python

# Alternatives
BACKTRACK = 0
TRY = 22  # arity statement alternatives
RETRY = 23  # statement label: the label is one that all the remaining statements carry, or 0
TRUST = 24  # statement label
FORK = 25  # alternative
ALTERNATIVE = 26  # regs
DISCARD = 27  # what a pruned choice point resumes at
NEXT_ROW = 28
NEXT_INTEGER = 29

# Indexing
SWITCH_LIST = 30  # r unbound cons nil
SPLIT_LIST = 31  # r unbound cons nil r r: SWITCH_LIST, and the GET_LIST that its cons case starts with
SWITCH = 32  # r unbound otherwise count (key label)..., in order of key
PEEK = 33  # r r offset: an argument of a term whose functor is known
ORDER = 34  # a b unknown below same above: structures that plainly differ count as below

# Tests and arithmetic. ``function`` numbers a symbol and a place in the source.
TEST = 35  # a b outcomes otherwise unbound
COMPARE = 36  # a b identical undecided
AWAIT_GROUND = 37  # r unbound
ADD = 38  # r a b unbound function
ADD_SMALL = 39  # likewise; a is a register and b a small integer
SUBTRACT = 40
MULTIPLY = 41
DIVIDE = 42
MODULO = 43
MINIMUM = 44
MAXIMUM = 45
ABSOLUTE = 46  # likewise; b repeats a
APPLY = 47  # r unbound function count a...

# Waiting
DELAY = 48  # descriptor: if its test says so, suspend the call and proceed
DIFFER = 49  # descriptor
CONSTRAIN = 50  # descriptor
RESTRICT = 51  # low_strict high_strict: post a range's bounds
ENUMERATE = 52  # low_strict high_strict
RUN_GOAL = 53
RUN_WOKEN = 54
END_WOKEN = 55
SETTLE = 56  # nothing else can run: try a last resort
RESTORE_SCOPE = 57

# Commit
OWN_CHOICE = 58  # r: the serial number of this call's choice point
OPEN_SCOPE = 59  # call label r leader members
CLOSE_SCOPE = 60
COMMIT = 61  # call label: a scope of tests alone has been solved

# Negations, conditions and intensional sets
OPEN_BARRIER = 62
IF_QUIET = 63  # label: jump there unless the barrier's search has left literals waiting
CONCLUDE = 64  # the first answer decides
ACCEPT = 65  # floundered: every answer goes on
COLLECT = 66  # a
REFUTED = 67  # floundered: the search is over
COLLECTED = 68  # r floundered

ANSWER = 69
EXHAUSTED = 70
TRACE = 71  # descriptor port: the depth is in the register after the arguments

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
