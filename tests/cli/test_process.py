"""What only a process of its own can show: pipes, signals and encodings."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

COMMAND = [sys.executable, "-m", "godelpy", "run", "Sample.gd", "-g"]


@contextmanager
def started(goal):
    with subprocess.Popen([*COMMAND, goal], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()


def test_a_closed_pipe_ends_an_endless_goal_quietly():
    with started("From(1, x)") as process:
        assert process.stdout.readline() == b"x = 1\n"
        process.stdout.close()
        assert process.wait(30) == 0
        assert b"rror" not in process.stderr.read()


def test_answers_show_while_the_search_goes_on_until_interrupted():
    with started("1 =< x =< 500 \\/ Spin(0)") as process:
        assert [process.stdout.readline() for _ in range(500)][-1] == b"x = 500\n"
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
        assert b"Traceback" not in process.stderr.read()


def test_output_is_utf_8_whatever_the_locale():
    environment = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, 'x = "é日\udcff"'], capture_output=True, env=environment)
    assert done.stdout.decode() == 'x = "é日\\udcff"\n'


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "True"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 4
    assert done.stderr.endswith("error: cannot write the output: No space left on device\n")


def test_run_imports_nothing_that_it_does_not_use():
    done = subprocess.run([sys.executable, "-Ximporttime", *COMMAND[1:], "True"], capture_output=True, text=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "argparse" in imported
    assert not imported & {"prompt_toolkit", "pygments", "IPython", "numpy"}
