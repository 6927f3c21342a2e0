"""Finds the text of modules: their files, and their export and local parts."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from godelpy.language.diagnostics import Diagnostic, error
from godelpy.language.source import Source, Span
from godelpy.syntax import trees
from godelpy.syntax.faults import SyntaxFault
from godelpy.syntax.parser import HEADERS, Item, parse, split_items
from godelpy.syntax.text import read_source

_PAIR = (".exp", ".loc")


@dataclass(eq=False)
class Part:
    keyword: str
    span: Span
    items: list[Item] = field(default_factory=list)


@dataclass(eq=False)
class ModuleText:
    """``neighbours`` are the modules of the same file, this one included."""

    name: str
    folder: Path
    neighbours: dict[str, ModuleText]
    export: Part | None = None
    local: Part | None = None

    @property
    def parts(self) -> list[Part]:
        return [part for part in (self.export, self.local) if part]


def module_texts(sources: Sequence[Source], folder: Path, report: list[Diagnostic]) -> dict[str, ModuleText]:
    """The modules in one file, or in an ``.exp`` and ``.loc`` pair. The last is the main one."""
    modules: dict[str, ModuleText] = {}
    for source in sources:
        errors_before = len(report)
        items = split_items(source, report)
        if not items or items[0].kind not in HEADERS:
            if items or len(report) == errors_before:
                place = items[0].span if items else Span(source, 0, 0)
                report.append(
                    error("no-module", "this file does not start a module", place, "start it with `MODULE Name.`")
                )
            continue
        part = None
        for item in items:
            if item.kind in HEADERS:
                part = _open_part(item, modules, folder, report)
            elif part:
                part.items.append(item)
    return modules


def _open_part(item: Item, modules: dict[str, ModuleText], folder: Path, report: list[Diagnostic]) -> Part | None:
    if item.kind == "THEORY":
        report.append(error("unsupported", "theories are not supported", item.span))
        return None
    try:
        header = parse(item.tokens)
    except SyntaxFault as fault:
        report.append(fault.diagnostic(item.source))
        return None
    assert isinstance(header, trees.Header)
    name, part = header.name.text, Part(item.kind, item.place(header.name))
    module = modules.pop(name) if name in modules else ModuleText(name, folder, modules)
    modules[name] = module  # the last part of the file makes its module the last
    exports = item.kind in ("EXPORT", "CLOSED")
    if earlier := module.export if exports else module.local:
        message = f"module {name} has two {'export' if exports else 'local'} parts"
        report.append(error("module-parts", message, part.span, None, (earlier.span, "the first starts here")))
        return None
    if exports:
        module.export = part
    else:
        module.local = part
    if module.export and module.local and module.local.keyword == "MODULE":
        message = f"module {name} has an export part, so its local part starts `LOCAL {name}.`"
        report.append(error("module-parts", message, module.local.span))
    return part


class Finder:
    """Reads each file once, and searches folders for the file of a module."""

    def __init__(self, include: Sequence[Path], report: list[Diagnostic]) -> None:
        self.folders = [*include, *(Path(p) for p in os.environ.get("GODELPATH", "").split(os.pathsep) if p)]
        self.report = report
        self._files: dict[str, dict[str, ModuleText]] = {}

    def read(self, path: Path) -> dict[str, ModuleText]:
        paths = [path]
        if path.suffix in _PAIR:
            paths = [p for p in map(path.with_suffix, _PAIR) if p == path or p.is_file()]
        key = os.path.realpath(paths[0])
        if key not in self._files:
            self._files[key] = module_texts([read_source(p, self.report) for p in paths], path.parent, self.report)
        return self._files[key]

    def find(self, name: str, beside: Path) -> Path | None:
        for folder in (beside, *self.folders):
            try:
                files = sorted(os.listdir(folder))
            except OSError:
                continue
            for spelling in (str, _loosely):
                for suffix in (".gd", *_PAIR):
                    for file in files:
                        if spelling(file) == spelling(name + suffix) and (folder / file).is_file():
                            return folder / file
        return None


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold().replace("_", "")
