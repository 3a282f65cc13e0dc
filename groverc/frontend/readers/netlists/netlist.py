"""A combinational circuit as read from a file, and its way into a graph."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from groverc.errors import Diagnostic, GrovercError, LimitError, Place
from groverc.frontend.limits import Limits
from groverc.layout import Unknown
from groverc.logic.graph import FALSE, TRUE, Graph
from groverc.logic.problem import Condition, Problem


@dataclass(frozen=True)
class Group:
    """Wires that make one integer, lowest bit first."""

    name: str
    wires: Sequence[int]


@dataclass(frozen=True)
class Netlist:
    """A wire is `2 * signal + negated`. Signal 0 is false; the inputs follow, and then the gates."""

    inputs: list[Group]
    outputs: list[Group]
    gates: list[tuple[bool, int, int]]
    """Whether it is an XOR rather than an AND, and its two wires, which come before it."""
    warnings: tuple[Diagnostic, ...] = ()
    steps: int = 0
    """What it took to make the gates, if the file does not list them one by one."""

    def instantiate(self, graph: Graph, arguments: Sequence[Sequence[int]]) -> list[list[int]]:
        """The literals of each output group, from those of each input group."""
        literals = [FALSE] * (1 + sum(len(group.wires) for group in self.inputs))
        for group, bits in zip(self.inputs, arguments, strict=True):
            for wire, bit in zip(group.wires, bits, strict=True):
                literals[wire >> 1] = bit
        xor, and_ = graph.xor, graph.and_
        for is_xor, a, b in self.gates:
            literals.append((xor if is_xor else and_)(literals[a >> 1] ^ a & 1, literals[b >> 1] ^ b & 1))
        return [[literals[wire >> 1] ^ wire & 1 for wire in group.wires] for group in self.outputs]

    def problem(self, name: str, limits: Limits) -> Problem:
        """Each input group is an unknown. A single output is the predicate."""
        if not self.inputs or not self.outputs:
            lacks = "outputs" if self.inputs else "inputs"
            raise GrovercError(f"there is nothing to search for: the circuit has no {lacks}", Place(name))
        graph = Graph(max_nodes=limits.max_nodes)
        unknowns, arguments = [], []
        try:
            for group in self.inputs:
                width = len(group.wires)
                unknowns.append(
                    Unknown(group.name, "uint" if width > 1 else "bool", len(graph.inputs), width, 1 << width)
                )
                arguments.append([graph.add_input() for _ in range(width)])
            outputs = tuple(literal for group in self.instantiate(graph, arguments) for literal in group)
        except LimitError:
            raise limits.refusal("max_nodes", "the circuit", Place(name)) from None
        conditions = (Condition(outputs[0], Place(name)),) if len(outputs) == 1 else ()
        predicate = outputs[0] if conditions else TRUE
        return Problem(
            name, graph, tuple(unknowns), conditions, predicate, warnings=self.warnings, outputs=outputs
        )


def check_size(inputs: int, gates: int, limits: Limits, place: Place) -> None:
    """Refuse by its header a circuit that would take too long to read."""
    if inputs + gates > limits.max_nodes:
        raise limits.refusal("max_nodes", "the circuit", place)
    if 40 * inputs + 16 * gates > limits.max_steps:
        raise limits.refusal("max_steps", "reading the circuit", place)


def grouped(names: list[str], wires: list[int], prefix: str) -> list[Group]:
    """Wires named a[0], a[1], ... make one integer, which stands where the first of them does."""
    repeats: Counter[str] = Counter()
    positions: dict[tuple[str, int], int] = {}
    for position, name in enumerate(names):
        repeats[name] += 1
        positions[name, repeats[name]] = position
    runs: list[tuple[str, list[int]]] = []
    for name, repeat in list(positions):
        if name.endswith("[0]") and (bus := name[:-3]):
            runs.append((bus, []))
            while (key := (f"{bus}[{len(runs[-1][1])}]", repeat)) in positions:
                runs[-1][1].append(positions.pop(key))
    runs += [(name, [position]) for (name, _), position in positions.items()]
    runs.sort(key=lambda run: min(run[1]))
    if len({name for name, _ in runs}) < len(runs):
        runs = [(f"{prefix}{i}", run) for i, (_, run) in enumerate(runs)]
    return [Group(name, [wires[position] for position in run]) for name, run in runs]
