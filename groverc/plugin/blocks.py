"""Questions about blocks, and rewrites of them, that take no longer for 2^64 repeats than for two."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache

from groverc.circuit.cost import eighths
from groverc.circuit.gates import GATES, Gate, expand
from groverc.circuit.program import Block, Call, Program
from groverc.errors import LimitError

FLAT_LIMIT = 1_000_000
"""The most gates that `flat=True` writes."""


def steps_of(block: Block) -> Iterator[Gate | Call]:
    """The block's steps, without calls that are made 0 times."""
    return (step for step in block.steps if isinstance(step, Gate) or step.times)


def own_gates(body: Block) -> Iterator[Gate]:
    """The gates of every block, once however often the block runs."""
    return (step for block in body.blocks() for step in block.steps if isinstance(step, Gate))


def qubits_used(body: Block) -> dict[Block, list[int]]:
    """For each block, the qubits that it and its callees touch, in rising order."""
    used: dict[Block, list[int]] = {}
    for block in body.blocks():
        qubits: set[int] = set()
        for step in steps_of(block):
            qubits.update(step.qubits if isinstance(step, Gate) else used[step.block])
        used[block] = sorted(qubits)
    return used


def erased_qubits(body: Block) -> list[int]:
    """The qubits that `and_erase` measures."""
    return sorted({gate.qubits[2] for gate in own_gates(body) if gate.name == "and_erase"})


def blocks_with(body: Block, test: Callable[[Gate | Call], bool]) -> set[Block]:
    """The blocks that hold a step which passes the test, or call a block that does."""
    found: set[Block] = set()
    for block in body.blocks():
        if any(test(step) or (isinstance(step, Call) and step.block in found) for step in steps_of(block)):
            found.add(block)
    return found


def is_measurement(step: Gate | Call) -> bool:
    return isinstance(step, Gate) and step.name == "and_erase"


def unrolled_size(body: Block, keep: Iterable[str] | None = None) -> int:
    """Gates with the loops unrolled and, if `keep` is given, the other gates replaced by their definitions.

    A pass through an empty block counts as one, since it too takes time.
    """
    kept = None if keep is None else frozenset(keep)

    @cache
    def weight(name: str) -> int:
        return 1 if kept is None else len(list(expand([Gate(name, tuple(range(GATES[name].arity)))], kept)))

    sizes: dict[Block, int] = {}
    for block in body.blocks():
        sizes[block] = sum(
            weight(step.name) if isinstance(step, Gate) else step.times * max(1, sizes[step.block])
            for step in block.steps
        )
    return sizes[body]


def check_size(size: int, limit: int, doing: str, hint: str) -> None:
    """Refuse to write out more than `limit` gates."""
    if size > limit:
        count = f"{size:,}" if size < 10**15 else f"about 2^{math.log2(size):.0f}"
        raise LimitError(f"{doing} would unroll {count} gates, and the limit is {limit:,}", hint=hint)


def flattened(program: Program, keep: Iterable[str]) -> Program:
    """The program as one block, with each gate outside `keep` replaced by its definition."""
    body, keep = program.body, frozenset(keep)
    check_size(
        unrolled_size(body, keep), FLAT_LIMIT, "flat output", "leave out --flat, or use fewer iterations"
    )
    phases: dict[Block, float] = {}
    for block in body.blocks():
        calls = (step for step in block.steps if isinstance(step, Call))
        phase = block.phase + sum(_times(phases[call.block], call.times) for call in calls)
        phases[block] = _times(phase, 1)
    return replace(program, body=Block(body.name, tuple(expand(body.gates(), keep)), phases[body]))


def _times(phase: float, times: int) -> float:
    """Whole eighths of a turn are multiplied exactly, so that a Clifford+T circuit stays one."""
    turn = eighths(phase)
    return phase * times % math.tau if turn is None else turn * times % 8 * math.pi / 4


def deferred(program: Program) -> Program:
    """The program with its erasing measurements deferred, which turns each into a Toffoli gate.

    Both outcomes of such a measurement leave the same state, so the results have the same distribution.
    """
    return rewritten(program, lambda gate: [Gate("ccx", gate.qubits) if is_measurement(gate) else gate])


def rewritten(program: Program, rewrite: Callable[[Gate], Iterable[Gate]]) -> Program:
    """The same blocks and calls, with each gate replaced."""
    copies: dict[Block, Block] = {}
    for block in program.body.blocks():
        steps: list[Gate | Call] = []
        for step in block.steps:
            steps += rewrite(step) if isinstance(step, Gate) else [Call(copies[step.block], step.times)]
        copies[block] = replace(block, steps=tuple(steps))
    return replace(program, body=copies[program.body])
