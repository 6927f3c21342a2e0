import pytest
from support import lines, module


@pytest.fixture(scope="module")
def program(request):
    """A module that imports what the test file names in IMPORTS, and holds its STATEMENTS."""
    return module(getattr(request.module, "STATEMENTS", ""), request.module.IMPORTS)


@pytest.fixture
def run(program):
    """The lines that a goal prints, joined by semicolons."""
    return lambda goal: "; ".join(lines(program, goal, timeout=20))


@pytest.fixture
def solve(program):
    """The values of one variable in all the answers of a goal."""
    return lambda name, goal, **values: [answer[name] for answer in program.query(goal, values, timeout=20)]


@pytest.fixture
def waits(program):
    """Whether a goal's last call waits as it stands, without a step into its statements."""

    def waits(goal, predicate):
        branches = list(program.query(goal).branches())
        return [str(branch).startswith(f"Floundered: {predicate}(") for branch in branches] == [True]

    return waits
