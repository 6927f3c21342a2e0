"""Puts results into the performance page."""

from __future__ import annotations

import importlib.metadata
import os
import platform
import re
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

import godelpy
from benchmarks.bench import PROLOG
from benchmarks.tables import SPEED_UP, Ratio


def with_sections(page: str, sections: Mapping[str, str]) -> str:
    """The page with new text between each ``<!-- suite: NAME -->`` and its ``<!-- end -->``."""
    for name, text in sections.items():
        before, start, rest = page.partition(f"<!-- suite: {name} -->")
        old, end, after = rest.partition("<!-- end -->")
        if not end or "<!-- suite:" in old:
            raise ValueError(f"the page lacks <!-- suite: {name} --> or its <!-- end -->")
        page = f"{before}{start}\n{text}\n{end}{after}"
    return page


def speed_ups(page: str) -> dict[str, dict[str, Ratio]]:
    """The speed-ups over the peers in each table of the page, which may come from several runs."""
    found = {}
    for title, table in re.findall(r"^\*\*(.+)\*\*\n\n((?:\|.*\n)+)", page, re.MULTILINE):
        header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines())
        ratios = {row[0]: Ratio.parse(row[-1]) for row in rows if header[-1] == SPEED_UP and row[-1].endswith("x")}
        if ratios:
            found[title] = ratios
    return found


def machine(peers: Sequence[str]) -> str:
    """The hardware and the versions."""
    description = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", description.read_text()) if description.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    versions = [
        f"godelpy {godelpy.__version__} ({'compiled' if godelpy.COMPILED else 'interpreted'})",
        f"Python {platform.python_version()}",
        *(f"{peer} {_version(peer)}" for peer in peers),
    ]
    return (
        f"- Hardware: {model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB, "
        f"{platform.system()}.\n- Versions: {', '.join(versions)}."
    )


def _version(peer: str) -> str:
    if peer == PROLOG:
        return subprocess.run(["swipl", "--version"], capture_output=True, text=True, check=True).stdout.split()[2]
    return importlib.metadata.version(peer.lower())


def update(path: Path, sections: Mapping[str, str], peers: Sequence[str]) -> None:
    """Replace the sections and the description of the machine, and draw the chart beside the page."""
    from benchmarks.chart import draw

    page = with_sections(path.read_text(encoding="utf-8"), sections)
    summary, chart = machine(peers), path.with_suffix(".svg")
    if ratios := speed_ups(page):
        draw(ratios, chart)
        summary = f"![The speed-up over the fastest peer on each workload]({chart.name})\n\n{summary}"
    path.write_text(with_sections(page, {"machine": summary}), encoding="utf-8")
