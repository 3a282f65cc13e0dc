"""Python's integer operators on words, with exact widths."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from itertools import repeat

from groverc.logic.graph import FALSE, TRUE, Graph, Kind
from groverc.logic.word import (
    Word,
    as_extreme,
    constant,
    flatten,
    from_bits,
    from_literal,
    linear,
)


class Arithmetic:
    """Builds integer operations in a graph. Methods that answer yes or no return a literal.

    Where Python would raise (a zero divisor, a negative shift, an index out of range) the result is
    unspecified: the caller rules those inputs out. The caller also bounds the widths of results.
    """

    def __init__(self, graph: Graph, spend: Callable[[int], None] = lambda steps: None) -> None:
        """`spend` is told of work that adds few nodes or none, and may raise to stop it."""
        self.graph, self.spend = graph, spend

    def add(self, a: Word, b: Word) -> Word:
        return linear([(1, a), (1, b)])

    def subtract(self, a: Word, b: Word) -> Word:
        return linear([(1, a), (-1, b)])

    def negate(self, a: Word) -> Word:
        return linear([(-1, a)])

    def invert(self, a: Word) -> Word:
        return linear([(-1, a)], -1)

    def bits(self, a: Word, width: int | None = None) -> list[int]:
        """The low `width` bits in two's complement; by default `a.width` of them."""
        if a.bits is None:
            a.bits = self._add_up(a)
            # Later sums start from these bits, unless the word's own terms are as few.
            offset, terms = flatten(a, self.spend)
            if sum(weight.bit_count() for weight in terms.values()) > len(a.bits):
                a.offset, a.parts, a.terms = 0, (), [(1 << i, bit) for i, bit in enumerate(a.bits)]
                if a.low < 0:
                    a.terms = [*a.terms[:-1], (-1 << len(a.bits) - 1, a.bits[-1])]
            else:
                a.offset, a.parts, a.terms = offset, (), [(w, literal) for literal, w in terms.items()]
        width = a.width if width is None else width
        self.spend(width // 4 + width * width // 1024)  # a word's weights take room as its width squared
        return [*a.bits[:width], *[a.bits[-1] if a.low < 0 else FALSE] * (width - len(a.bits))]

    def _add_up(self, a: Word) -> list[int]:
        offset, terms = flatten(a, self.spend)
        width = a.width
        if a.is_constant or not terms:
            return [(a.low if a.is_constant else offset) >> i & 1 for i in range(width)]
        if offset % (1 << width):
            terms[TRUE] = offset % (1 << width)
        # Below the first column with two bits in it, nothing is added.
        taken = crowded = 0
        for weight in terms.values():
            crowded |= taken & weight
            taken |= weight
        plain = min(width, (crowded & -crowded).bit_length() - 1) if crowded else width
        bits = [FALSE] * plain
        for literal, weight in terms.items():
            weight &= (1 << plain) - 1
            while weight:
                bits[weight.bit_length() - 1] = literal
                weight ^= 1 << weight.bit_length() - 1
        if plain == width:
            return bits
        if plain == width - 1:  # nor is a carry needed, as for the sign of an integer that is only moved
            return [*bits, self.graph.parity(x for x, weight in terms.items() if weight >> plain & 1)]
        total = self.graph.total(terms)
        return bits + [self.graph.read_total(Kind.BIT, total, i) for i in range(plain, width)]

    def bit(self, a: Word, position: int) -> int:
        if a.bits is None:
            self.bits(a, 0)
        assert a.bits is not None
        return a.bits[position] if position < len(a.bits) else a.bits[-1] if a.low < 0 else FALSE

    def equal(self, a: Word, b: Word) -> int:
        if a.is_constant:
            a, b = b, a
        if a.high < b.low or b.high < a.low:
            return FALSE
        if b.is_constant and a.magnitude_of is not None:
            return self.graph.any_(self.equal(a.magnitude_of, constant(n)) for n in {b.low, -b.low})
        if b.is_constant and a.entries is not None and b.low not in a.entries[1]:
            return FALSE
        if indices := self._indices_in_one_table(a, b, ordered=False):
            return self.equal(*indices)
        return self._noting_rows(self._compare(Kind.EQUAL, self.subtract(a, b)), a, b, operator.eq)

    def less(self, a: Word, b: Word) -> int:
        if a.high < b.low or a.low >= b.high:
            return int(a.high < b.low)
        if b.is_constant and a.magnitude_of is not None:
            return self.graph.and_(self.less(a.magnitude_of, b), self.less(self.negate(b), a.magnitude_of))
        if b.is_constant and a.extreme_of is not None:
            return self._extreme_below(a, a.extreme_of[0], b)
        if a.is_constant and (b.magnitude_of is not None or b.extreme_of is not None):
            return self.less(b, constant(a.low + 1)) ^ 1
        if indices := self._indices_in_one_table(a, b, ordered=True):
            return self.less(*indices)
        return self._noting_rows(self._compare(Kind.AT_LEAST, self.subtract(a, b)) ^ 1, a, b, operator.lt)

    def nonzero(self, a: Word) -> int:
        return self.equal(a, constant(0)) ^ 1

    def _indices_in_one_table(self, a: Word, b: Word, *, ordered: bool) -> tuple[Word, Word] | None:
        """Reads of one table compare as their indices do, if its entries are distinct (and in order)."""
        if a.entries is None or b.entries is None:
            return None
        (i, first), (j, second) = a.entries, b.entries
        self.spend(len(first))
        if first != second or len(set(first)) < len(first) or (ordered and list(first) != sorted(first)):
            return None
        return i, j

    def _noting_rows(self, verdict: int, a: Word, b: Word, test: Callable[[int, int], bool]) -> int:
        """If the verdict compares constants and entries at one index, note the rows on which it holds."""
        varying = [word for word in (a, b) if not word.is_constant]
        shapes = {(word.entries[0], len(word.entries[1])) if word.entries else None for word in varying}
        if verdict <= TRUE or len(shapes) != 1 or (shape := shapes.pop()) is None:
            return verdict
        first, second = (word.entries[1] if word.entries else repeat(word.low) for word in (a, b))
        rows = [int(test(x, y)) ^ verdict & 1 for x, y in zip(first, second, strict=False)]
        self.spend(len(rows))
        address = self.bits(shape[0], (len(rows) - 1).bit_length())
        self.graph.table_tests[verdict >> 1] = (address, _column(rows, 0))
        return verdict

    def _compare(self, kind: Kind, difference: Word) -> int:
        """`difference == 0` or `difference >= 0`."""
        offset, terms = flatten(difference, self.spend)
        if not terms:
            return int(offset == 0 if kind is Kind.EQUAL else offset >= 0)
        divisor = math.gcd(*terms.values())
        if kind is Kind.EQUAL and offset % divisor:
            return FALSE
        terms = {literal: weight // divisor for literal, weight in terms.items()}
        wanted, most, negated = -(offset // divisor), sum(terms.values()), 0
        # One form for a sum and its negative, so that a < b and b == a + 1 share it.
        if min(terms) & 1:
            terms = {literal ^ 1: weight for literal, weight in terms.items()}
            negated = int(kind is Kind.AT_LEAST)
            wanted = most - wanted + negated
        if not 0 <= wanted <= most or (kind is Kind.AT_LEAST and wanted == 0):
            return int(kind is Kind.AT_LEAST and wanted <= 0) ^ negated
        if wanted in (0, most):
            return self.graph.all_(literal ^ (wanted == 0) for literal in terms) ^ negated
        if kind is Kind.AT_LEAST and wanted <= min(terms.values()):
            return self.graph.any_(terms) ^ negated
        return self.graph.read_total(kind, self.graph.total(terms), wanted) ^ negated

    def multiply(self, a: Word, b: Word) -> Word:
        if a.is_constant or b.is_constant:
            return linear([(a.low, b)] if a.is_constant else [(b.low, a)])
        self.graph.reserve(2 * a.width * b.width)
        (a_offset, a_terms), (b_offset, b_terms) = self._short_form(a), self._short_form(b)
        self.spend(len(a_terms) * len(b_terms) * (8 + (a.width + b.width) // 256))
        terms = [(v * w, self.graph.and_(x, y)) for x, v in a_terms.items() for y, w in b_terms.items()]
        terms += [(b_offset * v, x) for x, v in a_terms.items()]
        terms += [(a_offset * w, y) for y, w in b_terms.items()]
        corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
        low = max(min(corners), 0) if a is b else min(corners)
        return Word(low, max(corners), a_offset * b_offset, terms)

    def _short_form(self, a: Word) -> tuple[int, dict[int, int]]:
        """An offset and signed weights, with no more terms than the word has bits."""
        offset, terms = flatten(a, self.spend)
        if len(terms) > a.width:
            self.bits(a)
            offset, terms = flatten(a, self.spend)
        # A negative offset that a sign bit explains would only add a row to a product.
        for literal, weight in terms.items():
            if weight == -offset:
                return 0, {**{x: w for x, w in terms.items() if x != literal}, literal ^ 1: -weight}
        return offset, terms

    def power(self, base: Word, exponent: int) -> Word:
        """For a constant exponent that is not negative."""
        result = constant(1)
        for digit in bin(exponent)[2:]:
            result = self.multiply(result, result)
            if digit == "1":
                result = self.multiply(result, base)
        return result

    def select(self, condition: int, if_true: Word, if_false: Word) -> Word:
        if condition in (FALSE, TRUE) or if_true is if_false:
            return if_true if condition == TRUE else if_false
        low, high = min(if_true.low, if_false.low), max(if_true.high, if_false.high)
        if low == high:
            return if_true
        step = _step_between(if_true, if_false)
        if step is not None:
            # `total += w` under a condition stays one sum.
            change = self.multiply(from_literal(condition), step)
            return Word(low, high, parts=[(1, if_false), (1, change)])
        step = _step_between(if_false, if_true)
        if step is not None:
            return self.select(condition ^ 1, if_false, if_true)
        width = Word(low, high).width
        pairs = zip(self.bits(if_true, width), self.bits(if_false, width), strict=True)
        bits = [self.graph.mux(condition, x, y) for x, y in pairs]
        return from_bits(bits, signed=low < 0, within=(low, high))

    def absolute(self, a: Word) -> Word:
        if a.low >= 0 or a.high <= 0:
            return a if a.low >= 0 else self.negate(a)
        # The bits go on a twin, so that `a` itself stays a sum for comparisons.
        *rest, sign = self.bits(linear([(1, a)]))
        terms = [(1 << i, self.graph.xor(bit, sign)) for i, bit in enumerate(rest)]
        return Word(0, max(a.high, -a.low), terms=[*terms, (1, sign)], magnitude_of=a)

    def minimum(self, a: Word, b: Word) -> Word:
        return as_extreme(self.select(self.less(a, b), a, b), False, a, b)

    def _extreme_below(self, extreme: Word, largest: bool, bound: Word) -> int:
        pending, seen, below = [extreme], set(), []
        while pending:
            word = pending.pop()
            if word in seen:
                continue
            seen.add(word)
            if word.extreme_of is not None and word.extreme_of[0] == largest:
                pending += word.extreme_of[1:]
            else:
                # A plain twin ends the descent, which minima and maxima in turn could make deep.
                below.append(self.less(linear([(1, word)]) if word.extreme_of else word, bound))
        return self.graph.all_(below) if largest else self.graph.any_(below)

    def _bitwise(self, gate: Callable[[int, int], int], a: Word, b: Word) -> Word:
        width = max(a.width, b.width) + 1
        bits = [gate(x, y) for x, y in zip(self.bits(a, width), self.bits(b, width), strict=True)]
        while len(bits) > 1 and bits[-1] == bits[-2]:
            bits.pop()
        return from_bits(bits, signed=True)

    def and_(self, a: Word, b: Word) -> Word:
        return self._bitwise(self.graph.and_, a, b)

    def or_(self, a: Word, b: Word) -> Word:
        return self._bitwise(self.graph.or_, a, b)

    def xor(self, a: Word, b: Word) -> Word:
        return self._bitwise(self.graph.xor, a, b)

    def _amount_bits(self, amount: Word) -> list[int]:
        return self.bits(amount, max(amount.high, 0).bit_length())

    def shift_left(self, a: Word, amount: Word) -> Word:
        if amount.is_constant:
            return linear([(1 << max(amount.low, 0), a)])
        most = max(amount.high, 0)
        bits = self.bits(a, a.width + most)
        self.graph.reserve(len(bits) * most.bit_length())
        for i, control in enumerate(self._amount_bits(amount)):
            moved = [FALSE] * (1 << i) + bits
            bits = [self.graph.mux(control, x, y) for x, y in zip(moved, bits, strict=False)]
        within = (min(a.low, a.low << most), max(a.high, a.high << most))
        return from_bits(bits, signed=a.low < 0, within=within)

    def shift_right(self, a: Word, amount: Word) -> Word:
        bits = self.bits(a, a.width + 1)
        least, most = max(amount.low, 0), max(amount.high, 0)
        within = (min(a.low >> least, a.low >> most), max(a.high >> least, a.high >> most))
        if amount.is_constant:
            return from_bits(bits[min(least, a.width) :], signed=True, within=within)
        controls = self._amount_bits(amount)
        useful = a.width.bit_length()
        for i, control in enumerate([*controls[:useful], self.graph.any_(controls[useful:])]):
            moved = bits[1 << i :] + bits[-1:] * (1 << i)
            bits = [self.graph.mux(control, x, y) for x, y in zip(moved, bits, strict=False)]
        return from_bits(bits, signed=True, within=within)

    def low_bits(self, a: Word, width: int) -> Word:
        """`a % 2**width`."""
        return a if a.low >= 0 and a.width <= width else from_bits(self.bits(a, width))

    def popcount(self, a: Word) -> Word:
        """For a word that is not negative."""
        return linear([(1, from_literal(bit)) for bit in self.bits(a, max(a.high, 0).bit_length())])

    def lookup(self, index: Word, entries: Sequence[Word]) -> Word:
        """`entries[index]`, for an index in `range(len(entries))`."""
        if index.is_constant or index.high <= 0 or len(entries) == 1:
            return entries[min(max(index.low, 0), len(entries) - 1)]
        entries = entries[: index.high + 1]
        address = self.bits(index, (len(entries) - 1).bit_length())
        low, high = min(entry.low for entry in entries), max(entry.high for entry in entries)
        width = Word(low, high).width
        if not all(entry.is_constant for entry in entries):
            self.graph.reserve(len(entries) * width)
            layer = list(entries)
            for bit in address:
                pairs = [layer[i : i + 2] for i in range(0, len(layer), 2)]
                layer = [self.select(bit, pair[-1], pair[0]) for pair in pairs]
            return layer[0]
        self.graph.reserve(len(entries) * width // 8)
        values = [entry.low for entry in entries]
        bits = [self.graph.table(address, _column(values, i)) for i in range(width)]
        word = from_bits(bits, signed=low < 0, within=(low, high))
        if not word.is_constant and (low, high) != (0, 1):
            word.entries = (index, values)
        return word


def _column(values: list[int], bit: int) -> int:
    """One bit of each value, as a truth table."""
    # Spare addresses repeat the entry without their top bit, which adds no term to the table.
    half = 1 << (len(values) - 1).bit_length() - 1
    padded = values + values[len(values) - half : half]
    return int("".join("01"[value >> bit & 1] for value in reversed(padded)), 2)


def _step_between(new: Word, old: Word) -> Word | None:
    """`new - old`, if that is plain from how `new` was built."""
    if new.is_constant and old.is_constant:
        return constant(new.low - old.low)
    rest = [(factor, part) for factor, part in new.parts if (factor, part) != (1, old)]
    if new.terms or len(rest) != len(new.parts) - 1:
        return None
    return linear(rest, new.offset)
