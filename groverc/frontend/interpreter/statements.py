"""Running statements. A branch on the unknowns runs both arms and merges their variables."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from groverc.frontend.builtins.methods import call_method
from groverc.frontend.interpreter.expressions import assign, element_at, evaluate, test
from groverc.frontend.interpreter.narrowing import Verdict, decide
from groverc.frontend.interpreter.state import Exit, Interpreter, Runner, Variables
from groverc.frontend.interpreter.variables import bind, either, share
from groverc.frontend.machine import Fault
from groverc.frontend.operations import operators
from groverc.frontend.scalars import BOOLS
from groverc.frontend.source import Node
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import NOTHING, Builtin, Guard, Value
from groverc.logic.graph import FALSE, TRUE

_CHANGE_AND_RETURN = ("pop", "setdefault")


def run_block(m: Interpreter, node: Node) -> bool:
    try:
        for statement in node.children:
            m.locate(statement)
            m.spend(3)
            m.scope.guard = m.guard
            if not m.runners[statement.kind](m, statement):
                return False
    except Fault as fault:
        m.absorb(fault)
        return False
    return True


def _assign(m: Interpreter, node: Node) -> bool:
    value = evaluate(m, node.children[-1])
    for target in node.children[:-1]:
        assign(m, target, value)
    return True


def _annotated(m: Interpreter, node: Node) -> bool:
    if node.children[-1] is not None:
        bind(m, identifier(node.children[0], m.source), evaluate(m, node.children[-1]))
    return True


def _update(m: Interpreter, node: Node) -> bool:
    target, symbol, expression = node.children
    write: Callable[[Value], None]
    if target.kind == "name":
        old, write = evaluate(m, target), partial(assign, m, target)
    else:
        read, write = element_at(m, target)
        old = read()
    operand = evaluate(m, expression)
    m.locate(node)
    m.spend(4)
    write(operators.update(m, symbol[:-1], old, operand))
    return True


def _require(m: Interpreter, node: Node) -> bool:
    condition = node.children[0]
    literal = test(m, condition)
    m.locate(condition)
    m.spend(6)
    m.lint.saw_condition(condition, literal)
    m.require(literal)
    return True


def _bare(m: Interpreter, node: Node) -> bool:
    """A docstring, or a call for the sake of what the function requires or changes."""
    expression = node.children[0]
    if expression.kind in ("string", "ellipsis"):
        return True
    if expression.kind == "call":
        result = evaluate(m, expression)
        callee = expression.children[0]
        if callee.kind == "column" and callee.children[1] in _CHANGE_AND_RETURN:
            return True
        if callee.kind == "name" and callee.memo == "next" and _is_builtin(m, callee):
            return True  # skips an element
        if result is None or (type(result) not in BOOLS and not _is_builtin(m, callee)):
            return True
    text = m.source.quote(node)
    keyword = m.condition_keyword
    example = f"'{keyword} {text}'" if len(text) < 50 else f"'{keyword}' before it"
    if keyword == "require" and m.scope.parent is not None:
        example += "; to make it the function's result, write 'return'"
    raise m.source.error("this expression is never used", node, f"to make it a condition, write {example}")


def _is_builtin(m: Interpreter, callee: Node) -> bool:
    return callee.kind == "name" and type(evaluate(m, callee)) is Builtin


def _return(m: Interpreter, node: Node) -> bool:
    value = None if node.children[0] is None else evaluate(m, node.children[0])
    variables = _snapshot(m, m.scope.values) if m.scope.captured else None
    m.frame.exits.append(Exit("return", m.frame.path, variables, value))
    return False


def _jump(m: Interpreter, node: Node) -> bool:
    return node.children[0] == "pass" or leave(m, node.children[0].value)


def leave(m: Interpreter, kind: str) -> bool:
    """The inputs that get here go no further, until their loop takes them back in."""
    m.frame.exits.append(Exit(kind, m.frame.path, _snapshot(m, m.scope.values)))
    return False


def _assert(m: Interpreter, node: Node) -> bool:
    verdict = decide(m, node.children[0])
    m.locate(node)
    m.fail_if(verdict.literal ^ 1, "this assertion fails")
    if m.depth:  # a value oracle reads the file's own variables on every input
        m.scope.values.update(verdict.if_true)
    return True


def _raise(m: Interpreter, node: Node) -> bool:
    raise m.fault("this raises an exception")


def _del(m: Interpreter, node: Node) -> bool:
    _delete(m, node.children[0])
    return True


def _delete(m: Interpreter, target: Node) -> None:
    if target.kind == "name":
        if target.memo not in m.scope.values:
            raise m.fault(f"'{target.memo}' is no variable of this block, and cannot be deleted")
        evaluate(m, target)  # which raises where it has no value
        del m.scope.values[target.memo]
    elif target.kind == "slice":
        element_at(m, target)[1](())
    elif target.kind == "index":
        container, key = (evaluate(m, child) for child in target.children)
        m.locate(target)
        call_method(m, container, "pop", [key], {})
    elif target.kind == "starred":
        raise m.source.error("'del' takes no '*'", target)
    else:
        for child in target.children:
            _delete(m, child)


def _share(m: Interpreter, node: Node) -> bool:
    for name in node.memo:
        if name in m.scope.values:
            raise m.error(f"'{name}' has a value before it is declared '{node.children[0]}'")
        share(m, name, is_global=node.children[0] == "global")
    return True


def _snapshot(m: Interpreter, variables: Variables) -> Variables:
    m.spend(4 + len(variables) // 8)
    return dict(variables)


def _if(m: Interpreter, node: Node, first: int = 0) -> bool:
    children = node.children
    for i in range(first, len(children) - 1, 2):
        verdict = decide(m, children[i])
        if verdict.literal == TRUE:
            return run_block(m, children[i + 1])
        if verdict.literal != FALSE:
            return branch(
                m, node, verdict, partial(run_block, m, children[i + 1]), partial(_if, m, node, i + 2)
            )
    return len(children) % 2 == 0 or run_block(m, children[-1])


def branch(
    m: Interpreter, node: Node, verdict: Verdict, if_true: Callable[[], bool], if_false: Callable[[], bool]
) -> bool:
    scope, frame, guard, condition = m.scope, m.frame, m.guard, verdict.literal
    before, path, mark = scope.values, frame.path, len(frame.exits)
    outcomes = []
    m.spend(30)
    arms = (condition, if_true, verdict.if_true), (condition ^ 1, if_false, verdict.if_false)
    for literal, arm, narrower in arms:
        scope.values = _snapshot(m, before)
        scope.values.update(narrower)
        frame.path, m.guard = m.graph.and_(path, literal), Guard(guard, literal)
        try:
            outcomes.append(scope.values if arm() else None)
        except Fault as fault:
            m.absorb(fault)
            outcomes.append(None)
    first, second = outcomes
    if first is not None and second is not None:
        # What was only narrowed needs no merging.
        for name in verdict.if_true | verdict.if_false:
            old = before[name]
            if first.get(name) is verdict.if_true.get(name, old) and second.get(name) is verdict.if_false.get(
                name, old
            ):
                first[name] = second[name] = old
    m.locate(node)
    resume(m, guard, path, mark)
    return adopt(m, merged(m, condition, first, second))


def adopt(m: Interpreter, variables: Variables | None) -> bool:
    if variables is not None:
        m.scope.values = variables
    return variables is not None


def resume(m: Interpreter, guard: Guard, path: int, mark: int) -> None:
    """Go on with the inputs that entered a statement, less those that took an exit after `mark`."""
    exits = m.frame.exits[mark:]
    m.guard, m.frame.path = guard, path
    if exits:
        m.spend(8 * len(exits))
        m.guard = Guard(guard, m.graph.any_(each.literal for each in exits) ^ 1)
        jumped = m.graph.any_(each.literal for each in exits if each.kind != "return")
        m.frame.path = m.graph.and_(path, jumped ^ 1)


def merged(
    m: Interpreter, condition: int, first: Variables | None, second: Variables | None
) -> Variables | None:
    if first is None or second is None:
        return second if first is None else first
    both = {**first, **second}
    m.spend(len(both))
    for name in both:
        a, b = first.get(name, NOTHING), second.get(name, NOTHING)
        if a is not b:
            both[name] = either(m, condition, a, b)
    return both


RUNNERS: dict[str, Runner] = {
    "assign": _assign,
    "annotated": _annotated,
    "update": _update,
    "require": _require,
    "bare": _bare,
    "if": _if,
    "assert": _assert,
    "raise": _raise,
    "del": _del,
    "share": _share,
    "return": _return,
    "jump": _jump,
}
