"""Threads an interpreter's loop. Only the build runs this.

The loop is ``while True: opcode = ...`` and then one chain of ``if opcode == ...``. As a C switch
it has one indirect jump, which the processor predicts badly. Here each branch gets a label, and
ends with a jump of its own to the next. Where C has no computed goto, the macros are empty and the
switch does the work.
"""

from __future__ import annotations

import ast

_OPCODES = 256
_DECLARATIONS = '''\
cdef extern from *:
    """
    #ifdef __GNUC__
    #define branch_table() static const void* const branches[] = {{{table}}}
    #define branch(number) branch_##number:
    #define jump(opcode) goto *branches[opcode]
    #else
    #define branch_table()
    #define branch(number)
    #define jump(opcode)
    #endif
    """
    void branch_table() noexcept
    void branch(int number) noexcept
    void jump(long long opcode) noexcept
'''


def thread(function: ast.FunctionDef) -> str:
    """Rewrite the loop that ends a function, whose opcodes are numbers by now. Returns the declarations it needs."""
    loop = function.body[-1]
    assert isinstance(loop, ast.While)
    fetch, chain = loop.body
    assert isinstance(fetch, ast.Assign)
    onward = [fetch, _statement(f"jump({ast.unparse(fetch.targets[0])})")]
    bodies: list[list[ast.stmt]] = []
    numbers: dict[object, int] = {}
    rest = [chain]
    while len(rest) == 1 and isinstance(test := rest[0], ast.If):
        numbers |= {node.value: len(bodies) for node in ast.walk(test.test) if isinstance(node, ast.Constant)}
        bodies.append(test.body)
        rest = test.orelse
    for number, body in enumerate([*bodies, rest]):
        body[:] = [_statement(f"branch({number})"), *body, *([] if isinstance(body[-1], ast.Return) else onward)]
    function.body.insert(-1, _statement("branch_table()"))
    return _DECLARATIONS.format(table=", ".join(f"&&branch_{numbers.get(n, len(bodies))}" for n in range(_OPCODES)))


def _statement(text: str) -> ast.stmt:
    return ast.parse(text).body[0]
