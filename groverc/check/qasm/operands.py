"""The qubits, bits or loop values that an OpenQASM operand, slice or range names."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from groverc.check.qasm.syntax import kind_of, written

Whole = Callable[[Any], int]
"""Evaluates an expression in the scope at hand."""


def inclusive(node: Any, whole: Whole, size: int | None = None) -> Sequence[int]:
    """The members of `{a, b}` or `a:step:b`. With a size, ends may be missing or count from the back."""

    def position(given: int) -> int:
        if size is not None and not -size <= given < size:
            raise IndexError(given)
        return given % size if size else given

    if kind_of(node) != "RangeDefinition":
        return [position(whole(x)) for x in (node.values if kind_of(node) == "DiscreteSet" else [node])]
    step = whole(node.step) if node.step else 1
    if not step:
        raise ValueError("the step of a range is 0")
    start, end = (
        position(default if bound is None and size else whole(bound))
        for bound, default in zip((node.start, node.end), (0, -1) if step > 0 else (-1, 0), strict=True)
    )
    return range(start, end + (1 if step > 0 else -1), step)


def members_of(node: Any, registers: Mapping[str, Sequence[int]], whole: Whole) -> tuple[str, Sequence[int]]:
    """The register that an operand starts from, and the members that it names."""
    match kind_of(node):
        case "Identifier" if node.name in registers:
            return node.name, registers[node.name]
        case "Identifier":
            raise ValueError(f"`{written(node.name)}` is not declared")
        case "Concatenation":
            return "", [q for side in (node.lhs, node.rhs) for q in members_of(side, registers, whole)[1]]
        case "IndexedIdentifier":
            base, indices = node.name, node.indices
        case "IndexExpression":
            base, indices = node.collection, [node.index]
        case _:
            raise ValueError("expected a register, or part of one")
    name, members = members_of(base, registers, whole)
    for index in indices:
        if isinstance(index, list) and len(index) > 1:
            raise ValueError("a register has one dimension")
        try:
            chosen = inclusive(index[0] if isinstance(index, list) else index, whole, len(members))
        except IndexError as error:
            message = f"index {error} is outside `{written(name)}`, whose size is {len(members)}"
            raise ValueError(message) from None
        members = [members[i] for i in chosen]
    return name, members
