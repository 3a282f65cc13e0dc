"""What `estimate` says of machines: the figures, and then the model that they rest on."""

from __future__ import annotations

import math
from fractions import Fraction

from groverc.machines.depth_limit import Parallel
from groverc.machines.surface_code import STATES_A_TOFFOLI, STEPS_A_TOFFOLI, Physical
from groverc.wording import amount, number, percent

_YEAR = 31_557_600
_UNITS: dict[str, int | Fraction] = {
    "years": _YEAR, "days": 86_400, "hours": 3_600, "minutes": 60, "s": 1,
    "ms": Fraction(1, 10**3), "µs": Fraction(1, 10**6), "ns": Fraction(1, 10**9),
}  # fmt: skip
_BASES = {"counted": "an exact count", "estimated": "an estimate", "given": "as given", "assumed": "assumed"}


def count_premise(sought: str, count: int | None, basis: str) -> str:
    """`sought` names what the search looks for, and `count` is how many of them there are."""
    known = "not known; the iterations are as given" if count is None else f"{number(count)}, {_BASES[basis]}"
    return f"{sought.capitalize()}s: {known}."


def paragraphs(parallel: Parallel | None, physical: Physical | None, premises: list[str]) -> list[list[str]]:
    """`premises` are those of the search itself."""
    found = [_parallel_lines(parallel)] if parallel else []
    if physical:
        found.append(_physical_lines(physical, parallel.machines if parallel else 1))
    if not found:
        return []
    assumptions = list(premises)
    if parallel:
        assumptions += [
            "Depth is layers of two-qubit gates. S machines cut it by √S.",
            "Gates are CX and T gates, rotations, and measurements that uncompute.",
        ]
    if physical:
        assumptions += _model_lines(physical)
    return [*found, ["These figures rest on:", *(f"  {line}" for line in assumptions)]]


def _parallel_lines(parallel: Parallel) -> list[str]:
    is_split = parallel.machines > 1
    lines = [
        f"Within a depth of {number(parallel.max_depth)}: {amount(parallel.machines, 'machine')}, "
        f"and {amount(parallel.gates, 'gate')} in all.",
        f"{'Each' if is_split else 'It'} runs {amount(parallel.iterations, 'iteration')} "
        f"on {amount(parallel.machine.qubits, 'qubit')}, to a depth of {number(parallel.machine.depth)}.",
    ]
    if is_split and parallel.predicted is not None:
        lines.append(f"If they run independently, some machine succeeds in {percent(parallel.predicted)}.")
    return lines


def _physical_lines(physical: Physical, machines: int) -> list[str]:
    each = "" if machines == 1 else " a machine"
    lines = [
        f"On a surface code: distance {physical.distance:,}, "
        f"{amount(physical.qubits, 'physical qubit')}{each}, {_duration(physical.seconds)}."
    ]
    if physical.factories:
        rounds = physical.distillation_rounds
        factories = "1 factory" if physical.factories == 1 else f"{number(physical.factories)} factories"
        distilled = f"{amount(rounds, 'round')} of distillation" if rounds else "no distillation"
        lines.append(
            f"Of the qubits, {number(physical.factory_qubits)} are in {factories}, "
            f"for {amount(physical.t_states, 'T state')} with {distilled}."
        )
    if machines > 1:
        lines.append(f"All machines together have {amount(machines * physical.qubits, 'physical qubit')}.")
    quantum, classical = Fraction(physical.seconds), Fraction(physical.classical_seconds)
    lines.append(f"One classical core: {_duration(classical)}{_verdict(classical, quantum)}.")
    if machines > 1:
        shared = classical / machines
        lines.append(f"A core for each machine: {_duration(shared)}{_verdict(shared, quantum)}.")
    return lines


def _model_lines(physical: Physical) -> list[str]:
    model = physical.model
    lines = [
        "The surface code of Beverland et al. (arXiv:2211.07629), with 15-to-1 factories.",
        f"Error rate {model.error_rate:g}, {model.cycle_ns:g} ns a cycle, "
        f"error budget {model.error_budget:g} for one machine's run.",
        f"Gates run in turn: a Toffoli takes {STEPS_A_TOFFOLI} steps of d cycles "
        f"and {STATES_A_TOFFOLI} T states; Cliffords are free.",
    ]
    if physical.t_per_rotation:
        lines.append(f"Each rotation is synthesised from {physical.t_per_rotation:,} T gates.")
    return [*lines, f"The core tests {model.classical_rate:g} inputs a second, with no cleverer algorithm."]


def _verdict(classical: Fraction, quantum: Fraction) -> str:
    if not classical or not quantum:
        return ""
    if classical > quantum:
        return f", so the quantum search is {_figure(classical / quantum)} times as fast"
    return f", so the quantum search takes {_figure(quantum / classical)} times as long"


def _duration(seconds: float | Fraction) -> str:
    exact = Fraction(seconds)
    unit = next((name for name, length in _UNITS.items() if exact >= length), "ns")
    return f"{_figure(exact / _UNITS[unit])} {unit}"


def _figure(value: Fraction) -> str:
    """Three digits or more, at any size."""
    if value < 100:
        return f"{float(value):.3g}"
    if value < 10**6:
        return f"{round(value):,}"
    power = math.floor(math.log10(round(value)))
    digits, _, carry = f"{float(value / 10**power):.2e}".partition("e")
    return f"{digits}e{power + int(carry)}"
