"""A whole network onto wires, as the netlist of an oracle."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from groverc.circuit.lower import Middle
from groverc.circuit.netlist import Sandwich
from groverc.synth.allocate.allocator import Allocator
from groverc.synth.allocate.conditions import open_conditions
from groverc.synth.allocate.marks import linear_mark, make_mark, mark_degree
from groverc.synth.allocate.pebbling import Cutter, Segments
from groverc.synth.allocate.placement import Placement
from groverc.synth.allocate.timed_tape import TimedTape
from groverc.synth.allocate.wires import Tape
from groverc.synth.network import Network
from groverc.synth.style import Style


def allocate(
    network: Network,
    roots: Sequence[int],
    style: Style,
    middle: Middle,
    placement: Placement,
    segments: Segments = (),
) -> tuple[Sandwich, Callable[[], Cutter]]:
    """The netlist, and the means to find where it could be cut into segments."""
    reserved, width = len(network.inputs) + middle.qubits, placement.width
    tape = TimedTape(reserved, width) if width else Tape(reserved, prefer_clean=placement.erases)
    allocator = Allocator(network, tape, style, placement)
    allocator.values = {x >> 1: allocator.wires.hold([wire]) for wire, x in enumerate(network.inputs)}
    allocator.segments = segments
    if len(roots) == 1:
        total, terms = open_conditions(allocator, roots, mark_degree(middle, placement.erases))
        marks = [make_mark(allocator.wires, total, terms, middle)]
    else:
        marks = [linear_mark(value) for value in allocator.results(roots)]
    netlist = Sandwich(len(network.inputs), tape.width, tuple(tape.steps), tuple(map(tuple, marks)))
    return netlist, partial(Cutter, allocator.log, allocator.expected)
