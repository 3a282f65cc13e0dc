"""A table as a block: XORed onto its readers, or, if it is a permutation, written over its address."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import combinations, islice
from operator import or_

from groverc import truth
from groverc.circuit.netlist import Routine
from groverc.logic.graph import Graph, Kind
from groverc.synth.allocate import Macro, Stage, Tape
from groverc.synth.constructions.parts import Table
from groverc.synth.network import Network
from groverc.synth.permutations import in_place_routine

Clean = Callable[[Table], Routine]
"""Makes the routine that XORs a table's entry onto the outputs."""
_MOST_NORMALISED, _MOST_AS_LOGIC = 8, 5
_MOST_TRIES = 100


def permutation_at(
    graph: Graph, first: int, earlier: Sequence[int]
) -> tuple[list[int], list[int], Table] | None:
    """The nodes, the address and the table of a permutation whose read made the table node `first`.

    A read makes its nodes in a row. Some may not depend on the whole address, and some may be among the
    `earlier` nodes on that address, which another S-box has read before.
    """
    run, bits = list[int](), set(graph.fanins[first])
    for node in range(first, len(graph)):
        if graph.kinds[node] is not Kind.TABLE or bits.isdisjoint(graph.fanins[node]):
            break
        wider = bits.union(graph.fanins[node])
        if len(wider) <= len(run) or len(wider) > _MOST_NORMALISED or max(wider) >> 1 >= first:
            break
        run, bits = [*run, node], wider
    if not run:
        return None
    address = sorted(bits)
    for shared in islice(combinations(earlier, len(address) - len(run)), _MOST_TRIES):
        nodes = [*run, *shared]
        places = [tuple(map(address.index, graph.fanins[node])) for node in nodes]
        table = _permutation(tuple(graph.data[node] for node in nodes), tuple(places))
        if table is not None:
            return nodes, address, table
    return None


@lru_cache(maxsize=1024)
def _permutation(columns: tuple[int, ...], places: tuple[tuple[int, ...], ...]) -> Table | None:
    """Column i reads the address bits places[i]."""
    images = [0] * (1 << len(columns))
    for i, (column, bits) in enumerate(zip(columns, places, strict=True)):
        for x in range(len(images)):
            images[x] |= (column >> sum((x >> at & 1) << j for j, at in enumerate(bits)) & 1) << i
    return table_of(images, len(columns)) if len(set(images)) == len(images) else None


def is_a_block(table: Table) -> bool:
    """Other tables are better seen as logic: they are linear, or they may be parts of a small permutation."""
    count = table.address_bits
    terms = reduce(or_, (truth.monomials(column, count) for column in table.columns))
    if all(term & term - 1 == 0 for term in truth.set_bits(terms)):
        return False
    return count > _MOST_AS_LOGIC or len(table.columns) == count


def look_up(network: Network, table: Table, address: Sequence[int], make_clean: Clean) -> list[int]:
    """Tables that differ only by negations share a macro, and so its routines."""
    flips, macro, negated = _normal_form(table, make_clean)
    outputs = network.macro(macro, [literal ^ flips >> j & 1 for j, literal in enumerate(address)])
    return [literal ^ negated >> i & 1 for i, literal in enumerate(outputs)]


def table_of(images: Sequence[int], outputs: int) -> Table:
    return Table((len(images) - 1).bit_length(), tuple(truth.columns(images, outputs)))


@lru_cache(maxsize=1024)
def _normal_form(table: Table, make_clean: Clean) -> tuple[int, Lookup, int]:
    images = truth.entries(table.columns, table.address_bits)
    rows = range(len(images))
    shifts = rows if table.address_bits <= _MOST_NORMALISED else [0]
    least, flips = min(([images[x ^ flips] ^ images[flips] for x in rows], flips) for flips in shifts)
    return flips, _shared(Lookup(tuple(least), len(table.columns), make_clean)), images[flips]


@lru_cache(maxsize=256)
def _shared(macro: Lookup) -> Lookup:
    return macro


@dataclass(frozen=True)
class Lookup(Macro):
    images: tuple[int, ...]
    width: int
    make_clean: Clean

    @property
    def outputs(self) -> int:
        return self.width

    def evaluate(self, operands: Sequence[int]) -> int:
        return self.images[sum(bit << j for j, bit in enumerate(operands))]

    @cached_property
    def replaceable(self) -> list[list[int]]:
        is_permutation = len(set(self.images)) == len(self.images) == 1 << self.width
        return [[j] for j in range(self.width)] if is_permutation else []

    @cached_property
    def clean(self) -> Stage:
        table = table_of(self.images, self.width)
        return Stage(self.make_clean(table), range(self.width), range(table.address_bits))

    def in_place(self, replaced: Sequence[int | None]) -> list[Stage]:
        return [Stage(self._permutation, range(self.width))]

    @cached_property
    def _permutation(self) -> Routine:
        return in_place_routine(self.images) or self._through_inverse()

    def _through_inverse(self) -> Routine:
        """y ^= f(x), and then x ^= f⁻¹(y), which is 0."""
        width, tape = self.width, Tape(self.width, prefer_clean=True)
        inverse = sorted(range(len(self.images)), key=self.images.__getitem__)
        x, y = range(width), [tape.take() for _ in range(width)]
        tape.call(self.clean.routine, [*y, *x])
        tape.call(self.make_clean(table_of(inverse, width)), [*x, *y])
        for old, new in zip(x, y, strict=True):
            tape.copy([new], old)
            tape.copy([old], new)
        return Routine(tuple(tape.steps), width, tape.width - width, tuple(2 * wire for wire in x))
