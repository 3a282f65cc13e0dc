"""A whole network in place: as an oracle, or as a routine."""

from __future__ import annotations

from collections.abc import Sequence

from groverc.circuit.lower import Middle
from groverc.circuit.netlist import Routine, Sandwich
from groverc.circuit.peephole import cancel_copies
from groverc.logic.structure import conjuncts
from groverc.synth.allocate.in_place.flow import Flow
from groverc.synth.allocate.in_place.scheduler import NotInPlaceError, Scheduler
from groverc.synth.allocate.marks import linear_mark, make_mark, mark_degree
from groverc.synth.allocate.placement import Placement
from groverc.synth.allocate.products import Products, and_term
from groverc.synth.allocate.wires import Tape, Wires
from groverc.synth.network import Network
from groverc.synth.style import Style


def allocate_in_place(
    network: Network, roots: Sequence[int], style: Style, middle: Middle, placement: Placement
) -> Sandwich:
    tape = Tape(len(network.inputs) + middle.qubits, prefer_clean=placement.erases)
    wires = Products(tape, style, placement)
    wanted = conjuncts(network, roots) if len(roots) == 1 else roots
    flow = Flow(network, wires, wanted)
    Scheduler(flow, placement.spare).run()
    values = [flow.read(literal) for literal in wanted]
    if len(roots) > 1:
        marks = [linear_mark(value) for value in values]
    else:
        degree = mark_degree(middle, placement.erases)
        term = wires.conjoin([True] * len(values), values.__getitem__, degree) if values else and_term([])
        marks = [make_mark(wires, wires.hold(), [term], middle)]
    return Sandwich(len(network.inputs), tape.width, tuple(tape.steps), tuple(map(tuple, marks)))


def clean_routine(network: Network, roots: Sequence[int], *, erases: bool) -> Routine:
    """XORs the roots onto its first operands. The others are the network's inputs."""
    inputs, operands = len(network.inputs), len(network.inputs) + len(roots)
    tape = Tape(operands, prefer_clean=True)
    scheduler = Scheduler(Flow(network, Wires(tape), roots), overwrites=not erases)
    scheduler.scopes.xor_onto({inputs + i: [root] for i, root in enumerate(roots)})
    routine = Routine(tuple(cancel_copies(tape.steps)), operands, tape.width - operands, ())
    tape = Tape(operands, prefer_clean=True)
    tape.call(routine, [*range(len(roots), operands), *range(len(roots))])
    return routine._replace(steps=tuple(tape.steps), results=tuple(range(0, 2 * len(roots), 2)))


def in_place_routine(network: Network, roots: Sequence[int]) -> Routine | None:
    """Takes the inputs to the roots on the same wires. None if that would leave garbage."""
    inputs = len(network.inputs)
    if len(roots) != inputs or len({root >> 1 for root in roots} - {0}) < inputs:
        return None
    tape = Tape(inputs, prefer_clean=True)
    flow = Flow(network, Wires(tape), roots)
    scheduler = Scheduler(flow)
    try:
        scheduler.run()
    except NotInPlaceError:
        return None
    if tape.width - tape.free > inputs:
        return None
    values = [flow.value(root >> 1) for root in roots]
    results: list[int] = []
    for root, value in zip(roots, values, strict=True):
        if (wire := scheduler.levers.isolate([value], [literal >> 1 for literal in results])) is None:
            return None
        flow.wires.move_to(value, wire)
        results.append(2 * wire + (value.negated ^ root & 1))
    return Routine(tuple(cancel_copies(tape.steps)), inputs, tape.width - inputs, tuple(results))
