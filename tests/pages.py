"""As much of Markdown as the tests of the manual need."""

import re
from dataclasses import dataclass

_FENCED = re.compile(r"^( *)```([^\n`]*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
_HEADING = re.compile(r"^#+ (.+)$", re.MULTILINE)


@dataclass(frozen=True)
class Block:
    """Fenced code. ``kind`` is what follows the opening fence, which stands on ``line``."""

    kind: str
    text: str
    line: int


def blocks(page):
    return [
        Block(found[2].strip(), re.sub(f"(?m)^{found[1]}", "", found[3]), page.count("\n", 0, found.start()) + 1)
        for found in _FENCED.finditer(page)
    ]


def links(page):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", _FENCED.sub("", page)))


def anchors(page):
    return {
        re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
        for heading in _HEADING.findall(_FENCED.sub("", page))
    }
