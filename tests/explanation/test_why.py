import sqlite3

import pytest
from support import module

import godelpy

GRAPH = """PREDICATE Edge, Path : Integer * Integer.
Path(x, y) <- Edge(x, y).
Path(x, y) <- {}.
"""
LEFT, RIGHT, DOUBLE = "Path(x, z) & Edge(z, y)", "Edge(x, z) & Path(z, y)", "Path(x, z) & Path(z, y)"


def graph(recursion, edges):
    program = module(GRAPH.format(recursion) + "INPUT Edge.")
    program.add("Edge", edges)
    return program


def why(program, fact):
    return [" ".join(line.split()) for line in program.why(fact)[1].splitlines() if line]


def test_a_proof():
    program = module(GRAPH.format(LEFT) + "Edge(1, 2).\nEdge(2, 3).\nEdge(3, 1).")
    assert program.why("Path(1, 1 + 2)") == (
        True,
        "Path(1,3) holds. Its least proof has height 2.\n\n"
        "Path(1,3)        % rule at Main.gd:5\n"
        "├─ Path(1,2)     % rule at Main.gd:4\n"
        "│  └─ Edge(1,2)  % fact at Main.gd:6\n"
        "└─ Edge(2,3)     % fact at Main.gd:7\n",
    )


def test_a_failure():
    program = module("PREDICATE E, P : Integer * Integer.\nE(1, 2). E(1, 3). E(3, 4). P(9, 9).\nP(0, y) <- E(y, _).\n"
                     "P(x, y) <- E(x, z) & E(z, w) & w < y & E(w, y).")  # fmt: skip
    assert why(program, "P(1, 2)") == [
        "P(1,2) does not hold.",
        "It is not among the facts of P.",
        "The rule at Main.gd:5 has a head that does not match.",
        "The rule at Main.gd:6 gets this far:",
        "E(1,3) % holds",
        "E(3,4) % holds",
        "4 < 2 % fails, as it does for any other way to get here",
    ]


def test_leaves_say_what_holds():
    program = module(
        """PREDICATE E : Integer * Integer; P : Integer * Integer.
        EVALUATE P BY BottomUp.
        E(1, 2). E(1, 3).
        P(x, n) <- Size({y : E(x, y) & y > 0}, n) & ALL [y] (E(x, y) -> y > x) & Member(n, [1, 2]) & 0 < x < n.""",
        "Sets, Lists",
    )
    assert why(program, "P(1, 2)")[2:] == [
        "├─ Size({y : (E(1,y) & y > 0)},2) % aggregate",
        "├─ ALL [y] (E(1,y) -> y > 1) % negation",
        "├─ Member(2,[1,2]) % top-down call",
        "└─ 0 < 1 < 2 % test",
    ]
    assert why(program, "P(1, 5)")[2:] == ["Size({y : (E(1,y) & y > 0)},2) % holds", "2 = 5 % fails"]


def test_many_disjunctions_add_no_height():
    choices = " & ".join(f"(E(x, y{n}) \\/ E(y{n}, x))" for n in range(8))
    program = module(
        f"""PREDICATE E : Integer * Integer; P, Q : Integer.
        E(1, 2). P(x) <- Q(x). Q(x) <- E(x, _).
        P(x) <- {choices} & (E(x, 2) \\/ P(x))."""
    )
    lines = why(program, "P(1)")
    assert lines[0].endswith("height 1.") and [line[3:] for line in lines[2:]] == ["E(1,2) % fact at Main.gd:4"] * 9
    assert "_or" not in program.why("P(7)")[1]


def test_a_shared_subproof_is_printed_once():
    program = module("PREDICATE P : Integer.\nEVALUATE P BY BottomUp.\nP(0).\nP(n) <- n > 0 & P(n - 1) & P(n - 1).")
    lines = why(program, "P(200)")
    assert lines[0].endswith("height 200.") and len(lines) < 7 * 200


@pytest.mark.parametrize("recursion", [LEFT, RIGHT])
def test_a_deep_proof_takes_space_in_proportion(recursion):
    depth = 5000 if godelpy.COMPILED else 1500
    holds, text = graph(recursion, [(n, n + 1) for n in range(depth)]).why(f"Path(0, {depth})")
    assert holds and f"height {depth}." in text
    assert text.count("row added") == depth and len(text) < 400 * depth


@pytest.mark.parametrize("method", ["BottomUp", "SemiNaive"])
def test_a_rule_that_computes_its_head(method):
    program = module(f"PREDICATE N : Integer.\nEVALUATE N BY {method}.\nN(0).\nN(n + 2) <- N(n) & n < 600.")
    lines = why(program, "N(500)")
    assert lines[0].endswith("height 250.") and {"├─ 498 < 600 % test", "└─ 500 = 498 + 2 % test"} <= set(lines)
    assert not program.why("N(501)")[0]


def test_doubling_gives_a_balanced_proof():
    assert "height 7." in graph(DOUBLE, [(n, n + 1) for n in range(64)]).why("Path(0, 64)")[1]


def test_large_values_are_abridged():
    program = module("PREDICATE L : List(Integer).\nEVALUATE L BY BottomUp.\nL([]).\nL([_|t]) <- L(t).")
    holds, text = program.why(f"L({list(range(300))})")
    assert holds and "|...]" in text and max(map(len, text.splitlines())) < 400


def test_an_error_that_the_written_order_avoids_is_not_raised():
    program = module("PREDICATE E : Integer; P : Integer.\nE(0). E(5).\nP(y) <- E(x) & ~ E(x + 5) & y = 10 Div x.")
    assert program.why("P(2)")[0] and not program.why("P(3)")[0]


@pytest.mark.parametrize(
    ("name", "content", "line"),
    [
        ("e.csv", 'Title\n\nfrom,to,note\n1,2,"two\nlines"\n2,3,\n2,3,again\n', 6),
        ("e.csv", "from,to\n1,2\n\n2,3\n", 4),
        ("e.csv", "from,to\n" + "1,2\n" * 450 + "2,3\n", 452),
        ("e.jsonl", '{"from": 1, "to": 2}\n\n{"from": 2, "to": 3}\n', 3),
        ("e.db", None, 2),
        ("e.xlsx", None, 4),
    ],
    ids=["broken cell", "blank row", "many rows", "json lines", "sqlite", "workbook"],
)
def test_a_row_has_its_file_and_line(tmp_path, name, content, line):
    path = tmp_path / name
    if name == "e.db":
        connection = sqlite3.connect(path)
        connection.executescript('CREATE TABLE e("from", "to"); INSERT INTO e VALUES (1, 2), (2, 3);')
        connection.close()
    elif name == "e.xlsx":
        workbook = pytest.importorskip("openpyxl").Workbook()
        for row in [("from", "to"), (1, 2), (), (2, 3)]:
            workbook.active.append(row)
        workbook.save(path)
    else:
        path.write_text(content)
    program = module(GRAPH.format(LEFT) + "INPUT Edge(from, to).\nEdge(4, 5).", inputs={"Edge": path})
    program.add("Edge", [(3, 4)])
    text = program.why("Path(1, 5)")[1]
    remarks = dict(map(str.strip, row.strip("│├└─ ").split("%")) for row in text.splitlines()[2:])
    assert remarks["Edge(2,3)"] == f"row at {path}:{line}"
    assert (remarks["Edge(3,4)"], remarks["Edge(4,5)"]) == ("row added from Python", "fact at Main.gd:7")


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ("P(x)", "<goal>:1:3: error[why]: why takes a ground atom, and `x` is not a value"),
        ("P(1) & P(2)", "<goal>:1:1: error[why]: why takes one atom"),
        ("Member(1, [1])", "Member is a system predicate"),
        ("Q(1)", "Q has a commit (Main.gd:5:9)"),
        ("R(1)", "nothing binds y in this rule (Main.gd:6:1)"),
    ],
)
def test_refusals(goal, message):
    program = module("PREDICATE P, Q, R : Integer.\nP(1).\nQ(x) <- {P(x)}.\nR(x) <- y > x & y < y.")
    with pytest.raises(godelpy.ProgramError) as refusal:
        program.why(goal)
    assert message in str(refusal.value)


def test_an_error_beyond_the_first_answer_does_not_spoil_a_proof():
    program = module("PREDICATE E, Q : Integer.\nE(2). E(0).\nQ(y) <- E(z) & y = 6 Div z.")
    assert why(program, "Q(3)")[-1] == "└─ 3 = 6 Div 2 % test"
    with pytest.raises(godelpy.EvaluationError):
        program.why("Q(4)")
