"""The circuit of Ambainis's walk (*Quantum walk algorithm for element distinctness*), and its cost.

The slots are never sorted. Their state is symmetric under every reordering, so it stands for a set.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace

from groverc.circuit.cost import Cost, cost_of
from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece, joined
from groverc.circuit.program import Block, Call, Program
from groverc.errors import LimitError
from groverc.layout import Unknown
from groverc.search.walk.parts import Parts
from groverc.wording import amount, number

MOST_WRITTEN_GATES = 1_000_000
_MOST_GATES_TO_COST = 50_000
_ANY_ANGLE = 1.0
"""Costs what every angle does that is no multiple of π/4."""


def walk_program(parts: Parts, unknowns: Sequence[Unknown]) -> Program:
    """It measures the inputs in the slots. The unknown `x` of slot 2 is read as `x_2`."""
    inputs, slots, rounds, steps = parts.schedule
    if (size := written_gates(parts)) > MOST_WRITTEN_GATES:
        raise LimitError(
            f"this walk holds {amount(slots, 'input')} at once, and would take about {number(size)} gates "
            f"to write down; the limit is {MOST_WRITTEN_GATES:,}",
            hint="`groverc estimate --walk` costs it at any size",
        )
    query = Call(parts.oracle.block)
    fill: list[Piece | Call] = [parts.spread_coin]
    for held in range(slots):
        fill += [_spread_outside(parts, held), query, *map(parts.compare, range(held)), parts.store(held)]
    fill.append(_spread_outside(parts, slots))

    # Three phases make a sign on the visitor's even state outside the set, and change nothing else there.
    angle = math.acos(-slots / (inputs - slots))
    ends = parts.turn_start(angle)
    outside = _block("reflect_outside", [ends, *(parts.turn_equal(i, -angle) for i in range(slots)), ends])
    # Between two of these the mark counts the visitor's pairs too, so that no exchange alters it.
    compare = Call(_block("compare", map(parts.compare, range(slots))))
    swaps = Call(_block("swap_by_coin", map(parts.swap, range(slots))))
    # This reflects about the states that are symmetric in the visitor too, and leaves the coin as it was.
    exchange = Call(_block("exchange", [swaps, parts.reflect_coin(), swaps]))
    step = _block("walk_step", [Call(outside), query, compare, exchange, compare, query])
    one_round = _block("walk_round", [Piece([Gate("z", (parts.mark,))]), Call(step, steps)])
    body = _block("walk", [Call(_block("fill_slots", fill)), Call(one_round, rounds)])

    bits = parts.start.bits
    measured = tuple(qubit for index in range(slots) for qubit in parts.slot(index)[:bits])
    named = tuple(
        replace(unknown, name=f"{unknown.name}_{index}", first=unknown.first + index * bits)
        for index in range(slots)
        for unknown in unknowns
    )
    return Program(parts.width, body, measured, named)


def _spread_outside(parts: Parts, held: int) -> Piece:
    """Makes the visitor even over the inputs that are in none of the first slots, by one exact iteration."""
    if not held:
        return parts.spread_visitor
    inputs = parts.schedule.inputs
    angle = math.acos(1 - inputs / (2 * (inputs - held)))
    equal = (parts.turn_equal(index, -angle) for index in range(held))
    return joined([parts.spread_visitor, *equal, parts.turn_start(angle)])


def _block(name: str, contents: Iterable[Piece | Call]) -> Block:
    steps: list[Gate | Call] = []
    toffolis = 0
    for part in contents:
        if isinstance(part, Call):
            steps.append(part)
        else:
            steps += part.gates
            toffolis += part.toffolis - sum(gate.name == "and_erase" for gate in part.gates)
    return Block(name, tuple(steps), toffolis=toffolis)


def _inventory(parts: Parts) -> list[tuple[Piece, int, int]]:
    """Each part but the oracle, with how often it comes in filling the slots, and how often in a step."""
    inputs, slots = parts.schedule.inputs, parts.schedule.slots
    pairs = slots * (slots - 1) // 2
    # Only a set of half the inputs has round angles, though at large sizes a float cannot tell.
    last, in_step = (math.pi / 2, math.pi) if 2 * slots == inputs else (_ANY_ANGLE, _ANY_ANGLE)
    return [
        (parts.spread_coin, 1, 0),
        (parts.spread_visitor, slots + 1, 0),
        (parts.store(0), slots, 0),
        (parts.turn_start(_ANY_ANGLE), slots - 1, 0),
        (parts.turn_equal(0, _ANY_ANGLE), pairs, 0),
        (parts.turn_start(last), 1, 0),
        (parts.turn_equal(0, last), slots, 0),
        (parts.turn_start(in_step), 0, 2),
        (parts.turn_equal(0, in_step), 0, slots),
        (parts.compare(0), pairs, 2 * slots),
        (parts.swap(0), 0, 2 * slots),
        (parts.reflect_coin(), 0, 1),
    ]


def written_gates(parts: Parts) -> int:
    """About how many gates the program has besides the oracle, with its loops left as loops."""
    return sum(len(piece.gates) * (filling + stepping) for piece, filling, stepping in _inventory(parts))


def walk_cost(parts: Parts) -> tuple[Cost, bool]:
    """The cost at any size, and whether its depth is only an upper bound."""
    if written_gates(parts) > _MOST_GATES_TO_COST:
        return cost_by_formula(parts), True
    return cost_of(walk_program(parts, ()).body, parts.width), False


def cost_by_formula(parts: Parts) -> Cost:
    """The cost of `walk_program`, without writing it. The depth is an upper bound: no two parts overlap."""
    schedule, one_slot = parts.schedule, parts.slot(0).stop
    costs = [(parts.oracle.cost, schedule.oracle_calls)]
    for piece, filling, stepping in _inventory(parts):
        times = filling + stepping * schedule.rounds * schedule.steps
        costs.append((cost_of(_block("part", [piece]), one_slot), times))
    total: Counter[str] = Counter()
    for cost, times in costs:
        total.update({measure: count * times for measure, count in asdict(cost).items()})
    return Cost(**{**total, "qubits": parts.width})
