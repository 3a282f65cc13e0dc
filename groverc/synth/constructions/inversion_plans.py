"""Which functions to multiply to invert x in GF(2^8), written as in `byte_field`.

The norm N = x^17 lies in the subfield GF(16), and 1/x = x^16 / N. Both plans take 9 ANDs for N, then invert
it, then multiply.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations

from groverc.synth.constructions.byte_field import BITS, ORDER, in_a_basis, trace_bit

Layer = list[tuple[int, int]]
"""The operands of ANDs, each an XOR of the bits of x and the ANDs of earlier layers."""
Plan = Callable[[], list[Layer]]

# The logarithms of the cube roots of 1, which make up GF(4), and of the fifth roots. They generate GF(16).
_CUBE_ROOTS, _FIFTH_ROOTS = range(0, ORDER, 85), range(0, ORDER, 51)
_NORM, _INVERSE_NORM = 17, -17

_WINOGRAD_NORM = ((38, 7), (127, 4), (229, 160))
"""Three products in GF(4) that give N. Of all 40,000 such triples, few leave 13 ANDs for the last layer."""


@cache
def tower_plan() -> list[Layer]:
    """9 + 5 + 18 ANDs, as in Boyar and Peralta's circuit for AES: three of Karatsuba's products in GF(16).

    Over GF(16), x has two halves a and b, and N is a multiple of ab plus terms that are linear in x.
    """
    logs = [fifth + cube for fifth in _FIFTH_ROOTS[:3] for cube in _CUBE_ROOTS]
    a, b = ([trace_bit(log + half) for log in logs] for half in (0, 1))
    inverse = [trace_bit(log, _INVERSE_NORM, 4) for log in logs]
    return [list(zip(a, b, strict=True)), *_invert_norm([]), list(zip(a + b, 2 * inverse, strict=True))]


@cache
def winograd_plan() -> list[Layer]:
    """9 + 6 + 13 ANDs. The idea is that of Milad Nasr's circuits for AES in NIST's circuit list.

    With u = N + 1/N, the product x^16 u is 1/x plus terms of degree two in x. One AND gives two of its terms
    by Winograd's trick: (a + v)(b + w) = aw + bv + ab + vw, for bits a, b of x and v, w of u. A search picks
    such ANDs whose unwanted terms cancel, or have been computed on the way to 1/N.
    """
    first = [(trace_bit(a + cube), trace_bit(b + cube)) for a, b in _WINOGRAD_NORM for cube in _CUBE_ROOTS]
    u = {log: trace_bit(log, _NORM, 4) ^ trace_bit(log, _INVERSE_NORM, 4) for log in range(0, 2 * ORDER, 17)}
    halves = [(u[fifth + 170], u[fifth + 85]) for fifth in _FIFTH_ROOTS]
    v, w = halves[1]
    layers = [first, *_invert_norm([v & w])]
    known = [*map(trace_bit, range(BITS)), *(x & y for layer in layers for x, y in layer)]
    wanted = [trace_bit(log, -1) for log in range(BITS)]
    pool = [(trace_bit(log + 85) ^ v, trace_bit(log + 170) ^ w) for log in range(ORDER) for v, w in halves]
    _, masks = in_a_basis([*known, *wanted, *(x & y for x, y in pool)])
    given = len(known) + len(wanted)
    for chosen in _cancelling([mask >> given for mask in masks[given:]], dimensions=5):
        last = [pool[i] for i in chosen]
        basis, _ = in_a_basis([*known, *(x & y for x, y in last), *wanted])
        if basis[-1] not in wanted:
            return [*layers, last]
    raise AssertionError("the first layer was chosen so that the search succeeds")


def _cancelling(vectors: list[int], dimensions: int) -> Iterator[list[int]]:
    """The positions of many vectors that lie in a space of so many dimensions."""
    if dimensions == 0:
        yield [i for i, vector in enumerate(vectors) if not vector]
        return
    for common, _ in Counter(filter(None, vectors)).most_common(3):
        yield from _cancelling([min(vector, vector ^ common) for vector in vectors], dimensions - 1)


def _invert_norm(also: Sequence[int]) -> list[Layer]:
    """From N: one helping AND, then one AND for each bit of 1/N and for each further function."""
    norm, inverse = ([trace_bit(17 * i, power, 4) for i in range(4)] for power in (_NORM, _INVERSE_NORM))
    wanted = [*inverse, *also]
    for first in combinations(_span(norm)[1:], 2):
        layers, terms = [[first]], [*norm, first[0] & first[1]]
        useful = set(_span([*terms, *wanted]))
        for _ in wanted:
            known = _span(terms)
            useful.difference_update(known)
            pair = next(((x, y) for x, y in combinations(known, 2) if x & y in useful), None)
            if pair is None:
                break
            layers.append([pair])
            terms.append(pair[0] & pair[1])
        else:
            return layers
    raise AssertionError("one helping AND is enough in GF(16)")


def _span(functions: Iterable[int]) -> list[int]:
    span = [0]
    for function in functions:
        span += [function ^ other for other in span]
    return span
