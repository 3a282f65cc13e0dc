"""What a run of gates on one qubit does, for every value of the qubits that control it.

A run starts where a gate such as `h` puts its qubit in superposition, and ends as soon as the product of
its matrices takes basis states to basis states again.
"""

from __future__ import annotations

import cmath
import random
from collections.abc import Sequence
from functools import lru_cache
from itertools import cycle
from typing import Any, NamedTuple

from groverc.check.simulation.angles import HALF_TURN, TURN, to_radians
from groverc.check.simulation.matrices import IDENTITY, Matrix, adjoint, as_permutation, leak_of, multiply
from groverc.check.symbolic.linear import MAX_RANK, coordinates, walsh_sum

FLIP, PHASE, MIX = range(3)
Action = tuple[int, Any]
"""(FLIP, None), (PHASE, angle on |1>) or (MIX, matrix)."""
Controlled = tuple[Action, int]
"""An action, and the mask of its control."""
Frame = Sequence[Matrix]
_PROBES = 16
_SMALL_RANK = 8
_MOST_KEPT = 2
_MOST_MISSES = 32


class Piece(NamedTuple):
    """`target ^= flips[operands]` with the phase `phases[operands, target before]`."""

    operands: tuple[int, ...]
    """Masks, as in `coordinates`."""
    flips: int
    phases: tuple[int, ...]
    leak: float
    """The largest amplitude that was neglected."""


class Effect(NamedTuple):
    pieces: tuple[Piece, ...]
    undoing: tuple[Action, ...]
    """The actions of the inverse run."""


def act(action: Action, matrix: Matrix) -> Matrix:
    kind, value = action
    if kind == MIX:
        return multiply(value, matrix)
    a, b, c, d = matrix
    if kind == FLIP:
        return c, d, a, b
    factor = cmath.rect(1, to_radians(value))
    return a, b, c * factor, d * factor


def _merged(steps: Sequence[Controlled]) -> list[Controlled]:
    """Neighbouring flips, or signs, are one under the XOR of their controls, however many those are."""
    merged: list[Controlled] = []
    for action, mask in steps:
        if merged and merged[-1][0] == action and action in ((FLIP, None), (PHASE, HALF_TURN)):
            mask ^= merged.pop()[1]
        if mask:
            merged.append((action, mask))
    return merged


def _localised(steps: Sequence[Controlled], kept: Sequence[int]) -> tuple[list[int], list[Controlled]]:
    """Independent operands, `kept` first, and the steps in terms of them."""
    masks = [*kept, *(mask for _, mask in steps)]
    basis, local = coordinates(masks)
    renamed = [(action, mask) for (action, _), mask in zip(steps, local[len(kept) :], strict=True)]
    return [masks[position] & ~1 for position in basis], renamed


def _tabulate(steps: Sequence[Controlled], rank: int, start: Sequence[Matrix]) -> list[Matrix]:
    """The product at each value of the operands. Between two MIXes, it is a phase and then a flip."""
    table = list(start) * ((1 << rank) // len(start))
    frame = 0
    common: list[tuple[int, float]] = []
    signed: list[tuple[int, float]] = []
    last: Controlled = ((MIX, IDENTITY), 0)
    for (kind, value), mask in [*steps, last]:
        if kind == FLIP:
            frame ^= mask
        elif kind == PHASE:
            # With bits as signs, angle * control * target is angle/4 * (1 - control) * (1 - target).
            quarter = to_radians(value) / 4
            common += (0, quarter), (mask, -quarter)
            signed += (frame, -quarter), (frame ^ mask, quarter)
        else:
            angles = zip(table, walsh_sum(common, rank, 0.0), walsh_sum(signed, rank, 0.0), strict=True)
            for x, ((a, b, c, d), shared, own) in enumerate(angles):
                low, high, point = cmath.rect(1, shared + own), cmath.rect(1, shared - own), 2 * x + 1
                a, b, c, d = a * low, b * low, c * high, d * high
                matrix = (c, d, a, b) if (frame & point).bit_count() & 1 else (a, b, c, d)
                table[x] = multiply(value, matrix) if (mask & point).bit_count() & 1 else matrix
            frame, common, signed = 0, [], []
    return table


def _whole(
    steps: Sequence[Controlled], rank: int, before: Frame, after: Frame
) -> tuple[int, tuple[int, ...], float] | None:
    """As in `Piece`, the permutation P for which `steps * before` is `after * P`, if there is one."""
    rows, leak = [], 0.0
    for matrix, undo in zip(_tabulate(steps, rank, before), cycle(map(adjoint, after))):
        row = as_permutation(rest := multiply(undo, matrix))
        if row is None:
            return None
        rows.append(row)
        leak = max(leak, leak_of(rest))
    flips, on_zero, on_one = zip(*rows, strict=True)
    return int("".join(map(str, flips[::-1])), 2), on_zero + on_one, leak


def _pieces(
    steps: Sequence[Controlled], kept: Sequence[int], before: Frame, after: Frame, is_cut: bool = False
) -> list[Piece] | None:
    """P as in `_whole`, in parts whose tables are small. The frames depend on the `kept` operands."""
    operands, local = _localised(_merged(steps), kept)
    rank = len(operands)
    if rank > len(kept) + 2 and len(local) < 1 << rank:
        if not is_cut:
            return _cut(steps, kept, before, after)
        # Gates that were wrapped in the same outer control have lost the wrapping between them.
        if rank > _SMALL_RANK and len(kept) < _MOST_KEPT:
            return _cut(steps, operands[: len(kept) + 1], [*before, *before], [*after, *after])
    found = _whole(local, rank, before, after) if rank <= MAX_RANK else None
    return [Piece(tuple(operands), *found)] if found else None


def _cut(steps: Sequence[Controlled], kept: Sequence[int], before: Frame, after: Frame) -> list[Piece] | None:
    """When `h h` cancels between gates on one target, a run has too many operands for one table.

    It falls apart wherever the product so far is a frame times a permutation; a few probes suggest where.
    """
    operands, local = _localised(steps, kept)
    generator = random.Random(0)
    size = len(before)
    points = [*range(size), *(generator.getrandbits(len(operands)) for _ in range(_PROBES))]
    products = [before[point % size] for point in points]
    pieces: list[Piece] = []
    start = misses = 0
    for end, (action, mask) in enumerate(local, 1):
        products = [
            act(action, product) if (mask & 2 * point + 1).bit_count() & 1 else product
            for product, point in zip(products, points, strict=True)
        ]
        rest = (multiply(adjoint(products[x % size]), m) for m, x in zip(products, points, strict=True))
        if mask >> 1 >= size and all(map(as_permutation, rest)):
            found = _pieces(steps[start:end], kept, before, products[:size], is_cut=True)
            if found:
                pieces += found
                start, before, misses = end, products[:size], 0
                products = [before[point % size] for point in points]
            elif (misses := misses + 1) > _MOST_MISSES:
                break
    found = _pieces(steps[start:], kept, before, after, is_cut=True)
    return pieces + found if found else None


@lru_cache(maxsize=4096)
def effect_of(actions: tuple[Action, ...], masks: tuple[int, ...]) -> Effect | None:
    """Action i happens where masks[i] is odd. None if some value of the operands leaves a superposition."""
    steps = list(zip(actions, masks, strict=True))
    product = IDENTITY
    for action, mask in steps:
        if mask & 1:
            product = act(action, product)
    pieces = _pieces(steps, [], [IDENTITY], [IDENTITY]) if as_permutation(product) else None
    if pieces is None:
        return None
    undoing = [
        (kind, adjoint(value) if kind == MIX else -value % TURN if kind == PHASE else None)
        for kind, value in reversed(actions)
    ]
    return Effect(tuple(pieces), tuple(undoing))
