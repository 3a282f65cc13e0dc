"""Run one case through the circuit, and say in the user's terms what goes wrong."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from groverc.check.claims.claim import Claim
from groverc.check.simulation.amplitudes import simulate
from groverc.check.simulation.angles import is_zero, to_radians, to_units
from groverc.logic.problem import Problem


def _show(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_show, value))}]"
    return "(a spare code)" if value is None else repr(value)


def _show_angle(units: int) -> str:
    radians = to_radians(units)
    ratio = Fraction(radians / math.pi).limit_denominator(1024)
    if not is_zero(units - to_units(ratio * math.pi)):
        return f"{radians:.6g}"
    factor = {1: "", -1: "-"}.get(ratio.numerator, ratio.numerator)
    return f"{factor}π" + (f"/{ratio.denominator}" if ratio.denominator > 1 else "") if ratio else "0"


def input_code(claim: Claim, case: int) -> int:
    return case & (1 << claim.problem.bits) - 1


def by_name(problem: Problem, code: int) -> str:
    """Such as `x = 3, y = [1, 0]`."""
    return ", ".join(f"{name} = {_show(value)}" for name, value in problem.decode(code).items())


def _describe(claim: Claim, case: int) -> str:
    text = by_name(claim.problem, input_code(claim, case)) or "the only input"
    extra = [
        f"{'the control' if qubit == claim.control else 'the output'} {claim.name(qubit)} at {case >> i & 1}"
        for i, qubit in enumerate(claim.free)
        if i >= claim.problem.bits and (case >> i & 1) != (qubit == claim.control)
    ]
    return text + (f" (with {' and '.join(extra)})" if extra else "")


def _rejection(problem: Problem, code: int) -> str:
    holds = problem.graph.evaluate([condition.literal for condition in problem.conditions], code)
    for condition, held in zip(problem.conditions, holds, strict=True):
        if not held and condition.place.line:
            return f"line {condition.place.line} rejects it"
    return "it is not a solution"


def _is_enabled(claim: Claim, case: int) -> bool:
    return claim.control is None or bool(case >> len(claim.free) - 1)


def _expected(claim: Claim, case: int) -> list[bool]:
    values = claim.problem.graph.evaluate(claim.results, input_code(claim, case))
    return [value and _is_enabled(claim, case) for value in values]


def excess_phase(claim: Claim, case: int) -> int:
    """The phase that the operations give the case, beyond what the claim asks for."""
    wanted = claim.angle if claim.kind == "phase" and _expected(claim, case)[0] else 0
    return to_units(simulate(claim.operations, claim.state_of(case)).phase - wanted)


def _wrong_mark(claim: Claim, case: int, marked: bool) -> str:
    subject = _describe(claim, case)
    if claim.results != (claim.problem.predicate,):
        return subject + (" is marked, but should not be" if marked else " should be marked, but is not")
    if not marked:
        return f"{subject} is a solution, but is not marked"
    if not _is_enabled(claim, case):
        return f"{subject} is marked, though the control is off"
    return f"{subject} is marked, but {_rejection(claim.problem, input_code(claim, case))}"


def _wrong_qubit(claim: Claim, case: int, qubit: int, state: str) -> str:
    roles = (("input", claim.inputs), ("output", claim.outputs), ("control", (claim.control,)))
    role = next((role for role, qubits in roles if qubit in qubits), "ancilla")
    return f"{role} {claim.name(qubit)} is {state} for {_describe(claim, case)}"


def fault_in(claim: Claim, case: int) -> str | None:
    """None if the circuit does on this case exactly what is claimed."""
    start = claim.state_of(case)
    ending = simulate(claim.operations, start)
    if ending.unclean:
        position, qubit = ending.unclean
        where = f"on line {claim.places[position].line}" if claim.places else f"at gate {position + 1}"
        if claim.operations[position].name == "and_store":
            return _wrong_qubit(claim, case, qubit, f"not 0 when an AND is stored in it {where},")
        return _wrong_qubit(claim, case, qubit, f"not cleanly erased {where},")
    end = ending.bits
    if ending.superposed is not None:
        return _wrong_qubit(claim, case, ending.superposed, "left in a superposition")
    kept = 0 if claim.kind == "in-place" else start
    if stray := (kept ^ end) & ~sum(1 << qubit for qubit in claim.outputs):
        qubit = (stray & -stray).bit_length() - 1
        is_input = qubit in claim.free and claim.kind != "in-place"
        return _wrong_qubit(claim, case, qubit, "changed" if is_input else "left at 1")
    expected = _expected(claim, case)
    phase = to_units(ending.phase + claim.global_phase)
    wanted = to_units(claim.angle) if claim.kind == "phase" and expected[0] else 0
    if claim.kind != "phase":
        value = sum(((kept ^ end) >> qubit & 1) << j for j, qubit in enumerate(claim.outputs))
        right = sum(bit << j for j, bit in enumerate(expected))
        if value != right and claim.kind == "in-place":
            got, due = (by_name(claim.problem, code) for code in (value, right))
            return f"{_describe(claim, case)} becomes {got}, but should become {due}"
        if value != right and claim.results == (claim.problem.predicate,):
            return _wrong_mark(claim, case, bool(value))
        if value != right:
            return f"{_describe(claim, case)} gives the output {value}, but should give {right}"
    if is_zero(phase - wanted):
        return None
    if claim.kind == "phase" and (is_zero(phase) or is_zero(phase - to_units(claim.angle))):
        return _wrong_mark(claim, case, not expected[0])
    instead = f" instead of {_show_angle(wanted)}" if wanted else ""
    return f"{_describe(claim, case)} picks up the phase {_show_angle(phase)}{instead}"
