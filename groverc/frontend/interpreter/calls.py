"""Defining and calling functions. A call is inlined, and its returns are merged into one value."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.frontend.hints import counted
from groverc.frontend.interpreter.expressions import evaluate
from groverc.frontend.interpreter.state import Frame, Interpreter, Variables
from groverc.frontend.interpreter.statements import adopt, merged, run_block
from groverc.frontend.interpreter.variables import bind, capture
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import NOTHING, Function, Scope, Value


def run_def(m: Interpreter, node: Node) -> bool:
    """Of a `def`, with or without decorators."""
    *written, definition = node.children if node.kind == "decorated" else [node]
    decorators = [(each, evaluate(m, each)) for each in written]
    function: Value = make_function(m, definition)
    name = function.name
    for each, decorator in reversed(decorators):
        m.locate(each)
        function = m.call(decorator, [function], {})
    bind(m, name, function)
    return True


def make_function(m: Interpreter, node: Node) -> Function:
    """Of a `def` or a `lambda`."""
    function = define(m, node, m.scope, m.source)
    for parameter in node.children[node.kind == "def"].children:
        if parameter.kind == "rest":
            function.positional, function.rest = len(function.parameters), parameter.memo
            continue
        function.parameters.append(parameter.memo)
        if parameter.children[-1] is not None:
            function.defaults[parameter.memo] = evaluate(m, parameter.children[-1].children[0])
    capture(m.scope)
    return function


def define(m: Interpreter, node: Node, scope: Scope, source: Source) -> Function:
    """A function whose parameters are still to be listed."""
    m.spend(8 + 2 * len(node.memo))
    name = identifier(node.children[0], source) if node.kind == "def" else "lambda"
    return Function(name, [], {}, node, scope, source, _inline)


def _inline(m: Interpreter, function: Function, arguments: list[Value], keywords: Variables) -> Value:
    m.spend(20)
    if m.depth >= m.limits.max_depth:
        advice = "make the recursion end by a test that does not depend on the unknowns"
        raise m.limits.refusal("max_depth", "this call", m.place, advice)
    scope = Scope(_bind(m, function, arguments, keywords), function.scope, function.definition.memo)
    caller = m.scope, m.frame, m.guard, m.source, m.node
    m.scope, m.frame, m.source = scope, Frame(), function.source
    m.depth += 1
    try:
        result = None if run_block(m, function.definition.children[-1]) else NOTHING
        variables = scope.values if result is None else None
        for each in reversed(m.frame.exits):
            result = m.select(each.literal, each.value, result)
            variables = merged(m, each.literal, each.variables, variables)
        adopt(m, variables)
    finally:
        m.depth -= 1
        m.scope, m.frame, m.guard, m.source, node = caller
        m.locate(node)
    return m.survivor(result)


def _bind(m: Interpreter, function: Function, arguments: Sequence[Value], keywords: Variables) -> Variables:
    names = function.parameters
    most = len(names) if function.positional is None else function.positional
    if len(arguments) > most and function.rest is None:
        raise m.fault(f"{function.name}() takes {counted(most, 'argument')}, not {len(arguments)}")
    arguments, rest = arguments[:most], arguments[most:]
    for name in keywords:
        if name not in names[len(arguments) :]:
            raise m.fault(f"{function.name}() has no parameter '{name}' left to fill")
    values = {**function.defaults, **dict(zip(names, arguments, strict=False)), **keywords}
    if len(values) < len(names):
        missing = next(name for name in names if name not in values)
        raise m.fault(f"{function.name}() needs a value for '{missing}'")
    if function.rest is not None:
        values[function.rest] = tuple(rest)
    return values
