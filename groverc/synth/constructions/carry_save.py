"""Sums of weighted bits, and tests on them, through one carry-save tree."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations, pairwise

from groverc import truth
from groverc.logic.graph import FALSE, TRUE, Kind
from groverc.synth.constructions.parts import Offer, Part, Sum
from groverc.synth.network import Network
from groverc.synth.style import Style

Terms = Sequence[tuple[int, int]]
"""Pairs of a literal and its weight."""

_SHARING_LIMIT = 20
"""The most multi-digit terms among which repeated full adders are sought."""


def offers(part: Part, style: Style) -> Iterator[Offer]:
    if not isinstance(part, Sum) or (style.in_place and part.is_word):
        return
    if style.sums in ("carry-save", "signed-digit"):
        yield partial(CarrySave.build, part, style)


def tidy(terms: Iterable[tuple[int, int]]) -> tuple[int, list[tuple[int, int]]]:
    """A constant, and positive weights on distinct nodes."""
    offset, weights = 0, Counter[int]()
    for literal, weight in terms:
        offset += weight * (literal & 1)
        weights[literal & ~1] += -weight if literal & 1 else weight
    weights.pop(FALSE, None)
    offset += sum(weight for weight in weights.values() if weight < 0)
    return offset, [(literal ^ (weight < 0), abs(weight)) for literal, weight in weights.items() if weight]


def signed_digits(terms: Terms) -> tuple[int, Terms]:
    """A constant and terms with the same total. A run of ones in a weight becomes a difference of two."""
    offset, recoded = 0, []
    for literal, weight in terms:
        minus = (weight & ~(3 * weight)) >> 1
        if (weight + minus).bit_count() + minus.bit_count() < weight.bit_count():
            recoded += [(literal, weight + minus), (literal ^ 1, minus)]
            offset -= minus
        else:
            recoded.append((literal, weight))
    return offset, recoded


def complement(terms: Terms) -> list[tuple[int, int]]:
    return [(literal ^ 1, weight) for literal, weight in terms]


class CarrySave:
    """One AND for each full adder. Sum bits are XORs, which cost nothing until something reads them."""

    def __init__(self, network: Network, style: Style) -> None:
        self.network, self.style = network, style

    @classmethod
    def build(cls, part: Sum, style: Style, network: Network, operands: Sequence[int]) -> list[int]:
        adder, questions = cls(network, style), part.questions
        offset, terms = tidy(zip(operands, part.weights, strict=True))
        kinds = {kind for kind, _ in questions}
        width = (offset + sum(weight for _, weight in terms)).bit_length()
        if kinds == {Kind.BIT}:
            width = max(position for _, position in questions) + 1
        # A sum of two rows is tested for one value with no carry chain, and for a bound with no sum bits.
        two_rows = sum(weight.bit_count() for _, weight in terms) <= 2 * width
        apart = len(questions) == 1 or (two_rows and len(questions) <= 3 and Kind.AT_LEAST not in kinds)
        bits: list[int] = []
        if Kind.BIT in kinds or not apart:
            bits = adder.bits(terms, offset, width)
            offset, terms = tidy((bit, 1 << i) for i, bit in enumerate(bits))
        answers = []
        for kind, number in questions:
            if kind is Kind.BIT:
                answers.append(bits[number] if number < width else FALSE)
            elif kind is Kind.EQUAL:
                answers.append(network.all_(adder.equal(terms, number - offset)))
            else:
                answers.append(adder.at_least(terms, number - offset))
        return answers

    def bits(self, terms: Terms, offset: int, width: int) -> list[int]:
        """The low `width` bits of the total."""
        shift, extra, terms = self._recode(terms)
        columns = self._columns(terms, width + shift, (offset << shift) + extra)
        return self._add(columns)[shift:]

    def equal(self, terms: Terms, wanted: int) -> list[int]:
        """Conditions that all hold exactly when the total is `wanted`."""
        shift, extra, terms = self._recode(terms)
        wanted, most = (wanted << shift) - extra, sum(weight for _, weight in terms)
        if not 0 <= wanted <= most:
            return [FALSE]
        if most - wanted < wanted and (most - wanted).bit_length() < wanted.bit_length():
            terms, wanted = complement(terms), most - wanted
        conditions = [literal ^ 1 for literal, weight in terms if weight > wanted]
        terms = [term for term in terms if term[1] <= wanted]
        most = sum(weight for _, weight in terms)
        if most < wanted:
            return [FALSE]
        width = wanted.bit_length()
        columns = self._columns(terms, width, 0)
        tests = self._test(columns, wanted)
        # A doubled total is even anyway, unless some terms were taken out of it.
        conditions += tests if conditions else tests[shift:]
        # A carry out of the top matters only if the total can be wrong by that much.
        return conditions + [carry ^ 1 for carry in columns[width] if most - wanted >> width]

    def at_least(self, terms: Terms, wanted: int) -> int:
        shift, extra, terms = self._recode(terms)
        wanted, most = (wanted << shift) - extra, sum(weight for _, weight in terms)
        if not 0 < wanted <= most:
            return int(wanted <= 0)
        negated = (most - wanted).bit_length() < (wanted - 1).bit_length()
        if negated:
            terms, wanted = complement(terms), most - wanted + 1
        enough = [literal for literal, weight in terms if weight >= wanted]
        terms = [term for term in terms if term[1] < wanted]
        width, most = (wanted - 1).bit_length(), sum(weight for _, weight in terms)
        if most >= wanted:
            carries = self._carries_out(self._columns(terms, width, (1 << width) - wanted))
            enough += carries if most - wanted >> width else [self.network.parity(carries)]
        return self.network.any_(enough) ^ negated

    def _recode(self, terms: Terms) -> tuple[int, int, Terms]:
        """(shift, extra, new terms), where the total times 2**shift is `extra` plus the new total."""
        network, shift, extra = self.network, 0, 0
        if self.style.xor_products and any(self._factors(literal) for literal, _ in terms):
            # 2xy = x + y - (x ^ y), and the terms in x and y of a whole product add up to a few rows.
            doubled = []
            for literal, weight in terms:
                if factors := self._factors(literal):
                    x, y = factors
                    signed = -weight if literal & 1 else weight
                    doubled += [
                        (x, signed),
                        (y, signed),
                        (network.xor(x, y), -signed),
                        (TRUE, weight - signed),
                    ]
                else:
                    doubled.append((literal, 2 * weight))
            shift, (extra, terms) = 1, tidy(doubled)
        if self.style.sums == "signed-digit" or shift:
            less, terms = signed_digits(terms)
            extra += less
        return shift, extra, terms

    def _factors(self, literal: int) -> tuple[int, ...]:
        fanins = self.network.fanins[literal >> 1]
        return fanins if self.network.kinds[literal >> 1] is Kind.AND and len(fanins) == 2 else ()

    def _columns(self, terms: Terms, width: int, offset: int) -> list[list[int]]:
        """The bits of each weight, and one more column for the carries out of the top."""
        mask = (1 << width) - 1
        places = [(literal, weight & mask) for literal, weight in terms]
        columns: list[list[int]] = [[] for _ in range(width + 1)]
        for literal, weight in [*self._share_adders(places, mask >> 1), (TRUE, offset & mask)]:
            for i in truth.set_bits(weight):
                columns[i].append(literal)
        return columns

    def _share_adders(self, places: Terms, below_top: int) -> Terms:
        """Three bits that meet in several columns go through one full adder for all of them."""
        several = [term for term in places if term[1].bit_count() > 1]
        if not 2 < len(several) <= _SHARING_LIMIT:
            return places
        single = [term for term in places if term[1].bit_count() == 1]
        while len(several) > 2:
            trio = max(
                combinations(range(len(several)), 3),
                key=lambda t: (
                    several[t[0]][1] & several[t[1]][1] & several[t[2]][1] & below_top
                ).bit_count(),
            )
            shared = below_top
            for i in trio:
                shared &= several[i][1]
            if shared.bit_count() < 2:
                break
            low, high = self._full_adder(*(several[i][0] for i in trio))
            left = [(x, weight ^ shared * (i in trio)) for i, (x, weight) in enumerate(several)]
            single += [term for term in left if term[1].bit_count() == 1]
            several = [term for term in left if term[1].bit_count() > 1] + [(low, shared), (high, 2 * shared)]
        return single + several

    def _full_adder(self, a: int, b: int, c: int) -> tuple[int, int]:
        network = self.network
        a, b, c = sorted((a, b, c), key=lambda literal: literal > TRUE)
        differ = network.xor(a, b)
        if a <= TRUE:
            return network.xor(differ, c), network.or_(b, c) if a else network.and_(b, c)
        carry = network.mux(differ, c, a)
        return network.xor(differ, c), carry

    def _compress(self, column: list[int], above: list[int], keep: int) -> list[int]:
        """Full adders, oldest bits first, until at most `keep` bits are left."""
        queue = deque(literal for literal in column if literal != FALSE)
        while len(queue) > max(keep, 2):
            low, high = self._full_adder(queue.popleft(), queue.popleft(), queue.popleft())
            queue.append(low)
            above.append(high)
        return list(queue)

    def _add(self, columns: list[list[int]]) -> list[int]:
        bits = []
        for column, above in pairwise(columns):
            # A constant goes last, where it makes a cheaper adder.
            one = column.count(TRUE) % 2
            above += [TRUE] * (column.count(TRUE) // 2)
            rest = self._compress([literal for literal in column if literal != TRUE], above, 2)
            low, high = self._full_adder(one, *[*rest, FALSE, FALSE][:2])
            bits.append(low)
            above.append(high)
        return bits

    def _carries_out(self, columns: list[list[int]]) -> list[int]:
        self._add(columns)
        return columns[-1]

    def _test(self, columns: list[list[int]], wanted: int) -> list[int]:
        """One condition for each column. Its parity is known, which saves the column's last adder."""
        network, conditions = self.network, []
        for i, (column, above) in enumerate(pairwise(columns)):
            odd = wanted >> i & 1
            rest = self._compress(column, above, 3)
            if len(rest) == 3:
                above.append(network.and_(*rest[:2]) if odd else network.or_(*rest[:2]))
            elif len(rest) == 2 and not odd:
                above.append(rest[0])
            conditions.append(network.parity(rest) ^ odd ^ 1)
        return conditions
