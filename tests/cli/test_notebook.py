import pytest

interactiveshell = pytest.importorskip("IPython.core.interactiveshell")
capture = pytest.importorskip("IPython.utils.capture")

MODULE = 'MODULE Tags. IMPORT Strings.\nPREDICATE Tag : String.\nTag("<b>"). Tag("a&b").\n'


@pytest.fixture
def shell(folder, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(folder))
    shell = interactiveshell.InteractiveShell.instance()
    shell.run_line_magic("load_ext", "godelpy")
    yield shell
    shell.restore_sys_module_state()
    interactiveshell.InteractiveShell.clear_instance()


@pytest.fixture
def cell(shell):
    def run(text, options=""):
        with capture.capture_output() as captured:
            captured.success = shell.run_cell(f"%%godel {options}\n{text}").success
        captured.texts = [output.data["text/plain"] for output in captured.outputs]
        return captured

    return run


def test_later_cells_query_the_last_program(cell):
    loaded = cell(MODULE)
    assert (loaded.success, loaded.outputs, loaded.stderr) == (True, [], "")
    table = cell("Tag(x).").outputs[0].data
    assert table["text/plain"] == ' x\n───────\n "<b>"\n "a&b"\n2 answers'
    assert "&lt;b&gt;" in table["text/html"]
    assert "<b>" not in table["text/html"]


def test_a_module_runs_its_own_goals(cell):
    result = cell(MODULE + '<- Tag(x).\n<- Tag("c").\n<- Tag("<b>").')
    assert (len(result.outputs), result.stdout, result.success) == (1, "No\nYes\n", True)


def test_a_faulty_cell_fails_and_keeps_the_program(cell):
    cell(MODULE)
    result = cell("MODULE Bad.\nP.")
    assert not result.success
    assert result.stderr.startswith("<cell>:3:1: error[")
    assert "Traceback" not in result.stdout + result.stderr
    assert cell("Tag(x).", "--count").stdout == "2\n"


def test_long_tables_are_cut(cell):
    assert cell("From(1, x)", "Sample.gd").texts[0].endswith("100\nthe first 100 answers; -n asks for more")
    assert cell("Path(x, y)", "-n 2").texts[0].endswith("2 of 9 answers; -n shows more")


def test_constraints_get_a_column(cell):
    assert "x > 1/2" in cell("x > 1/2", "Rationals").texts[0]


def test_a_program_is_shared_with_python(shell, cell):
    cell("MODULE M. IMPORT Integers. PREDICATE P : Integer. INPUT P.", "--program mine")
    cell(MODULE)
    shell.user_ns["mine"].add("P", [(1,), (2,), (3,)])
    assert cell("P(x)", "--program mine --count").stdout == "3\n"
    assert "does not hold" in cell("P(x)", "--program other").stderr
