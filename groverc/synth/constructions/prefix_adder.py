"""Sums in logarithmic depth."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from groverc.logic.graph import FALSE
from groverc.synth.constructions.carry_save import CarrySave
from groverc.synth.constructions.parts import Offer, Part, Sum
from groverc.synth.style import Style


def offers(part: Part, style: Style) -> Iterator[Offer]:
    if isinstance(part, Sum) and style.sums == "parallel":
        yield partial(PrefixAdder.build, part, style)


class PrefixAdder(CarrySave):
    def _add(self, columns: list[list[int]]) -> list[int]:
        """Down to two rows, then carries by a prefix tree (Sklansky's), in logarithmic depth."""
        network = self.network
        # The lowest column may keep a third bit, as the carry into it.
        while (height := max((len(bits) - (i == 0) for i, bits in enumerate(columns[:-1])), default=0)) > 2:
            carries: list[int] = []
            for column in columns[:-1]:
                waiting, column[:], carries = column[:], carries, []
                while len(waiting) > 2 or (len(waiting) == 2 and column and height == 3):
                    low, high = self._full_adder(*[*waiting[:3], FALSE][:3])
                    del waiting[:3]
                    column.append(low)
                    carries.append(high)
                column[:0] = waiting
            columns[-1] += carries
        rows = [self._full_adder(*[*column, FALSE, FALSE, FALSE][:3]) for column in columns[:-1]]
        odd, makes = [low for low, _ in rows], [high for _, high in rows]
        passes = odd[:]
        for level in range(len(rows).bit_length()):
            for i in range(len(rows)):
                if i >> level & 1:
                    j = (i >> level << level) - 1
                    makes[i] = network.xor(makes[i], network.and_(passes[i], makes[j]))
                    passes[i] = network.and_(passes[i], passes[j])
        columns[-1] += makes[-1:]
        return [network.xor(bit, carry) for bit, carry in zip(odd, [FALSE, *makes], strict=False)]
