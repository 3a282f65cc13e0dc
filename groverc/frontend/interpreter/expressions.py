"""Evaluating expressions."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from groverc.frontend.builtins.functions import BUILTINS
from groverc.frontend.diagnostics.lint import Lint
from groverc.frontend.diagnostics.names import unknown_name
from groverc.frontend.diagnostics.notation import Notation
from groverc.frontend.limits import Limits
from groverc.frontend.machine import Machine
from groverc.frontend.operations import operators, rows, sequences
from groverc.frontend.operations.comparisons import compare, every, make_set, possible, truth
from groverc.frontend.source import Node, Source
from groverc.frontend.syntax.checks import identifier
from groverc.frontend.values import BOOLS, NOTHING, Choice, Entry, Scope, Value, boolean
from groverc.logic.graph import FALSE, TRUE

_CHAINS = ("bit_or", "bit_xor", "bit_and", "shift", "sum", "product", "power")


@dataclass(eq=False, slots=True)
class Partial:
    """A variable that has been assigned on some inputs only."""

    assigned: int
    value: Value


class Expressions(Machine):
    def __init__(self, source: Source, tree: Node, limits: Limits, folder: Path | None) -> None:
        super().__init__(source, tree, limits, folder)
        self.scope = Scope({})
        self.lint, self.notation = Lint(self), Notation(self)
        self._evaluators: dict[str, Callable[[Node], Value]] = {
            **dict.fromkeys(("number", "string", "constant"), lambda node: node.memo),
            **dict.fromkeys(_CHAINS, self._chain),
            **dict.fromkeys(("comparison", "not"), lambda node: boolean(self.test(node))),
            **dict.fromkeys(("and", "or"), self._short_circuit),
            **dict.fromkeys(("list", "set", "tuple"), self._display),
            "name": self._name,
            "group": lambda node: self.evaluate(node.children[0]),
            "conditional": self._conditional,
            "unary": self._unary,
            "index": self._index,
            "slice": self._slice,
            "column": self._column,
            "call": self._call,
            "comprehension": self._generator,
        }

    @abstractmethod
    def assign(self, target: Node, value: Value) -> None: ...

    def evaluate(self, node: Node) -> Value:
        self.steps_left -= 2  # every loop and call checks the count
        return self._evaluators[node.kind](node)

    def test(self, node: Node) -> int:
        """The literal for an expression's truth."""
        kind, children = node.kind, node.children
        self.steps_left -= 2
        if kind == "group":
            return self.test(children[0])
        if kind == "not":
            return self.test(children[1]) ^ 1
        if kind in ("and", "or"):
            flip = int(kind == "or")
            self.notation.saw_alternatives(node, is_condition=True)
            return every(self, (self.test(child) ^ flip for child in children)) ^ flip
        if kind == "comparison":
            return next(self._links(node)) if len(children) == 3 else every(self, self._links(node))
        return self._truth(node, self.evaluate(node))

    def _truth(self, node: Node, value: Value) -> int:
        if type(value) in (str, Choice):
            self.locate(node)  # for a warning about text
        self.notation.saw_truth(node)
        return truth(self, value)

    def _links(self, node: Node) -> Iterator[int]:
        children = node.children
        left = self.evaluate(children[0])
        for i in range(1, len(children), 2):
            symbol = "not in" if type(children[i]) is Node else children[i].value
            right = self.evaluate(children[i + 1])
            self.locate(node)
            self.steps_left -= 4
            literal = compare(self, symbol, left, right)
            if symbol in ("in", "not in"):
                self.lint.saw_membership(children[i + 1], left, right)
            else:
                self.notation.saw_comparison(node, i, left, right)
                self.lint.saw_comparison(symbol, children[i - 1], children[i + 1], left, right)
            yield literal
            left = right

    def _name(self, node: Node) -> Value:
        name = node.memo
        scope: Scope | None = self.scope
        while scope is not None:
            if name in scope.values:
                value = scope.values[name]
                if type(value) is not Partial:
                    return value
                self.locate(node)
                self.fail_if(value.assigned ^ 1, f"'{name}' has no value here")
                return value.value
            if name in scope.local:
                self.locate(node)
                raise self.fault(
                    f"'{name}' is used before it has a value", "a name that a function assigns to is its own"
                )
            if scope.outside is not None:
                self.locate(node)
                if (value := scope.outside(name)) is not NOTHING:
                    scope.values[name] = value
                    return value
            scope = scope.parent
        if name in BUILTINS:
            return BUILTINS[name]
        raise unknown_name(self.source, node, self.scope, BUILTINS)

    def _chain(self, node: Node) -> Value:
        children = node.children
        self.steps_left -= 3
        if len(children) == 3:
            left, right = self.evaluate(children[0]), self.evaluate(children[2])
            self.locate(node)
            self.notation.saw_chain(node, (left, right))
            return operators.binary(self, children[1].value, left, right)
        operands = [self.evaluate(child) for child in children[::2]]
        self.locate(node)
        self.notation.saw_chain(node, operands)
        return operators.chain(self, [token.value for token in children[1::2]], operands)

    def _unary(self, node: Node) -> Value:
        value = self.evaluate(node.children[1])
        self.locate(node)
        self.steps_left -= 4
        self.notation.saw_unary(node, value)
        return operators.unary(self, node.children[0].value, value)

    def _short_circuit(self, node: Node) -> Value:
        """`a and b` is the first operand that is false, or else the last; `or` likewise."""
        flip = int(node.kind == "or")
        operands: list[tuple[int, Value]] = []
        self.notation.saw_alternatives(node, is_condition=False)

        def goes_on() -> Iterator[int]:
            for child in node.children:
                value = self.evaluate(child)
                # The last operand is the result, whatever its truth.
                is_result = child is node.children[-1] and type(value) in (str, Choice)
                operands.append((TRUE if is_result else self._truth(child, value) ^ flip, value))
                yield operands[-1][0]

        through = every(self, goes_on())
        self.locate(node)
        if all(type(value) in BOOLS for _, value in operands):
            return boolean(through ^ flip)
        result = operands.pop()[1]
        for passed, value in reversed(operands):
            result = self.select(passed, result, value)
        return result

    def _conditional(self, node: Node) -> Value:
        if_true, question, if_false = node.children
        condition = self.test(question)
        first = self.under(condition, partial(self.evaluate, if_true))
        second = self.under(condition ^ 1, partial(self.evaluate, if_false))
        self.locate(node)
        return self.survivor(self.select(condition, first, second))

    def _index(self, node: Node) -> Value:
        container, key = self.evaluate(node.children[0]), self.evaluate(node.children[1])
        self.locate(node)
        return sequences.element(self, container, key)

    def bounds(self, node: Node) -> list[Value]:
        """The start, stop and step of a slice."""
        return [child and self.evaluate(child) for child in [*node.children[1:], None][:3]]

    def _slice(self, node: Node) -> Value:
        container, bounds = self.evaluate(node.children[0]), self.bounds(node)
        self.locate(node)
        self.steps_left -= 8
        return sequences.section(self, container, bounds)

    def _column(self, node: Node) -> Value:
        row = self.evaluate(node.children[0])
        self.locate(node)
        return sequences.column(self, row, node.children[1].value)

    def _spread(self, nodes: Sequence[Node]) -> list[Value]:
        values: list[Value] = []
        for node in nodes:
            if node.kind == "starred":
                collection = self.evaluate(node.children[1])
                self.locate(node)
                if any(map(rows.is_record, possible(collection))):
                    hint = "for the cells, unpack it as in 'a, b = row'; for the names, write '*list(row)'"
                    self.warn("'*' gives the names of a row's columns, not its cells", self.place, hint)
                values += sequences.elements(self, collection)
            else:
                values.append(self.evaluate(node))
        return values

    def _display(self, node: Node) -> Value:
        children = node.children
        self.steps_left -= 4
        # Brackets around a comprehension alone belong to it; `[(x for ...)]` has a group between.
        if node.kind != "tuple" and children and children[0].kind == "comprehension":
            found = list(self._comprehension(children[0]))
            self.locate(node)
            return make_set(self, found) if node.kind == "set" else sequences.collect(self, found)
        values = self._spread(children)
        self.locate(node)
        if node.kind == "set":
            return make_set(self, [(TRUE, value) for value in values])
        return tuple(values) if node.kind == "tuple" else self.new_list(values)

    def _call(self, node: Node) -> Value:
        function = self.evaluate(node.children[0])
        arguments = self._spread([child for child in node.children[1:] if child.kind != "keyword"])
        keywords = {}
        for child in node.children[1:]:
            if child.kind == "keyword":
                name = identifier(child.children[0], self.source)
                if name in keywords:
                    raise self.source.error(f"the argument '{name}' is given twice", child)
                keywords[name] = self.evaluate(child.children[1])
        self.locate(node)
        return self.call(function, arguments, keywords)

    def entries_of(self, node: Node) -> Iterator[Entry]:
        collection = self.evaluate(node)
        self.locate(node)
        return sequences.entries(self, collection)

    def _generator(self, node: Node) -> Value:
        scope: Scope | None = self.scope
        while scope is not None and not scope.captured:
            scope.captured, scope = True, scope.parent
        return self.new_stream(partial(self._comprehension, node))

    def _comprehension(self, node: Node) -> Iterator[Entry]:
        """As in Python, only the first collection is evaluated at once."""
        result, *clauses = node.children
        scope = Scope({}, self.scope, set().union(*(clause.memo for clause in clauses)))
        source = self.source

        def inside(there: int, action: Callable[..., Value], *arguments: Value) -> Value:
            outer = self.scope, self.source, self.node
            self.scope, self.source, self.node = scope, source, node
            try:
                self.spend(4)
                return action(*arguments) if there == TRUE else self.under(there, partial(action, *arguments))
            finally:
                self.scope, self.source, self.node = outer

        def run(level: int, outer: int, found: Iterator[Entry]) -> Iterator[Entry]:
            target, _, _, *filters = clauses[level].children
            while (entry := inside(outer, next, found, NOTHING)) is not NOTHING:
                there = self.graph.and_(outer, entry[0])
                if inside(there, self.assign, target, entry[1]) is NOTHING:
                    continue
                for condition in filters:
                    passes = inside(there, self.test, condition)
                    there = FALSE if passes is NOTHING else self.graph.and_(there, passes)
                if level + 1 == len(clauses):
                    if (value := inside(there, self.evaluate, result)) is not NOTHING:
                        yield there, value
                elif (inner := inside(there, self.entries_of, clauses[level + 1].children[2])) is not NOTHING:
                    yield from run(level + 1, there, inner)

        return run(0, TRUE, self.entries_of(clauses[0].children[2]))
