"""An 8-bit table that is an inversion in GF(2^8) up to affine maps, as most 8-bit S-boxes are.

A plan says only which functions to multiply. Every XOR is solved for from truth tables, so a network that
comes out equals the table at every address.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from groverc import truth
from groverc.synth.constructions.byte_field import BITS, BYTES, find_powers, find_zero, in_a_basis
from groverc.synth.constructions.inversion_plans import Plan, tower_plan, winograd_plan
from groverc.synth.constructions.parities import shared_parities
from groverc.synth.constructions.parts import Offer, Part, Table
from groverc.synth.network import Network
from groverc.synth.style import Style


def offers(part: Part, style: Style) -> Iterator[Offer]:
    if style.single_steps and style.gates == "native":
        return  # the products would stay on ancillas
    if isinstance(part, Table) and (inversion := recognise(part, style)):
        yield inversion


def recognise(table: Table, style: Style) -> FieldInversion | None:
    # Fewer ANDs mean longer XORs, which matter unless Toffolis alone are counted.
    return _recognise(table, winograd_plan if style.gates == "toffoli" else tower_plan)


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
def _recognise(table: Table, plan: Plan) -> FieldInversion | None:
    if table.address_bits != BITS:
        return None
    independent, masks = in_a_basis(table.columns)
    if len(independent) % BITS:
        return None
    boxes = []
    for start in range(0, len(independent), BITS):
        entries = truth.entries(independent[start : start + BITS], BITS)
        zero = find_zero(entries)
        if zero is None:
            return None
        built = _network(tuple(entries[x ^ zero] ^ entries[zero] for x in BYTES), plan)
        if built is None:
            return None
        boxes.append(SBox(*built, zero, entries[zero]))
    return FieldInversion(tuple(boxes), tuple(masks))


@lru_cache(maxsize=32)
def _network(entries: tuple[int, ...], plan: Plan) -> tuple[Network, tuple[int, ...]] | None:
    powers = find_powers(entries)
    if powers is None:
        return None
    network = Network(BITS)
    signals = dict(zip(_bits(powers), network.inputs, strict=True))
    for layer in plan():
        if not _add_xors(network, signals, [operand for pair in layer for operand in pair]):
            return None
        signals.update({x & y: network.and_(signals[x], signals[y]) for x, y in layer})
    columns = _bits([entries[x] for x in powers])
    return (network, tuple(signals[x] for x in columns)) if _add_xors(network, signals, columns) else None


def _bits(values: Sequence[int]) -> list[int]:
    return [sum((value >> i & 1) << log for log, value in enumerate(values)) for i in range(BITS)]


def _add_xors(network: Network, signals: dict[int, int], functions: Sequence[int]) -> bool:
    """Gives each function a literal in `signals`. False if one is no XOR of those there."""
    while missing := [x for x in dict.fromkeys(functions) if x not in signals]:
        near = next(((x, y) for x in missing for y in signals if x ^ y in signals), None)
        if near:
            x, y = near
            signals[x] = network.xor(signals[y], signals[x ^ y])
            continue
        batch, _ = in_a_basis(missing)  # the others may then be XORs of two signals
        terms = list(signals)
        if len(in_a_basis([*terms, *batch])[0]) > len(in_a_basis(terms)[0]):
            return False
        # The signals hold many bases, and some give much shorter XORs than others.
        choices = (_as_xors(batch, terms[i:] + terms[:i]) for i in range(len(terms)))
        shortest = min(choices, key=lambda forms: sum(map(len, forms)))
        forms = [{signals[term] for term in form} for form in shortest]
        signals.update(zip(batch, shared_parities(network, forms, least_uses=2), strict=True))
    return True


def _as_xors(functions: Sequence[int], terms: Sequence[int]) -> list[list[int]]:
    basis, masks = in_a_basis([*terms, *functions])
    return [[basis[i] for i in truth.set_bits(mask)] for mask in masks[len(terms) :]]
