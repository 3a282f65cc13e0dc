"""Defining and calling functions. A call is inlined, and its returns are merged into one value."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from pathlib import Path

from groverc.frontend.interpreter.statements import Frame, Statements, Variables
from groverc.frontend.limits import Limits
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import NOTHING, Builtin, Choice, Function, Scope, Value, describe


class Calls(Statements):
    def __init__(self, source: Source, tree: Node, limits: Limits, folder: Path | None) -> None:
        super().__init__(source, tree, limits, folder)
        self.depth = 0
        self.runners["def"] = self._def

    def _def(self, node: Node) -> bool:
        function = self.define(node, self.scope, self.source)
        for name, parameter in zip(function.parameters, node.children[1].children, strict=True):
            if parameter.children[-1] is not None:
                function.defaults[name] = self.evaluate(parameter.children[-1].children[0])
        self.scope.values[function.name] = function
        self.scope.captured = True
        return True

    def define(self, node: Node, scope: Scope, source: Source) -> Function:
        self.spend(8 + 2 * len(node.memo))
        names = [identifier(parameter.children[0], source) for parameter in node.children[1].children]
        return Function(identifier(node.children[0], source), names, {}, node, scope, source)

    def call(self, function: Value, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        if type(function) is Builtin:
            self.spend(8)
            try:
                return function.run(self, *arguments, **keywords)
            except TypeError:
                # Checking first would slow every call.
                try:
                    inspect.signature(function.run).bind(self, *arguments, **keywords)
                except TypeError as error:
                    raise self.fault(f"wrong arguments for {function.name}(): {error}") from None
                raise
        if type(function) is Choice:
            return self.for_each(function, lambda option: self.call(option, arguments, keywords))
        if type(function) is not Function:
            raise self.fault(
                f"cannot call {describe(function)}", "index with square brackets, and multiply with '*'"
            )
        self.spend(20)
        if self.depth >= self.limits.max_depth:
            advice = "make the recursion end by a test that does not depend on the unknowns"
            raise self.limits.refusal("max_depth", "this call", self.place, advice)
        scope = Scope(self._bind(function, arguments, keywords), function.scope, function.definition.memo)
        caller = self.scope, self.frame, self.guard, self.source, self.node
        self.scope, self.frame, self.source = scope, Frame(), function.source
        self.depth += 1
        try:
            result = None if self.block(function.definition.children[-1]) else NOTHING
            variables = scope.values if result is None else None
            for each in reversed(self.frame.exits):
                result = self.select(each.literal, each.value, result)
                variables = self._merged(each.literal, each.variables, variables)
            self._adopt(variables)
        finally:
            self.depth -= 1
            self.scope, self.frame, self.guard, self.source, node = caller
            self.locate(node)
        return self.survivor(result)

    def _bind(self, function: Function, arguments: Sequence[Value], keywords: Variables) -> Variables:
        names = function.parameters
        if len(arguments) > len(names):
            takes = f"{len(names)} argument{'s' * (len(names) != 1)}"
            raise self.fault(f"{function.name}() takes {takes}, not {len(arguments)}")
        for name in keywords:
            if name not in names[len(arguments) :]:
                raise self.fault(f"{function.name}() has no parameter '{name}' left to fill")
        values = {**function.defaults, **dict(zip(names, arguments, strict=False)), **keywords}
        if len(values) < len(names):
            missing = next(name for name in names if name not in values)
            raise self.fault(f"{function.name}() needs a value for '{missing}'")
        return values
