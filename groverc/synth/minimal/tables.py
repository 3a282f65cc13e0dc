"""Any small bijection in place, from the list of its values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from groverc.logic.graph import Graph
from groverc.logic.structure import truth_tables
from groverc.synth.constructions import construct
from groverc.synth.minimal.updates import Update, copy
from groverc.synth.style import Style


def images_of(graph: Graph, roots: Sequence[int]) -> list[int]:
    network, outputs = construct(graph, roots, Style("toffoli"))
    tables = truth_tables(network, outputs, [literal >> 1 for literal in network.inputs])
    assert tables is not None
    codes = range(1 << len(graph.inputs))
    return [sum((table >> code & 1) << j for j, table in enumerate(tables)) for code in codes]


def _lookup(entries: Sequence[int], sources: Sequence[int], targets: Sequence[int]) -> Update:
    graph = Graph(len(sources))
    columns = (sum((entry >> j & 1) << i for i, entry in enumerate(entries)) for j in range(len(targets)))
    return Update(graph, [graph.table(graph.inputs, column) for column in columns], sources, targets)


def through_inverse(graph: Graph, roots: Sequence[int], images: Sequence[int]) -> Iterator[Update]:
    """On twice the qubits: y ^= f(x), then x ^= inverse(y), which clears x, and y moves to x."""
    count = len(roots)
    x, y = range(count), range(count, 2 * count)
    yield Update(graph, roots, x, y)
    yield _lookup(sorted(range(len(images)), key=images.__getitem__), y, x)
    for home, spare in zip(x, y, strict=True):
        yield copy(spare, home)
        yield copy(home, spare)


def bit_by_bit(images: Sequence[int], count: int) -> Iterator[Update]:
    """With no second register: 2 count - 1 times, flip one qubit by a table of the others.

    This is a Beneš network. A flip of qubit i before and one after leave a bijection that keeps bit i.
    """
    afterwards = []
    for i in range(count):
        bit, others = 1 << i, [j for j in range(count) if j != i]
        rows = [code for code in range(len(images)) if not code & bit]
        sides = _sides(images, bit) if i < count - 1 else [image & bit for image in images]
        yield _lookup([sides[row] >> i for row in rows], others, [i])
        inverse = sorted(range(len(images)), key=images.__getitem__)
        afterwards.append(_lookup([sides[inverse[row]] >> i for row in rows], others, [i]))
        inner = {code & ~bit | side: images[code] & ~bit | side for code, side in enumerate(sides)}
        images = [inner[code] for code in range(len(images))]
    yield from reversed(afterwards)


def _sides(images: Sequence[int], bit: int) -> list[int]:
    """0 or `bit` for each input. Two get different sides if they, or their images, differ just in the bit."""
    source = {image: code for code, image in enumerate(images)}
    sides: dict[int, int] = {}
    for code in range(len(images)):
        while code not in sides:
            sides[code], sides[code ^ bit] = 0, bit
            code = source[images[code ^ bit] ^ bit]
    return [sides[code] for code in range(len(images))]
