"""Joins the files of a core into one Cython module. Only the build runs this; see __init__.py for the rules."""

from __future__ import annotations

import ast
import runpy
from pathlib import Path

_PRELUDE = '''\
# cython: language_level=3, infer_types=True, boundscheck=False, wraparound=False, auto_pickle=False, binding=False
cimport cython
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer

cdef extern from *:
    """
    #ifdef __GNUC__
    #undef CYTHON_INLINE
    #define CYTHON_INLINE inline __attribute__((always_inline))
    #define prefetch(memory, index) __builtin_prefetch((memory) + (index))
    #else
    #define prefetch(memory, index)
    #endif
    """
    void prefetch(long long* memory, long long index) noexcept nogil

cdef long long* words(object block, long long origin=0) except? NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(block, &view, PyBUF_SIMPLE)
    cdef long long* start = <long long*>view.buf
    PyBuffer_Release(&view)
    return start + origin

cdef inline long long* words_from(object block, long long start) except? NULL:
    return words(block, start)

cdef inline int* ids(object block) except? NULL:
    return <int*>words(block)
'''
_C_TYPES = {
    "int": "cython.longlong", "bool": "cython.bint", "float": "cython.double",
    "Words": "cython.p_longlong", "Ids": "cython.p_int",
}  # fmt: skip
_MARKERS = ("native", "inline", "pure", "threaded", "record")
_MARKERS_MODULE = "godelpy.native"
#: Returned by a function that raised. It is rare as a result, so checking for an exception is rare too.
_RAISED = -0x7FFFFFF1


def translate(root: Path, package: str) -> str:
    """The Cython source for the modules that the package's ``CORE`` names."""
    listing = _constants(root.joinpath(*package.split("."), "__init__.py"))
    modules = [f"{package}.{name}" for name in listing["CORE"]]  # type: ignore[attr-defined]
    constants = {f"{package}.{name}": _constants(_path(root, f"{package}.{name}")) for name in listing["CONSTANTS"]}  # type: ignore[attr-defined]
    trees = [ast.parse(_path(root, module).read_text(encoding="utf-8")) for module in modules]
    definitions = [
        node.name for tree in trees for node in tree.body if isinstance(node, (ast.FunctionDef, ast.ClassDef))
    ]
    if len(set(definitions)) != len(definitions):
        raise ValueError(f"the files of a core share one namespace, and {package} defines a name twice")
    records = {node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef) and _marked(node)}
    wide: dict[str, int] = {}
    threaded = [node for tree in trees for node in tree.body if _marked(node) == "threaded"]
    trees = [_Translator(modules, constants, records, wide).visit(tree) for tree in trees]
    thread = runpy.run_path(str(Path(__file__).with_name("dispatch.py")))["thread"]  # the package is not importable yet
    bodies = [*map(thread, threaded), *map(ast.unparse, trees)]
    declared = "".join(f'    const long long {name} "({value}LL)"\n' for name, value in wide.items())
    return "\n".join([_PRELUDE, f"cdef extern from *:\n{declared or '    pass'}\n", *bodies, ""])


def _path(root: Path, module: str) -> Path:
    return root.joinpath(*module.split(".")).with_suffix(".py")


def _constants(path: Path) -> dict[str, object]:
    """The values of a file's assignments to upper-case names, without importing anything."""
    values: dict[str, object] = {}
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]).isupper() and not _calls_out(node):
            exec(ast.unparse(node), {}, values)
    return values


def _calls_out(node: ast.AST) -> bool:
    return any(isinstance(n, ast.Call) and ast.unparse(n.func) != "range" for n in ast.walk(node))


def _marked(node: ast.stmt) -> str | None:
    return next((name for name in map(ast.unparse, getattr(node, "decorator_list", ())) if name in _MARKERS), None)


def _expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def _is_test(node: ast.expr) -> bool:
    if isinstance(node, ast.BoolOp):
        return all(map(_is_test, node.values))
    return isinstance(node, ast.Compare) or (isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not))


def _as_word(node: ast.expr) -> ast.expr:
    return _expression(f"cython.cast(cython.longlong, {ast.unparse(node)})")


class _Translator(ast.NodeTransformer):
    def __init__(
        self, core: list[str], constants: dict[str, dict[str, object]], records: set[str], wide: dict[str, int]
    ) -> None:
        self.core, self.constants, self.records, self.wide = core, constants, records, wide
        self.values: dict[str, object] = {}
        self.returns_nothing = False
        self.truth_values: set[str] = set()

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST | None:
        for alias in node.names:
            local = alias.asname or alias.name
            if node.module in self.constants:
                self.values[local] = self.constants[node.module][alias.name]
            elif (module := f"{node.module}.{alias.name}") in self.constants:
                self.values |= {f"{local}.{name}": value for name, value in self.constants[module].items()}
            elif node.module not in (*self.core, _MARKERS_MODULE, "__future__"):
                return node
        return None

    def visit_If(self, node: ast.If) -> ast.AST | None:
        return None if ast.unparse(node.test) == "TYPE_CHECKING" else self.generic_visit(node)

    def visit_Module(self, node: ast.Module) -> ast.AST:
        for statement in list(node.body):  # a file's own integer constants
            name = ast.unparse(statement.targets[0]) if isinstance(statement, ast.Assign) else ""
            literal = not any(isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load) for n in ast.walk(statement))
            if isinstance(statement, ast.Assign) and name.isupper() and literal:
                self.values[name] = eval(ast.unparse(statement.value))
                node.body.remove(statement)
        return self.generic_visit(node)

    def visit_Name(self, node: ast.Name | ast.Attribute) -> ast.AST:
        value = self.values.get(ast.unparse(node))
        if not isinstance(value, int):
            return self.generic_visit(node)
        if abs(value) < 1 << 31:
            return _expression(str(value))
        name = f"WIDE_{value}".replace("-", "MINUS_")  # Cython takes a larger literal for a Python object
        self.wide[name] = value
        return _expression(name)

    visit_Attribute = visit_Name

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        # C would shift a narrower operand at its own width, and Cython would add a truth value as an object.
        if isinstance(node.op, ast.LShift) or isinstance(node.left, ast.Compare):
            node.left = _as_word(node.left)
        if isinstance(node.right, ast.Compare):
            node.right = _as_word(node.right)
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        node.value = _as_word(node.value) if isinstance(node.value, ast.Compare) else node.value
        return node

    def _type(self, annotation: ast.expr | None) -> ast.expr:
        text = ast.unparse(annotation) if annotation else "object"
        name = text.removesuffix(" | None").partition("[")[0]
        if name in self.records or (name in ("list", "dict", "set") and not text.endswith("| None")):
            return _expression(name)
        return _expression(_C_TYPES.get(text, "object"))

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        node.value = node.value and self.visit(node.value)
        node.annotation = self._type(node.annotation)
        return node

    def visit_Assign(self, node: ast.Assign) -> ast.AST:
        """Cython would infer an object for a variable that holds a truth value."""
        self.generic_visit(node)
        target = node.targets[0]
        if not isinstance(target, ast.Name) or target.id in self.truth_values or not _is_test(node.value):
            return node
        self.truth_values.add(target.id)
        return ast.AnnAssign(target, _expression(_C_TYPES["bool"]), node.value, simple=1)

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        self.generic_visit(node)
        if _marked(node):
            node.decorator_list = [_expression("cython.final"), _expression("cython.cclass")]
            for n, field in enumerate(node.body):
                if isinstance(field, ast.AnnAssign) and not (type_ := ast.unparse(field.annotation)).startswith(
                    "cython.p_"
                ):
                    node.body[n] = ast.parse(
                        f"{ast.unparse(field.target)} = cython.declare({type_}, visibility='public')"
                    ).body[0]
        return node

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        marker, self.truth_values = _marked(node), set()
        self.returns_nothing = marker in ("native", "inline") and ast.unparse(node.returns or node) == "None"
        node.body = [self.visit(statement) or ast.Pass() for statement in node.body]
        node.args.defaults = [self.visit(default) for default in node.args.defaults]
        for arg in node.args.args:
            optional = arg.annotation and ast.unparse(arg.annotation).removesuffix(" | None") in self.records
            arg.annotation = None if arg.arg == "self" else arg.annotation if optional else self._type(arg.annotation)
        if marker == "threaded":
            node.decorator_list = []
        if marker in (None, "threaded"):
            node.returns = None
            return node
        if ast.unparse(node.returns or node) == "None":  # a C int carries "raised" more cheaply than void does
            node.returns = _expression("cython.void" if marker == "pure" else "cython.int")
        else:
            node.returns = self._type(node.returns)
        result = ast.unparse(node.returns)
        decorators = ["cython.cfunc", *(["cython.inline"] if marker != "native" else [])]
        if marker == "pure":
            decorators.append("cython.exceptval(check=False)")
        elif result in ("cython.int", "cython.bint"):
            decorators.append("cython.exceptval(-1, check=False)")
        elif result == "cython.longlong":
            decorators.append(f"cython.exceptval({_RAISED}, check=True)")
        node.decorator_list = [_expression(decorator) for decorator in decorators]
        return node

    def visit_Return(self, node: ast.Return) -> ast.AST:
        return ast.Return(ast.Constant(0)) if self.returns_nothing else self.generic_visit(node)
