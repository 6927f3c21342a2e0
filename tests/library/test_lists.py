"""Each predicate of Lists, in each mode that its DELAY declaration permits, against its definition in Python."""

import random
from collections import Counter
from functools import cache
from itertools import permutations, product

import pytest
from support import seeds

IMPORTS = "Lists"

LONGEST = 3
VALUES = (1, 2, 3)
LISTS = [xs for n in range(LONGEST + 2) for xs in product(VALUES, repeat=n)]
SORTED = [xs for xs in LISTS if list(xs) == sorted(xs)]


def without(xs, index):
    return xs[:index] + xs[index + 1 :]


#: The tuples of each relation over short lists, as often as each is an answer.
RELATIONS = {
    "Member(x, xs)": lambda: [(x, xs) for xs in LISTS for x in xs],
    "MemberCheck(x, xs)": lambda: [(x, xs) for xs in LISTS for x in set(xs)],
    "Append(xs, ys, zs)": lambda: [(xs, ys, xs + ys) for xs in LISTS for ys in LISTS],
    "Permutation(xs, ys)": lambda: [(xs, ys) for xs in LISTS for ys in permutations(xs)],
    "Delete(x, xs, ys)": lambda: [(x, xs, without(xs, i)) for xs in LISTS for i, x in enumerate(xs)],
    "DeleteFirst(x, xs, ys)": lambda: [(x, xs, without(xs, xs.index(x))) for xs in LISTS for x in set(xs)],
    "Reverse(xs, ys)": lambda: [(xs, xs[::-1]) for xs in LISTS],
    "Prefix(xs, n, ys)": lambda: [(xs, n, xs[:n]) for xs in LISTS for n in range(len(xs) + 1)],
    "Suffix(xs, n, ys)": lambda: [(xs, n, xs[len(xs) - n :]) for xs in LISTS for n in range(len(xs) + 1)],
    "Length(xs, n)": lambda: [(xs, len(xs)) for xs in LISTS],
    "Sorted(xs)": lambda: [(xs,) for xs in SORTED],
    "Sort(xs, ys)": lambda: [(xs, tuple(sorted(xs))) for xs in LISTS],
    "Merge(xs, ys, zs)": lambda: [(xs, ys, tuple(sorted(xs + ys))) for xs in SORTED for ys in SORTED],
}

#: The arguments that are given, in each mode whose answers are ground and finitely many.
MODES = {
    "Member(x, xs)": ["xs", "x xs"],
    "MemberCheck(x, xs)": ["x xs"],
    "Append(xs, ys, zs)": ["zs", "xs ys", "xs zs", "ys zs", "xs ys zs"],
    "Permutation(xs, ys)": ["xs", "ys", "xs ys"],
    "Delete(x, xs, ys)": ["xs", "x xs", "x ys", "xs ys", "x xs ys"],
    "DeleteFirst(x, xs, ys)": ["x xs", "x ys", "x xs ys"],
    "Reverse(xs, ys)": ["xs", "ys", "xs ys"],
    "Prefix(xs, n, ys)": ["xs n", "xs ys", "xs n ys"],
    "Suffix(xs, n, ys)": ["xs n", "xs ys", "xs n ys"],
    "Length(xs, n)": ["xs", "xs n"],
    "Sorted(xs)": ["xs"],
    "Sort(xs, ys)": ["xs", "xs ys"],
    "Merge(xs, ys, zs)": ["zs", "xs ys", "xs zs", "ys zs", "xs ys zs"],
}


@cache
def rows_of(atom):
    return RELATIONS[atom]()


def names_of(atom):
    return atom[atom.index("(") + 1 : -1].split(", ")


def calls(atom, given, rng):
    """Values for the given arguments: those of a tuple that holds, and then with one of them changed."""
    names = names_of(atom)
    lists = [xs for xs in (SORTED if atom.startswith("Merge") else LISTS) if len(xs) <= LONGEST]
    short = [row for row in rows_of(atom) if all(isinstance(v, int) or len(v) <= LONGEST for v in row)]
    for _ in seeds(12):
        values = {name: value for name, value in zip(names, rng.choice(short), strict=True) if name in given}
        yield values
        name = rng.choice(given)
        yield values | {name: rng.choice({"n": range(-1, 5), "x": VALUES}.get(name, lists))}


def written(value):
    return str(list(value) if isinstance(value, tuple) else value)


@pytest.mark.parametrize(("atom", "mode"), [(atom, mode) for atom in MODES for mode in MODES[atom]])
def test_a_mode_gives_the_tuples_of_the_relation(program, atom, mode):
    names, rng = names_of(atom), random.Random(atom + mode)
    for values in calls(atom, mode.split(), rng):
        expected = rows_of(atom)
        for name, value in values.items():
            position = names.index(name)
            expected = [row for row in expected if row[position] == value]
        equations = [f"{name} = {written(value)}" for name, value in values.items()]
        rng.shuffle(equations)
        for goal in (" & ".join([*equations, atom]), " & ".join([atom, *equations])):
            answers = program.query(goal, timeout=20)
            found = Counter(tuple(str(answer[name]) for name in names) for answer in answers)
            assert found == Counter(tuple(map(written, row)) for row in expected), goal


@pytest.mark.parametrize(
    "goal",
    [
        "Member(1, xs)",
        "MemberCheck(1, xs)",
        "MemberCheck(x, [1])",
        "MemberCheck(1, [x])",
        "Append(xs, [1], zs)",
        "Permutation(xs, ys)",
        "Delete(1, xs, ys)",
        "DeleteFirst(x, [1], [])",
        "DeleteFirst(1, xs, ys)",
        "Reverse(xs, ys)",
        "Prefix(xs, 1, [1])",
        "Prefix([1], n, ys)",
        "Suffix(xs, 1, [1])",
        "Suffix([1], n, ys)",
        "Length(xs, n)",
        "Sorted(xs)",
        "Sorted([1|xs])",
        "Sort(xs, [1])",
        "Merge([1], ys, zs)",
        "Merge(xs, [1], zs)",
    ],
)
def test_a_call_without_its_inputs_waits(waits, goal):
    assert waits(goal, goal.partition("(")[0])


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("Member(x, [2,1,2])", "x = 2; x = 1; x = 2"),
        ("Append(xs, _, [1,2])", "xs = []; xs = [1]; xs = [1,2]"),
        ("x, y : Permutation([3,1,2], [x,y,_])", "x = 3, y = 1; x = 3, y = 2; x = 1, y = 3; x = 1, y = 2; "
         "x = 2, y = 3; x = 2, y = 1"),
    ],
)  # fmt: skip
def test_the_order_of_answers(run, goal, expected):
    assert run(goal) == expected


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("Member(1, [x|xs])", "x = 1; Floundered"),
        ("MemberCheck(x, [])", "No"),
        ("MemberCheck(1, [1|xs])", "Yes"),
        ("Append([1], ys, zs)", "zs = [1|ys]"),
        ("Delete(x, xs, [1])", "xs = [x,1]; xs = [1,x]"),
        ("Permutation([1|xs], [2,1])", "xs = [2]"),
        ("Reverse([1|xs], [2,1])", "xs = [2]"),
        ("Reverse([x,y], zs)", "zs = [y,x]"),
        ("Prefix([1|xs], 2, ys)", "xs = [_1|_2], ys = [1,_1]"),
        ("n : Prefix([1,2], n, [1|_])", "n = 1; n = 2"),
        ("Suffix([1,2,3], n, [2|ys])", "n = 2, ys = [3]"),
        ("Length(xs, 2)", "xs = [_1,_2]"),
        ("Length(xs, -1)", "No"),
        ("Length([1,2|xs], 1)", "No"),
        ("Sorted([x])", "Yes"),
        ("Sorted([2,1,3|xs])", "No"),
        ("Sorted([1,x,2])", "x = 1; x = 2"),
        ("ys : Sort([3,x|xs], ys) & xs = [1] & x = 2", "ys = [1,2,3]"),
        ("~ MemberCheck(3, [1,2]) & ~ ~ MemberCheck(2, [2,2])", "Yes"),
    ],
)
def test_lists_that_are_partly_known(run, goal, expected):
    assert run(goal) == expected


def test_long_lists(solve):
    rng = random.Random(0)
    xs = [rng.randrange(-(10**20), 10**20) if n % 9 == 0 else rng.randrange(100) for n in seeds(5000)]
    assert solve("ys", "Sort(xs, ys)", xs=xs) == [sorted(xs)]
    assert solve("xs", "Reverse(xs, ys)", ys=xs) == [xs[::-1]]
    assert solve("ys", "Length(xs, n) & Suffix(xs, n - 1, ys)", xs=xs) == [xs[1:]]
