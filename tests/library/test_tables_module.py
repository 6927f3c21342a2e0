"""Tables: each predicate's modes, and random histories beside a dict."""

import random

import pytest
from support import seeds

IMPORTS = "Tables"
STATEMENTS = """
PREDICATE Sample : Table(Integer).
Sample(t) <- ListTable(t, ["a","b","c"], [1,2,3]).
"""

KEYS = ["", *"abcdefghijklmnop", "aa", "B", "é", "\N{GRINNING FACE}"]


@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        ("ks, vs : EmptyTable(u) & ListTable(u, ks, vs)", "ks = [], vs = []"),
        (": EmptyTable(t)", "No"),
        ('v : NodeInTable(t, "b", v)', "v = 2"),
        ("k : NodeInTable(t, k, 3)", 'k = "c"'),
        ("k, v : NodeInTable(t, k, v)", 'k = "a", v = 1; k = "b", v = 2; k = "c", v = 3'),
        (': InsertNode(t, "b", 2, t)', "Yes"),
        (': InsertNode(t, "b", 9, _)', "No"),
        ('v : InsertNode(t, "b", v, _)', "v = 2"),
        ('vs : InsertNode(t, "ab", v, u) & ListTable(u, _, vs)', "vs = [1,_1,2,3]"),
        ("ks : DeleteNode(t, _, _, u) & ListTable(u, ks, _)", 'ks = ["b","c"]; ks = ["a","c"]; ks = ["a","b"]'),
        (': DeleteNode(t, "b", 9, _)', "No"),
        ('vs : UpdateTable(t, "c", old * 2, u, old) & ListTable(u, _, vs)', "vs = [1,2,6]"),
        (': UpdateTable(t, "c", 0, _, 9)', "No"),
        ('vs : AmendTable(t, "d", old + 1, 10, u, old) & ListTable(u, _, vs)', "vs = [1,2,3,11]"),
        ('vs : ListTable(t, ["a"|_], vs)', "vs = [1,2,3]"),
        (': ListTable(_, ["b","a"], [1,2])', "No"),
        (': ListTable(_, ["a","a"], [1,1])', "No"),
        (': ListTable(_, ["a"], [1,2])', "No"),
        ('v : ListTable(u, ["a",k], [1|vs]) & vs = [2] & k = "z" & LastNode(u, _, v)', "v = 2"),
        (': FirstNode(t, "b", _)', "No"),
        (': NextNode(t, "a", "c", _)', "No"),
        ('v : NodeInTable(u, "b", v) & u = t', "v = 2"),
        ('v : NextNode(t, k, _, v) & k = "b"', "v = 3"),
    ],
)
def test_modes(run, goal, expected):
    shown, _, body = goal.partition(":")
    assert run(f"{shown}: Sample(t) & {body}") == expected


@pytest.mark.parametrize(
    "call",
    [
        'NodeInTable(u, "a", 1)',
        'InsertNode(u, "a", 1, t)',
        "InsertNode(t, k, 1, u)",
        'DeleteNode(u, "a", 1, t)',
        'UpdateTable(u, "a", 1, t, 1)',
        "UpdateTable(t, k, 1, u, 1)",
        'AmendTable(u, "a", 1, 0, t, 1)',
        "AmendTable(t, k, 1, 0, u, 1)",
        "JoinTables(t, u, t)",
        "JoinTables(u, t, t)",
        'ListTable(u, ["a"], vs)',
        "ListTable(u, ks, [1])",
        'FirstNode(u, "a", 1)',
        'LastNode(u, "a", 1)',
        'NextNode(u, "a", "b", 2)',
        'NextNode(t, k, "b", 2)',
        'PreviousNode(u, "b", "a", 1)',
        'PreviousNode(t, k, "a", 1)',
    ],
)
def test_a_call_without_its_inputs_waits(waits, call):
    assert waits(f"Sample(t) & {call}", call.partition("(")[0])


def changes(model, other, key, value):
    """Each operation, and the contents of its result u; None where it fails."""
    present = key in model
    return {
        "InsertNode(t, key, value, u)": model | {key: value} if model.get(key, value) == value else None,
        "DeleteNode(t, key, _, u)": {k: v for k, v in model.items() if k != key} if present else None,
        "UpdateTable(t, key, old + value, u, old)": model | {key: model[key] + value} if present else None,
        "AmendTable(t, key, old + value, 7, u, old)": model | {key: model.get(key, 7) + value},
        "JoinTables(t, other, u)": other | model,
    }


@pytest.mark.parametrize("seed", seeds(8))
def test_a_history_agrees_with_a_dict(program, solve, seed):
    def nodes(goal, **values):
        return [(answer["k"], answer["v"]) for answer in program.query(goal, values)]

    rng = random.Random(seed)
    versions = [(solve("t", "EmptyTable(t) & ~ NodeInTable(t, _, 0)")[0], {})]
    for _ in range(60):
        (table, model), (other, other_model) = rng.choice(versions[-3:]), rng.choice(versions)
        key, value = rng.choice(KEYS), rng.randrange(3)
        goal, expected = rng.choice(list(changes(model, other_model, key, value).items()))
        given = {"t": table, "key": key, "value": value, "other": other}
        results = solve("u", goal, **{name: given[name] for name in given if name in program.types(goal)})
        assert len(results) == (expected is not None), goal
        if results:
            table, model = results[0], expected
            versions.append((table, model))

        items, keys = sorted(model.items()), sorted(model)
        assert nodes("NodeInTable(t, k, v)", t=table) == items
        assert nodes("NodeInTable(t, k, v)", t=table, k=key) == [item for item in items if item[0] == key]
        assert nodes("FirstNode(t, k, v)", t=table) == items[:1]
        assert nodes("LastNode(t, k, v)", t=table) == items[-1:]
        index = keys.index(key) if key in model else None
        assert nodes("NextNode(t, key, k, v)", t=table, key=key) == ([] if index is None else items[index + 1 :][:1])
        assert nodes("PreviousNode(t, key, k, v)", t=table, key=key) == ([] if index is None else items[:index][-1:])
        rebuilt = {"t": table, "keys": keys, "values": [model[k] for k in keys]}
        assert program.ask("ListTable(u, keys, values) & u = t", rebuilt)
        assert program.ask("t = other", {"t": table, "other": other}) == (model == other_model)
