"""ANDs, XORs and multiplexers, with each operand computed where it is needed and undone at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from groverc.logic.graph import FALSE, Kind
from groverc.logic.structure import conjuncts
from groverc.synth.narrow.outline import Computed, View, sum_at
from groverc.synth.narrow.planner import Reading, Scope, Verdict
from groverc.synth.narrow.recipe import UnsuitedError
from groverc.synth.narrow.registers.controls import arity, conjoin
from groverc.synth.narrow.registers.tables import look_up

_MOST_ALONE = 8


def from_table(view: View, node: int) -> Reading:
    address, columns = [2 * leaf for leaf in view.leaves([2 * node])], view.tables([2 * node])

    def reading(scope: Scope) -> Verdict:
        return lambda target: look_up(scope, [target], scope.wires(address), columns)

    return reading


def readings(view: View, node: int) -> Iterator[Reading]:
    graph = view.graph
    if view.outline.bundle(node):
        return
    if graph.kinds[node] is Kind.XOR:
        yield partial(_xor, _summands(view, node))
    elif graph.kinds[node] is Kind.MUX:
        select, high, low = graph.fanins[node]
        graph.line = graph.lines[node]
        yield partial(_xor, [graph.and_(select, high), graph.and_(select ^ 1, low)])
    elif (conditions := conditions_of(view, 2 * node)) != [2 * node]:
        if any(len(group) == len(conditions) > 1 for group in view.sharing_words(conditions, Computed)):
            return
        for alone in {*range(min(len(conditions) - 2, 4)), min(len(conditions), _MOST_ALONE)}:
            yield partial(_conjunction, conditions, alone, False)
            if alone:
                yield partial(_conjunction, conditions, alone, True)
        if len(conditions) <= _MOST_ALONE:
            yield partial(_as_controls_of_a_table, conditions)


def _summands(view: View, node: int) -> list[int]:
    odd = {node}
    while inner := [x for x in odd if view.graph.kinds[x] is Kind.XOR and x not in _Whole(view)]:
        odd.remove(newest := max(inner))
        odd ^= {literal >> 1 for literal in view.graph.fanins[newest]}
        view.visits += len(odd) // 8
    return [2 * x for x in sorted(odd)]


@dataclass(frozen=True)
class _Whole:
    """The nodes that are not opened up: leaves, and the bits of words."""

    view: View

    def __contains__(self, node: object) -> bool:
        return isinstance(node, int) and (
            self.view.is_leaf(node) or self.view.outline.bundle(node) is not None
        )


def _xor(literals: Sequence[int], scope: Scope) -> Verdict:
    def onto(target: int) -> None:
        for literal in literals:
            scope.flip_by(target, literal)

    return onto


def conditions_of(view: View, literal: int) -> list[int]:
    """Literals with the same AND. A word that must equal a constant gives one for each bit."""
    graph, found = view.graph, []
    for condition in conjuncts(graph, [literal], _Whole(view)):
        node = condition >> 1
        is_equation = graph.kinds[node] is Kind.EQUAL and not (condition & 1 or node in _Whole(view))
        found += (_equal_bits(view, node) if is_equation else None) or [condition]
    return conjuncts(graph, found, _Whole(view))


def _equal_bits(view: View, node: int) -> list[int] | None:
    offset, terms = sum_at(view.graph, view.graph.fanins[node][0] >> 1)
    weights, wanted = [weight for _, weight in terms], view.graph.data[node] - offset
    if any(weight.bit_count() > 1 for weight in weights) or len(set(weights)) < len(weights):
        return None
    return [FALSE] if wanted & ~sum(weights) else [x ^ (not wanted & weight) for x, weight in terms]


def _groups(view: View, conditions: Sequence[int]) -> list[list[int]]:
    """Conditions on the same word, or on the same few leaves, are computed together."""
    on_words = view.sharing_words(conditions, Computed)
    taken = {literal for group in on_words for literal in group}
    return on_words + view.small_groups(literal for literal in conditions if literal not in taken)


def _as_controls_of_a_table(conditions: Sequence[int], scope: Scope) -> Verdict:
    """One small group of conditions needs no flag: it is looked up where the others hold."""
    view = scope.view
    group = max(
        view.small_groups(conditions),
        key=lambda group: view.is_small(group) * view.support(group).bit_count(),
    )
    if not view.is_small(group):
        raise UnsuitedError
    others = [literal for literal in conditions if literal not in group]
    controls = _conjunction(others, len(others), False, scope)
    joined = scope.graph.all_(group)
    address, columns = scope.wires(2 * leaf for leaf in view.leaves([joined])), view.tables([joined])
    if any(x in address or x ^ 1 in address for x in controls):
        raise UnsuitedError
    return lambda target: look_up(scope, [target], address, columns, controls)


def _conjunction(conditions: Sequence[int], alone: int, spares_last: bool, scope: Scope) -> list[int]:
    """The `alone` widest conditions have a flag each, and the rest share a tree. The last may stay."""
    graph, view = scope.graph, scope.view
    held = [literal for literal in conditions if literal >> 1 in scope.held]
    groups = _groups(view, [literal for literal in conditions if literal >> 1 not in scope.held])
    if spares_last and held:
        groups, held = [*groups, held], []  # the last condition may overwrite them
    merged = []
    for group in groups:
        graph.line = max(graph.lines[literal >> 1] for literal in group)
        merged.append(graph.all_(group))
    needs = {literal: scope.needs(literal) for literal in merged}
    merged.sort(key=lambda literal: -needs[literal][0])
    widest, rest = merged[:alone], merged[alone:]
    last = [max(widest, key=lambda literal: needs[literal][1])] if spares_last and widest else []

    def flag(literal: int) -> int:
        wire = scope.take_flag()
        scope.flip_by(wire, literal, is_last=literal in last)
        return wire

    def tree() -> list[int]:
        top = 1 if widest else arity(scope)
        return conjoin(scope, [False] * len(rest), lambda i: flag(rest[i]), top) if rest else []

    # What needs the most wires goes first, while the fewest flags are alive.
    tree_needs = needs[rest[0]][0] + len(rest).bit_length() if rest else 0
    early = [x for x in widest if x not in last and needs[x][0] >= tree_needs]
    late = [x for x in widest if x not in last and x not in early]
    return [*scope.wires(held), *map(flag, early), *tree(), *map(flag, late + last)]
