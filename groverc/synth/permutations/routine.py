"""The routine of a permutation. Those that differ only by negations and the order of bits share a search."""

from __future__ import annotations

from functools import lru_cache
from itertools import permutations

from groverc.circuit.netlist import Routine

MAX_BITS = 5


@lru_cache(maxsize=4096)
def in_place_routine(images: tuple[int, ...]) -> Routine | None:
    """Steps that turn x into images[x], or None if that is no permutation of 1 to `MAX_BITS` bits.

    Only an odd permutation of 4 or 5 bits needs a scratch wire.
    """
    bits = len(images).bit_length() - 1
    if not 1 <= bits <= MAX_BITS or sorted(images) != list(range(1 << bits)):
        return None
    standard, inputs, outputs = _standard_form(images, bits)
    routine = _standard_routine(standard)
    wires = [*inputs, 2 * bits]

    def renamed(literal: int) -> int:
        return wires[literal >> 1] ^ literal & 1

    steps = tuple(
        step._replace(target=wires[step.target] >> 1, operands=tuple((renamed(x),) for (x,) in step.operands))
        for step in routine.steps
    )
    results = tuple(renamed(routine.results[x >> 1]) ^ x & 1 for x in outputs)
    return routine._replace(steps=steps, results=results)


def _standard_form(images: tuple[int, ...], bits: int) -> tuple[tuple[int, ...], list[int], list[int]]:
    """The least of the variants, the wire literal of each of its inputs, and its literal for each output."""
    import numpy as np

    points, places = np.arange(1 << bits), np.arange(bits)
    orders = list(permutations(range(bits)))
    reordered = (1 << np.array(orders)) @ (points >> places[:, None] & 1)
    variants = np.array(images)[reordered[:, None, :] ^ points[:, None]].reshape(-1, 1 << bits)
    from_zero = variants ^ variants[:, :1]
    tables = np.stack([(from_zero >> j & 1) @ (1 << points) for j in range(bits)], axis=1)
    least = int(np.lexsort(np.sort(tables).T)[0])
    order, negated = divmod(least, 1 << bits)
    ranks = tables[least].argsort().argsort()
    standard = (from_zero[least, :, None] >> places & 1) @ (1 << ranks)
    inputs = [2 * wire + (negated >> wire & 1) for wire in orders[order]]
    outputs = [2 * int(ranks[j]) + (images[negated] >> j & 1) for j in range(bits)]
    return tuple(standard.tolist()), inputs, outputs


@lru_cache(maxsize=256)
def _standard_routine(images: tuple[int, ...]) -> Routine:
    # These two import NumPy.
    from groverc.synth.permutations.search import factorings
    from groverc.synth.permutations.wiring import wire_up

    return min(map(wire_up, factorings(images)), key=lambda routine: len(routine.steps))
