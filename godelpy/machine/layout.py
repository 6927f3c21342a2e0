"""How the machine's words are laid out.

A *cell* is a word whose three low bits are its tag. A pointer is ``address << 4 | GROUND? | tag``;
any other cell is ``payload << 3 | tag``. Negative addresses and box numbers are those of the
program's own ground terms, which the collector leaves alone.
"""

TAG = 7
REF = 0  # a variable; unbound if it points at itself
WATCHED = 1  # a variable that literals wait for: it points at a watch record
STRUCT = 2  # points at a header and the arguments
LIST = 3  # points at an element and a tail
INT = 4
CONSTANT = 5  # the number of a symbol
BOX = 6  # the number of a Python value: a large integer, rational, float, string or set
HEADER = 7  # number << 27 | arity << 3: that of a symbol, a record, or, for a goal, a descriptor's address

NONVAR = 6  # a cell is a variable if it has none of these bits
ATOMIC = 4  # those bits of an INT or a CONSTANT, which equal only themselves
GROUND = 8  # set in a pointer once its term is known to be ground
SETTLED = 12  # a cell with one of these bits is ground
ARITY = (1 << 24) - 1
SMALL = 1 << 60  # INT cells hold the integers from -SMALL up to SMALL, exclusive
HALF_WORD = 1 << 28  # a sum of fewer than MOST_TERMS products of such numbers fits in a word
MOST_TERMS = 32
UNREACHED = 1 << 58  # above every address

NOTHING = 0 << 3 | CONSTANT  # an empty field
NIL = 1 << 3 | CONSTANT
ZERO = INT

# A watch record. Field 0 is the variable itself.
W_HOOKS = 1  # a list of suspensions, newest first
W_LOW = 2  # integer bounds
W_HIGH = 3
W_UNKNOWN = 4  # its number in the rational solver
WATCH_SIZE = 5

# A suspension: a literal that waits. Older ones have lower addresses.
SUSPENSION = 2 << 27 | 4 << 3 | HEADER
S_GOAL = 1  # NOTHING once it has been woken
S_SCOPE = 2
S_SITE = 3  # the address of the call
S_AWAITED = 4  # variables that must all be ground before its test is worth repeating
SUSPENSION_SIZE = 5

# The scope of a commit. Scopes with one label in one statement form a group, led by the first.
SCOPE = 3 << 27 | 7 << 3 | HEADER
PARENT = 1  # of a scope or a barrier: the one around it
C_UNSOLVED = 2  # its running body, waiting literals and unsolved inner scopes
C_LEADER = 3
C_MEMBERS = 4  # the scopes of the group that are not solved yet
C_SINCE = 5  # choice points with higher serial numbers were made after the group was entered
C_CALL = 6  # the serial number of the choice point for the call's other statements, or 0
C_SITE = 7  # the address of the instruction that opened it
SCOPE_SIZE = 8

# A barrier: the scope of a negation, a condition or an intensional set, where nothing is pruned.
BARRIER = 4 << 27 | 5 << 3 | HEADER
B_WAITING = 2  # how many literals waited on entry
B_CHOICE = 3  # the newest choice point on entry
B_OUTCOME = 4  # like B_NOTES, it survives backtracking
B_NOTES = 5  # a boxed list: a set's members, or why a branch floundered
BARRIER_SIZE = 6
NO_ANSWER, ANSWERED, FLOUNDERED = range(3)

# The first heap cells hold state that backtracking must restore.
G_FIRST_CONSTRAINT = 0  # the first suspension that a last resort might help
G_STORE_MARK = 1  # how much of the rational store belongs to this branch
G_UNKNOWNS = 2  # how many variables that store has
G_TRACED = 3  # the heap's top at the last event of a trace
GLOBALS = 4

# A choice point. Saved registers follow its fixed fields.
P_PREVIOUS, P_SERIAL, P_NEXT, P_FRAME, P_FRAMES_TOP, P_HEAP, P_TRAIL, P_WAITING, P_SCOPE, P_SAVED, CHOICE_SIZE = range(
    11
)

# A procedure's descriptor, in the code.
D_ENTRY = 0
D_ARITY = 1
D_TEST = 2  # the address of its waiting test
D_COMPILE = 3  # the instruction that D_ENTRY points at until the procedure is compiled

# A waiting test starts with its kind.
T_CONDITION = 0  # a condition
T_PATTERNS = 1  # end; then for each DELAY atom: end, a pattern pair, a condition
T_DIFFER = 2  # a pattern pair
T_INTEGER = 3  # an integer constraint
T_CHANGE = 4  # until any argument is bound further
T_NEVER = 5
T_SATISFIED = 6  # a condition; the literal is known to be satisfiable, so it cannot flounder

# A condition is NONVAR or GROUND and a register, or EVERY or ANY, its end and its parts.
IS_NONVAR, IS_GROUND, EVERY, ANY = range(4)

# A pattern pair is: end, linear?, the first and the last + 1 of its own registers, heap needed; then two
# terms in postfix order, as operands and headers.
PATTERN_START = 5
CONS = HEADER  # the header that stands for a list cell there

# An operand is a ground cell, or register << 3 with one of these tags.
REGISTER = REF
NEW_VARIABLE = WATCHED  # make a variable, and keep it in the register too

# The outcomes of a comparison, as bits.
BELOW, SAME, ABOVE = 1, 2, 4
UNORDERED = 0

# The outcomes of trying two terms against each other.
CLASH, IDENTICAL, UNDECIDED = range(3)

# The outcomes of revising a constraint.
FAILS, WAITS, READY, SOLVED, BRANCHES = range(5)
