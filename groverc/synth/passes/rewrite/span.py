"""Linear algebra over GF(2): which functions are an XOR of given signals, on given rows."""

from __future__ import annotations

from collections.abc import Sequence


class Span:
    """Writes a target as an XOR of tables, on the cared-for rows or on any part of them.

    A choice of tables is a mask. Each vector holds a table in its high bits and, in its low bits, the
    mask that gives it, so that one XOR updates both. Later tables are the ones to avoid.
    """

    def __init__(self, tables: Sequence[int], target: int, care: int) -> None:
        self.shift = shift = len(tables)
        self.zeros: list[int] = []
        """Masks whose XOR is zero on every cared-for row."""
        self._pivots: dict[int, int] = {}
        self._basis: list[tuple[int, int]] = []
        pivots = self._pivots
        for i, table in enumerate(tables):
            vector = (table & care) << shift | 1 << i
            while (top := vector.bit_length()) in pivots:
                vector ^= pivots[top]
            if top > shift:
                pivots[top] = vector
            else:
                self.zeros.append(vector)
        rest = (target & care) << shift
        while (top := rest.bit_length()) in pivots:
            rest ^= pivots[top]
        self._rest = rest
        self.mask = None if rest >> shift else rest
        """The target on all cared-for rows, if it is in the span."""

    @property
    def rank(self) -> int:
        return len(self._pivots)

    def _reduce(self) -> None:
        """Leave each pivot row set in one vector only, and clear in what remains of the target."""
        pivots, earlier = self._pivots, 0
        for top in sorted(pivots):
            vector = pivots[top]
            while clash := vector & earlier:
                vector ^= pivots[clash.bit_length()]
            pivots[top] = vector
            earlier |= 1 << top - 1
            self._basis.append((1 << top - 1 - self.shift, vector))
        while clash := self._rest & earlier:
            self._rest ^= pivots[clash.bit_length()]

    def solve(self, rows: int) -> tuple[int, list[int]] | None:
        """A mask that gives the target on these rows, and further masks that are zero on them."""
        if not self._basis:
            self._reduce()
        shift = self.shift
        keep = (rows + 1 << shift) - 1
        pivots: dict[int, int] = {}
        zeros = []
        for pivot, vector in self._basis:
            # A vector whose pivot is among the rows would set a bit that nothing else can clear.
            if not pivot & rows:
                vector &= keep
                while (top := vector.bit_length()) in pivots:
                    vector ^= pivots[top]
                if top > shift:
                    pivots[top] = vector
                else:
                    zeros.append(vector)
        rest = self._rest & keep
        while (top := rest.bit_length()) in pivots:
            rest ^= pivots[top]
        return None if top > shift else (rest, zeros)

    def shortest(self, mask: int, zeros: Sequence[int], costly: int) -> int:
        """An equivalent mask that avoids the tables from number `costly` on, then is short (greedily)."""
        echelon: dict[int, int] = {}
        for zero in (*self.zeros, *zeros):
            while (top := zero.bit_length()) in echelon:
                zero ^= echelon[top]
            echelon[top] = zero
        for top in sorted(echelon, reverse=True):
            if mask >> top - 1 & 1:
                mask ^= echelon[top]
        # A costly table that cannot be avoided may as well be used in its shortest form.
        limit = max(costly, mask.bit_length() + 1)
        moves = [zero for top, zero in echelon.items() if top <= limit]
        length = (mask >> 1).bit_count()
        while length > 1:
            before = length
            for zero in moves:
                if ((mask ^ zero) >> 1).bit_count() < length:
                    mask ^= zero
                    length = (mask >> 1).bit_count()
            if length == before:
                break
        return mask
