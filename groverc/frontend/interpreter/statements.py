"""Running statements. A branch on the unknowns runs both arms and merges their variables."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from groverc.frontend.interpreter.expressions import Expressions, Partial
from groverc.frontend.limits import Limits
from groverc.frontend.machine import Fault
from groverc.frontend.operations import operators, rows, sequences
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import BOOLS, NOTHING, Builtin, Guard, Value
from groverc.logic.graph import FALSE, TRUE

Variables = dict[str, Value]


@dataclass(slots=True)
class Exit:
    """A `return`, `break` or `continue`, with the variables at that point if anything can still read them.

    The literal ignores earlier returns, which take priority when results are merged. So a function
    that returns False on each of many tests becomes one AND of them.
    """

    kind: str
    literal: int
    variables: Variables | None
    value: Value = None


@dataclass(slots=True)
class Frame:
    """One call: the inputs that get to the current statement if none has returned, and the exits so far."""

    path: int = TRUE
    exits: list[Exit] = field(default_factory=list)


class Statements(Expressions):
    """Each statement answers whether any input goes on to the next."""

    condition_keyword = "require"

    def __init__(self, source: Source, tree: Node, limits: Limits, folder: Path | None) -> None:
        super().__init__(source, tree, limits, folder)
        self.frame = Frame()
        self.runners: dict[str, Callable[[Node], bool]] = {
            "assign": self._assign,
            "annotated": self._annotated,
            "update": self._update,
            "require": self._require,
            "bare": self._bare,
            "if": lambda node: self._if(node, 0),
            "for": self._for,
            "return": self._return,
            "jump": self._jump,
        }

    def block(self, node: Node) -> bool:
        try:
            for statement in node.children:
                self.locate(statement)
                self.spend(3)
                if not self.runners[statement.kind](statement):
                    return False
        except Fault as fault:
            self.absorb(fault)
            return False
        return True

    def assign(self, target: Node, value: Value) -> None:
        kind, children = target.kind, target.children
        if kind == "name":
            self.scope.values[target.memo] = value
        elif kind in ("group", "starred"):
            self.assign(children[-1], value)
        elif kind in ("index", "slice"):
            self._element_at(target)[1](value)
        else:
            self.locate(target)
            self.spend(4 + 2 * len(children))
            rows.check_targets(self, children, value)
            star = next((i for i, child in enumerate(children) if child.kind == "starred"), None)
            for child, part in zip(children, sequences.unpack(self, value, len(children), star), strict=True):
                self.assign(child, part)

    def _element_at(self, target: Node) -> tuple[Callable[[], Value], Callable[[Value], None]]:
        """How to read and how to write an element or a slice, whose operands are evaluated once."""
        container = self.evaluate(target.children[0])
        whole = target.kind == "slice"
        key = self.bounds(target) if whole else self.evaluate(target.children[1])
        self.locate(target)
        self.spend(8)

        def write(value: Value) -> None:
            self.locate(target)
            if whole:
                sequences.store_section(self, container, key, list(sequences.elements(self, value)))
            else:
                sequences.store(self, container, key, value)

        return partial(sequences.section if whole else sequences.element, self, container, key), write

    def _assign(self, node: Node) -> bool:
        value = self.evaluate(node.children[-1])
        for target in node.children[:-1]:
            self.assign(target, value)
        return True

    def _annotated(self, node: Node) -> bool:
        self.scope.values[identifier(node.children[0], self.source)] = self.evaluate(node.children[-1])
        return True

    def _update(self, node: Node) -> bool:
        target, symbol, expression = node.children
        write: Callable[[Value], None]
        if target.kind == "name":
            old, write = self.evaluate(target), partial(self.assign, target)
        else:
            read, write = self._element_at(target)
            old = read()
        operand = self.evaluate(expression)
        self.locate(node)
        self.spend(4)
        write(operators.update(self, symbol[:-1], old, operand))
        return True

    def _require(self, node: Node) -> bool:
        condition = node.children[0]
        literal = self.test(condition)
        self.locate(condition)
        self.spend(6)
        self.lint.saw_condition(condition, literal)
        self.require(literal)
        return True

    def _bare(self, node: Node) -> bool:
        """A docstring, or a call for the sake of what the function requires or changes."""
        expression = node.children[0]
        if expression.kind == "string":
            return True
        if expression.kind == "call":
            result = self.evaluate(expression)
            if type(result) not in BOOLS and not self._is_builtin(expression.children[0]):
                return True
        text = self.source.quote(node)
        keyword = self.condition_keyword
        example = f"'{keyword} {text}'" if len(text) < 50 else f"'{keyword}' before it"
        if keyword == "require" and self.scope.parent is not None:
            example += "; to make it the function's result, write 'return'"
        raise self.source.error(
            "this expression is never used", node, f"to make it a condition, write {example}"
        )

    def _is_builtin(self, callee: Node) -> bool:
        return callee.kind == "name" and type(self.evaluate(callee)) is Builtin

    def _return(self, node: Node) -> bool:
        value = node.children[0] and self.evaluate(node.children[0])
        variables = self._snapshot() if self.scope.captured else None
        self.frame.exits.append(Exit("return", self.frame.path, variables, value))
        return False

    def _jump(self, node: Node) -> bool:
        if node.children[0] != "pass":
            self.frame.exits.append(Exit(node.children[0].value, self.frame.path, self._snapshot()))
        return bool(node.children[0] == "pass")

    def _snapshot(self) -> Variables:
        self.spend(4 + len(self.scope.values) // 8)
        return dict(self.scope.values)

    def _if(self, node: Node, first: int) -> bool:
        children = node.children
        for i in range(first, len(children) - 1, 2):
            condition = self.test(children[i])
            if condition == TRUE:
                return self.block(children[i + 1])
            if condition != FALSE:
                return self._branch(
                    node, condition, partial(self.block, children[i + 1]), partial(self._if, node, i + 2)
                )
        return len(children) % 2 == 0 or self.block(children[-1])

    def _branch(
        self, node: Node, condition: int, if_true: Callable[[], bool], if_false: Callable[[], bool]
    ) -> bool:
        scope, frame, guard = self.scope, self.frame, self.guard
        before, path, mark = scope.values, frame.path, len(frame.exits)
        outcomes = []
        self.spend(30)
        for literal, arm in ((condition, if_true), (condition ^ 1, if_false)):
            scope.values = before
            scope.values = self._snapshot()
            frame.path, self.guard = self.graph.and_(path, literal), Guard(guard, literal)
            try:
                outcomes.append(scope.values if arm() else None)
            except Fault as fault:
                self.absorb(fault)
                outcomes.append(None)
        self.locate(node)
        self._resume(guard, path, mark)
        return self._adopt(self._merged(condition, *outcomes))

    def _adopt(self, variables: Variables | None) -> bool:
        if variables is not None:
            self.scope.values = variables
        return variables is not None

    def _resume(self, guard: Guard, path: int, mark: int) -> None:
        """Go on with the inputs that entered a statement, less those that took an exit after `mark`."""
        exits = self.frame.exits[mark:]
        self.guard, self.frame.path = guard, path
        if exits:
            self.spend(8 * len(exits))
            self.guard = Guard(guard, self.graph.any_(each.literal for each in exits) ^ 1)
            jumped = self.graph.any_(each.literal for each in exits if each.kind != "return")
            self.frame.path = self.graph.and_(path, jumped ^ 1)

    def _merged(self, condition: int, first: Variables | None, second: Variables | None) -> Variables | None:
        if first is None or second is None:
            return second if first is None else first
        merged = {**first, **second}
        self.spend(len(merged))
        for name in merged:
            a, b = first.get(name, NOTHING), second.get(name, NOTHING)
            if a is not b:
                (in_a, a), (in_b, b) = _assigned(a), _assigned(b)
                assigned, value = self.graph.mux(condition, in_a, in_b), self.select(condition, a, b)
                merged[name] = value if assigned == TRUE else Partial(assigned, value)
        return merged

    def _land(self, kind: str, goes_on: bool, guard: Guard, path: int, mark: int) -> bool:
        """Take back in the inputs that left by a `break` or a `continue` after `mark`."""
        exits = self.frame.exits
        if len(exits) == mark:
            self.guard, self.frame.path = guard, path
            return goes_on
        variables = self.scope.values if goes_on else None
        for each in reversed(exits[mark:]):
            if each.kind == kind:
                variables = self._merged(each.literal, each.variables, variables)
        exits[mark:] = [each for each in exits[mark:] if each.kind != kind]
        self._resume(guard, path, mark)
        return self._adopt(variables)

    def _for(self, node: Node) -> bool:
        target, _, collection, body = node.children
        frame = self.frame

        def turn(value: Value) -> bool:
            self.assign(target, value)
            return self.block(body)

        start = self.guard, frame.path, len(frame.exits)
        goes_on = True
        try:
            for there, value in self.entries_of(collection):
                self.spend(3)
                before = self.guard, frame.path, len(frame.exits)
                if there == TRUE:
                    goes_on = turn(value)
                else:
                    goes_on = self._branch(node, there, partial(turn, value), lambda: True)
                if not (goes_on := self._land("continue", goes_on, *before)):
                    break
        except Fault as fault:
            self.absorb(fault)
            goes_on = False
        return self._land("break", goes_on, *start)


def _assigned(variable: Value) -> tuple[int, Value]:
    if type(variable) is Partial:
        return variable.assigned, variable.value
    return FALSE if variable is NOTHING else TRUE, variable
