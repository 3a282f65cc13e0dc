"""A table whose outputs share their logic: products of the low address bits, multiplexers on the others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from groverc import truth
from groverc.logic.graph import FALSE, TRUE
from groverc.synth.constructions.field_inversion import recognise
from groverc.synth.constructions.parities import shared_parities
from groverc.synth.constructions.parts import Offer, Part, Table
from groverc.synth.cost_model import STEP_LIMIT
from groverc.synth.network import Network
from groverc.synth.style import Style


def offers(part: Part, style: Style) -> Iterator[Offer]:
    if not isinstance(part, Table):
        return
    count = part.address_bits
    if style.single_steps and style.gates == "native" and count <= STEP_LIMIT:
        return  # shared products would stay on ancillas
    if recognise(part, style):
        return  # a field inversion has under half the ANDs, and pricing these would take most of a compile
    # Products and multiplexers balance where 2**low is about the outputs times 2**(count - low).
    balanced = (count + len(part.columns).bit_length() - 1) // 2
    # More products mean longer XORs, which matter unless Toffolis alone are counted.
    other = balanced + 1 if style.gates == "toffoli" else max(balanced - 1, 0)
    yield from (SplitTable(part.columns, low) for low in sorted({0, min(balanced, count), min(other, count)}))


@dataclass(frozen=True)
class SplitTable:
    columns: tuple[int, ...]
    low: int

    def __call__(self, network: Network, address: Sequence[int]) -> list[int]:
        return _split(network, address, self.columns, self.low)


def _split(network: Network, address: Sequence[int], tables: Sequence[int], low: int) -> list[int]:
    """Algebraic normal form in the `low` first address bits, multiplexers on the others.

    The products of the low bits serve every output, so the ANDs grow only as the root of the table's size.
    With `low` at 0 this is a shared decision diagram, which suits sparse and regular tables.
    """
    bits, products = len(address), {0: TRUE}

    def product(mask: int) -> int:
        if mask not in products:
            top = mask.bit_length() - 1
            products[mask] = network.and_(product(mask ^ 1 << top), address[top])
        return products[mask]

    leaves: dict[int, int] = {}
    nodes: dict[tuple[int, int], int] = {}

    def collect(table: int, count: int) -> None:
        if count == low:
            leaves[table] = FALSE
        elif (table, count) not in nodes:
            collect(table & truth.ones(count - 1), count - 1)
            collect(table >> (1 << count - 1), count - 1)
            nodes[table, count] = FALSE

    for table in tables:
        collect(table, bits)
    forms = [{product(mask) for mask in truth.set_bits(truth.monomials(leaf, low))} for leaf in leaves]
    built = {
        (leaf, low): literal for leaf, literal in zip(leaves, shared_parities(network, forms), strict=True)
    }
    for table, count in nodes:
        halves = built[table >> (1 << count - 1), count - 1], built[table & truth.ones(count - 1), count - 1]
        built[table, count] = network.mux(address[count - 1], *halves)
    return [built[table, bits] for table in tables]
