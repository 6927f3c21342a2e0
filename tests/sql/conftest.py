import pytest

from sql.servers import Server, postgres


@pytest.fixture(autouse=True)
def quick_java(monkeypatch):
    """On data this small, a JVM's optimising compiler takes more time than it saves."""
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData")


@pytest.fixture(scope="session")
def postgres_port():
    with postgres() as port:
        yield port


@pytest.fixture(params=["sqlite", "duckdb", pytest.param("postgres", marks=pytest.mark.postgres)])
def server(request):
    server = Server(request.param, request.getfixturevalue("postgres_port") if request.param == "postgres" else None)
    yield server
    server.connection.close()
