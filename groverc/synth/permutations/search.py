"""A beam search for the Toffolis of a permutation, with X and CX gates taken as free.

A *form* is an XOR of bits, written as their mask. Up to CXs, a Toffoli adds a vector to the points where two
forms are both 1: there are 105 such moves on 4 bits, and 1,085 on 5. The search peels them off either end of
the permutation until what is left is affine. It is led by the sum of the absolute Walsh coefficients, which
is least for an affine map and which no affine map at either end changes.
"""

from __future__ import annotations

from collections import Counter
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.int64]
"""A permutation: the image of each point."""

BEAM_WIDTH = 32
MAX_DEPTH = 40


class Factoring(NamedTuple):
    """An affine map, then gates. Each gate adds one vector to the points of an affine subspace."""

    affine: Table
    gates: list[Table]


class _State(NamedTuple):
    """The permutation is the gates `before`, then `rest`, then the gates `after`."""

    before: tuple[Table, ...]
    rest: Table
    after: tuple[Table, ...]


@cache
def form_values(size: int) -> Table:
    """The value of each form at each point."""
    return np.array([[(form & point).bit_count() & 1 for point in range(size)] for form in range(size)])


class _Moves:
    """All the Toffolis on `size` points."""

    def __init__(self, size: int) -> None:
        values = form_values(size)
        pairs = [(a, b) for a, b in combinations(range(1, size), 2) if a ^ b > b]
        products = np.array([values[0], *(values[a] & values[b] for a, b in pairs)])
        moves = [
            (product, vector)
            for product, (a, b) in enumerate(pairs, 1)
            for vector in range(1, size)
            if not values[a, vector] | values[b, vector]
        ]
        self.products, self.vectors = np.array(moves, dtype=np.int64).reshape(-1, 2).T
        self.tables = np.arange(size) ^ products[self.products] * self.vectors[:, None]
        # Floats multiply faster, and these whole numbers are too small to be rounded.
        self.form_signs = (1 - 2 * values).astype(np.float32)
        self.product_signs = (1 - 2 * products).astype(np.float32)

    def rate(self, table: Table) -> tuple[Table, Table]:
        """For each move after the table: the Walsh sum, and a fingerprint that affine maps do not change.

        A move adds its product to the forms that are 1 on its vector, so each such function is rated once.
        """
        size = len(table)
        # A stack of small products, since BLAS would start threads for one large one and take longer.
        walsh = np.abs(self.product_signs[:, table] @ (self.form_signs[:, table, None] * self.form_signs))
        sums = np.einsum("fpi->pf", walsh).astype(np.int64)
        walsh *= walsh
        fourth_powers = np.einsum("fpi,fpi->pf", walsh, walsh).astype(np.int64)
        ratings = np.stack([sums, (31 * fourth_powers + sums) ** 2 % 1_000_003])
        changes = (ratings - ratings[:, :1]) @ form_values(size).astype(np.float64)
        totals = ratings[:, :1].sum(axis=2) + changes[:, self.products, self.vectors].astype(np.int64)
        return totals[0], totals[1]


_moves = cache(_Moves)


def factorings(images: tuple[int, ...]) -> list[Factoring]:
    """Some factorings with equally few Toffolis.

    What the moves leave over is done by exchanging pairs of points. One exchange is unavoidable if the
    permutation is odd, since Toffolis on 4 bits or more are even.
    """
    bits = len(images).bit_length() - 1
    exchange_price = max(2 * bits - 5, 1)
    unavoidable = exchange_price if bits > 3 and sum(a > b for a, b in combinations(images, 2)) % 2 else 0
    beam = [_State((), np.array(images), ())]
    seen: set[int] = set()
    best: list[Factoring] = []
    least = exchange_price * len(images)
    for depth in range(MAX_DEPTH):
        for state in beam[: 4 if bits == 5 else 16]:
            factoring = _finish(state)
            price = depth + exchange_price * (len(factoring.gates) - depth)
            if price < least:
                best, least = [], price
            if price == least:
                best.append(factoring)
        if not beam or least <= depth + unavoidable:
            break
        beam = _advance(beam, seen)
    return best


def _advance(beam: list[_State], seen: set[int]) -> list[_State]:
    """The most promising states that are one move on, without those that look like an earlier one."""
    moves = _moves(len(beam[0].rest))
    ratings = [moves.rate(table) for state in beam for table in (state.rest, state.rest.argsort())]
    sums, fingerprints = (np.concatenate(column) for column in zip(*ratings, strict=True))
    # Classes can share a fingerprint. With so few classes as 4 bits have, there is room for several of each.
    copies, width = (1, BEAM_WIDTH) if len(beam[0].rest) > 16 else (8, 6 * BEAM_WIDTH)
    taken: Counter[int] = Counter()
    following: list[_State] = []
    for index in np.lexsort((fingerprints, sums)):
        fingerprint = int(fingerprints[index])
        if fingerprint in seen or taken[fingerprint] == copies:
            continue
        taken[fingerprint] += 1
        end, move = divmod(int(index), len(moves.tables))
        (before, rest, after), gate = beam[end // 2], moves.tables[move]
        if end % 2:
            following.append(_State((*before, gate), rest[gate], after))
        else:
            following.append(_State(before, gate[rest], (gate, *after)))
        if len(following) == width:
            break
    seen.update(taken)
    return following


def _finish(state: _State) -> Factoring:
    """Write the rest as an affine map and exchanges, and move that map to the front."""
    points = np.arange(len(state.rest))
    affine = _nearest_affine(state.rest)
    inverse = affine.argsort()
    gates = [affine[gate[inverse]] for gate in state.before]
    reached = affine
    for point, image in enumerate(state.rest):
        if reached[point] != image:
            exchange = points.copy()
            exchange[[image, reached[point]]] = reached[point], image
            gates.append(exchange)
            reached = exchange[reached]
    return Factoring(affine, [*gates, *state.after])


def _nearest_affine(table: Table) -> Table:
    """The best affine guess at each bit, or the identity if those make no permutation."""
    size = len(table)
    values = form_values(size)
    affine = np.zeros_like(table)
    for bit in range(size.bit_length() - 1):
        walsh = (1 - 2 * values) @ (1 - 2 * (table >> bit & 1))
        form = np.abs(walsh).argmax()
        affine |= (values[form] ^ (walsh[form] < 0)) << bit
    return affine if len(set(affine.tolist())) == size else np.arange(size)
