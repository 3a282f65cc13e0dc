"""Constraints and an objective on bools as read from a file, and their way into a graph."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

from groverc.errors import Diagnostic, GrovercError, LimitError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.readers.budget import Budget
from groverc.frontend.readers.lines import Lines
from groverc.layout import Unknown
from groverc.logic.arithmetic import Arithmetic
from groverc.logic.graph import FALSE, Graph
from groverc.logic.problem import Condition, Goal, Problem
from groverc.logic.word import Word, constant, from_literal, linear

STEPS_PER_VARIABLE = 20


class Term(NamedTuple):
    """A coefficient times a product of literals: v is variable v, from 1, and -v is its negation."""

    coefficient: int
    factors: list[int]
    place: Place


class Clause(NamedTuple):
    literals: Sequence[int]
    place: Place


class Comparison(NamedTuple):
    terms: Sequence[Term]
    relation: str
    bound: int
    place: Place


class Objective(NamedTuple):
    kind: Literal["minimize", "maximize"]
    terms: Sequence[Term]
    place: Place


@dataclass
class Model:
    variables: list[str] = field(default_factory=list)
    constraints: list[Clause | Comparison] = field(default_factory=list)
    objective: Objective | None = None
    warnings: list[Diagnostic] = field(default_factory=list)

    def check_count(self, promised: int, found: int, noun: str, header: Place) -> None:
        if promised != found:
            message = f"the header promises {promised:,} {noun}, but the file has {found:,}"
            hint = "is the file cut short?" if found < promised else None
            self.warnings.append(Diagnostic(message, header, hint, "warning"))

    def problem(self, text: str, budget: Budget) -> Problem:
        """Each variable is a bool, on the qubit of its position."""
        name, limits = budget.name, budget.limits
        if not self.variables:
            raise GrovercError("there is nothing to search for: the file has no variables", Place(name))
        goal = None
        try:
            graph = Graph(len(self.variables), max_nodes=limits.max_nodes)
            maths = Arithmetic(graph, budget.spend)
            conditions = [Condition(_holds(maths, each, limits), each.place) for each in self.constraints]
            if self.objective and self.objective.terms:
                kind, terms, place = self.objective
                goal = Goal(kind, _total(graph, terms, limits), place)
            graph.line = 0
            predicate = graph.all_(condition.literal for condition in conditions)
        except LimitError as error:
            if error.diagnostic.place:
                raise
            raise limits.refusal("max_nodes", "the problem", Place(name)) from None
        warnings = list(self.warnings)
        if never := next((each for each in conditions if each.literal == FALSE), None):
            message = "this is never true, so there is no solution"
            warnings.append(Diagnostic(message, never.place, severity="warning"))
        unknowns = tuple(Unknown(variable, "bool", i, 1, 2) for i, variable in enumerate(self.variables))
        return Problem(name, graph, unknowns, tuple(conditions), predicate, goal, tuple(warnings), text)


def _literals(graph: Graph, numbers: Sequence[int]) -> list[int]:
    return [graph.inputs[abs(number) - 1] ^ (number < 0) for number in numbers]


def _total(graph: Graph, terms: Sequence[Term], limits: Limits) -> Word:
    parts = []
    for coefficient, factors, place in terms:
        graph.line = place.line
        parts.append((coefficient, from_literal(graph.all_(_literals(graph, factors)))))
    total = linear(parts)
    if total.width > limits.max_bits:
        raise limits.refusal("max_bits", "this sum", terms[0].place)
    return total


def _holds(maths: Arithmetic, constraint: Clause | Comparison, limits: Limits) -> int:
    graph = maths.graph
    graph.line = constraint.place.line
    if isinstance(constraint, Clause):
        return graph.any_(_literals(graph, constraint.literals))
    total, bound = _total(graph, constraint.terms, limits), constant(constraint.bound)
    relation = constraint.relation
    if relation in ("=", "!="):
        return maths.equal(total, bound) ^ (relation == "!=")
    if relation in ("<", ">="):
        return maths.less(total, bound) ^ (relation == ">=")
    return maths.less(bound, total) ^ (relation == "<=")


def numbered(count: int, budget: Budget) -> list[str]:
    """The names of variables 1 to `count`."""
    budget.spend(STEPS_PER_VARIABLE * count)
    return [f"x{number}" for number in range(1, count + 1)]


def magnitude(word: str, lines: Lines, budget: Budget) -> int:
    """A weight or a coefficient without its sign, of any size that the limits allow."""
    if not (word.isascii() and word.isdigit()):
        hint = "multiply all weights by a power of ten, to make them whole" if "." in word else None
        raise lines.error(f"expected a whole number, not {word[:40]!r}", word, hint)
    if len(word) < 19:
        return int(word)
    if 3 * (len(word) - 1) > budget.limits.max_bits:
        raise budget.limits.refusal("max_bits", "this number", lines.place())
    budget.spend(len(word) + len(word) ** 2 // 4096)
    return int(Decimal(word))  # int() refuses a string of thousands of digits
