"""The one cache, of the parser's tables, is disposable."""

import os
import pickle
import zlib
from concurrent.futures import ThreadPoolExecutor

import pytest

from godelpy.syntax.tables import load_tables


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    return tmp_path / "godelpy"


def rules():
    return [tuple(rule) for rule in load_tables().rules]


class Trap:
    def __reduce__(self):
        return os.mkdir, ("sprung",)


@pytest.mark.parametrize(
    "damage",
    [
        lambda _: b"",
        lambda text: text[:-40],
        lambda text: text.replace(b"header", b"haeder"),
        lambda _: pickle.dumps(Trap()),
    ],
    ids=["empty", "cut short", "altered", "a pickle"],
)
def test_a_damaged_cache_is_made_again(cache, damage, monkeypatch):
    expected = rules()
    [path] = cache.iterdir()
    monkeypatch.chdir(cache)
    path.write_bytes(damage(path.read_bytes()))
    assert rules() == expected
    assert list(cache.iterdir()) == [path]


def test_a_cache_that_cannot_be_written(cache):
    cache.write_text("a file where the folder should be")
    assert rules()


def test_a_stale_cache_is_not_used(cache):
    expected = rules()
    [path] = cache.iterdir()
    path.write_bytes(b"%d\n[[],[],0,0]" % zlib.crc32(b"another grammar[[],[],0,0]"))
    assert rules() == expected


def test_writers_at_once(cache):
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: rules(), range(4)))
    assert all(result == rules() for result in results)
