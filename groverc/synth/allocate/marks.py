"""The last products of a predicate are never computed: they become the cubes of the mark."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from groverc import truth
from groverc.circuit.lower import Middle
from groverc.circuit.netlist import SELECT, Cube
from groverc.synth.allocate.products import Products, Term
from groverc.synth.allocate.wires import Value


def mark_degree(middle: Middle, erases: bool) -> int:
    """The longest cube that is worth leaving to the middle. An AND costs 4 T when measured, a CCZ 7."""
    longest = 3 - erases if middle.takes_xor else 2
    return longest - bool(middle.qubits)


def linear_mark(value: Value) -> list[Cube]:
    return [(literal,) for literal in value.parity()] if value.wires else [()] * value.negated


def make_mark(wires: Products, total: Value, terms: Sequence[Term], middle: Middle) -> list[Cube]:
    degree = mark_degree(middle, wires.placement.erases)
    # The terms may be the very conditions that make these wires clean, so they cannot take the terms' value.
    wires.tape.conditional.clear()
    kept = []
    for given in terms:
        term = wires.fold(total, given)
        if term and term.table == SELECT and len(term.operands) == 3:
            term = wires.mux_as_and(total, term)
        if term is None:
            continue
        is_cube = term.table.bit_count() == 1
        fits = len(term.operands) <= (wires.widest(degree) if is_cube else degree)
        alone = is_cube and len(terms) == 1 and not total.wires and not total.negated
        if fits and (middle.takes_xor or alone):
            kept.append(term)
        else:
            wires.accumulate(total, term)
    # A CZ costs one CX, so a product of two short parities is cheaper multiplied out than gathered.
    cheap_pairs = middle.takes_xor and not middle.qubits
    for _, operands in kept:
        sizes = [len(value.wires) for value in operands]
        if not (cheap_pairs and len(sizes) == 2 and prod(sizes) <= 2 * sum(sizes) - 3):
            for i, value in enumerate(operands):
                wires.gather(value, set().union(*(earlier.wires for earlier in operands[:i])))
    if not middle.takes_xor:
        wires.gather(total)
    cubes = [cube for term in kept for cube in _cubes(term)] + linear_mark(total)
    odd: dict[Cube, None] = {}
    for cube in cubes:
        if cube in odd:
            del odd[cube]
        else:
            odd[cube] = None
    return list(odd)


def _cubes(term: Term) -> list[Cube]:
    table, operands = term
    if table.bit_count() == 1 and all(len(value.wires) == 1 for value in operands):
        row = table.bit_length() - 1
        literals = {value.parity()[0] ^ row >> j & 1 ^ 1 for j, value in enumerate(operands)}
        return [] if any(x ^ 1 in literals for x in literals) else [tuple(sorted(literals))]
    cubes: list[Cube] = []
    for monomial in truth.set_bits(truth.monomials(table, len(operands))):
        expanded: list[set[int]] = [set()]
        for j in truth.set_bits(monomial):
            choices = [{2 * wire} for wire in sorted(operands[j].wires)] + [set()] * operands[j].negated
            expanded = [cube | choice for cube in expanded for choice in choices]
        cubes += [tuple(sorted(cube)) for cube in expanded]
    return cubes
