"""The constants of the kernels."""

#: A value's id is 32 bits wide. An integer from LEAST_INTEGER up is its own id; other values are numbered below VACANT.
LEAST_INTEGER = -(1 << 30)
GREATEST_INTEGER = (1 << 31) - 1
VACANT = LEAST_INTEGER - 1
MOST_VALUES = (1 << 30) - 2
MOST_ROWS = (1 << 31) - 2

LOW_HALF = (1 << 32) - 1
POSITIVE = (1 << 63) - 1
MIXER = 0x1E3779B97F4A7C15
#: Keys are stored combined with this, so that no key is stored as 0, the mark of an empty slot.
KEY_MASK = VACANT << 32

#: The most tuples that a step passes on at once. A batch has this much room for each of its columns.
BATCH = 1024

# The kinds of step
SCAN, PROBE, EXISTS, CONTAINS, INTERSECT, DISTINCT, FILTER, COMPUTE, RANGE, EXPAND, DEMAND, GROUP, INSERT = range(13)

# What an INSERT knows: nothing; that no two results of one run are equal; that this run has the relation to itself too
REPEATING, UNREPEATING, APPENDING = range(3)

# The rows of a relation that a step reads
ALL, OLD, DELTA, KNOWN = range(4)

# The outcomes of a comparison, as bits
BELOW, SAME, ABOVE = 1, 2, 4

# An integer expression in postfix order: COLUMN and an offset, or an operation
COLUMN, ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, MINIMUM, MAXIMUM, NEGATE, ABSOLUTE = range(10)

# What GROUP computes without calling Python
OTHER, COUNT, SUM, LEAST, GREATEST = range(5)
