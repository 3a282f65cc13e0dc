"""Put a predicate's conditions onto wires one after another, each taking the earlier ones as true."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from groverc.logic.graph import Graph, Kind
from groverc.logic.structure import conjuncts
from groverc.synth.allocate.allocator import Allocator
from groverc.synth.allocate.products import Term, and_term
from groverc.synth.allocate.tasks import is_nand
from groverc.synth.allocate.wires import Value

_WORTH_SHARING = 6
"""Conditions that share more ANDs than this are computed together rather than each from scratch."""


def open_conditions(allocator: Allocator, required: Sequence[int], arity: int) -> tuple[Value, list[Term]]:
    """The AND of the literals as the XOR of a value and some terms, which are not computed."""
    network = allocator.network
    negated = int(len(required) == 1 and required[0] & 1 and network.kinds[required[0] >> 1] is Kind.AND)
    conditions = conjuncts(network, [literal ^ negated for literal in required])
    if len(conditions) != 1:
        return allocator.wires.hold((), negated), [_conjoin(allocator, conditions, arity)]
    (root,) = conditions
    allocator.expect([root])
    if root >> 1 in allocator.tasks:
        task = allocator.tasks.pop(root >> 1)
        allocator.compute_inputs_of(task.reads())
        allocator.tape.line = network.lines[root >> 1] or allocator.tape.line
        total, terms = allocator.linear_part(task), [allocator.term(x, arity) for x in task.products]
        total.negated ^= root & 1 ^ negated
        return total, terms
    allocator.compute_inputs_of([root])
    return allocator.read(root ^ negated), []


def _conjoin(allocator: Allocator, conditions: list[int], arity: int) -> Term:
    network, placement = allocator.network, allocator.placement
    if not conditions:
        return and_term([])
    linear = [x for x in conditions if _is_linear(allocator, x)]
    linear.sort(key=lambda literal: len(network.fanins[literal >> 1]))
    others = [x for x in conditions if not _is_linear(allocator, x)]
    if placement.backwards:
        others.reverse()
    scoped: list[list[int]] = []
    if placement.nesting and others:
        groups = clusters(network, others)
        scoped = groups[: max(len(groups) - placement.kept, 0)]
        others = [literal for group in groups[len(scoped) :] for literal in group]
    if allocator.fuse and placement.spend != "gates":
        others = _chain_nands(allocator, others, len(linear) + len(scoped) + len(others) - arity)
    inputs = [node for node in network.cone(x for group in scoped for x in group) if node in allocator.values]
    allocator.expect(linear + others, also=inputs)
    first_kept = len(linear) + len(scoped)

    def condition(index: int) -> Value:
        if len(linear) <= index < first_kept:
            value = _scoped(allocator, scoped[index - len(linear)])
            if index + 1 == first_kept:
                for node in inputs:
                    allocator.wires.drop(allocator.read(2 * node))
            return value
        literal = linear[index] if index < len(linear) else others[index - first_kept]
        if index >= first_kept:
            allocator.compute_inputs_of([literal])
        elif literal >> 1 in allocator.tasks:
            allocator.run(literal >> 1)
            allocator.log.pop()
        return allocator.read(literal)

    return allocator.wires.conjoin(
        [True] * len(linear) + [False] * (len(scoped) + len(others)), condition, arity
    )


def _is_linear(allocator: Allocator, literal: int) -> bool:
    kinds, node = allocator.network.kinds, literal >> 1
    return kinds[node] <= Kind.INPUT or (
        kinds[node] is Kind.XOR and all(kinds[x >> 1] is Kind.INPUT for x in allocator.network.fanins[node])
    )


def _chain_nands(allocator: Allocator, conditions: list[int], room: int) -> list[int]:
    """Make one condition of the two-literal clauses, which then cost 5 CX each and not 6."""
    nands = [literal for literal in conditions if is_nand(allocator.network, literal)][: max(room, 0) + 1]
    if len(nands) < 2:
        return conditions
    chained = set(nands)
    return [allocator.network.all_(nands), *(literal for literal in conditions if literal not in chained)]


def _scoped(allocator: Allocator, required: list[int]) -> Value:
    """The AND of the literals on a wire of its own, with all else as it was."""
    target = allocator.tape.take()
    with allocator.tape.undone([target]):
        placement = replace(allocator.placement, nesting=allocator.placement.nesting - 1, kept=1)
        inner = allocator.nested(placement, allocator.network.cone(required))
        inner.wires.finish(*open_conditions(inner, required, inner.wires.arity), target)
    return allocator.wires.hold([target])


def clusters(network: Graph, conditions: Sequence[int]) -> list[list[int]]:
    """The conditions grouped by the logic that they share, the smallest group first."""
    weight = {0: 0}
    nodes = network.cone(conditions)
    for node in nodes:
        own = network.kinds[node] not in (Kind.INPUT, Kind.XOR) and len(network.fanins[node]) - 1
        weight[node] = min(own + sum(weight[x >> 1] for x in network.fanins[node]), 1 << 20)
    leader = list(range(len(conditions)))

    def find(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    owner: dict[int, int] = {}

    def claim(node: int, index: int) -> None:
        if weight[node] > _WORTH_SHARING:
            leader[find(index)] = find(owner.setdefault(node, index))

    for index, literal in enumerate(conditions):
        claim(literal >> 1, index)
    for node in reversed(nodes):
        for literal in network.fanins[node] if node in owner else ():
            claim(literal >> 1, owner[node])
    groups: dict[int, list[int]] = {}
    for index, literal in enumerate(conditions):
        groups.setdefault(find(index), []).append(literal)
    return sorted(groups.values(), key=lambda group: sum(weight[x >> 1] for x in group) // _WORTH_SHARING)
