"""What to say about a name that nothing defines, or a method that the language lacks."""

from __future__ import annotations

import builtins
from collections.abc import Collection

from groverc.errors import GrovercError
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.mistakes import NO_DICTIONARIES, WHOLE_UNITS, suggestion
from groverc.frontend.values import Choice, List, Scope, Value

_ORDER = "require the order, as in 'all(a <= b for a, b in zip(xs, xs[1:]))'"
_DIGIT = "decimal digit i of an integer is 'x // 10**i % 10'"
HABITS = {
    **dict.fromkeys(["true", "TRUE"], "write 'True'"),
    **dict.fromkeys(["false", "FALSE"], "write 'False'"),
    **dict.fromkeys(["NOT", "Not"], "write 'not'"),
    **dict.fromkeys(["AND", "And"], "write 'a and b', or 'all([a, b])'"),
    **dict.fromkeys(["OR", "Or"], "write 'a or b', or 'any([a, b])'"),
    "require": "a condition must follow it on the same line",
    "uint": "it stands only in a declaration, as in 'var x: uint[4]'",
    "math": "there are no modules; write the function with 'def'",
}
# These apply only to a call: 'filter' or 'round' may as well be an unknown that was not declared.
_CALLS = {
    **dict.fromkeys(
        ["set", "frozenset"], "write '{x for x in xs}'; to say that no two are equal, write 'distinct(xs)'"
    ),
    **dict.fromkeys(["str", "repr", "format"], f"a number cannot become text; {_DIGIT}"),
    **dict.fromkeys(["ord", "chr"], "index a string, as in '\"ABC\"[i]'"),
    **dict.fromkeys(["float", "complex"], f"there are only integers; {WHOLE_UNITS}"),
    "round": "there are only integers; the nearest one to a / b is '(2 * a + b) // (2 * b)', with halves up",
    "floor": "write 'a // b'",
    "ceil": "write '-(-a // b)'",
    "sqrt": "declare the root as an unknown r, and require 'r * r == x'",
    "tuple": "write '(*xs,)'",
    "dict": NO_DICTIONARIES,
    "sorted": _ORDER,
    "map": "write '[f(x) for x in xs]'",
    "filter": "write '[x for x in xs if f(x)]'",
    "divmod": "write 'a // b, a % b'",
    "bin": "bit i of an integer is 'x >> i & 1', and 'popcount(x)' counts the ones",
    "hex": "hexadecimal digit i of an integer is 'x >> 4 * i & 15'",
    "print": "compiled code prints nothing; 'groverc run' shows the solutions",
    "input": "declare a 'param', and set it with -D",
    "open": "read a table with load(FILE)",
}
METHODS = {
    "append": "write 'xs += [x]'",
    "extend": "write 'xs += ys'",
    "count": "write 'sum(x == wanted for x in xs)'",
    "index": "write 'min(i for i, x in enumerate(xs) if x == wanted)'",
    "bit_count": "write 'popcount(x)'",
    "copy": "write 'list(xs)'",
    "sort": _ORDER,
    "reverse": "write 'xs[::-1]'",
    "startswith": "write 'text[:len(start)] == start'",
    "endswith": "write 'text[-len(end):] == end'",
    **dict.fromkeys(["lower", "upper"], 'list the spellings, as in \'text in ["yes", "Yes"]\''),
    "keys": "write 'list(row)'",
    "values": "write '[row[key] for key in row]'",
    "items": "write '[(key, row[key]) for key in row]'",
    "get": "write 'row[key] if key in row else default'",
}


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
        hint = _CALLS.get(name) or f"its functions are {', '.join(sorted(functions))}"
        return source.error(f"the language has no {name}()", node, hint)
    if called:
        fallback = "define it first, with 'def'"
    elif in_python:
        fallback = "make it a parameter of the function, or give it a value first"
    else:
        fallback = f"declare it first, as in 'var {name}: bool'"
    hint = HABITS.get(name, _CALLS.get(name, "") if called else "")
    if any(_may_be(value, name) for value in visible.values()):
        hint = f'put text in quotes: "{name}"'
    return source.error(
        f"unknown name '{name}'", node, hint or suggestion(name, [*functions, *visible]) or fallback
    )
