"""Running statements. A branch on the unknowns runs both arms and merges their variables."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from groverc.frontend.interpreter.expressions import assign, element_at, entries_of, evaluate, test
from groverc.frontend.interpreter.state import Exit, Interpreter, Partial, Runner, Variables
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
    m.scope.values[identifier(node.children[0], m.source)] = evaluate(m, node.children[-1])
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
    if expression.kind == "string":
        return True
    if expression.kind == "call":
        result = evaluate(m, expression)
        callee = expression.children[0]
        if callee.kind == "column" and callee.children[1] in _CHANGE_AND_RETURN:
            return True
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
    if node.children[0] == "pass":
        return True
    m.frame.exits.append(Exit(node.children[0].value, m.frame.path, _snapshot(m, m.scope.values)))
    return False


def _snapshot(m: Interpreter, variables: Variables) -> Variables:
    m.spend(4 + len(variables) // 8)
    return dict(variables)


def _if(m: Interpreter, node: Node, first: int = 0) -> bool:
    children = node.children
    for i in range(first, len(children) - 1, 2):
        condition = test(m, children[i])
        if condition == TRUE:
            return run_block(m, children[i + 1])
        if condition != FALSE:
            return _branch(
                m, node, condition, partial(run_block, m, children[i + 1]), partial(_if, m, node, i + 2)
            )
    return len(children) % 2 == 0 or run_block(m, children[-1])


def _branch(
    m: Interpreter, node: Node, condition: int, if_true: Callable[[], bool], if_false: Callable[[], bool]
) -> bool:
    scope, frame, guard = m.scope, m.frame, m.guard
    before, path, mark = scope.values, frame.path, len(frame.exits)
    outcomes = []
    m.spend(30)
    for literal, arm in ((condition, if_true), (condition ^ 1, if_false)):
        scope.values = _snapshot(m, before)
        frame.path, m.guard = m.graph.and_(path, literal), Guard(guard, literal)
        try:
            outcomes.append(scope.values if arm() else None)
        except Fault as fault:
            m.absorb(fault)
            outcomes.append(None)
    m.locate(node)
    _resume(m, guard, path, mark)
    return adopt(m, merged(m, condition, *outcomes))


def adopt(m: Interpreter, variables: Variables | None) -> bool:
    if variables is not None:
        m.scope.values = variables
    return variables is not None


def _resume(m: Interpreter, guard: Guard, path: int, mark: int) -> None:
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
            (in_a, a), (in_b, b) = _assigned(a), _assigned(b)
            assigned, value = m.graph.mux(condition, in_a, in_b), m.select(condition, a, b)
            both[name] = value if assigned == TRUE else Partial(assigned, value)
    return both


def _land(m: Interpreter, kind: str, goes_on: bool, guard: Guard, path: int, mark: int) -> bool:
    """Take back in the inputs that left by a `break` or a `continue` after `mark`."""
    exits = m.frame.exits
    if len(exits) == mark:
        m.guard, m.frame.path = guard, path
        return goes_on
    variables = m.scope.values if goes_on else None
    for each in reversed(exits[mark:]):
        if each.kind == kind:
            variables = merged(m, each.literal, each.variables, variables)
    exits[mark:] = [each for each in exits[mark:] if each.kind != kind]
    _resume(m, guard, path, mark)
    return adopt(m, variables)


def _for(m: Interpreter, node: Node) -> bool:
    target, _, collection, body = node.children
    frame = m.frame

    def turn(value: Value) -> bool:
        assign(m, target, value)
        return run_block(m, body)

    start = m.guard, frame.path, len(frame.exits)
    goes_on = True
    try:
        for there, value in entries_of(m, collection):
            m.spend(3)
            before = m.guard, frame.path, len(frame.exits)
            if there == TRUE:
                goes_on = turn(value)
            else:
                goes_on = _branch(m, node, there, partial(turn, value), lambda: True)
            if not (goes_on := _land(m, "continue", goes_on, *before)):
                break
    except Fault as fault:
        m.absorb(fault)
        goes_on = False
    return _land(m, "break", goes_on, *start)


def _assigned(variable: Value) -> tuple[int, Value]:
    if type(variable) is Partial:
        return variable.assigned, variable.value
    return FALSE if variable is NOTHING else TRUE, variable


RUNNERS: dict[str, Runner] = {
    "assign": _assign,
    "annotated": _annotated,
    "update": _update,
    "require": _require,
    "bare": _bare,
    "if": _if,
    "for": _for,
    "return": _return,
    "jump": _jump,
}
