"""The one cost model of synthesis. Every figure comes from lowering a step and reading the gate table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple, assert_never

from groverc import truth
from groverc.circuit.cost import counts_of_gate
from groverc.circuit.flips import cheapest_flip
from groverc.circuit.gates import Gate
from groverc.circuit.lower import Lowering, step_gates
from groverc.circuit.netlist import AND_NOT_BOTH, COPY, SELECT, TOFFOLI, Step
from groverc.logic.graph import Graph, Kind

T_PER_ROTATION = 50
"""About what a rotation costs in Clifford+T at an error near 1e-5, for ranking only."""
_XORS_PER_TOFFOLI = 16
"""Where only Toffolis are steps, it is their number that counts, and XORs do little but break ties."""
STEP_LIMIT = 8
"""The most operands of one multiplexed rotation."""
_QUICKLY_LOWERED = 4


class Counts(NamedTuple):
    toffolis: int
    cx: int
    t: int
    rotations: int


def gate_counts(gates: Iterable[Gate], toffolis: int) -> Counts:
    cx = t = rotations = 0
    for (name, angle), times in Counter([(gate.name, gate.angle) for gate in gates]).items():
        own = counts_of_gate(name, angle)
        cx, t, rotations = cx + times * own["cx"], t + times * own["t"], rotations + times * own["rotations"]
    return Counts(toffolis, cx, t, rotations)


@lru_cache(maxsize=4096)
def _step_counts(table: int, lengths: tuple[int, ...], zero: bool, lowering: Lowering) -> Counts:
    """Of a step whose operands are parities of these lengths, together with its mirror image."""
    wires = iter(range(2, 2 * sum(lengths) + 2, 2))
    step = Step(0, table, tuple(tuple(next(wires) for _ in range(n)) for n in lengths), zero=-zero)
    gates = step_gates(step, lowering)
    erased = step.is_toffoli and zero and lowering.erases
    toffolis = 1 if erased else 2 * cheapest_flip(table, len(lengths)).toffolis
    return gate_counts(gates + [gate.inverse() for gate in gates], toffolis)


def counts_of(steps: Iterable[Step], lowering: Lowering, besides: Counts | None = None) -> Counts:
    """Of the steps and their mirror images, found without lowering each."""
    shapes = Counter((step.table, tuple(map(len, step.operands)), step.zero != 0) for step in steps)
    parts = [[count * times for count in _step_counts(*shape, lowering)] for shape, times in shapes.items()]
    return Counts(*map(sum, zip(besides or (0, 0, 0, 0), *parts, strict=True)))


def _one_way(table: int, count: int) -> Counts:
    return Counts(*(both // 2 for both in _step_counts(table, (1,) * count, False, Lowering())))


# The common steps, on single wires and without their mirror images.
XOR_STEP, AND_STEP, MUX_STEP = _one_way(COPY, 1), _one_way(TOFFOLI, 2), _one_way(SELECT, 3)
FUSED_STEP = _one_way(AND_NOT_BOTH, 3)


def rewriting_weight(step: Counts) -> int:
    """Rewriting serves every objective, so it weighs the node itself, its CX gates and its T gates."""
    return 1 + step.cx + 2 * step.t


def step_price(table: int, count: int, gates: str) -> int | None:
    """The CXs of a function as a single step, if the gate set allows that."""
    if gates == "toffoli" or count > STEP_LIMIT:
        return None
    counts = _one_way(table, count)
    return None if counts.rotations and gates != "native" else counts.cx


@lru_cache(maxsize=4096)
def quick_step_price(table: int, count: int, gates: str) -> int | None:
    """As `step_price`, with Toffolis as steps too. A wide step, slow to lower, gets an upper bound."""
    if count < 2 or (table, count) == (TOFFOLI, 2):
        return _step_counts(table, (1,) * count, False, Lowering(gates)).cx // 2
    if count <= _QUICKLY_LOWERED:
        return step_price(table, count, gates)
    if gates != "native" or count > STEP_LIMIT:
        return None
    has_control = any(0 in truth.cofactors(table, count, j) for j in range(count))
    return (1 << count - 1) + 2 if has_control else (1 << count) - 1


def and_price(gates: str) -> int:
    return _XORS_PER_TOFFOLI if gates == "toffoli" else AND_STEP.cx


def logic_price(network: Graph, nodes: Iterable[int], gates: str) -> int:
    """Roughly the CXs of some nodes, for choosing between forms before any wire is given out."""
    per_and = and_price(gates)
    price = 0
    for node in nodes:
        count = len(network.fanins[node])
        match kind := network.kinds[node]:
            case Kind.AND:
                price += per_and * (count - 1)
            case Kind.XOR:
                price += XOR_STEP.cx * (count - 1)
            case Kind.MUX:
                price += max(per_and, MUX_STEP.cx)
            case Kind.CONSTANT | Kind.INPUT:
                pass
            case Kind.TABLE:
                price += _one_way(network.data[node], count).cx
            case Kind.SUM | Kind.BIT | Kind.EQUAL | Kind.AT_LEAST | Kind.MACRO | Kind.OUTPUT:
                raise AssertionError("only Boolean logic has a price before it is placed")
            case _:
                assert_never(kind)
    return price
