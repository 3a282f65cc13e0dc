"""The narrow circuits for a whole oracle: the cheapest that was found for each width."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from groverc import truth
from groverc.circuit.lower import Middle
from groverc.circuit.netlist import Cube, Sandwich
from groverc.circuit.peephole import cancel_copies, without_idle_wires
from groverc.logic.graph import TRUE, Graph, Kind
from groverc.synth.allocate.marks import mark_degree
from groverc.synth.cost_model import AND_STEP
from groverc.synth.narrow import constructions
from groverc.synth.narrow.constructions.holding import Manner, manners
from groverc.synth.narrow.outline import Outline
from groverc.synth.narrow.planner import Planner, Reading, Scope, TooMuchWorkError
from groverc.synth.narrow.recipe import Point, Recipe, cheapest_by_room
from groverc.synth.narrow.registers.controls import conjoin

_MOST_LEVELS = 16
_ALWAYS_A_TABLE = 5
Marks = list[list[Cube]]


class Plan(NamedTuple):
    width: int
    price: int
    """About its CXs."""
    build: Callable[[], Sandwich]


def is_too_deep(graph: Graph, roots: Sequence[int]) -> bool:
    """To recompute, as the rounds of a cipher are. A division is deep too, but is done in another way."""
    levels = {0: 0}
    for node in graph.cone(roots):
        if node in graph.divisions:
            return False
        is_free = graph.kinds[node] in (Kind.XOR, Kind.SUM, Kind.INPUT)
        levels[node] = max((levels[x >> 1] for x in graph.fanins[node]), default=0) + (not is_free)
    return max(levels.values()) > _MOST_LEVELS


def narrow_plans(
    graph: Graph, roots: Sequence[int], middle: Middle, gates: str, most_price: int, *, as_written: bool
) -> list[Plan]:
    """From the narrowest to the cheapest. There are none for logic that is too deep to recompute."""
    inputs = [literal >> 1 for literal in graph.inputs]
    marks: dict[Recipe, Marks] = {}
    for outline in _outlines(graph, roots, as_written):
        planner = Planner(outline, gates, most_price // 2, constructions.readings, constructions.writings)
        with suppress(TooMuchWorkError):
            for way in _ways(outline, roots, middle):
                with planner.attempt(inputs) as scope:
                    marks[scope] = way(scope)
    reserved = len(inputs) + middle.qubits
    points = (
        point._replace(price=2 * point.price + _mark_price(marks[recipe]))
        for recipe in marks
        for point in recipe.points
    )
    return [
        Plan(reserved + x.scratch, x.price, partial(_build, x, marks[x.recipe], len(inputs), reserved))
        for x in cheapest_by_room(points)
        if x.price <= most_price
    ]


def _outlines(graph: Graph, roots: Sequence[int], as_written: bool) -> Iterator[Outline]:
    """A table needs no scratch. But where it stands for the division of a byte, dividing is much cheaper."""
    limit = 0 if as_written else truth.variable_limit(len(graph.inputs))
    yield (outline := Outline(graph, roots, limit, as_written=as_written))
    supports = (outline.view(()).support([2 * node]).bit_count() for node in graph.divisions)
    if any(_ALWAYS_A_TABLE < count <= limit for count in supports):
        yield Outline(graph, roots, _ALWAYS_A_TABLE, as_written=as_written)


def _mark_price(marks: Marks) -> int:
    """With borrowed wires, each control takes four ANDs."""
    return sum(max(4 * AND_STEP.cx * (len(cube) - 2), 0) for mark in marks for cube in mark)


def _ways(outline: Outline, roots: Sequence[int], middle: Middle) -> Iterator[Callable[[Scope], Marks]]:
    view = outline.view(())
    if len(roots) > 1 or roots[0] <= TRUE or view.is_leaf(roots[0] >> 1):
        for manner in manners(view, view.bundles_under(roots)):
            yield partial(_results, roots, manner)
        return
    for reading in constructions.readings(view, roots[0] >> 1):
        yield partial(_predicate, reading, roots[0] & 1, middle)


def _results(roots: Sequence[int], hold: Manner, scope: Scope) -> Marks:
    hold(scope, scope.view.bundles_under(roots))
    return [[()] * root if root <= TRUE else [(scope.hold(root),)] for root in roots]


def _predicate(reading: Reading, is_negated: int, middle: Middle, scope: Scope) -> Marks:
    """The last AND is left to the mark, where that can take it."""
    flags = [scope.take_flag()] if is_negated and not middle.takes_xor else []
    verdict = reading(scope)
    if flags or callable(verdict):
        (flag,) = flags or [scope.take_flag()]
        scope.put(verdict, flag)
        return [[(flag ^ is_negated,)]]
    degree = mark_degree(middle, erases=False)
    if len(verdict) > degree and not scope.is_tainted and scope.has_free_wires:
        verdict = conjoin(scope, [True] * len(verdict), verdict.__getitem__, degree)
    return [[tuple(verdict), *[()] * is_negated]]


def _build(point: Point, marks: Marks, inputs: int, reserved: int) -> Sandwich:
    width = reserved + point.scratch
    wires = [*range(0, 2 * inputs, 2), *range(2 * reserved, 2 * width, 2)]
    steps = cancel_copies(point.recipe.steps(wires[:inputs], wires[inputs:]))
    moved = tuple(
        tuple(tuple(sorted(wires[x >> 1] ^ x & 1 for x in cube)) for cube in mark) for mark in marks
    )
    return without_idle_wires(Sandwich(inputs, width, tuple(steps), moved), reserved)
