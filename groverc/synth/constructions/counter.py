"""Sums on few wires: a counter, updated in place, takes each column bit by bit and leaves no garbage."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from groverc.logic.graph import FALSE, TRUE
from groverc.synth.constructions.carry_save import CarrySave, Terms
from groverc.synth.constructions.parts import Offer, Part, Sum
from groverc.synth.style import Style


def offers(part: Part, style: Style) -> Iterator[Offer]:
    if isinstance(part, Sum) and style.sums == "counter":
        yield partial(Counting.build, part, style)


class Counting(CarrySave):
    def _carries_out(self, columns: list[list[int]]) -> list[int]:
        # Two rows ripple in place as they are.
        two_rows = all(len(set(column) - {TRUE}) <= 2 for column in columns)
        if two_rows:
            super()._add(columns)
        else:
            self._add(columns)
        return columns[-1]

    def _share_adders(self, places: Terms, below_top: int) -> Terms:
        return places

    def _test(self, columns: list[list[int]], wanted: int) -> list[int]:
        if max(map(len, columns)) <= 3:
            return super()._test(columns, wanted)
        return [bit ^ wanted >> i & 1 ^ 1 for i, bit in enumerate(self._add(columns))]

    def _add(self, columns: list[list[int]]) -> list[int]:
        network, bits, most = self.network, [], 0
        counter: list[int] = []
        for column in columns[:-1]:
            for literal in sorted(column, key=lambda literal: literal > TRUE):
                most += 1
                counter += [FALSE] * (most.bit_length() - len(counter))
                # A product is not stored: its factors join the controls.
                factors = self._factors(literal)
                for j in reversed(range(len(counter))):
                    counter[j] = network.xor(
                        counter[j], network.own_product([*(factors or [literal]), *counter[:j]])
                    )
                    if factors and literal & 1:
                        counter[j] = network.xor(counter[j], network.own_product(counter[:j]))
            bits.append(counter.pop(0) if counter else FALSE)
            most >>= 1
        columns[-1] += counter
        return bits
