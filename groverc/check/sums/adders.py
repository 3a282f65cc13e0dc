"""Find the full adders among a circuit's products, and which of them add up a column of a sum.

This is only a guide: whatever it finds or misses, each identity that it hands out is true.
"""

from __future__ import annotations

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import xor

from groverc import truth
from groverc.check.sat.solver import Deadline
from groverc.check.sums.identities import Identity, adder_identities, half_of
from groverc.check.sums.space import Space

_MOST_PER_PRODUCT = 8
_MOST_IDENTITIES = 40
"""On average for each product."""


class Adders:
    """A product is an adder of any three *bits* that fit it: terms of the sum, or outputs of other adders."""

    def __init__(
        self,
        space: Space,
        terms: Iterable[int],
        factors: Iterable[int],
        deadline: Deadline,
        *,
        in_rows: bool = False,
    ) -> None:
        """A product of two `factors` is a term, and so no more than a half adder of them.

        With `in_rows`, no half adder reads another's sum, since that is how a prefix tree of carries starts.
        """
        self._in_rows = in_rows
        self._half_sums: set[int] = set()
        self._space, self._deadline = space, deadline
        self._terms, self._factors = list(terms), set(factors)
        self.identities: list[Identity] = []
        self._halved: set[int] = set()
        self._start()

    def _start(self) -> None:
        reduced, old = self._space.reduce, self.identities
        self._pivots = self._space.pivots
        self._numbers: dict[int, int] = {}
        self._atoms = 0
        self._by_top: defaultdict[int, list[int]] = defaultdict(list)
        self._rows: dict[int, tuple[int, int]] = {}
        self._seen: set[tuple[int, int]] = set()
        self._even: list[int] = []
        """Sets of identities in whose total every weight is even."""
        self._matched: set[int] = set()
        self._factors = {reduced(vector) & ~1 for vector in self._factors}
        self.identities = []
        for vector in (0, *self._terms):
            self._number(reduced(vector))
        self._term_tops = sorted(self._by_top)
        for identity in old:
            if any(vector & self._pivots for vector, _ in identity.terms):
                identity = identity._replace(terms=tuple((reduced(x), w) for x, w in identity.terms))
            self._add(identity)

    def _number(self, vector: int) -> int:
        vector &= ~1
        number = self._numbers.get(vector)
        if number is None:
            number = self._numbers[vector] = len(self._numbers)
            self._by_top[vector.bit_length()].append(vector)
            self._atoms |= vector
        return number

    def _add(self, identity: Identity) -> None:
        odd = 0
        for vector, weight in identity.terms:
            odd ^= (weight & 1) << self._number(vector)
        if identity.kind == "adder":
            self._matched.add(identity.atom)
            self._seen.add((identity.atom, min(vector & ~1 for vector, _ in identity.terms[:4])))
        odd, used = self._eliminate(odd & ~1)
        used |= 1 << len(self.identities)
        if odd:
            self._rows[odd.bit_length()] = odd, used
        else:
            self._even.append(used)
        self.identities.append(identity)

    def _eliminate(self, odd: int) -> tuple[int, int]:
        used = 0
        while row := self._rows.get(odd.bit_length()):
            odd ^= row[0]
            used ^= row[1]
        return odd, used

    def _fits(self, atom: int) -> list[int]:
        """The least of a, a ^ p, a ^ q and a ^ p ^ q, wherever three of them are bits."""
        p, q, _ = self._space.products[atom]
        if p | q | self._atoms != self._atoms:
            return []
        if len(self._factors & {p, q, p ^ q}) > 1:
            return [0]
        if atom not in self._space.gates:
            return []
        bits, top = self._numbers, q.bit_length()
        # One of three bits has the top atom of their XORs, unless all share a higher one, as terms may.
        found = {
            min(a, a ^ p, a ^ q, a ^ p ^ q)
            for each in (top, *self._term_tops[bisect(self._term_tops, top) :])
            for a in self._by_top.get(each, ())
            if (a ^ p in bits and (a ^ q in bits or a ^ p ^ q in bits))
            or (a ^ q in bits and a ^ p ^ q in bits)
        }
        if self._in_rows and 0 in found:
            if self._half_sums.isdisjoint((p, q, p ^ q)):
                self._half_sums.update(x for x in (p, q, p ^ q) if x not in bits)
            else:
                found.remove(0)
        return sorted(found)[:_MOST_PER_PRODUCT]

    def _match(self, *, again: bool) -> bool:
        """Whether a pass over the products found more. An adder may come before those that feed it."""
        known = len(self.identities)
        for atom, product in self._space.products.items():
            if again or atom not in self._matched:
                for a in self._fits(atom):
                    self._deadline.check()
                    if (atom, a) not in self._seen:
                        for identity in adder_identities(atom, product, a):
                            self._add(identity)
        return known < len(self.identities) < _MOST_IDENTITIES * len(self._space.products)

    def find_all(self) -> None:
        while self._match(again=False) or self._match(again=True):
            pass

    def compare_ways(self, *, deeply: bool) -> bool:
        """Learn from adders that do the same as others, as facts make likely. Whether there were any."""
        known = len(self.identities)
        fresh = [used for used in self._even if used not in self._halved]
        if not deeply:
            halves = sum(1 << i for i, identity in enumerate(self.identities) if identity.kind == "half")
            fresh = [used for used in fresh if not used & halves]
        self._halved.update(fresh)
        found = []
        for used in fresh:
            self._deadline.check()
            found.append(half_of(self._space, [self.identities[i] for i in truth.set_bits(used)]))
        for half in found:
            if half.terms:
                self._add(half)
        return known < len(self.identities)

    def cancelling(self, odd: list[int]) -> list[int] | None:
        """The positions of identities whose total has an odd weight on just these vectors."""
        if self._pivots != self._space.pivots:
            self._start()
        while True:
            if all(vector in self._numbers for vector in odd):
                left, used = self._eliminate(sum(1 << self._numbers[vector] for vector in odd))
                if not left:
                    return list(truth.set_bits(used))
            if not (self._match(again=False) or self._match(again=True)):
                return None

    def spare_bits(self, odd: list[int], guesses: Iterable[Sequence[int]]) -> list[int] | None:
        """The bits that the adders make of a column, if those are one of the guesses and up to two more."""
        if any(vector not in self._numbers for vector in odd):
            return None
        # Sets of bits that the identities turn into each other have the same form.
        forms = [0]
        for number in range(1, len(self._numbers)):
            row = self._rows.get(number + 1)
            lower = (forms[i] for i in truth.set_bits(row[0] ^ 1 << number)) if row else [1 << number]
            forms.append(reduce(xor, lower, 0))
        bit_of = dict(zip(forms, self._numbers, strict=True)) | {0: 0}
        form_of = dict(zip(self._numbers, forms, strict=True))
        column = reduce(xor, (form_of[vector] for vector in odd), 0)
        for guess in guesses:
            self._deadline.check()
            rest = reduce(xor, (form_of.get(vector, 0) for vector in guess), column)
            for form in bit_of:
                if form ^ rest in bit_of:
                    return [bit for bit in (*guess, bit_of[form], bit_of[form ^ rest]) if bit]
        return None
