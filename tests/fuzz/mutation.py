"""Damages good input at random, and watches what becomes of it."""

import argparse
import contextlib
import itertools
import random
import re
import signal
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

from godelpy import GodelError

#: An input that takes longer than this has escaped its time limit.
HANG_SECONDS = 20
_TOKEN = re.compile(rb'"[^"\n]*"|[\w\x80-\xff]+|[-+*/\\^#<>=~&?`@!$:|\']+|\s+|.', re.S)


def tokens(data):
    return _TOKEN.findall(data)


def _shape(token):
    first = token[:1]
    return first.isupper(), first.islower(), first.isdigit(), first.isspace(), first == b'"', first in b"()[]{},.;"


def mutate_tokens(rng, data, words):
    """Half of the changes put a token in the place of a like one, so that much of the result still parses."""
    parts = tokens(data) or [b""]
    for _ in range(rng.choice((1, 1, 1, 2, 3))):
        at = rng.choice([n for n, part in enumerate(parts) if not part.isspace()] or [0])
        if rng.random() < 0.5:
            parts[at] = rng.choice([part for part in parts + words if _shape(part) == _shape(parts[at])])
        else:
            _edit(rng, parts, at, [rng.choice(words)])
    return b"".join(parts)


def mutate_bytes(rng, data):
    parts = [bytes([byte]) for byte in data] or [b""]
    for _ in range(rng.choice((1, 1, 2, 5))):
        _edit(rng, parts, rng.randrange(len(parts)), [rng.choice((rng.randbytes(1), b"\0", b"\xff", b'"', b"\r"))])
    return b"".join(parts)


def _edit(rng, parts, at, new):
    end, elsewhere = at + rng.choice((1, 1, 2, 4, 12)), rng.randrange(len(parts))
    match rng.randrange(12):
        case 0 | 1 | 2:
            parts[at : at + 1] = new
        case 3 | 4:
            parts[at:at] = new
        case 5 | 6:
            parts[at:end] = [b""]
        case 7 | 8:
            parts[at:at] = parts[elsewhere : elsewhere + end - at]
        case 9:
            parts[at], parts[elsewhere] = parts[elsewhere], parts[at]
        case 10:
            parts[at:end] *= rng.choice((2, 2, 3, 30, 1100))
        case 11:
            parts[at:] = [b""]


def mutate(rng, data, words):
    return mutate_tokens(rng, data, words) if rng.random() < 0.8 else mutate_bytes(rng, data)


class Hang(BaseException):
    """Not an ``Exception``, so that no handler in the code under test can take it for bad input."""


@contextlib.contextmanager
def _watchdog():
    def bark(*_):
        raise Hang(f"still running after {HANG_SECONDS} s of processor time")

    previous = signal.signal(signal.SIGPROF, bark)
    signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def attempt(trial, seed):
    """Run ``trial(rng)`` in an empty folder. Gives what it returns, or the name of the GodelError that it raises."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder), _watchdog():
        try:
            return trial(random.Random(seed))
        except GodelError as error:
            assert str(error), "an error without a message"
            return type(error).__name__
        except (Exception, Hang) as fault:
            fault.add_note(f"seed {seed}")
            for path in sorted(Path().iterdir()):
                start = path.read_bytes().replace(bytes(1), b"")[:2000].decode(errors="backslashreplace")
                fault.add_note(f"--- {path}\n{start}")
            raise


def main(trial):
    """Try one seed after another, and print the first fault from each place."""
    parser = argparse.ArgumentParser()
    parser.add_argument("seconds", type=float)
    parser.add_argument("--first", type=int, default=0, help="the seed to start from")
    options = parser.parse_args()
    outcomes, places, end = Counter(), set(), time.monotonic() + options.seconds
    for seed in itertools.count(options.first):
        try:
            outcomes[attempt(trial, seed)] += 1
        except (Exception, Hang) as fault:
            outcomes["FAULT"] += 1
            frame = traceback.extract_tb(fault.__traceback__)[-1]
            if (place := (type(fault), frame.filename, frame.lineno)) not in places:
                places.add(place)
                print("=====", "".join(traceback.format_exception(fault, limit=-6)), flush=True)
        if time.monotonic() > end:
            break
    print(f"{outcomes.total()} inputs in {options.seconds:g} s:", dict(outcomes))
    raise SystemExit(bool(places))
