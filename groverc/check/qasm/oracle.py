"""Check an oracle that anyone wrote in OpenQASM 2 or 3."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache
from itertools import takewhile
from pathlib import Path

from groverc.check.claims.claim import Claim, OracleKind
from groverc.check.claims.explain import excess_phase, fault_in
from groverc.check.exhaustive.sweep import Progress
from groverc.check.qasm.causes import Layout, cause_of
from groverc.check.qasm.reader import QasmCircuit
from groverc.check.qasm.syntax import Source, written
from groverc.check.sat.solver import Deadline, OutOfTimeError
from groverc.check.simulation.amplitudes import simulate
from groverc.check.simulation.angles import is_zero, to_radians, to_units
from groverc.check.simulation.operations import CLEAN, Operation, OutOfReachError
from groverc.check.verdict import Verdict, decide, out_of_reach, out_of_time, telling_cases
from groverc.circuit.gates import Gate
from groverc.errors import BackendError, GrovercError, LimitError, Place
from groverc.logic.problem import Problem

Qubits = str | int | Sequence[str | int]
MAX_BYTES = 64 << 20
_PROBES = 9
_LONGEST_OPENING = 8
_SECONDS_FOR_A_CAUSE = 10


def _read(oracle: str | os.PathLike[str]) -> Source:
    if isinstance(oracle, str) and (";" in oracle or "\n" in oracle):
        return Source(oracle, "<oracle>")
    file = os.fspath(oracle)
    try:
        with Path(file).open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise GrovercError(
            f"cannot read the file: {getattr(error, 'strerror', error)}", Place(file)
        ) from None
    if len(data) > MAX_BYTES:
        raise LimitError(f"the file is larger than {MAX_BYTES >> 20} MB", Place(file))
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    return Source(re.sub(r"\r\n?", "\n", data.decode(encoding, "replace")), file)


def _qubits(circuit: QasmCircuit, named: Qubits) -> tuple[int, ...]:
    registers = {written(name): members for name, members in circuit.registers.items()}
    found: list[int] = []
    text = str(named) if isinstance(named, str | int) else ",".join(map(str, named))
    for item in text.replace(",", " ").split():
        match = re.fullmatch(r"(\d{1,9})|(\w+)(?:\[(\d{1,9})(?::(\d{1,9}))?\])?", item)
        members = (range(len(circuit.names)) if match[1] else registers.get(match[2])) if match else None
        if match and members is not None:
            start = match[1] or match[3]
            first, last = (int(start), int(match[4] or start)) if start else (0, len(members) - 1)
            if max(first, last) < len(members):
                found += members[first : last + 1] if first <= last else members[last : first + 1][::-1]
                continue
        declared = ", ".join(f"{name}[{len(members)}]" for name, members in registers.items())
        raise GrovercError(
            f"the oracle has no qubit `{item}`; it declares {declared or 'none'}",
            hint="list qubits as `q`, `q[3]`, `q[0:3]` (both ends included) or by number, with commas",
        )
    return tuple(found)


def _with_constant_resets(circuit: QasmCircuit) -> tuple[list[Operation], list[Place]]:
    """Resetting a qubit that is always 1 is a NOT. One input says which may be; the proof covers the rest."""
    operations, places = list(circuit.operations), list(circuit.places)
    start = state = 0
    while any(gate.name == CLEAN for gate in operations[start:]):
        ending = simulate(operations[start:], state)
        if ending.unclean is None or ending.superposed is not None:
            break
        position, qubit = start + ending.unclean[0], ending.unclean[1]
        operations.insert(position, Gate("x", (qubit,)))
        places.insert(position, places[position])
        start, state = position, ending.bits
    return operations, places


def _readings(
    problem: Problem,
    circuit: QasmCircuit,
    results: Sequence[int] | None,
    inputs: Qubits | None,
    output: Qubits | None,
    in_place: bool,
) -> list[Claim]:
    """What the file might mean to be: a phase oracle, a bit oracle, or one that leaves its output in |->."""
    width = len(circuit.names)
    wanted = (problem.predicate,) if results is None else tuple(results)
    outputs = () if output is None else _qubits(circuit, output)
    unnamed = [qubit for qubit in range(width) if in_place or qubit not in outputs]
    if inputs is None and len(unnamed) < problem.bits:
        raise GrovercError(
            f"{problem.name} has {problem.bits} input qubits, but the oracle only {len(unnamed)}"
        )
    given = tuple(unnamed[: problem.bits]) if inputs is None else _qubits(circuit, inputs)
    if output is None:
        outputs = given if in_place else tuple(sorted(set(unnamed) - set(given))[: len(wanted)])

    try:
        body, lines = _with_constant_resets(circuit)
    except OutOfReachError:
        body, lines = circuit.operations, circuit.places

    def reading(outputs: tuple[int, ...], *tail: Gate) -> Claim:
        kind: OracleKind = "in-place" if in_place else "flip" if outputs or len(wanted) != 1 else "phase"
        operations, places = [*body, *tail], lines + lines[-1:] * len(tail)
        return Claim(
            problem, operations, width, kind, wanted, given, outputs, names=circuit.names, places=places
        )

    if in_place or len(wanted) != 1 or not outputs:
        return [reading(outputs)]
    flip = reading(outputs)
    on_output = (gate for gate in circuit.operations if outputs[0] in gate.qubits)
    opening = list(takewhile(lambda gate: gate.qubits == outputs, on_output))
    undo = Gate("h", outputs), Gate("x", outputs)
    # The body of the next gate may go on with gates on that qubit alone.
    endings = (simulate([*opening[:end], *undo], 0) for end in (len(opening), *range(1, _LONGEST_OPENING)))
    if any(ending.superposed is None and not ending.bits for ending in endings):
        return [reading(()), reading((), *undo), flip]
    return [reading(()), flip] if output is None else [flip]


def _without_global_phase(claim: Claim, cases: Sequence[int]) -> Claim:
    """The phase that most inputs share is the global one, so that the odd input out is the one reported."""
    phases = [excess_phase(claim, case) for case in cases]
    common = max(phases, key=lambda phase: (sum(is_zero(phase - other) for other in phases), is_zero(phase)))
    return replace(claim, global_phase=-to_radians(common))


def _misfit(claim: Claim, cases: Sequence[int]) -> float:
    """Lowest for what the author likely meant: in a tie, a bit oracle if it flips and changes no sign."""
    faults = sum(bool(fault_in(claim, case)) for case in cases)
    if claim.kind == "phase":
        return faults
    endings = [simulate(claim.operations, claim.state_of(case)) for case in cases]
    flips = any(ending.bits >> claim.outputs[0] & 1 for ending in endings if not ending.unclean)
    signs = any(is_zero(to_units(ending.phase - endings[0].phase + math.pi)) for ending in endings)
    return faults + (-0.5 if flips and not signs else 0.5)


def _probes(claim: Claim, deadline: Deadline) -> list[int]:
    size = 1 << claim.problem.bits
    return list(range(size)) if size < 2 * _PROBES else telling_cases(claim, _PROBES, deadline)


def _best_verdict(
    readings: Sequence[Claim], deadline: Deadline, executor: Executor | None, progress: Progress | None
) -> Verdict:
    """A proof of any reading, or else what is wrong with the likeliest."""
    try:
        cases = _probes(readings[0], deadline)
        readings = [_without_global_phase(claim, cases) for claim in readings]

        def misfit(claim: Claim) -> float:
            deadline.check()
            return _misfit(claim, cases) if len(readings) > 1 else 0

        refuted: list[tuple[Claim, Verdict]] = []
        for claim in sorted(readings, key=misfit):
            verdict = decide(claim, deadline, executor, progress, cases)
            if verdict.code is None:
                return verdict
            cases.append(verdict.code)
            refuted.append((claim, verdict))
        return min(refuted, key=lambda pair: misfit(pair[0]))[1]
    except OutOfReachError as error:
        raise out_of_reach(readings[0], error) from None
    except OutOfTimeError:
        return out_of_time(readings[0])


def _cause(
    circuit: QasmCircuit, claim: Claim, given: dict[str, Qubits | None], known: Sequence[int], seconds: float
) -> str:
    """`known` are cases that failed. With the probes, they rule out most changes before any proof."""
    deadline = Deadline(max(0, min(seconds, _SECONDS_FOR_A_CAUSE)))
    cases = cache(lambda: [*known, *_probes(claim, deadline)])

    def is_plausible(reading: Claim) -> bool:
        deadline.check()
        reading = _without_global_phase(reading, cases()[:1])
        return not any(fault_in(reading, case) for case in cases())

    def is_proved(changed: QasmCircuit, layout: Layout) -> bool:
        in_place = claim.kind == "in-place"
        readings = _readings(claim.problem, changed, claim.results, in_place=in_place, **given | layout)
        return any(_best_verdict([each], deadline, None, None) for each in filter(is_plausible, readings))

    return cause_of(circuit, claim, is_proved)


def verify_qasm(
    problem: Problem,
    oracle: str | os.PathLike[str],
    *,
    inputs: Qubits | None = None,
    output: Qubits | None = None,
    results: Sequence[int] | None = None,
    in_place: bool = False,
    timeout: float | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Verdict:
    """Prove that an OpenQASM file, or text, is a phase or a bit oracle for the problem, up to global phase.

    `inputs` and `output` name qubits, as in "x,y[0:3]". By default the inputs come first, and the next qubit
    is the output if there is one. With several `results`, literals of the graph, it is a value oracle.
    An oracle that works `in_place` leaves them on `output`, by default the inputs, and all else at 0.
    """
    deadline = Deadline(timeout)
    circuit, given = QasmCircuit(_read(oracle)), {"inputs": inputs, "output": output}
    readings = _readings(problem, circuit, results, in_place=in_place, **given)
    try:
        verdict = _best_verdict(readings, deadline, executor, progress)
    except BackendError:
        raise
    except GrovercError as error:
        if cause := _cause(circuit, readings[-1], given, [], deadline.remaining()):
            raise type(error)(error.diagnostic.message, error.diagnostic.place, cause) from None
        raise
    if verdict.code is None:
        return verdict
    cause = _cause(circuit, readings[-1], given, [verdict.code], deadline.remaining())
    return replace(verdict, reason=f"{verdict.reason}; {cause}") if cause else verdict
