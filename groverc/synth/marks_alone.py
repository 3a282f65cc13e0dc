"""Oracles that compute nothing: the predicate is an XOR of cubes, and the middle marks them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from groverc import truth
from groverc.circuit.lower import Lowering
from groverc.circuit.netlist import COPY, Cube, Sandwich, Step
from groverc.logic.cubes import Product, cubes_of
from groverc.synth.candidate import Candidate
from groverc.synth.strategies.offers import Offer, Offers, Request

MARKS_ALONE = "marks-alone"
_TINY_BITS = 6
"""On so few inputs, marks alone can also be the cheapest circuit of all."""
_MOST_SPARE = 8
Marks = tuple[tuple[Cube, ...], ...]


def marks_alone(request: Request) -> Offers:
    def build() -> Iterator[Offer]:
        products = cubes_of(request.graph, request.roots, as_written=request.options.method == "literal")
        if products is not None and (placed := _on_wires(products)):
            yield from mark_offers(request, *placed, truth.variable_limit(len(request.graph.inputs)))

    if request.width_matters or len(request.graph.inputs) <= _TINY_BITS:
        yield Offer(build, len(request.graph.inputs) + request.middle.qubits)


def _on_wires(results: Sequence[Sequence[Product]]) -> tuple[tuple[Step, ...], Marks] | None:
    """CXs that put each parity on the wire of an input which no other has, and the cubes on those wires."""
    parities = dict.fromkeys(x >> 1 for products in results for product in products for x in product)
    uses = Counter(wire for parity in parities for wire in truth.set_bits(parity))
    steps, wire_of = [], {}
    for parity in parities:
        *others, wire = sorted(truth.set_bits(parity), key=uses.__getitem__, reverse=True)
        if others and uses[wire] > 1:
            return None
        steps += [Step(wire, COPY, ((2 * other,),)) for other in others]
        wire_of[parity] = wire
    marks = tuple(
        tuple(tuple(2 * wire_of[x >> 1] + (x & 1) for x in product) for product in products)
        for products in results
    )
    return tuple(steps), marks


def mark_offers(request: Request, steps: tuple[Step, ...], marks: Marks, walsh_wires: int) -> Iterator[Offer]:
    """With no ancilla, and with each further clean one that sharing the cubes' prefixes could use."""
    options, middle, inputs = request.options, request.middle, len(request.graph.inputs)
    lowering = Lowering(options.gates, walsh_wires=0 if options.optimize == "t" else walsh_wires)
    lengths = [len(cube) + bool(middle.qubits) for mark in marks for cube in mark]
    least = int(options.gates != "native" and not middle.takes_xor)  # or else it takes many rotations
    most = 1 if len(lengths) < 2 else min(max(max(lengths) - 2, 1), _MOST_SPARE)

    def build(width: int) -> list[Candidate]:
        netlist = Sandwich(inputs, width, steps, marks)
        return [Candidate(netlist, middle, lowering, MARKS_ALONE, (request.graph, request.roots))]

    for spare in range(least, (most if request.width_matters else least) + 1):
        width = inputs + middle.qubits + spare
        yield Offer(partial(build, width), width, cx=sum(length > 3 for length in lengths))
