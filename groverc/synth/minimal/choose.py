"""Try the ways to a bijection's in-place oracle that suit its size and the options, and keep the best."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import partial

from groverc.activity import activity
from groverc.circuit.netlist import Routine
from groverc.circuit.schedule import reorder_for_depth
from groverc.collector import rare_collections
from groverc.logic.graph import Graph, Kind
from groverc.synth.minimal.circuit import InPlace, joined, lowered, within_budget
from groverc.synth.minimal.stages import stages_of
from groverc.synth.minimal.tables import bit_by_bit, images_of, through_inverse
from groverc.synth.minimal.triangular import Triangle
from groverc.synth.minimal.updates import in_series
from groverc.synth.options import Options, TooNarrowError
from groverc.synth.permutations import MAX_BITS, in_place_routine
from groverc.synth.pipeline import to_routine

MOST_TABLE_BITS = 12
_MOST_NARROW_BITS = 9
"""The narrow ways of building a table take minutes on 12 bits."""


@rare_collections()
@activity("placing the function on its inputs")
def in_place_oracle(graph: Graph, roots: Sequence[int], options: Options) -> InPlace | None:
    """None if no way is known, as for any function that is no bijection."""
    count, budget = len(roots), options.max_qubits
    found: list[InPlace] = []

    def fitting() -> list[InPlace]:
        return [each for each in found if budget is None or each.width <= budget]

    def wants_narrower(least: int) -> bool:
        """Whether to try a slow way that takes at least so many qubits. On a few bits, none is slow."""
        may_help = all(each.width > least for each in found)
        return count <= MAX_BITS or (may_help and (options.optimize == "qubits" or not fitting()))

    if not _reads_a_large_table(graph, roots) and (routine := to_routine(graph, roots)):
        found += _lowerings(routine, options)
    triangle = Triangle(graph, roots)
    if triangle.order:
        found += _lowerings(triangle.routine(), options)
        if wants_narrower(count + 1):
            found.append(in_series(triangle.updates(), count, options, from_table=False))
    if not found and count > MAX_BITS and (staged := _in_stages(graph, roots, options)):
        found.append(staged)
    if count <= MOST_TABLE_BITS and len(set(images := images_of(graph, roots))) == 1 << count:
        if count <= MAX_BITS and (small := in_place_routine(tuple(images))):
            found += _lowerings(small, options, from_table=True)
        if wants_narrower(2 * count):
            found.append(
                in_series(through_inverse(graph, roots, images), 2 * count, options, from_table=True)
            )
        if count <= _MOST_NARROW_BITS and wants_narrower(count + 1):
            found.append(in_series(bit_by_bit(images, count), count, options, from_table=True))
    if found and not fitting():
        raise TooNarrowError(budget or 0, min(each.width for each in found))
    return min(fitting(), key=lambda each: each.score(options.optimize), default=None)


def _reads_a_large_table(graph: Graph, roots: Sequence[int]) -> bool:
    tables = (node for node in graph.cone(roots) if graph.kinds[node] is Kind.TABLE)
    return any(len(graph.fanins[node]) > _MOST_NARROW_BITS for node in tables)


def _in_stages(graph: Graph, roots: Sequence[int], options: Options) -> InPlace | None:
    """Each stage may take another way, as in a hash that both multiplies and XORs shifted copies."""
    if (cut := stages_of(graph, roots)) is None:
        return None
    (stages, results), count = cut, len(roots)
    built: dict[Hashable, InPlace | None] = {}
    parts: list[tuple[InPlace, Sequence[int]]] = []
    for stage in stages:
        if (logic := stage.logic) not in built:
            build = partial(in_place_oracle, stage.graph, stage.roots)
            built[logic] = within_budget(build, options, count - len(stage.qubits))
        if (part := built[logic]) is None:
            return None
        parts.append((part, stage.qubits))
    homing = lowered(Routine((), count, 0, tuple(results)), options)
    return joined([*parts, (homing, range(count))], count)


def _lowerings(routine: Routine, options: Options, *, from_table: bool = False) -> Iterator[InPlace]:
    yield lowered(routine, options, from_table=from_table)
    if options.optimize == "depth":
        reordered = routine._replace(steps=tuple(reorder_for_depth(routine.steps)))
        yield lowered(reordered, options, from_table=from_table)
