"""What to say about a name that nothing defines."""

from __future__ import annotations

import builtins
from collections.abc import Collection

from groverc.errors import GrovercError
from groverc.frontend.builtins.modules import MODULES
from groverc.frontend.hints import HABITS, MISSING_FUNCTIONS, suggestion
from groverc.frontend.source import Node, Source
from groverc.frontend.values import Choice, List, Scope, Value


def _may_be(value: Value, text: str) -> bool:
    while type(value) is List and value:
        value = value[0]
    return type(value) is Choice and text in value.options


def unknown_name(source: Source, node: Node, scope: Scope | None, functions: Collection[str]) -> GrovercError:
    name, in_python = node.memo, False
    visible: dict[str, Value] = {}
    while scope is not None:
        visible = scope.values | visible
        in_python |= scope.outside is not None
        scope = scope.parent
    called = source.text[node.end_pos : node.end_pos + 20].lstrip(" ").startswith("(")
    if called and hasattr(builtins, name):
        hint = MISSING_FUNCTIONS.get(name) or f"its functions are {', '.join(sorted(functions))}"
        return source.error(f"the language has no {name}()", node, hint)
    if called:
        fallback = "define it first, with 'def'"
    elif in_python:
        fallback = "make it a parameter of the function, or give it a value first"
    else:
        fallback = f"declare it first, as in 'var {name}: bool'"
    hint = HABITS.get(name, MISSING_FUNCTIONS.get(name, "") if called else "")
    if name in MODULES:
        hint = f"write 'import {name}' first"
    elif called and (home := next((x.name for x in MODULES.values() if x.names.get(name)), None)):
        hint = f"write 'from {home} import {name}' first"
    if any(_may_be(value, name) for value in visible.values()):
        hint = f'put text in quotes: "{name}"'
    return source.error(
        f"unknown name '{name}'", node, hint or suggestion(name, [*functions, *visible]) or fallback
    )
