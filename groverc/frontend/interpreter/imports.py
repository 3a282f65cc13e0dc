"""`import` and `from ... import`, which look in the table of the language's own modules."""

from __future__ import annotations

from groverc.frontend.builtins.methods import member
from groverc.frontend.builtins.modules import MODULES
from groverc.frontend.interpreter.state import Interpreter, Runner
from groverc.frontend.interpreter.variables import bind
from groverc.frontend.source import Node
from groverc.frontend.values import Module


def module(m: Interpreter, name: str) -> Module:
    if name not in MODULES:
        names = ", ".join(sorted(set(MODULES) - {"__future__"}))
        hint = f"the modules are {names}; write anything else with 'def'"
        if name in ("csv", "pandas"):
            hint = """a program reads a table with 'load("rows.csv")', and a @predicate uses a list of rows"""
        raise m.error(f"the module '{name}' cannot be compiled", hint)
    return MODULES[name]


def _import(m: Interpreter, node: Node) -> bool:
    for alias in node.children:
        m.locate(alias)
        bind(m, alias.memo, module(m, alias.children[0].memo))
    return True


def _from(m: Interpreter, node: Node) -> bool:
    origin, *aliases = node.children
    m.locate(origin)
    found = module(m, origin.memo)
    if aliases == ["*"]:
        m.spend(len(found.names))
        m.scope.values.update(found.names)
        return True
    for alias in aliases:
        m.locate(alias)
        bind(m, alias.memo, member(m, found, alias.children[0].memo))
    return True


RUNNERS: dict[str, Runner] = {"import": _import, "from": _from}
