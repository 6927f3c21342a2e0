"""Real databases to run emitted queries on."""

import os
import shutil
import socket
import sqlite3
import subprocess
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import pytest


def connect(dialect, port=None):
    if dialect == "sqlite":
        return sqlite3.connect(":memory:")
    if dialect == "duckdb":
        return pytest.importorskip("duckdb").connect(config={"threads": 1})
    import psycopg

    return psycopg.connect(host="127.0.0.1", port=port, user="tester", dbname="postgres", autocommit=True)


class Server:
    def __init__(self, dialect, port=None):
        self.dialect, self.connection = dialect, connect(dialect, port)

    def table(self, name, columns, rows):
        """``columns`` are declarations. Every row goes in twice, since tables are not sets."""
        marks = ", ".join(["%s" if self.dialect == "postgres" else "?"] * len(columns))
        self.connection.execute(f'DROP TABLE IF EXISTS "{name}"')
        self.connection.execute(f'CREATE TABLE "{name}" ({", ".join(columns)})')
        if rows:
            values = ", ".join([f"({marks})"] * 2 * len(rows))
            self.connection.execute(f'INSERT INTO "{name}" VALUES {values}', [v for row in rows * 2 for v in row])

    def rows(self, program, goal):
        return self.connection.execute(program.sql(goal, self.dialect)).fetchall()


@contextmanager
def postgres():
    """A server on a free loopback port, whose text does not sort by code point. It will not run as root."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    user = "nobody" if os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(command, *args):
            command = Path(found).resolve().with_name(command)
            subprocess.run([command, "-D", f"{folder}/data", *args], user=user, cwd=folder, check=True)

        with closing(socket.create_server(("127.0.0.1", 0))) as free:
            port = free.getsockname()[1]
        text = "--encoding=UTF8", "--locale=C", "--locale-provider=icu", "--icu-locale=en"
        run("initdb", "--username=tester", "--auth=trust", "--no-sync", *text)
        options = f"-p {port} -h 127.0.0.1 -k '' -F -c jit=off"
        run("pg_ctl", "-o", options, "-l", f"{folder}/log", "-w", "start")
        try:
            yield port
        finally:
            run("pg_ctl", "-m", "immediate", "-w", "stop")
