"""An 8-bit table that is an inversion in GF(2^8) up to affine maps, as most 8-bit S-boxes are.

The norm N = x^17 lies in the subfield GF(16), and 1/x = x^16 / N. That takes 9 ANDs for N, 5 for 1/N and 18
for the product, as in Boyar and Peralta's circuit for AES. The field only says which functions to multiply.
Every XOR is solved for from truth tables, so a network that comes out equals the table at every address.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from groverc import truth
from groverc.synth.constructions.byte_field import BYTES, ByteField, find_field, find_zero
from groverc.synth.constructions.parities import shared_parities
from groverc.synth.constructions.parts import Offer, Part, Table
from groverc.synth.network import Network
from groverc.synth.style import Style

BITS = 8


def offers(part: Part, style: Style) -> Iterator[Offer]:
    if style.single_steps and style.gates == "native":
        return  # the products would stay on ancillas
    if isinstance(part, Table) and (inversion := _recognise(part)):
        yield inversion


def is_inversion(table: Table) -> bool:
    return _recognise(table) is not None


@dataclass(frozen=True)
class SBox:
    network: Network
    """Of the table with its zero moved to address 0 and entry 0. Variants of one S-box share it."""
    outputs: tuple[int, ...]
    zero: int
    entry_at_zero: int

    def build(self, network: Network, address: Sequence[int]) -> list[int]:
        moved = [bit ^ self.zero >> i & 1 for i, bit in enumerate(address)]
        outputs = network.embed(self.network, self.outputs, moved)
        return [bit ^ self.entry_at_zero >> i & 1 for i, bit in enumerate(outputs)]


@dataclass(frozen=True)
class FieldInversion:
    """One address can be read by several S-boxes, and a wide table can hold XORs of an S-box's bits."""

    boxes: tuple[SBox, ...]
    masks: tuple[int, ...]
    """For each column, the outputs of the boxes that it is the XOR of."""

    def __call__(self, network: Network, address: Sequence[int]) -> list[int]:
        bits = [bit for box in self.boxes for bit in box.build(network, address)]
        return shared_parities(network, [{bits[i] for i in truth.set_bits(mask)} for mask in self.masks])


@lru_cache(maxsize=1024)
def _recognise(table: Table) -> FieldInversion | None:
    if table.address_bits != BITS:
        return None
    independent, masks = _in_a_basis(table.columns)
    if len(independent) % BITS:
        return None
    boxes = []
    for start in range(0, len(independent), BITS):
        entries = [0] * len(BYTES)
        for i, column in enumerate(independent[start : start + BITS]):
            for x in truth.set_bits(column):
                entries[x] |= 1 << i
        zero = find_zero(entries)
        if zero is None or not (built := _build(tuple(entries[x ^ zero] ^ entries[zero] for x in BYTES))):
            return None
        boxes.append(SBox(*built, zero, entries[zero]))
    return FieldInversion(tuple(boxes), tuple(masks))


def _in_a_basis(functions: Iterable[int]) -> tuple[list[int], list[int]]:
    """The functions that are no XOR of earlier ones, and every function as a mask of those."""
    basis: list[int] = []
    masks: list[int] = []
    rows: list[tuple[int, int]] = []
    for function in functions:
        rest, mask = function, 0
        for row, row_mask in rows:
            if rest ^ row < rest:
                rest, mask = rest ^ row, mask ^ row_mask
        if rest:
            rows.append((rest, mask | 1 << len(basis)))
            mask = 1 << len(basis)
            basis.append(function)
        masks.append(mask)
    return basis, masks


class _NoXorError(Exception):
    """A function is no XOR of those that have been built."""


class _Builder:
    """A network on one byte, whose signals go by their truth tables."""

    def __init__(self) -> None:
        self.network = Network(BITS)
        self.literals = dict(zip(truth.variables(BITS), self.network.inputs, strict=True))

    def xors(self, functions: Sequence[int], terms: Sequence[int]) -> list[int]:
        """Builds each function as an XOR of some of the terms."""
        basis, masks = _in_a_basis([*terms, *functions])
        if not set(basis) <= set(terms):
            raise _NoXorError
        forms = [{self.literals[basis[i]] for i in truth.set_bits(mask)} for mask in masks[len(terms) :]]
        literals = shared_parities(self.network, forms)
        self.literals.update(zip(functions, literals, strict=True))
        return literals

    def factors(self, bits: Sequence[int]) -> list[int]:
        """Karatsuba's nine factors of an element of GF(16), from its two halves in GF(4)."""
        a, b, c, d = bits
        pairs = [(a, b), (c, d), (a, c), (b, d), (a ^ c, b ^ d)]
        for pair in pairs:
            self.xors([pair[0] ^ pair[1]], pair)
        return [*bits, *(x ^ y for x, y in pairs)]

    def ands(self, xs: Sequence[int], ys: Sequence[int]) -> list[int]:
        for x, y in zip(xs, ys, strict=True):
            self.literals[x & y] = self.network.and_(self.literals[x], self.literals[y])
        return [x & y for x, y in zip(xs, ys, strict=True)]


@lru_cache(maxsize=16)
def _build(entries: tuple[int, ...]) -> tuple[Network, tuple[int, ...]] | None:
    field = find_field(entries)
    if field is None:
        return None
    builder = _Builder()
    try:
        products = _tower(builder, field)
        columns = [sum((entry >> i & 1) << x for x, entry in enumerate(entries)) for i in range(BITS)]
        return builder.network, tuple(builder.xors(columns, products))
    except _NoXorError:
        return None


def _tower(builder: _Builder, field: ByteField) -> list[int]:
    """Builds the 18 products that the bits of 1/x are XORs of."""
    inputs = truth.variables(BITS)
    a = _bits(field, lambda x: field.trace(x, 8, 4))
    b = _bits(field, lambda x: field.trace(field.times(x, field.powers[1]), 8, 4))
    norm = _bits(field, lambda x: field.power(x, 17))
    inverse = _bits(field, lambda x: field.power(x, -17))
    builder.xors(a + b, inputs)
    a_factors, b_factors = builder.factors(a), builder.factors(b)
    # The norm is a multiple of ab plus multiples of a² and b², and squaring is linear.
    builder.xors(norm, [*builder.ands(a_factors, b_factors), *a, *b])
    terms = list(norm)
    for x, y in _few_ands(norm, inverse):
        builder.xors([x, y], terms)
        terms += builder.ands([x], [y])
    builder.xors(inverse, terms)
    return builder.ands(a_factors + b_factors, 2 * builder.factors(inverse))


def _bits(field: ByteField, function: Callable[[int], int]) -> list[int]:
    """The truth tables of a function into GF(16): two bits for each of its two halves in GF(4)."""
    values = [function(x) for x in BYTES]
    tables = []
    for log in (0, 85, 17, 17 + 85):
        bit = {value: field.trace(field.times(value, field.powers[log]), 4, 1) for value in set(values)}
        tables.append(sum((bit[value] != 0) << x for x, value in enumerate(values)))
    return tables


def _span(functions: Iterable[int]) -> list[int]:
    span = [0]
    for function in functions:
        span += [function ^ other for other in span]
    return span


def _few_ands(given: Sequence[int], wanted: Sequence[int]) -> list[tuple[int, int]]:
    """The operands of one helping AND, and then of one AND for each wanted function."""
    for first in combinations(_span(given)[1:], 2):
        pairs, terms = [first], [*given, first[0] & first[1]]
        useful = set(_span([*terms, *wanted]))
        for _ in wanted:
            known = _span(terms)
            useful.difference_update(known)
            pair = next(((x, y) for x, y in combinations(known, 2) if x & y in useful), None)
            if pair is None:
                break
            pairs.append(pair)
            terms.append(pair[0] & pair[1])
        else:
            return pairs
    raise _NoXorError
