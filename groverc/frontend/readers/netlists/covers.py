"""What PLA and BLIF share: their lines, and covers as gates.

A cube is a product of literals, with a '1', '0' or '-' for each input. A cover is a sum of cubes.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from groverc.errors import Diagnostic, Place
from groverc.frontend.readers.budget import Budget
from groverc.frontend.readers.lines import Lines
from groverc.frontend.readers.netlists.netlist import Netlist, grouped

_STEPS_PER_LINE = 20
_STEPS_PER_GATE = 12


def statements(lines: Lines, budget: Budget) -> Iterator[list[str]]:
    """The words of each line, without its '#' comment. A line that ends with a backslash goes on."""
    words: list[str] = []
    for _ in lines:
        text = lines.text.partition("#")[0].rstrip()
        more = text.removesuffix("\\").split()
        budget.spend(_STEPS_PER_LINE + 2 * len(more))
        words += more
        if words and not text.endswith("\\"):
            yield words
            words = []
    if words:
        raise lines.error("the file ends after a '\\', in the middle of a line")


class Gates:
    """The gates of a netlist in the making. Equal ones are shared."""

    def __init__(self, inputs: Sequence[str], budget: Budget) -> None:
        budget.spend(40 * len(inputs))
        self.names, self.budget = list(inputs), budget
        self.inputs = list(range(2, 2 * len(inputs) + 2, 2))
        self._wires: dict[tuple[bool, int, int], int] = {}

    def _gate(self, is_xor: bool, a: int, b: int) -> int:
        if a == (0 if is_xor else 1):
            return b
        key = (is_xor, a, b)
        if key not in self._wires:
            self.budget.spend(_STEPS_PER_GATE)
            signals = len(self.inputs) + len(self._wires) + 1
            if signals > self.budget.limits.max_nodes:
                raise self.budget.limits.refusal("max_nodes", "the circuit", Place(self.budget.name))
            self._wires[key] = 2 * signals
        return self._wires[key]

    def _chain(self, is_xor: bool, wires: Iterable[int]) -> int:
        result = 0 if is_xor else 1
        for wire in wires:
            result = self._gate(is_xor, result, wire)
        return result

    def _product(self, cube: str, wires: Sequence[int]) -> int:
        self.budget.spend(4 + 2 * len(cube))
        factors = (wire ^ (sign == "0") for sign, wire in zip(cube, wires, strict=True) if sign != "-")
        return self._chain(False, factors)

    def exclusive_sum(self, cubes: Iterable[str], wires: Sequence[int]) -> int:
        return self._chain(True, (self._product(cube, wires) for cube in cubes))

    def cover(self, cubes: Iterable[str], wires: Sequence[int]) -> int:
        """The wire that is 1 where any of the cubes holds."""
        distinct = list(dict.fromkeys(cubes))
        if any("-" in cube for cube in distinct):
            return self._chain(False, (self._product(cube, wires) ^ 1 for cube in distinct)) ^ 1
        parities = {cube.count("1") & 1 for cube in distinct}
        if len(parities) == 1 and 2 * len(distinct) == 1 << len(wires):  # how these formats spell an XOR
            self.budget.spend(len(distinct) * len(wires))
            return self._chain(True, wires) ^ parities.pop() ^ 1
        # No two of these cubes hold at once, so they are joined by XORs, which take no Toffoli.
        return self.exclusive_sum(distinct, wires)

    def netlist(self, names: list[str], outputs: list[int], warnings: Iterable[Diagnostic]) -> Netlist:
        return Netlist(
            grouped(self.names, self.inputs, "i"),
            grouped(names, outputs, "o"),
            list(self._wires),
            tuple(warnings),
            self.budget.spent,
        )
