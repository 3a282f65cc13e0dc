"""Truth tables inside a block, which show that a product is an XOR of values that are already there."""

from __future__ import annotations

from collections import OrderedDict, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice

from groverc import truth
from groverc.check.symbolic.linear import MOST_ROWS, Span
from groverc.check.symbolic.net import Net

_LATEST, _RECENT = 4, 200


class Frame:
    """Literals that are functions of a few leaves, with their truth tables.

    The leaves are taken to be independent, so what holds for the tables holds for the literals.
    """

    __slots__ = ("_by_print", "_by_table", "_members", "_net", "_unused", "ones")

    def __init__(self, net: Net, leaves: int) -> None:
        self._net = net
        self.ones = truth.ones(leaves)
        self._unused = list(truth.variables(leaves))
        self._members: list[int] = []
        self._by_print = Span()
        """From a fingerprint to its table."""
        self._by_table = Span()
        """From a table to a mask of members."""
        self.add(1, self.ones)

    def table_of(self, literal: int) -> int | None:
        """None unless the literal is an XOR of members."""
        rest, table = self._by_print.reduced(self._net.prints[literal])
        return None if rest else table

    def literal_of(self, table: int) -> int | None:
        """The XOR of members that has this table, if there is one."""
        rest, mask = self._by_table.reduced(table)
        return None if rest else self._net.parity(self._members[i] for i in truth.set_bits(mask))

    def add(self, literal: int, table: int) -> None:
        # Enough fingerprints would span all others by chance.
        if len(self._by_print.rows) < MOST_ROWS:
            self._by_print.add(self._net.prints[literal], table)
            if self._by_table.add(table, 1 << len(self._members)):
                self._members.append(literal)

    def add_leaf(self, literal: int) -> int:
        """Return its table."""
        table = self.table_of(literal)
        if table is None:
            self.add(literal, table := self._unused.pop())
        return table


def product_key(p: int, q: int) -> tuple[int, int]:
    """The same for any two of p, q and p ^ q, whose products differ only by an XOR of the two."""
    if p > q:
        p, q = q, p
    third = p ^ q
    return (p, q) if q < third else (p, third) if p < third else (third, p)


class Frames:
    """All frames of a problem, and the product that consults them."""

    def __init__(self, net: Net) -> None:
        self._net = net
        self._by_operand: defaultdict[int, list[Frame]] = defaultdict(list)
        self._recent: OrderedDict[Frame, None] = OrderedDict()
        self._rewrites: dict[tuple[int, int], int] = {}
        """For each product that was met, a literal that is always 0, whose XOR with it is its usual form."""

    def register(self, frame: Frame, leaves: Iterable[int]) -> None:
        """Have the frame found by any XOR of its leaves. The hash only suggests where to look."""
        span = {0}
        for leaf in leaves:
            key = self._hash(leaf)
            span |= {other ^ key for other in span}
        for key in span - {0}:
            self._by_operand[key].append(frame)

    def _hash(self, literal: int) -> int:
        return self._net.prints[literal] >> 1 & (1 << 60) - 1

    def _key(self, a: int, b: int) -> tuple[int, int]:
        return product_key(self._net.prints[a] >> 1, self._net.prints[b] >> 1)

    def has_met(self, a: int, b: int) -> bool:
        return self._key(a, b) in self._rewrites

    def rewrite(self, a: int, b: int, zero: int) -> None:
        """From now on, XOR a literal that is always 0 into this product. No frame is asked about it."""
        key = self._key(a, b)
        self._rewrites[key] = self._net.xor(self._rewrites.get(key, 0), zero)

    def and_(self, a: int, b: int) -> int:
        """`a & b`, as an XOR of the problem's own nodes if a frame shows it to be one."""
        net = self._net
        plain = net.and_(a, b)
        if min(a, b, a ^ b) < 2:
            return plain
        zero = self._rewrites.get(self._key(a, b))
        if zero is not None:
            return net.xor(plain, zero)
        literal = settle(plain, self.holders(a, b))
        self.rewrite(a, b, net.xor(plain, literal))
        return literal

    def holders(self, a: int, b: int) -> list[tuple[Frame, int]]:
        """Frames that have both operands, each with the table of their product."""

        def among(frames: Iterable[Frame]) -> Iterator[tuple[Frame, int]]:
            for frame in frames:
                if (first := frame.table_of(a)) is not None and (second := frame.table_of(b)) is not None:
                    yield frame, first & second

        find, recent = self._by_operand.get, self._recent
        holders = list(among(dict.fromkeys([*find(self._hash(a), ()), *find(self._hash(b), ())])))
        # Deeper in a block, neither operand is an XOR of its leaves.
        holders = holders or list(among(islice(reversed(recent), _LATEST)))
        holders = holders or list(islice(among(islice(reversed(recent), _LATEST, _RECENT)), 1))
        for frame, _ in holders:
            recent[frame] = None
            recent.move_to_end(frame)
        return holders


def settle(plain: int, holders: list[tuple[Frame, int]]) -> int:
    """A literal equal to `plain`, which has these tables: an XOR of members, or else itself as a new one."""
    known = (frame.literal_of(table) for frame, table in holders)
    literal = next((literal for literal in known if literal is not None), plain)
    for frame, table in holders:
        frame.add(literal, table)
    return literal
