"""Checks the programs of the *.diagnostics tables. A case is added to the end of its section's Main.gd.

`«code»` stands just before each place that must get an error, and `‹code›` before each warning; there may be no others.
`¶` is a line end. After ` ==> ` come words that the messages must hold.
"""

import re

import pytest

import godelpy
from language.tables import cases, save

MARK = re.compile("[«‹]([a-z-]+)([»›])")


def marked(text):
    for number, line in enumerate(text.split("\n"), 1):
        for mark in MARK.finditer(line):
            column = len(MARK.sub("", line[: mark.start()])) + 1
            yield f"Main.gd:{number}:{column}: {'error' if mark[2] == '»' else 'warning'}[{mark[1]}]"


def diagnostics(files, text, folder):
    try:
        return godelpy.load(save([*files, ("Main.gd", MARK.sub("", text))], folder)).warnings
    except godelpy.ProgramError as error:
        return error.diagnostics


@pytest.mark.parametrize(("files", "case"), list(cases("*.diagnostics")))
def test_program(files, case, tmp_path):
    addition, *words = re.split(" +==> ", case)
    text = files[0][1] + addition.replace("¶", "\n")
    found = [str(diagnostic).replace(f"{tmp_path}/", "") for diagnostic in diagnostics(files, text, tmp_path)]
    report = "\n".join(found)
    assert [message[: message.index("]") + 1] for message in found] == list(marked(text)), f"{case}\n{report}"
    assert all(word in report for word in words), f"{case}\n{report}"
