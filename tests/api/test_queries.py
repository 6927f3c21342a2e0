import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import lines, module

import godelpy

GRAPH = """
PREDICATE Edge, Path : Integer * Integer; From : Integer * Integer; Spin, Endless : Integer.
INPUT Edge.
Path(x,y) <- Edge(x,y).
Path(x,z) <- Path(x,y) & Edge(y,z).
From(n,n).
From(n,m) <- From(n+1,m).
Spin(n) <- Spin(1-n).
EVALUATE Endless BY SemiNaive.
Endless(0).
Endless(n+1) <- Endless(n).
"""


@pytest.fixture
def program():
    program = module(GRAPH, "IO")
    program.add("Edge", [(1, 2), (2, 3)])
    return program


def reachable(program, start):
    return sorted(answer["y"] for answer in program.query("Path(x, y)", {"x": start}))


def test_answers_are_lazy_and_queries_interleave(program):
    first, second = program.query("From(0, m)"), program.query("From(100, m)")
    assert [next(query)["m"] for query in (first, second, first, second, first)] == [0, 100, 1, 101, 2]


def test_add_and_remove(program):
    assert reachable(program, 1) == [2, 3]
    program.add("Edge", [(3, 4), (3, 4)])
    program.remove("Edge", [(1, 2), (8, 9)])
    program.add("Edge", iter([[1, 3]]))
    assert reachable(program, 1) == [3, 4]
    program.remove("Edge", [(1, 3)])
    program.add("Edge", [(1, 3)])
    assert reachable(program, 1) == [3, 4]


def test_an_open_query_sees_the_data_as_it_was(program):
    waiting, begun = program.query("Path(1, y)"), program.query("Member(x, [2, 1]) & Path(x, y)")
    assert next(begun)["y"] == 3
    program.add("Edge", [(3, 4)])
    assert reachable(program, 1) == [2, 3, 4]
    assert sorted(answer["y"] for answer in waiting) == sorted(answer["y"] for answer in begun) == [2, 3]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(3, 4), (4, "five")], "row 2, argument 2 of Edge: expected Integer"),
        ([(3, 4), (4,)], "row 2 of Edge has 1 value, but needs 2"),
        ((3, 4), "row 1 of Edge must be a tuple"),
        ("edges.csv", "an iterable of tuples or a data frame"),
    ],
)
def test_a_batch_with_a_bad_row_adds_nothing(program, rows, message):
    with pytest.raises(godelpy.DataError, match=message):
        program.add("Edge", rows)
    assert reachable(program, 1) == [2, 3]


def test_only_input_predicates_take_rows(program):
    with pytest.raises(godelpy.DataError, match="declare `INPUT Path.`"):
        program.add("Path", [(1, 1)])


@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_frames_in_and_out(program, library):
    columns, frames = {"a": [3, 4], "b": [4, 2**40]}, pytest.importorskip(library)
    program.add("Edge", frames.table(columns) if library == "pyarrow" else frames.DataFrame(columns))
    frame = program.query("Path(2, y)").to_pandas()
    assert sorted(frame["y"]) == [3, 4, 2**40] and frame["y"].dtype == "int64"
    assert program.query('Member(s, ["a"]) & n = 2^70').to_arrow().to_pydict() == {"s": ["a"], "n": [str(2**70)]}
    assert list(program.query("Path(9, y)").to_pandas().columns) == ["y"]


def test_frames_of_terms_and_of_no_variables(program):
    pytest.importorskip("pandas")
    assert program.query('x = [["a"],[]]').to_arrow().to_pydict() == {"x": ['[["a"],[]]']}
    assert [len(program.query(goal).to_pandas()) for goal in ("True", "False")] == [1, 0]
    assert [len(program.query(goal).to_arrow()) for goal in ("True", "False")] == [1, 0]


def test_floundering_is_raised_after_the_answers(program):
    found = []
    with pytest.raises(godelpy.Floundered) as raised:
        for answer in program.query("x > 5 \\/ x = 1"):
            found.append(answer["x"])
    assert found == [1]
    assert raised.value.branches[0].literals[0].waits_for == ("x",)
    assert program.ask("x > 5 \\/ x = 1")
    with pytest.raises(godelpy.Floundered):
        program.ask("x > 5")


@pytest.mark.parametrize("goal", ["Spin(0)", "Endless(n)", "1 =< x =< 10^15 & False", "x = 3^(10^8) & x < 0"])
def test_a_time_limit_leaves_the_program_usable(program, goal):
    with pytest.raises(godelpy.LimitExceeded, match="time"):
        program.query(goal, timeout=0.1).count()
    assert reachable(program, 1) == [2, 3]
    assert lines(program, "Append(x, [2], [1, 2])") == ["x = [1]"]


def test_errors_are_located(program):
    with pytest.raises(godelpy.EvaluationError, match=r"<goal>:1:17: error"):
        program.ask("Member(d, [0]) & q = 1 Div d".replace(" & ", " &", 1))
    with pytest.raises(godelpy.ProgramError) as raised:
        program.query("Pth(1, y)")
    assert [diagnostic.code for diagnostic in raised.value.diagnostics] == ["unknown-name"]


def test_files_are_flushed_however_a_goal_ends(program, tmp_path):
    path = tmp_path / "out.txt"
    goal = 'FindOutput(path, Out(file)) & WriteString(file, "kept") & '
    with pytest.raises(godelpy.EvaluationError):
        program.ask(goal + "x = 1 Div 0", {"path": str(path)})
    assert path.read_text() == "kept"
    path.unlink()
    next(program.query(goal + "From(0, m)", {"path": str(path)}))
    assert path.read_text() == "kept"


def test_the_library_prints_nothing(capfd):
    query = module(GRAPH + "PREDICATE P : Integer. P(unused).").query("Path(x, y)")
    assert list(query) == [] and "no data" in query.notes[0]
    assert capfd.readouterr() == ("", "")


def work(program, start):
    return [
        (reachable(program, 1), next(program.query("From(n, m) & m Mod 50 = 0", {"n": start}))["m"]) for _ in range(30)
    ]


def test_threads_with_programs_of_their_own():
    def alone(start):
        program = module(GRAPH)
        program.add("Edge", [(1, start)])
        return work(program, start)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(alone, [2, 60, 120])) == [[([2], 50)] * 30, [([60], 100)] * 30, [([120], 150)] * 30]


def test_threads_that_share_a_program(program):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda n: work(program, n), [1, 51])) == [[([2, 3], m)] * 30 for m in (50, 100)]


def test_threads_that_share_a_query(program):
    query, found = program.query("1 =< x =< 500"), []
    threads = [threading.Thread(target=lambda: found.extend(answer["x"] for answer in query)) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert sorted(found) == list(range(1, 501))


def test_a_callback_may_use_another_program_but_not_its_own(program):
    with pytest.raises(godelpy.GodelError, match="callback"):
        program.ask("Member(x, [1, 2])", trace=lambda event: program.ask("Length(_, 2)"))
    seen, other = [], godelpy.load("Lists")
    query = program.query("Member(x, [1, 2])", trace=lambda event: seen.append(other.ask(f"Length(_, {len(seen)})")))
    assert query.count() == 2 and seen and all(seen)
