"""Runs each program of the *.cases files through the command line. To add a case, add it to one of them.

=== title            starts a program
--- Name.gd [CODEC]  starts one of its files (CODEC may end in +crlf); the first is the target. A name
                     without an extension is a system module. <<text*N>> is the text N times.
? goal               godel run TARGET -g goal
$ arguments          any other command
> line               an expected line of output; `Floundered` stands for any such line
! directive          in order | as set | any output | every strategy | with ARGUMENTS | specialised ATOM
                     | exit STATUS | says TEXT | stat NAME <= N | stat NAME has TEXT
## comment
"""

import re
import shlex
from collections import defaultdict
from pathlib import Path

import pytest

import godelpy
from godelpy.cli.main import main

DIRECTIVE = re.compile(r"(in order|as set|any output|every strategy|with|specialised|exit|says|stat) ?(.*)")
#: Programs that would take minutes on the interpreted cores.
HEAVY = (
    "endless work",
    "long is fine",
    "queens",
    "bound goal touches",
    "linear in the chain",
    "Counting pays",
    "puzzle",
)


def cases():
    for path in sorted(Path(__file__).parent.glob("*.cases")):
        text = re.sub(r"^##.*\n", "", path.read_text(encoding="utf-8"), flags=re.M)
        for program in re.split(r"^=== ", text, flags=re.M)[1:]:
            title, _, rest = program.partition("\n")
            listing, *runs = re.split(r"^(?=[?$] )", rest, flags=re.M)
            files = [entry.partition("\n")[::2] for entry in re.split(r"^--- ", listing, flags=re.M)[1:]]
            heavy = not godelpy.COMPILED and any(words in title for words in HEAVY)
            for number, run in enumerate(runs, 1):
                marks = [pytest.mark.skip(reason="too slow interpreted")] if heavy else []
                yield pytest.param(files, run.splitlines(), id=f"{path.stem}: {title} {number}", marks=marks)


def save(files):
    for header, text in files:
        name, _, codec = header.partition(" ")
        text = re.sub(r"<<(.+?)\*(\d+)>>", lambda match: match[1] * int(match[2]), text)
        if "." in name:
            newline = "\r\n" if codec.endswith("+crlf") else "\n"
            Path(name).write_text(text, codec.removesuffix("+crlf") or "utf-8", newline=newline)
    return files[0][0].split()[0]


@pytest.mark.parametrize(("files", "run"), list(cases()))
def test_case(files, run, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    target, expected, given = save(files), [line[2:] for line in run if line.startswith("> ")], defaultdict(list)
    for line in run:
        if line.startswith("! "):
            word, argument = DIRECTIVE.fullmatch(line[2:]).groups()
            given[word].append(argument)
    for atom in given["specialised"]:
        assert main(["specialise", target, "-g", atom, "-o", "Residual.gd"]) == 0
        Path(target).unlink()
        target = "Residual.gd"
    command = ["run", target, "-g", run[0][2:]] if run[0][0] == "?" else shlex.split(run[0][2:])
    command += shlex.split(" ".join(given["with"])) + ["--stats"] * bool(given["stat"])
    strategies = [["--strategy", name] for name in godelpy.STRATEGIES if name != "top-down"]
    status = int(given["exit"][0]) if given["exit"] else 3 if "Floundered" in expected else int(expected == ["No"])
    view = list if given["in order"] else set if given["as set"] else sorted
    for extra in strategies if given["every strategy"] else [[]]:
        capsys.readouterr()
        exited = main(command + extra)
        out, err = capsys.readouterr()
        assert exited == status, (extra, err)
        assert "internal error" not in err
        assert given["any output"] or view(
            re.sub(r"^Floundered.*", "Floundered", out, flags=re.M).splitlines()
        ) == view(expected), extra
        assert all(text in err for text in given["says"]), err
        for name, relation, wanted in map(str.split, given["stat"]):
            figure = re.search(rf"^{name}: (.*)$", err, re.M)[1]
            assert wanted in figure.split(", ") if relation == "has" else int(figure) <= int(wanted), err
