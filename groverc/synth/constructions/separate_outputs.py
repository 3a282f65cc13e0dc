"""A small table, each output by itself: as a single step, or as a tree of multiplexers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from groverc import truth
from groverc.synth.constructions.decompose import build_tree, decompose
from groverc.synth.constructions.parts import Offer, Part, Table
from groverc.synth.cost_model import STEP_LIMIT, logic_price, step_price
from groverc.synth.network import Network
from groverc.synth.style import Style

_TREE_LIMIT = 5
"""Above this many address bits, outputs that share their logic beat outputs built one by one."""


def offers(part: Part, style: Style) -> Iterator[Offer]:
    if isinstance(part, Table):
        limit = STEP_LIMIT if style.single_steps or len(part.columns) == 1 else _TREE_LIMIT
        if part.address_bits <= limit:
            yield SeparateOutputs(part.columns, style.gates, style.single_steps)


@dataclass(frozen=True)
class SeparateOutputs:
    columns: tuple[int, ...]
    gates: str
    single_steps: bool

    def __call__(self, network: Network, address: Sequence[int]) -> list[int]:
        return [self._output(network, address, column) for column in self.columns]

    def _output(self, network: Network, address: Sequence[int], column: int) -> int:
        count, forms = len(address), []
        if step_price(column, count, self.gates) is not None:
            forms.append(network.table(address, column))
        if not (forms and self.single_steps):
            forms.append(
                build_tree(network, decompose(column, truth.ones(count) ^ column, count, 1), address)
            )
        return min(forms, key=lambda form: logic_price(network, network.cone([form]), self.gates))
