"""`for` and `while`. Both are unrolled, and the inputs that leave early are merged in at the end."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from groverc.errors import LimitError
from groverc.frontend.interpreter.expressions import assign, entries_of
from groverc.frontend.interpreter.narrowing import Verdict, decide
from groverc.frontend.interpreter.state import Interpreter, Partial, Runner
from groverc.frontend.interpreter.statements import adopt, branch, leave, merged, resume, run_block
from groverc.frontend.machine import Fault
from groverc.frontend.scalars import NUMBERS, word_of
from groverc.frontend.source import Node
from groverc.frontend.syntax.dependencies import loop_names
from groverc.frontend.values import Guard, List, Scope, Value
from groverc.logic.graph import FALSE, TRUE

# The turns in a row in which a `while` loop may come no nearer to its end.
# Turns that build no logic are cheap, and get more.
_PATIENCE, _PATIENCE_WITH_CONSTANTS = 64, 10_000
_BOUND_IT = (
    "count the turns and bound them, as in 'while ... and turns < 100', "
    "or write 'for _ in range(100)' with a 'break'"
)
Mark = tuple[Guard, int, int]


def _mark(m: Interpreter) -> Mark:
    return m.guard, m.frame.path, len(m.frame.exits)


def _land(m: Interpreter, kind: str, goes_on: bool, mark: Mark) -> bool:
    """Take back in the inputs that left by an exit of this kind after the mark."""
    guard, path, first = mark
    exits = m.frame.exits
    if len(exits) == first:
        m.guard, m.frame.path = guard, path
        return goes_on
    variables = m.scope.values if goes_on else None
    for each in reversed(exits[first:]):
        if each.kind == kind:
            variables = merged(m, each.literal, each.variables, variables)
    exits[first:] = [each for each in exits[first:] if each.kind != kind]
    resume(m, guard, path, first)
    return adopt(m, variables)


def _finish(m: Interpreter, otherwise: Node | None, goes_on: bool, start: Mark) -> bool:
    """Run the loop's `else`, and take back in the inputs that left by `break`."""
    if otherwise is None or not goes_on:
        return _land(m, "break", goes_on, start)
    for each in m.frame.exits[start[2] :]:
        if each.kind == "break":
            each.kind = "past else"  # a `break` in the `else` belongs to the loop around this one
    return _land(m, "past else", run_block(m, otherwise.children[0]), start)


def _for(m: Interpreter, node: Node) -> bool:
    target, _, collection, body, otherwise = node.children

    def turn(value: Value) -> bool:
        assign(m, target, value)
        return run_block(m, body)

    start, goes_on = _mark(m), True
    try:
        for there, value in entries_of(m, collection):
            m.spend(3)
            before = _mark(m)
            if there == TRUE:
                goes_on = turn(value)
            else:
                goes_on = branch(m, node, Verdict(there), partial(turn, value), lambda: True)
            if not (goes_on := _land(m, "continue", goes_on, before)):
                break
    except Fault as fault:
        m.absorb(fault)
        goes_on = False
    return _finish(m, otherwise, goes_on, start)


def _while(m: Interpreter, node: Node) -> bool:
    start, frame = _mark(m), m.frame
    if node.memo is None:
        node.memo = loop_names(node, m.spend)
    outer, frame.changing = frame.changing, node.memo.changing
    m.open_loops += 1
    source = m.source
    try:
        goes_on = _turns(m, node)
    except Fault as fault:
        m.absorb(fault)
        goes_on = False
    except LimitError:
        if m.steps_left >= 0:
            raise
        raise m.limits.refusal("max_steps", "this loop", source.place(node.children[0]), _BOUND_IT) from None
    finally:
        frame.changing = outer
        m.open_loops -= 1
    return _finish(m, node.children[2], _land(m, "done", goes_on, start), start)


def _turns(m: Interpreter, node: Node) -> bool:
    """Until the ranges say that the condition is false, or no input is left in the loop."""
    condition, body, _ = node.children
    ranges: list[tuple[int, int]] = []
    idle, nodes = 0, len(m.graph)
    while (verdict := decide(m, condition)).literal != FALSE:
        m.locate(condition)
        m.spend(100)
        earlier, ranges = ranges, [span for name in node.memo.deciding for span in _ranges_of(m, name)]
        nearer = len(ranges) != len(earlier) or any(
            low > before[0] or high < before[1] for (low, high), before in zip(ranges, earlier, strict=True)
        )
        idle, nodes = (0, len(m.graph)) if nearer else (idle + 1, nodes)
        is_constant = verdict.literal == TRUE and len(m.graph) == nodes
        if idle > (_PATIENCE_WITH_CONSTANTS if is_constant else _PATIENCE):
            raise m.error("the ranges of the variables do not show that this loop ends", _BOUND_IT)
        if verdict.literal != TRUE:
            branch(m, node, verdict, lambda: True, partial(leave, m, "done"))
        before = _mark(m)
        if not _land(m, "continue", run_block(m, body), before):
            return False
    return True


def _ranges_of(m: Interpreter, name: str) -> Iterator[tuple[int, int]]:
    """Of the integers in a variable, and of the lengths of its strings."""
    scope: Scope = m.scope
    while name not in scope.values and scope.parent is not None:
        scope = scope.parent
    pending: list[Value] = [scope.values.get(name)]
    while pending:
        m.spend(2)
        value = pending.pop()
        if type(value) in NUMBERS:
            word = word_of(value)
            yield word.low, word.high
        elif type(value) in (List, tuple):
            pending += value
        elif type(value) is Partial:
            pending.append(value.value)
        elif type(value) in (str, bytes):
            yield len(value), len(value)


RUNNERS: dict[str, Runner] = {"for": _for, "while": _while}
