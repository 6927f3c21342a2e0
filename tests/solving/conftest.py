import pytest


@pytest.fixture(params=["plain", "collecting"])
def collector(request):
    """Runs a test twice, the second time with a collection after every allocation. Gives the first seed to use."""
    if request.param == "plain":
        yield 0
    else:
        machines = request.getfixturevalue("constant_collection")
        yield 1_000_000
        assert any(machine.collections for machine in machines)
