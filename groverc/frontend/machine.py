"""The state of an evaluation: which inputs reach the current code, and what has been required of them.

Code runs once for all inputs. Where Python would raise on some of them, `fail_if` rules those out. Where
it would raise on all that reach the code, a `Fault` unwinds to the nearest branch on the unknowns, and
rules out that branch. A fault that no branch catches is a compile error.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from groverc.errors import Diagnostic, GrovercError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.reals import MIXED, RATIONALS, over_one_bottom, ratio_like, ratio_of
from groverc.frontend.scalars import BOOLS, NUMBERS, boolean, literal_of, number_like, word_of
from groverc.frontend.source import Node, Source
from groverc.frontend.values import (
    NOTHING,
    Builtin,
    Choice,
    Edge,
    Entry,
    Function,
    Guard,
    List,
    Stream,
    TextColumn,
    Value,
    column_key,
    describe,
    unfolded,
)
from groverc.logic.arithmetic import Arithmetic
from groverc.logic.graph import FALSE, TRUE, Graph
from groverc.logic.problem import Condition
from groverc.logic.word import Word, from_literal

_COMMON_BOTTOM_BITS = 128
"""Past this, a choice among fractions chooses the bottom too."""


class Fault(GrovercError):
    """Python would raise here, on every input that gets here."""


class Machine:
    def __init__(self, source: Source, tree: Node, limits: Limits, folder: Path | None) -> None:
        self.graph = Graph(max_nodes=limits.max_nodes)
        self.maths = Arithmetic(self.graph, self.spend)
        self.limits, self.folder = limits, folder
        self.main = self.source = source
        self.node = tree
        """What is being evaluated, in `source`."""
        self.steps_left = limits.max_steps
        self.guard = self.everywhere = Guard(None, TRUE, TRUE)
        self.conditions: list[Condition] = []
        self.warnings: dict[Place, Diagnostic] = {}
        self.last_fault = Fault("no input gets here")
        self.failures: list[int] | None = None
        """If a list, it collects the literals of `fail_if` in place of `conditions`."""
        self.computes = False
        """Whether there has been arithmetic on the unknowns."""
        self.stream_depth = 0
        """Of the deepest generator that the one being made draws on."""
        self.circuits: dict[str, Value] = {}
        """The netlists that have been read, by file name."""
        self.text_columns: dict[TextColumn, Place] = {}
        """Those that the program has read, and where it last did; the latest comes last."""
        self.cells: dict[int, tuple[str, TextColumn]] = {}
        """The cells that hold an amount or a date, by their `id`."""
        self.has_python_twin = False
        """Whether Python can run the same text, with its floats."""
        self.edges: dict[int, Edge] = {}
        """By the `id` of the value, so that an edge stays one in whatever collection it is put."""
        self.set_sizes: dict[int, tuple[Value, list[Value]]] = {}
        """By `id`: each `len` of a set of unknowns, and the values of which the set was made."""
        self.sortings: dict[int, tuple[Value, tuple[Value, ...], list[Value], bool]] = {}
        """By `id`: each sorted list of unknowns, its elements after and before, and whether it descends."""
        self.open_loops = 0
        """How many `while` loops are running."""
        self.remainders: dict[Word, tuple[Word, Word]] = {}
        """Those taken in a `while` loop, each with its dividend and its divisor."""
        self.tree = tree

    @cached_property
    def strings(self) -> set[str]:
        """Those that the program spells out."""
        return {node.memo for node in self.tree.walk() if node.kind == "string"}

    @cached_property
    def words(self) -> set[str]:
        """The `column_key` of each name in the program, as any may be that of a column."""
        words = []
        for node in self.tree.walk():
            if node.kind in ("name", "column"):
                words += node.children[-1:]
            elif node.kind == "index" and node.children[1].kind == "string":
                words.append(node.children[1].memo)
        return set(map(column_key, words))

    def locate(self, node: Node) -> None:
        self.node = node
        if self.source is self.main:
            self.graph.line = node.line + self.main.first_line - 1

    @property
    def place(self) -> Place:
        return self.source.place(self.node)

    def error(self, message: str, hint: str | None = None) -> GrovercError:
        """For what the language cannot do, wherever it stands."""
        return GrovercError(message, self.place, hint)

    def fault(self, message: str, hint: str | None = None) -> Fault:
        if MIXED in message:  # Python might raise on only some of the inputs, and which is not kept
            raise self.error(message, "make it one with int(), or a decimal with float()")
        return Fault(message, self.place, hint)

    def warn(self, message: str, place: Place, hint: str | None = None) -> None:
        self.warnings.setdefault(place, Diagnostic(message, place, hint, "warning"))

    def spend(self, steps: int) -> None:
        self.steps_left -= steps
        if self.steps_left < 0:
            raise self.limits.refusal("max_steps", "the work", self.place)

    def check_width(self, bits: int) -> None:
        if bits > self.limits.max_bits:
            raise self.limits.refusal("max_bits", "this value", self.place)

    def new_list(self, values: Sequence[Value]) -> List:
        self.spend(len(values))
        return List(values, self.guard)

    def new_stream(self, start: Callable[[], Iterator[Entry]]) -> Stream:
        self.stream_depth = 0
        entries = start()
        if self.stream_depth >= self.limits.max_depth:
            raise self.limits.refusal("max_depth", "this generator", self.place)
        return Stream(entries, self.stream_depth + 1, self.guard)

    def reached(self, guard: Guard | None = None) -> int:
        """The literal of a guard, by default the current one."""
        guard = guard or self.guard
        chain = []
        while guard.literal is None:
            assert guard.parent is not None
            chain.append(guard)
            guard = guard.parent
        literal = guard.literal
        for link in reversed(chain):
            literal = link.literal = self.graph.and_(literal, link.condition)
        return literal

    def require(self, literal: int) -> None:
        if literal != TRUE and (implied := self.graph.or_(self.reached() ^ 1, literal)) != TRUE:
            self.conditions.append(Condition(implied, self.place))

    def fail_if(self, literal: int, message: str) -> None:
        """Python would raise on these inputs."""
        if literal == TRUE:
            raise self.fault(message)
        self._rule_out(literal)

    def _rule_out(self, literal: int) -> None:
        if self.failures is None:
            self.require(literal ^ 1)
        elif literal != FALSE:
            self.failures.append(self.graph.and_(self.reached(), literal))

    def absorb(self, fault: Fault) -> None:
        """Rule out the inputs of the current guard, on which the code has raised."""
        self.spend(20)
        self.last_fault = fault.with_traceback(None)
        self._rule_out(TRUE)
        cause = fault.diagnostic
        if cause.place and self.failures is None:
            self.warn(f"{cause.message}, so no input that gets here is a solution", cause.place, cause.hint)

    def under(self, literal: int, action: Callable[[], Value]) -> Value:
        """Run an action on the inputs where the literal holds. NOTHING if it raises, or there are none."""
        if literal <= TRUE:
            return action() if literal == TRUE else NOTHING
        outer = self.guard
        self.guard = Guard(outer, literal)
        try:
            return action()
        except Fault as fault:
            self.absorb(fault)
            return NOTHING
        finally:
            self.guard = outer

    def survivor(self, value: Value) -> Value:
        """The merged result of some branches, unless all of them raised."""
        if value is NOTHING:
            raise self.last_fault
        return value

    def select(self, condition: int, if_true: Value, if_false: Value) -> Value:
        if if_true is if_false or if_false is NOTHING:
            return if_true
        if if_true is NOTHING or condition == FALSE:
            return if_false
        if condition == TRUE:
            return if_true
        self.spend(10)
        kind, other = type(if_true), type(if_false)
        if kind in BOOLS and other in BOOLS:
            return boolean(self.graph.mux(condition, literal_of(if_true), literal_of(if_false)))
        if kind in NUMBERS and other in NUMBERS:
            word = self.maths.select(condition, word_of(if_true), word_of(if_false))
            self.spend(20 + 3 * word.width)
            return number_like(word, (if_true, if_false))
        if kind in RATIONALS and other in RATIONALS:
            return self._among_ratios([if_true, if_false], lambda parts: self.select(condition, *parts))
        if kind is other is tuple and len(if_true) == len(if_false):
            self.spend(len(if_true))
            return tuple([self.select(condition, a, b) for a, b in zip(if_true, if_false, strict=True)])
        if kind is other is str and if_true == if_false:
            return if_true
        return Choice(from_literal(condition), [if_false, if_true])

    def choose(self, index: Word, options: Sequence[Value]) -> Value:
        """`options[index]`, for an index that is in range and does not point to NOTHING."""
        self.spend(2 * len(options))
        filler = next((option for option in options if option is not NOTHING), NOTHING)
        options = [filler if option is NOTHING else option for option in options]
        if index.is_constant or all(option is filler for option in options):
            return options[min(max(index.low, 0), len(options) - 1)]
        kinds = set(map(type, options))
        if kinds <= NUMBERS:
            self.spend(10 * len(options))
            word = self.maths.lookup(index, [word_of(option) for option in options])
            self.spend(len(options) * word.width // 4)
            return boolean(self.maths.bit(word, 0)) if kinds <= {*BOOLS} else number_like(word, options)
        if kinds <= RATIONALS:
            return self._among_ratios(options, lambda parts: self.choose(index, parts))
        if kinds == {tuple} and len(set(map(len, options))) == 1:
            return tuple([self.choose(index, column) for column in zip(*options, strict=True)])
        return Choice(index, options)

    def _among_ratios(self, options: Sequence[Value], pick: Callable[[list[Value]], Value]) -> Value:
        ratios = [ratio_of(option) for option in options]
        ratios = over_one_bottom(ratios, _COMMON_BOTTOM_BITS) or ratios
        return ratio_like(pick([x.top for x in ratios]), pick([x.bottom for x in ratios]), options)

    def leaves(self, value: Value) -> list[Value]:
        """What a value may be, through all its choices. The walk is charged."""
        found = unfolded(value)
        self.spend(len(found) // 4)
        return [each for each in found if type(each) is not Choice]

    def across(self, value: Value, function: Callable[[Value], Value]) -> Value:
        """Apply a function without side effects to whatever a `Choice` may be, and choose the result."""
        outer = self.guard, self.failures
        done: dict[int, tuple[Value, int]] = {}

        def apply(option: Value) -> tuple[Value, int]:
            """The result, and where it raises."""
            if id(option) in done:
                return done[id(option)]
            self.spend(8)
            if type(option) is Choice:
                results, failures = zip(*[apply(inner) for inner in option.options], strict=True)
                failed = self.choose(option.index, [boolean(failure) for failure in failures])
                outcome = self.choose(option.index, results), literal_of(failed)
            elif type(option) is Stream:
                raise self.error("the unknowns cannot choose between generators", "make lists of them")
            else:
                self.failures = []
                try:
                    outcome = function(option), self.graph.any_(self.failures) if self.failures else FALSE
                except Fault as fault:
                    self.spend(20)
                    self.last_fault, outcome = fault, (NOTHING, TRUE)
            done[id(option)] = outcome
            return outcome

        self.guard = self.everywhere
        try:
            result, failed = apply(value)
        finally:
            self.guard, self.failures = outer
        self._rule_out(FALSE if result is NOTHING else failed)
        return self.survivor(result)

    def for_each(self, choice: Choice, action: Callable[[Value], Value]) -> Value:
        """Like `across`, for an action with side effects: each option runs under its own guard."""
        results = []
        for position, option in enumerate(choice.options):
            self.spend(30)
            chosen = self.maths.equal(choice.index, word_of(position))
            results.append(self.under(chosen, lambda: action(option)))  # noqa: B023
        return self.survivor(self.choose(choice.index, results))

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
        return function.inline(self, function, arguments, keywords)
