"""Whole circuits from an oracle: amplitude amplification, and phase estimation on its iterate."""

from __future__ import annotations

import math
from collections.abc import Sequence

from groverc.circuit.gates import GATES, Gate
from groverc.circuit.program import Block, Call, Program
from groverc.compiler.compiled import Compiled
from groverc.compiler.reflection import about_zero, all_zero
from groverc.errors import GrovercError
from groverc.layout import Unknown
from groverc.search.algorithms.rotation import Iterate
from groverc.search.starts.start import Start
from groverc.synth.options import Options, TooNarrowError


def _refuse_rotations(options: Options, what: str) -> None:
    if options.gates == "clifford+t":
        raise GrovercError(
            f"{what} needs rotations that Clifford+T gates cannot make exactly", hint="use --gates native"
        )


def source_of_rotations(start: Start, iterates: Sequence[Iterate] = ()) -> str | None:
    """What in a search needs rotations, whatever gates its oracle is made of."""
    if any(GATES[gate.name].takes_angle for gate in start.gates):
        return "this start state"
    if any(iterate.times and not iterate.is_grover for iterate in iterates):
        return "a search with phases other than π (exact or fixed-point)"
    return None


def _undo(start: Start) -> tuple[Gate, ...]:
    return tuple(gate.inverse() for gate in reversed(start.gates))


def _check_fits(start: Start, options: Options, others: int = 0) -> None:
    if options.max_qubits is not None and start.width + others > options.max_qubits:
        raise TooNarrowError(options.max_qubits, start.width + others)


def _diffuser(start: Start, middle: Block, control: int | None = None) -> Block:
    """The usual H, phase on zero, H is minus the diffuser. Under a control, that sign is a Z."""
    sign = () if control is None else (Gate("z", (control,)),)
    phase = middle.phase + (math.pi if control is None else 0)
    steps = (*_undo(start), *middle.steps, *start.gates, *sign)
    return Block("diffuser", steps, math.remainder(phase, math.tau), middle.toffolis + 2 * start.toffolis)


def oracle_calls(iterates: Sequence[Iterate]) -> int:
    """In one shot of `search_program`."""
    return sum(iterate.times for iterate in iterates) * (2 if len(iterates) > 1 else 1)


def search_program(compiled: Compiled, start: Start, iterates: Sequence[Iterate]) -> Program:
    bits, options = start.bits, compiled.options
    if cause := source_of_rotations(start, iterates):
        _refuse_rotations(options, cause)
    if not oracle_calls(iterates):
        width, body = bits, Block("search", start.gates, toffolis=start.toffolis)
    elif len(iterates) > 1:
        width, body = _changing_phases(compiled, start, iterates)
    else:
        (iterate,) = iterates
        oracle = compiled.phase(iterate.oracle)
        middle = about_zero(bits, max(oracle.width, start.width), options, iterate.start)
        iteration = Block("iteration", (Call(oracle.block), Call(_diffuser(start, middle.block))))
        width = max(oracle.width, middle.width)
        body = Block("search", (*start.gates, Call(iteration, iterate.times)), toffolis=start.toffolis)
    _check_fits(start, options)
    return Program(max(width, start.width), body, tuple(range(bits)), compiled.problem.unknowns)


def _changing_phases(compiled: Compiled, start: Start, iterates: Sequence[Iterate]) -> tuple[int, Block]:
    """Each phase goes on a flag between two bit oracles, so that all rounds share the same few blocks."""
    flag, oracle = start.bits, compiled.bit()
    zero = all_zero(start.bits)
    is_zero = Compiled(zero, compiled.options).value(zero.graph, [zero.predicate], "is_zero")
    flag_start = Block("flag_start", (*_undo(start), Call(is_zero.block)), toffolis=start.toffolis)
    unflag_start = Block("unflag_start", (Call(is_zero.block), *start.gates), math.pi, start.toffolis)
    steps: list[Gate | Call] = [*start.gates]
    for iterate in iterates:
        for _ in range(iterate.times):
            steps += [Call(oracle.block), Gate("p", (flag,), iterate.oracle), Call(oracle.block)]
            steps += [Call(flag_start), Gate("p", (flag,), iterate.start), Call(unflag_start)]
    return max(oracle.width, is_zero.width), Block("search", tuple(steps), toffolis=start.toffolis)


def counting_program(compiled: Compiled, start: Start, precision: int) -> Program:
    """The inputs, then `precision` counting qubits, which are measured, then the ancillas."""
    _refuse_rotations(compiled.options, "quantum counting")
    control, others = start.bits, precision - 1
    options = compiled.options
    budget = options.max_qubits
    if budget is not None:
        compiled = compiled.under(max(1, budget - others))
    try:
        oracle = compiled.phase(controlled=True)
        middle = about_zero(start.bits, oracle.width, compiled.options, controlled=True)
    except TooNarrowError as error:
        raise TooNarrowError(budget or 0, error.smallest + others, advice=error.advice) from None

    _check_fits(start, options, precision)
    start = start.with_ancillas_from(control + precision)

    def make_room(qubit: int) -> int:
        return qubit + others if qubit > control else qubit

    diffuser = _diffuser(start, middle.block.moved("zero_phase", make_room), control)
    iteration = Block("iteration", (Call(oracle.block.moved("oracle", make_room)), Call(diffuser)))
    counters = range(control, control + precision)
    steps: list[Gate | Call] = [*start.gates]
    # One qubit controls every power and then moves to its place, so the oracle is written out only once.
    for power, counter in enumerate(reversed(counters)):
        steps += [Gate("h", (control,)), Call(iteration, 1 << power)]
        if counter != control:
            steps += [Gate("cx", (control, counter)), Gate("cx", (counter, control))]
    fourier: list[Gate] = []
    for counter in counters:
        for lower in range(control, counter):
            fourier.append(Gate("cp", (lower, counter), math.ldexp(-math.pi, lower - counter)))
        fourier.append(Gate("h", (counter,)))
    body = Block(
        "counting", (*steps, Call(Block("inverse_fourier", tuple(fourier)))), toffolis=start.toffolis
    )
    phase = Unknown("phase", "uint", 0, precision, 1 << precision)
    return Program(max(oracle.width, middle.width, start.width + 1) + others, body, tuple(counters), (phase,))
