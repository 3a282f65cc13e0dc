"""What the bits and tests of one sum are, in terms of the circuit's own adders."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, assert_never

from groverc.check.sat.solver import Deadline
from groverc.check.sums.columns import FEW_DIGITS, Columns, add_columns
from groverc.check.sums.identities import Weights
from groverc.check.sums.outline import Outline
from groverc.check.sums.space import ContradictionError, Space
from groverc.check.symbolic.meaning import ReadKind, add_up, read_total
from groverc.check.symbolic.net import AND2, Net
from groverc.logic.graph import Kind

Terms = Sequence[tuple[int, int]]
"""Pairs of a literal and its weight, which is positive."""
MOST_DIGITS = 300


class Read(NamedTuple):
    kind: ReadKind
    number: int
    answer: int
    """The free input that stands for the result."""


class Total(NamedTuple):
    """Twice the difference between a sum and `offset`, as far as it was added up."""

    columns: Columns
    offset: int
    most: int
    """The greatest value of the sum."""
    reads: Sequence[Read]
    valid: Sequence[int] = ()
    """Vectors. The columns are right where all are 1, and elsewhere the answer is no."""
    enough: Sequence[int] = ()
    """Vectors. Where one of them is 1, the answer is yes."""

    @property
    def digits(self) -> int:
        return self.columns.rest.digits()

    @property
    def width(self) -> int:
        """Enough bits for the size of what is left above the level."""
        _, level, rest, _ = self.columns
        return max(sum(map(abs, rest.values())).bit_length(), self.most.bit_length() + 1 - level) + 1

    def define(self, outline: Outline) -> None:
        """Tell the outline what the answers are, and the range of the sum."""
        net, (bits, level, rest, _) = outline.net, self.columns
        width = self.width
        # A 1 above all other digits keeps the number positive.
        zero = (1 << width + level) - 2 * self.offset
        if self.digits <= MOST_DIGITS:
            terms = [(outline.literal(x) ^ (w < 0), abs(w)) for x, w in sorted(rest.items()) if x > 1]
            constant = rest.get(1, 0) + sum(w for x, w in rest.items() if x > 1 and w < 0) + (1 << width)
            high = add_up(net, [*terms, (1, constant)], width + 1)
        else:
            high = [outline.unknown() for _ in range(width + 1)]
        digits = [*map(outline.literal, bits[:level]), *high]
        valid = net.all_(map(outline.literal, self.valid))
        # The bits that were found past the level are right too.
        same = (
            net.xor(digit, outline.literal(bit)) ^ 1
            for digit, bit in zip(high[:-1], bits[level:], strict=False)
        )
        enough = net.any_(map(outline.literal, self.enough))
        least, over = (read_total(net, digits, Kind.AT_LEAST, zero + n) for n in (0, 2 * self.most + 1))
        outline.facts.append(net.or_(valid ^ 1, net.all_([least, over ^ 1, *same])))
        for kind, number, answer in self.reads:
            if kind is Kind.BIT:
                value = digits[number + 1] if number < self.most.bit_length() else 0
            else:
                value = read_total(net, digits, kind, zero + 2 * number)
            value = net.or_(enough, net.and_(valid, value))
            outline.facts.append(net.xor(value, outline.literal(answer)) ^ 1)


class Totals:
    """Adds up sums. What that shows to be equal becomes a fact of the space. Answers are vectors here."""

    def __init__(self, net: Net, space: Space, deadline: Deadline) -> None:
        self._net, self._space, self._deadline = net, space, deadline
        self.spent: set[int] = set()

    def of(self, terms: Terms, reads: Sequence[Read]) -> Total | None:
        """None if the space now knows all the answers."""
        reads = [read._replace(answer=self._space.vector(read.answer)) for read in reads]
        best = None
        for total in self._attempts(terms, reads):
            if best is None or total.digits < best.digits:
                best = total
            if not best.reads or best.digits <= max(FEW_DIGITS, 2 * best.most.bit_length()):
                break
        if best is not None:
            self.spent |= best.columns.spent
        return best if best is not None and best.reads else None

    def _attempts(self, terms: Terms, reads: Sequence[Read]) -> Iterator[Total]:
        (kind, _, answer), *others = reads
        if others or kind is Kind.BIT:
            yield self._bits(terms, reads)
        elif kind is Kind.AT_LEAST:
            yield from self._at_least(terms, reads[0])
        elif kind is Kind.EQUAL:
            try:
                yield self._equal(terms, reads[0])
            except ContradictionError:
                self._space.assume_zero([answer])
        else:
            assert_never(kind)

    def _columns(
        self, space: Space, terms: Terms, offset: int, width: int, learn: Callable[[int, int], None]
    ) -> Columns:
        """2xy is x + y - (x ^ y). A circuit may add up either, and its adders lead back to xy if need be."""
        vector, total = space.vector, Weights().add([(1, -2 * offset)])
        factors: list[int] = []
        for literal, weight in terms:
            kind, a, b = self._net.nodes[literal >> 1]
            if kind == AND2:
                x, y = vector(a), vector(b)
                factors += x, y
                parts = [(x, 1), (y, 1), (x ^ y, -1), (1, -2 * (literal & 1))]
                total.add(parts, -weight if literal & 1 else weight)
            else:
                total.add([(vector(literal), 2 * weight)])
        return add_columns(space, total, factors, width + 1, learn, self._deadline)

    def _bits(self, terms: Terms, reads: Sequence[Read]) -> Total:
        most = sum(weight for _, weight in terms)
        wanted = {read.number + 1: read for read in reads if read.kind is Kind.BIT}
        width = max(wanted) if len(wanted) == len(reads) else most.bit_length()

        def learn(column: int, bit: int) -> None:
            # The adders above may rely on a bit that is required. Other bits can wait.
            if column in wanted and wanted[column].answer < 2:
                self._space.assume_zero([bit ^ wanted[column].answer])

        columns = self._columns(self._space, terms, 0, width, learn)
        self._space.assume_zero(bit ^ wanted[i].answer for i, bit in enumerate(columns.bits) if i in wanted)
        left = [x for x in reads if x.kind is not Kind.BIT or x.number + 1 >= len(columns.bits)]
        return Total(columns, 0, most, left)

    def _equal(self, terms: Terms, read: Read) -> Total:
        """A column matters only where those below it are right, and the circuit relies on that."""
        space = self._space if read.answer == 1 else self._space.copy()
        most = sum(weight for _, weight in terms)
        zeros = [space.vector(x) for x, weight in terms if weight > read.number]
        zeros += [space.vector(x ^ 1) for x, weight in terms if weight > most - read.number]
        space.assume_zero(zeros)

        def learn(column: int, bit: int) -> None:
            zeros.append(bit)
            space.assume_zero([bit])

        width = max(read.number, most - read.number).bit_length()
        columns = self._columns(space, terms, read.number, width, learn)
        return Total(columns, read.number, most, [read], valid=[zero ^ 1 for zero in zeros])

    def _at_least(self, terms: Terms, read: Read) -> Iterator[Total]:
        """A term that settles the test alone may have been left out of the circuit's sum."""
        vector, number = self._space.vector, read.number
        spare = sum(weight for _, weight in terms) - number
        if spare.bit_length() < (number - 1).bit_length():
            light = [term for term in terms if term[1] <= spare]
            less = read._replace(number=sum(weight for _, weight in light) - spare)
            yield self._compare(light, less)._replace(valid=[vector(x) for x, w in terms if w > spare])
        else:
            light = [term for term in terms if term[1] < number]
            yield self._compare(light, read)._replace(enough=[vector(x) for x, w in terms if w >= number])
        if len(light) < len(terms):
            yield self._compare(terms, read)

    def _compare(self, terms: Terms, read: Read) -> Total:
        most = sum(weight for _, weight in terms)
        columns = self._columns(self._space, terms, read.number, most.bit_length(), lambda *_: None)
        return Total(columns, read.number, most, [read])
