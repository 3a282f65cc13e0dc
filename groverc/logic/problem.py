"""What the front end hands to everything after it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from groverc.errors import Diagnostic, GrovercError, Place
from groverc.layout import Unknown, decode
from groverc.logic.graph import Graph
from groverc.logic.word import Word


@dataclass(frozen=True)
class Condition:
    """Something that every solution satisfies: a `require`, a clause, a domain, or not raising."""

    literal: int
    place: Place


@dataclass(frozen=True)
class Goal:
    """`minimize`, `maximize` or `collide`. A tuple under `collide` is packed into one word."""

    kind: Literal["minimize", "maximize", "collide"]
    value: Word
    place: Place
    denominator: Word | None = None
    """For an objective that is no integer, what `value` is divided by. It is positive."""


class Image(NamedTuple):
    """What a function would leave on the unknowns' qubits, as literals."""

    bits: Sequence[int]
    """They may be more or fewer than the qubits."""
    raises: int
    misfit: int
    """True where a part of the result is outside the domain that must hold it."""
    place: Place


@dataclass(frozen=True, eq=False)
class Problem:
    """Unknowns, and the logic that says which of their values are solutions."""

    name: str
    graph: Graph = field(repr=False)
    unknowns: tuple[Unknown, ...]
    conditions: tuple[Condition, ...] = field(repr=False)
    predicate: int = field(repr=False)
    """The AND of the conditions."""
    goal: Goal | None = field(default=None, repr=False)
    warnings: tuple[Diagnostic, ...] = field(default=(), repr=False)
    source: str = field(default="", repr=False)
    """The text that the graph's line numbers refer to; empty for a netlist."""
    outputs: tuple[int, ...] = field(default=(), repr=False)
    """The output literals of a netlist."""
    function_bits: Callable[[str], Sequence[int]] | None = field(default=None, repr=False)
    """The result bits of a named function of the source, called on the unknowns; adds nodes to `graph`."""
    computes: bool = field(default=False, repr=False)
    """Whether the source does arithmetic on the unknowns, which the graph may no longer show."""
    function_image: Callable[[str], Image] | None = field(default=None, repr=False)
    """As `function_bits`, for a result that takes the place of the unknowns."""
    prepared: frozenset[int] = field(default=frozenset(), repr=False)
    """Conjuncts of the predicate that the start state meets, and that its oracle therefore leaves out."""

    @property
    def bits(self) -> int:
        """The number of input qubits."""
        return len(self.graph.inputs)

    def decode(self, code: int) -> dict[str, Any]:
        """The values, by name, of a basis state in which bit i is qubit i."""
        return decode(self.unknowns, _whole(code))

    def is_solution(self, code: int) -> bool:
        """Check one candidate classically."""
        return self.graph.evaluate([self.predicate], _whole(code))[0]


def _whole(code: int) -> int:
    try:
        return operator.index(code)
    except TypeError:
        raise GrovercError(
            f"a code is an integer whose bit i is qubit i, not a {type(code).__name__}",
            hint="each outcome in the `results` of groverc.run or groverc.decode says if it is a `solution`",
        ) from None
