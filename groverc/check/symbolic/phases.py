"""The phase that a circuit gives a basis state: a constant, plus an angle for each literal that is true."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from groverc import truth
from groverc.check.simulation.angles import HALF_TURN, NOISE, TOLERANCE, TURN, is_zero
from groverc.check.symbolic.cases import sum_by_cases
from groverc.check.symbolic.linear import MAX_RANK, coordinates, walsh_sum
from groverc.check.symbolic.meaning import add_up
from groverc.check.symbolic.net import AND2, XOR2, Net

_FINEST_EXACT = TURN >> 18
_EIGHTH = TURN >> 3
_FEW = 6
_DIGITS = bytes.maketrans(b"\0\1", b"01")


def _snap(angle: int, grid: int) -> int:
    return (angle + grid // 2) // grid * grid


def _table(bits: Iterable[bool]) -> int:
    return int(bytes(bits).translate(_DIGITS)[::-1], 2)


class Phase:
    def __init__(self, net: Net) -> None:
        self.net = net
        self.terms: defaultdict[int, int] = defaultdict(int)
        """The angle of each literal. Apart from literal 1, the constant, none is negated."""

    def add(self, literal: int, angle: int) -> None:
        if literal & 1:
            self.terms[1] += angle
            literal, angle = literal ^ 1, -angle
        self.terms[literal] += angle

    def add_table(self, operands: Sequence[int], angles: Sequence[int]) -> None:
        """Add angles[i], where operands[j] is bit j of i."""
        self.terms[1] += angles[0]
        excess = {angle: _snap(angle - angles[0], NOISE) % TURN for angle in set(angles)}

        def add_where(chosen: set[int], angle: int) -> None:
            self.add(self.net.table(operands, _table(map(chosen.__contains__, angles))), angle)

        add_where({angle for angle, value in excess.items() if value >= HALF_TURN}, HALF_TURN)
        values = sorted({value % HALF_TURN for value in excess.values()} - {0})
        if len(values) <= _FEW:
            for part in values:
                add_where({angle for angle, value in excess.items() if value % HALF_TURN == part}, part)
        else:
            for bit in range(NOISE.bit_length() - 1, HALF_TURN.bit_length() - 1):
                add_where({angle for angle, value in excess.items() if value >> bit & 1}, 1 << bit)

    def _uneven(self) -> list[int]:
        """The literals that add more than a sign."""
        return sorted(x for x, angle in self.terms.items() if x > 1 and _snap(angle, NOISE) % HALF_TURN)

    def _trade_xors(self) -> None:
        """A decomposed Toffoli turns a ^ b one way, and a, b and a & b the other: a ^ b is a + b - 2ab."""
        net = self.net
        xors = {literal for literal in self._uneven() if net.nodes[literal >> 1][0] == XOR2}
        if len(xors) < 2:
            return
        trios = {}
        for kind, a, b in net.nodes:
            if kind == AND2 and (either := net.literal_of.get(net.prints[a] ^ net.prints[b])):
                first, second, latest = sorted((a & ~1, b & ~1, either & ~1))
                if latest in xors:
                    trios[latest] = first, second
        if 2 * len(trios) < len(xors):
            return
        for latest, (a, b) in sorted(trios.items(), reverse=True):
            angle = self.terms.pop(latest)
            b ^= net.xor(a, b) ^ latest
            for literal, part in ((a, angle), (b, angle), (net.and_(a, b), -2 * angle)):
                self.add(literal, part)

    def _sum_polynomials(self) -> None:
        """Replace many angles on the XORs of a few literals by their table, which is often just a sign."""
        literals = self._uneven()
        _, masks = coordinates(self.net.prints[literal] for literal in literals)
        groups: list[int] = []
        for mask in masks:
            if (mask >> 1).bit_count() > 1:
                touched = [group for group in groups if group & mask]
                groups = [group for group in groups if not group & mask] + [sum(touched) | mask & ~1]
        for group in groups:
            members = [literal for literal, mask in zip(literals, masks, strict=True) if mask & group]
            rank = group.bit_count()
            if rank > MAX_RANK or 1 << rank > 256 * len(members):
                continue
            basis, local = coordinates(self.net.prints[literal] for literal in members)
            angles = [self.terms.pop(literal) for literal in members]
            total = sum(angles)
            sums = walsh_sum(zip(local, angles, strict=True), rank, 0)
            operands = [members[i] ^ self.net.prints[members[i]] & 1 for i in basis]
            self.add_table(operands, [(total - signed) // 2 for signed in sums])

    def _sum_by_cases(self) -> None:
        """Fine rotations on too many independent literals for a table may still add up to a few values."""
        literals = self._uneven()
        if sum(_snap(self.terms[literal], NOISE) % _EIGHTH != 0 for literal in literals) <= _FEW:
            return
        if len(coordinates(self.net.prints[literal] for literal in literals)[0]) <= MAX_RANK:
            return
        terms = {literal: angle for literal, angle in self.terms.items() if literal > 1 and angle % HALF_TURN}
        if (values := sum_by_cases(self.net, terms)) is not None:
            for literal in terms:
                del self.terms[literal]
            for angle, literal in values:
                self.add(literal, angle)

    def simplify(self) -> None:
        self._sum_by_cases()
        self._trade_xors()
        self._sum_polynomials()
        # Angles that were printed with few digits are rounded, if all the rounding together is tolerable.
        error = sum(abs(angle - _snap(angle, _FINEST_EXACT)) for angle in self.terms.values())
        grid = _FINEST_EXACT if error < TOLERANCE // 4 else NOISE
        snapped = ((literal, _snap(angle, grid) % TURN) for literal, angle in self.terms.items())
        self.terms = defaultdict(int, {literal: angle for literal, angle in snapped if literal and angle})

    def equals(self, angle: int) -> int:
        """The literal that is true where the phase is `angle`. Call `simplify` first."""
        net = self.net
        offset = self.terms[1] - angle
        sign = net.parity(x for x in sorted(self.terms) if x > 1 and self.terms[x] == HALF_TURN)
        terms = [(literal, self.terms[literal]) for literal in self._uneven()] + [(sign, HALF_TURN)]
        if len(terms) <= _FEW:
            totals = (sum(terms[j][1] for j in truth.set_bits(row)) for row in range(1 << len(terms)))
            bits = _table(is_zero(offset + total) for total in totals)
            return net.table(*truth.simplify([literal for literal, _ in terms], bits))
        total = add_up(net, [*terms, (1, (offset + TOLERANCE) % TURN)], TURN.bit_length() - 1)
        return net.any_(total[TOLERANCE.bit_length() :]) ^ 1
