"""A shallow oracle from a table with few distinct rows and columns.

Cut the inputs in two, and read the table as a matrix. Each side loads a short code for its row or column onto
ancillas, both at the same time, and the mark reads only the codes. An input that the mark reads as it is can
save a bit of code. With all inputs read so, this is the Walsh spectrum of the whole table, on no ancilla.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, product

from groverc.circuit.lower import Lowering
from groverc.circuit.netlist import Sandwich, Step
from groverc.circuit.peephole import absorb_negations
from groverc.synth.candidate import Candidate
from groverc.synth.strategies.offers import Offer, Request
from groverc.synth.table_method.codes import Coding, Side, choose_codes
from groverc.synth.table_method.esop import esop

_MOST_SIDE_BITS = 8
_MOST_READ_BITS = 12
_MOST_KEPT = 3
_LEAST_LAYERS = 0.9
"""The layers of two-qubit gates that the best codes are taken to leave, as a share of `_dense_layers`."""


def _sides(wires: range, lines: list[str]) -> list[Side]:
    """For each length of code, the side that keeps the fewest bits. `lines` has its rows of the matrix."""
    numbers = {line: number for number, line in enumerate(dict.fromkeys(lines))}
    classes, positions = tuple(numbers[line] for line in lines), range(len(wires))
    found: dict[int, Side] = {}
    for count in (*range(min(_MOST_KEPT + 1, len(wires))), len(wires)):
        for kept in combinations(positions, count):
            mask = sum(1 << position for position in kept)
            sizes = Counter(bits for bits, _ in {(value & mask, kind) for value, kind in enumerate(classes)})
            code_bits = (max(sizes.values()) - 1).bit_length()
            found.setdefault(code_bits, Side(wires, classes, kept, code_bits))
    return list(found.values())


def _dense_layers(sides: tuple[Side, ...]) -> float:
    """The rotations for each wire, if no entry of any spectrum is 0."""
    loads = [(side.code_bits << len(side.wires)) / max(len(side.wires) + side.code_bits, 1) for side in sides]
    bits = sum(side.read_bits for side in sides)
    return 2 * max(loads) + (1 << bits) / max(bits, 1)


def by_classes(request: Request, table: int) -> Iterator[Offer]:
    """For each number of ancillas, the most promising cut, if it promises more than those with fewer."""
    count = len(request.graph.inputs)
    digits = format(table, f"0{1 << count}b")[::-1]
    designs: list[tuple[Side, Side]] = []
    for cut in range(max(1, count - _MOST_SIDE_BITS), min(count - 1, _MOST_SIDE_BITS) + 1):
        size = 1 << cut
        low = _sides(range(cut), [digits[value::size] for value in range(size)])
        high = _sides(
            range(cut, count), [digits[start : start + size] for start in range(0, 1 << count, size)]
        )
        designs += [(a, b) for a, b in product(low, high) if a.read_bits + b.read_bits <= _MOST_READ_BITS]
    best = float("inf")
    for ancillas, layers, index in sorted(
        (sum(side.code_bits for side in sides), _dense_layers(sides), i) for i, sides in enumerate(designs)
    ):
        if layers < best:
            best, width = layers, count + request.middle.qubits + ancillas
            yield Offer(
                partial(_coded, request, table, width, *designs[index]),
                width,
                depth=int(_LEAST_LAYERS * layers),
            )


def _coded(request: Request, table: int, width: int, low: Side, high: Side) -> list[Offer]:
    codings, rotations = choose_codes(low, high, table)
    # A rotation follows a CX, which keeps two wires busy.
    return [Offer(partial(_build, request, table, codings), width, depth=int(2 * rotations))]


def _build(request: Request, table: int, codings: Sequence[Coding]) -> list[Candidate]:
    count = len(request.graph.inputs)
    width = count + request.middle.qubits
    steps, read = [], []
    for coding in codings:
        side = coding.side
        for bits in coding.tables():
            steps.append(Step(width, bits, tuple((2 * wire,) for wire in side.wires)))
            read.append(width)
            width += 1
        read += [side.wires[position] for position in side.kept]
    columns, rows = ([coding.side.classes.index(slot.kind) for slot in coding.slots] for coding in codings)
    entries = (
        table >> (row << len(codings[0].side.wires) | column) & 1 for row in rows for column in columns
    )
    cubes = esop(sum(entry << i for i, entry in enumerate(entries)), len(read), 1 << len(read))
    assert cubes is not None
    mark = tuple(tuple(2 * read[x >> 1] + (x & 1) for x in cube) for cube in cubes)
    netlist = absorb_negations(Sandwich(count, width, tuple(steps), (mark,)))
    lowering = Lowering(side_by_side=True)
    return [
        Candidate(netlist, request.middle, lowering, "row-and-column-codes", (request.graph, request.roots))
    ]
