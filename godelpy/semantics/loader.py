"""Loads a main module and all that it imports, and checks them."""

from __future__ import annotations

import _thread
import os
from collections.abc import Sequence
from pathlib import Path

from godelpy.language.builtin import SYSTEM_MODULES
from godelpy.language.diagnostics import Diagnostic, error
from godelpy.language.errors import ProgramError
from godelpy.language.modules import CheckedProgram, Module
from godelpy.language.nesting import deep_recursion
from godelpy.language.source import NOWHERE, SYSTEM_PREFIX, Source, Span
from godelpy.semantics.contents import Contents, check_syntax
from godelpy.semantics.declarations import declare
from godelpy.semantics.hints import did_you_mean
from godelpy.semantics.parts import Finder, ModuleText, Part, module_texts
from godelpy.syntax import trees
from godelpy.syntax.faults import SyntaxFault
from godelpy.syntax.parser import HEADERS, parse, split_items
from godelpy.syntax.text import unreadable

_NOT_COVERED = (
    "Syntax", "Programs", "ProgramsIO", "Scripts", "ScriptsIO", "Theories", "TheoriesIO", "Units", "Flocks", "FlocksIO",
)  # fmt: skip

_PACKAGE = Path(__file__).parent.parent
#: Inside the package when installed from a wheel; beside it in a checkout.
STDLIB = _PACKAGE / "stdlib" if (_PACKAGE / "stdlib").is_dir() else _PACKAGE.parent / "stdlib"

# System modules never change, so all programs share them.
_system_modules: dict[str, Module] = {}
_system_lock = _thread.RLock()


@deep_recursion
def load_program(
    target: str | Path | Source,
    include: Sequence[Path] = (),
    additions: Sequence[Source] = (),
    folder: Path = Path(),
) -> tuple[CheckedProgram, list[Diagnostic]]:
    """Check a file, a module given by name, or a text; return it with its warnings.

    ``additions`` are further items for the main module's local part. ``folder`` stands in for the
    folder of a text. Raises ``ProgramError`` with every diagnostic if any is an error.
    """
    report: list[Diagnostic] = []
    loader = _Loader(Finder(include, report), report)
    if isinstance(target, str) and target in SYSTEM_MODULES and not os.path.isfile(target):
        if not additions:
            return _program(system_module(target)), []
        target = Source(f"<{target}>", f"MODULE Main. IMPORT {target}.")
    text = loader.main_text(target, folder)
    main = loader.load(_with_additions(text, additions, report)) if text else None
    for neighbour in text.neighbours.values() if text else ():
        loader.load(neighbour)  # one that nothing imports is checked too
    report = in_reading_order(report)
    if main is None or any(diagnostic.severity == "error" for diagnostic in report):
        raise ProgramError(report)
    return _program(main), report


def system_module(name: str) -> Module:
    with _system_lock, deep_recursion:
        if name not in _system_modules:
            report: list[Diagnostic] = []
            source = Source(f"{SYSTEM_PREFIX}{name}.gd", (STDLIB / f"{name}.gd").read_text(encoding="utf-8"))
            module = _Loader(Finder((), report), report, system=True).load(module_texts([source], STDLIB, report)[name])
            if module is None or report:
                raise ProgramError(report)
            _system_modules[name] = module
        return _system_modules[name]


def in_reading_order(report: Sequence[Diagnostic]) -> list[Diagnostic]:
    files = {name: n for n, name in enumerate(dict.fromkeys(d.span.source.name for d in report))}
    return sorted(dict.fromkeys(report), key=lambda d: (files[d.span.source.name], d.span.start))


def _program(main: Module) -> CheckedProgram:
    modules: dict[str, Module] = {}

    def visit(module: Module) -> None:
        if module.name not in modules:
            for imported in module.imports:
                visit(imported)
            modules[module.name] = module

    visit(main)
    return CheckedProgram(main, modules)


def _with_additions(text: ModuleText, additions: Sequence[Source], report: list[Diagnostic]) -> ModuleText:
    for source in additions:
        text.local = text.local or Part("LOCAL", text.parts[0].span)
        for item in split_items(source, report):
            if item.kind in HEADERS:
                report.append(error("module-parts", "a module cannot be started here", item.span))
            else:
                text.local.items.append(item)
    return text


class _Loader:
    def __init__(self, finder: Finder, report: list[Diagnostic], system: bool = False) -> None:
        self.finder = finder
        self.report = report
        self.system = system
        self.loaded: dict[ModuleText, Module | None] = {}
        self.by_name: dict[str, ModuleText] = {}
        self.importing: list[ModuleText] = []
        self.broken: set[str] = set()

    def main_text(self, target: str | Path | Source, folder: Path) -> ModuleText | None:
        if isinstance(target, Source):
            texts = module_texts([target], folder, self.report)
        elif isinstance(target, str) and target.isidentifier() and not os.path.isfile(target):
            path = self.finder.find(target, folder)
            if path is None:
                hint = did_you_mean(target, SYSTEM_MODULES)
                raise ProgramError([unreadable(target, "there is no such file or module", hint)])
            texts = self.finder.read(path)
        else:
            texts = self.finder.read(Path(target))
        return next(reversed(texts.values()), None)

    def load(self, text: ModuleText) -> Module | None:
        """The checked module, or None if its imports are not all there to check it against."""
        if text in self.loaded:
            return self.loaded[text]
        module = Module(text.name, text.parts[0].span, self.system)
        self._check_identity(text)
        self.importing.append(text)
        imports = [(part, *found) for part in text.parts for found in self._imports(text, part)]
        self.importing.pop()
        self.loaded[text] = None
        if any(imported is None for _, _, imported in imports):
            check_syntax(text, self.report)
            return None
        declare(module, text, [(p, k, m) for p, k, m in imports if m], self.report, self.broken)
        Contents(module, text, self.report, self.broken).check()
        self.loaded[text] = module
        return module

    def _check_identity(self, text: ModuleText) -> None:
        span = text.parts[0].span
        first = self.by_name.setdefault(text.name, text)
        if first is not text:
            note = (first.parts[0].span, "the other is here")
            self.report.append(error("module-name", f"two modules are named {text.name}", span, None, note))
        if self.system:
            return
        if text.name in SYSTEM_MODULES or text.name in _NOT_COVERED:
            self.report.append(error("module-name", f"{text.name} is the name of a system module", span, "rename it"))
        elif text.export and text.export.keyword == "CLOSED":
            self.report.append(error("module-parts", "only system modules are CLOSED", span, "write EXPORT"))

    def _imports(self, text: ModuleText, part: Part) -> list[tuple[str, Module | None]]:
        found: list[tuple[str, Module | None]] = []
        for item in part.items:
            if item.kind not in ("IMPORT", "LIFT"):
                continue
            try:
                tree = parse(item.tokens)
            except SyntaxFault as fault:
                self.report.append(fault.diagnostic(item.source))
                found.append((item.kind, None))
                continue
            assert isinstance(tree, trees.Imports)
            if item.kind == "LIFT" and (part is text.export or not text.export):
                message = "LIFT stands only in the local part of a module that has an export part"
                self.report.append(error("misplaced", message, item.place(tree.keyword), "use IMPORT"))
            found += [(item.kind, self._import(name.text, text, item.place(name))) for name in tree.names]
        return found

    def _import(self, name: str, importer: ModuleText, span: Span) -> Module | None:
        if name in SYSTEM_MODULES:
            if name in importer.neighbours and not self.system:
                self._check_identity(importer.neighbours[name])
            return system_module(name)
        if name in _NOT_COVERED:
            hint = "the ground representation, Units and Flocks are not covered"
            self.report.append(error("unsupported", f"the system module {name} is not supported", span, hint))
            return None
        text = importer.neighbours.get(name) or self._search(name, importer, span)
        if text in self.importing:
            cycle = [module.name for module in self.importing[self.importing.index(text) :]]
            message = f"module {name} depends on itself: {' imports '.join([*cycle, name])}"
            self.report.append(error("import-cycle", message, span))
            return None
        return self.load(text) if text else None

    def _search(self, name: str, importer: ModuleText, span: Span = NOWHERE) -> ModuleText | None:
        path = self.finder.find(name, importer.folder)
        if path is None:
            if name in self.importing[0].neighbours:
                return self.importing[0].neighbours[name]
            hint = did_you_mean(name, [*SYSTEM_MODULES, *importer.neighbours])
            hint = hint or f"put {name}.gd beside this file, or name its folder with -I or in GODELPATH"
            self.report.append(error("unknown-module", f"there is no module {name}", span, hint))
            return None
        try:
            texts = self.finder.read(path)
        except ProgramError as fault:
            self.report += fault.diagnostics
            return None
        if name not in texts:
            self.report.append(error("unknown-module", f"{path} does not hold a module named {name}", span))
        return texts.get(name)
