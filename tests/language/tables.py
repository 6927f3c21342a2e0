"""Reads the tables of this folder. A table is a series of sections, in which `##` starts a comment line:

=== title
the text of Main.gd
--- Other.gd
the text of another file
---
one case to a line
"""

import re
from pathlib import Path

import pytest


def cases(pattern):
    """For each case, the files of its section, and its line."""
    for path in sorted(Path(__file__).parent.glob(pattern)):
        text = re.sub(r"^##.*\n", "", path.read_text(encoding="utf-8"), flags=re.M)
        for section in re.split(r"^=== ", text, flags=re.M)[1:]:
            title, _, rest = section.partition("\n")
            listing, lines = re.split(r"^---\n", rest, flags=re.M)
            entries = re.split(r"^--- ", f"Main.gd\n{listing}", flags=re.M)
            files = tuple(entry.partition("\n")[::2] for entry in entries)
            for number, line in enumerate(filter(None, lines.splitlines()), 1):
                yield pytest.param(files, line, id=f"{path.stem}: {title} {number}")


def save(files, folder):
    for name, text in files:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "Main.gd"
