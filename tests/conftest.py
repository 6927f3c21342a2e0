"""Fixtures for more than one folder of tests."""

import pytest

from godelpy.api import runtime


@pytest.fixture
def constant_collection(monkeypatch):
    """Every machine collects whenever it has allocated anything."""
    made, make = [], runtime.Machine

    def eager(*args):
        made.append(make(*args))
        made[-1].nursery = 0
        return made[-1]

    monkeypatch.setattr(runtime, "Machine", eager)
    return made
