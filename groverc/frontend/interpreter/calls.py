"""Defining and calling functions. A call is inlined, and its returns are merged into one value."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.frontend.hints import counted
from groverc.frontend.interpreter.expressions import evaluate
from groverc.frontend.interpreter.state import Frame, Interpreter, Variables
from groverc.frontend.interpreter.statements import adopt, merged, run_block
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import NOTHING, Function, Scope, Value


def run_def(m: Interpreter, node: Node) -> bool:
    function = define(m, node, m.scope, m.source)
    for name, parameter in zip(function.parameters, node.children[1].children, strict=True):
        if parameter.children[-1] is not None:
            function.defaults[name] = evaluate(m, parameter.children[-1].children[0])
    m.scope.values[function.name] = function
    m.scope.captured = True
    return True


def define(m: Interpreter, node: Node, scope: Scope, source: Source) -> Function:
    m.spend(8 + 2 * len(node.memo))
    names = [identifier(parameter.children[0], source) for parameter in node.children[1].children]
    return Function(identifier(node.children[0], source), names, {}, node, scope, source, _inline)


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
    if len(arguments) > len(names):
        raise m.fault(f"{function.name}() takes {counted(len(names), 'argument')}, not {len(arguments)}")
    for name in keywords:
        if name not in names[len(arguments) :]:
            raise m.fault(f"{function.name}() has no parameter '{name}' left to fill")
    values = {**function.defaults, **dict(zip(names, arguments, strict=False)), **keywords}
    if len(values) < len(names):
        missing = next(name for name in names if name not in values)
        raise m.fault(f"{function.name}() needs a value for '{missing}'")
    return values
