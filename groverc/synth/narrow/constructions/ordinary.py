"""A short test as the ordinary allocator builds it, which overwrites its operands, as in `a < b`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Literal

from groverc.circuit.lower import Middle
from groverc.logic.transfer import Transfer
from groverc.synth.allocate import Placement, allocate
from groverc.synth.constructions import construct
from groverc.synth.narrow.outline import TESTS, View
from groverc.synth.narrow.planner import Reading, Scope, Verdict
from groverc.synth.narrow.registers.controls import flip
from groverc.synth.style import Style

_MOST_ADDERS = 4
"""For each leaf. With more, overwriting the leaves saves little."""


def readings(view: View, node: int) -> Iterator[Reading]:
    graph = view.graph
    if graph.kinds[node] not in TESTS or view.bundles_under([2 * node], through_tests=True):
        return
    total = graph.fanins[node][0] >> 1
    if sum(map(int.bit_count, graph.data[total])) <= _MOST_ADDERS * len(view.leaves([2 * node])):
        yield partial(_placed, node, "carry-save", Placement(spend="gates"))
        yield partial(_placed, node, "counter", Placement("made", "gates", "plain"))


def _placed(node: int, sums: Literal["carry-save", "counter"], placement: Placement, scope: Scope) -> Verdict:
    leaves = [2 * leaf for leaf in scope.view.leaves([2 * node])]
    transfer = Transfer(scope.graph, leaves)
    for each in scope.graph.cone([2 * node], scope.held):
        if each not in scope.held:
            transfer.copy(each)
    style = Style(scope.gates, sums, single_steps=True)
    network, roots = construct(transfer.graph, transfer.literals([2 * node]), style)
    netlist, _ = allocate(network, roots, style, Middle(outputs=1), placement)
    # The wire after the inputs is the output's, which `compute` does not touch.
    wires = [*scope.use_up(leaves), 0, *(scope.take() for _ in range(netlist.width - len(leaves) - 1))]
    scope.replay(netlist.compute, wires)

    def onto(target: int) -> None:
        for cube in netlist.marks[0]:
            flip(scope, target, [wires[x >> 1] ^ x & 1 for x in cube])

    return onto
