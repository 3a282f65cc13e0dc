"""A whole program: its declarations and its goal, and the `Problem` that it comes to."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from groverc.errors import GrovercError, LimitError, Place
from groverc.frontend.builtins.functions import BUILTINS
from groverc.frontend.diagnostics.names import HABITS
from groverc.frontend.interpreter import domains
from groverc.frontend.interpreter.calls import Calls
from groverc.frontend.limits import Limits
from groverc.frontend.machine import Fault
from groverc.frontend.operations import texts
from groverc.frontend.operations.comparisons import numbered
from groverc.frontend.operations.sequences import elements, fixed
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax import formula
from groverc.frontend.syntax.checks import check, identifier
from groverc.frontend.syntax.mistakes import suggestion
from groverc.frontend.syntax.parser import parse_tree
from groverc.frontend.values import (
    BOOLS,
    NOTHING,
    NUMBERS,
    Choice,
    Function,
    List,
    Value,
    describe,
    literal_of,
    word_of,
)
from groverc.layout import Unknown
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.problem import Goal, Problem
from groverc.logic.word import from_bits

_FRAMES_PER_LEVEL = 40


def checked_tree(source: Source, limits: Limits) -> Node:
    tree = parse_tree(source, limits)
    check(tree, source, limits)
    return tree


class Program(Calls):
    def __init__(self, source: Source, limits: Limits, folder: Path | None = None) -> None:
        super().__init__(source, checked_tree(source, limits), limits, folder)
        self.params: Mapping[str, Any] = {}
        self.unknowns: dict[str, tuple[Unknown, list[Value]]] = {}
        self.goal: Goal | None = None
        self.runners |= {"var": self._var, "param": self._param, "goal": self._goal}

    @contextmanager
    def bounded(self) -> Iterator[None]:
        """Make room on Python's stack, and give every refusal its place."""
        frames = sys.getrecursionlimit()
        sys.setrecursionlimit(max(frames, 1000 + _FRAMES_PER_LEVEL * min(self.limits.max_depth, 100_000)))
        try:
            yield
        except RecursionError:
            raise self.limits.refusal("max_depth", "this value or call", self.place) from None
        except Fault as fault:
            cause = fault.diagnostic
            about_text = "a string" in cause.message or cause.message.startswith("int()")
            hint = cause.hint or (texts.explanation(self, cause.place) if about_text else None)
            raise GrovercError(cause.message, cause.place, hint) from None
        except LimitError as error:
            if error.diagnostic.place is None:
                raise self.limits.refusal("max_nodes", "the problem", self.place) from None
            raise error.with_traceback(None) from None
        finally:
            sys.setrecursionlimit(frames)

    def run(self, params: Mapping[str, Any]) -> Problem:
        statements = self.tree.children
        self.params = params
        declared = [identifier(node.children[0], self.source) for node in statements if node.kind == "param"]
        check_params(params, declared, self.source.name)
        with self.bounded():
            if not any(node.kind == "var" for node in statements):
                self._declare_formula()
            if not self.block(self.tree):
                raise self.last_fault
            # A file of functions alone is for a value oracle, which passes the unknowns to them.
            if self.conditions or self.goal or not any(node.kind == "def" for node in statements):
                self.lint.check_mentions(self.tree)
            return self.problem(self.main.name)

    def problem(self, name: str) -> Problem:
        if not self.graph.inputs:
            hint = "declare one that has two values or more, as in 'var x: uint[4]'"
            raise GrovercError(
                "there is nothing to search for: no unknown needs a qubit", Place(self.main.name), hint
            )
        self.graph.line = 0
        return Problem(
            name=name,
            graph=self.graph,
            unknowns=tuple(unknown for unknown, _ in self.unknowns.values()),
            conditions=tuple(self.conditions),
            predicate=self.graph.all_(condition.literal for condition in self.conditions),
            goal=self.goal,
            warnings=self.lint.findings(),
            source="\n" * (self.main.first_line - 1) + self.main.text,
            function_bits=self.function_bits,
            computes=self.computes,
        )

    def declare(self, name: str, shape: list[int], domain: Unknown, options: list[Value]) -> Value:
        if name in self.unknowns:
            raise self.error(f"'{name}' is declared twice")
        _, values = self.unknowns[name] = domains.declare(self, name, shape, domain, options)
        self.lint.declared.update(map(id, values))
        return domains.nested(self, values, shape)

    def _declare_formula(self) -> None:
        """In a text with no `var`, every free name is a bool and every line is required."""
        self.runners["bare"] = self._require
        formula.check_statements(self.tree, self.source)
        names = formula.free_names(self.tree, self.source)
        if any(node.kind == "number" for node in self.tree.walk()):
            self.lint.range_hint = "with no 'var' line, every name is a bool; write 'var x: uint[4]'"
        for name, free in names.items():
            self.locate(free.node)
            elements = [formula.spelled(name, index) for index in sorted(free.indices)]
            if (shape := free.shape) is None:
                bits = [self.declare(element, [], domains.BOOL, []) for element in elements]
            else:
                self.declare(name, shape, domains.BOOL, [])
                bits = self.unknowns[name][1]
            self.scope.values.update(zip(elements, bits, strict=True))
            if name.lower() in ("true", "false"):
                self.warn(f"'{name}' is an unknown here, not a constant", self.place, HABITS[name.lower()])
            elif 1 < len(name) == len(set(name)) and all(letter in names for letter in name):
                hint = f"for a product, write '{' & '.join(name)}'"
                self.warn(f"'{name}' is one unknown here, not {len(name)}", self.place, hint)

    def domain(self, node: Node) -> tuple[Unknown, list[Value]]:
        if node.kind == "interval":
            low, high = (self._fixed(end, "an end of a range") for end in node.children)
            self.locate(node)
            return domains.interval(self, low, high), []
        head = node.children[0] if node.kind == "index" else node
        if head.kind == "name" and (head.memo not in self.scope.values or head.memo in self.unknowns):
            self.locate(node)
            if head is node and head.memo == "bool":
                return domains.BOOL, []
            if head is not node and head.memo in ("uint", "int"):
                return domains.sized(self, head.memo == "int", self._fixed(node.children[1], "a width")), []
            if head.memo in ("uint", "int"):
                raise self.error(
                    f"'{head.memo}' needs a width in bits",
                    f"write '{head.memo}[8]', or a range such as '0..99'",
                )
            if head.memo not in self.unknowns and (
                head.memo in BUILTINS or not suggestion(head.memo, self.scope.values)
            ):
                raise self.error(f"'{self.source.quote(node)[:40]}' is not a domain", domains.DOMAINS)
        self._check_quotes(node.children[0] if node.kind == "group" else node)
        collection = self.evaluate(node)
        self.locate(node)
        return domains.listed(self, collection)

    def _check_quotes(self, node: Node) -> None:
        """Refuse `[red, green]`, unless one of the names looks like a slip for a constant."""
        if node.kind not in ("list", "set", "tuple"):
            return
        scope = self.scope
        bare = [
            child
            for child in node.children
            if child.kind == "name"
            and child.memo not in {*scope.values, *BUILTINS, *HABITS}
            and (scope.outside is None or scope.outside(child.memo) is NOTHING)
        ]
        if len(bare) > 1 or (bare and not suggestion(bare[0].memo, scope.values)):
            quoted = [f'"{child.memo}"' for child in bare[:3]] + ["..."] * (len(bare) > 3)
            hint = f"put text in quotes, as in [{', '.join(quoted)}]"
            raise self.source.error(f"unknown name '{bare[0].memo}'", bare[0], hint)

    def _fixed(self, node: Node, what: str) -> int:
        value = self.evaluate(node)
        self.locate(node)
        return fixed(self, value, what)

    def _var(self, node: Node) -> bool:
        *declarations, written = node.children
        domain, options = self.domain(written)
        for declaration in declarations:
            name = identifier(declaration.children[0], self.source)
            shape = [self._fixed(length, "the length of an array") for length in declaration.children[1:]]
            self.locate(declaration)
            self.scope.values[name] = self.declare(name, shape, domain, options)
        return True

    def _param(self, node: Node) -> bool:
        name = identifier(node.children[0], self.source)
        value = self.evaluate(node.children[1])
        self.locate(node)
        if name in self.params:
            default, value = value, domains.from_plain(self, self.params[name], name)
            kinds = {type(default), type(value)}
            if default is not None and (
                len(kinds & NUMBERS) not in (0, len(kinds)) or (str in kinds and len(kinds) > 1)
            ):
                hint = f"""put text in quotes, as in -D '{name}="12"'""" if type(default) is str else None
                raise self.error(
                    f"the param '{name}' is {describe(default)}, but was given {describe(value)}", hint
                )
        self.scope.values[name] = value
        return True

    def _goal(self, node: Node) -> bool:
        kind, expression = node.children
        if self.goal is not None:
            raise self.error(
                f"a file has one goal, and line {self.goal.place.line} has '{self.goal.kind}' already"
            )
        if self.reached() != TRUE:
            raise self.error(
                f"'{kind}' cannot depend on a branch on the unknowns", "write 'a if condition else b'"
            )
        value = self.evaluate(expression)
        self.locate(expression)
        if type(value) in NUMBERS:
            word = word_of(value)
        elif kind == "collide":
            word = from_bits(self._packed(value))
        else:
            noun = describe(value)
            hint = texts.explanation(self, self.place) if noun.startswith("a string") else None
            raise self.error(f"'{kind}' needs an integer, not {noun}", hint)
        self.goal = Goal(kind.value, word, self.source.place(node))
        return True

    def _packed(self, value: Value) -> list[int]:
        """Bits that differ wherever the values do: each part's own, the first part lowest."""
        self.spend(4)
        if type(value) in BOOLS:
            return [literal_of(value)]
        if type(value) in NUMBERS:
            return self.maths.bits(word_of(value)) or [FALSE]
        if type(value) not in (tuple, List) and (word := numbered(self, value, {})):
            return self.maths.bits(word)
        if type(value) not in (tuple, List, Choice):
            raise self.error(f"{describe(value)} has no bits", "use integers, bools, or a tuple of them")
        return [bit for part in list(elements(self, value)) for bit in self._packed(part)]

    def function_bits(self, name: str) -> list[int]:
        """The result of a function on the unknowns, which is 0 where the function raises."""
        function = self.scope.values.get(name)
        if type(function) is not Function:
            names = [key for key, value in self.scope.values.items() if type(value) is Function]
            hint = suggestion(name, names) or (
                f"it defines {', '.join(names)}" if names else "define it with 'def'"
            )
            raise GrovercError(f"the file has no function {name!r}", Place(self.main.name), hint)
        self.steps_left, self.failures = self.limits.max_steps, []
        with self.bounded():
            self.locate(function.definition)
            values = {
                key: domains.nested(self, flat, unknown.shape)
                for key, (unknown, flat) in self.unknowns.items()
            }
            needed = [key for key in function.parameters if key in values or key not in function.defaults]
            if all(key in values for key in needed):
                result = self.call(function, [], {key: values[key] for key in needed})
            else:
                result = self.call(function, list(values.values()), {})
            if result is None:
                raise self.error(f"{name}() returns nothing")
            defined = self.graph.any_(self.failures) ^ 1
            return [self.graph.and_(defined, bit) for bit in self._packed(result)]


def check_params(params: Mapping[str, Any], declared: list[str], file: str) -> None:
    for name in params:
        if name not in declared:
            others = f"it has {', '.join(declared)}" if declared else f"declare it with 'param {name} = ...'"
            raise GrovercError(
                f"the file has no param {name!r}", Place(file), suggestion(str(name), declared) or others
            )
