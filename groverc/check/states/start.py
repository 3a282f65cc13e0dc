"""Decide whether gates prepare the start state that some conditions describe, and say what was found."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from groverc.check.claims.explain import by_name
from groverc.check.states.affine import check_affine
from groverc.check.states.effort import Effort, TooLargeError
from groverc.check.states.evenness import MOST_UNEVENNESS
from groverc.check.states.parts import Fault, Finding, Part, conjuncts, split
from groverc.check.states.simulation import EntangledError, Simulation
from groverc.circuit.gates import Gate
from groverc.collector import rare_collections
from groverc.errors import InternalError
from groverc.logic.graph import Graph
from groverc.logic.problem import Problem

if TYPE_CHECKING:
    from groverc.check.verdict import Verdict

_STATEMENT = (
    "the start state is even over exactly the inputs that meet its conditions, with every ancilla at 0"
)
_PROOF_STEPS = 100_000_000
_QUICK_STEPS = 300_000
_QUICK_STEPS_PER_PART = 150_000


@dataclass
class _Outcome:
    findings: dict[Part, Finding] = field(default_factory=dict)
    obstacle: str | None = None
    """Why some part has no finding."""


def _findings(
    graph: Graph, parts: Sequence[Part], gates: Sequence[Gate], effort: Effort
) -> Iterator[tuple[Part, Finding]]:
    ancillas = sorted({qubit for gate in gates for qubit in gate.qubits if qubit >= len(graph.inputs)})
    finding = None if ancillas else check_affine(graph, parts[0], effort)
    if finding:
        yield parts[0], finding
    else:
        yield from Simulation(graph, ancillas, effort).findings(parts, gates)


def _jobs(parts: Sequence[Part], gates: Sequence[Gate], bits: int) -> list[tuple[list[Part], list[Gate]]]:
    """Parts with their gates, the shortest first. Those that use ancillas are one job."""
    sharing = [part for part in parts if any(max(gate.qubits) >= bits for gate in part.gates)]
    if not sharing and any(min(gate.qubits) >= bits for gate in gates):
        sharing = [parts[0]]
    jobs = [([part], part.gates) for part in parts if part not in sharing]
    if sharing:
        inputs = {qubit for part in sharing for qubit in part.qubits}
        jobs.append((sharing, [g for g in gates if min(g.qubits) >= bits or min(g.qubits) in inputs]))
    return sorted(jobs, key=lambda job: len(job[1]))


def _examine(
    problem: Problem,
    gates: Sequence[Gate],
    width: int,
    conditions: Iterable[int],
    effort: Effort,
    steps_per_part: int,
    outcome: _Outcome,
) -> None:
    """Fills `outcome` as it goes, so that a fault is kept when time runs out on another part."""
    for gate in gates:
        if len(set(gate.qubits)) < len(gate.qubits) or not all(0 <= qubit < width for qubit in gate.qubits):
            raise InternalError(f"the start gate {gate} needs distinct qubits below {width}")
    graph, steps = problem.graph, effort.limit
    literals = conjuncts(graph, conditions)
    joined: list[Sequence[int]] = []
    while True:
        outcome.findings, outcome.obstacle = {}, None
        try:
            for parts, own in _jobs(split(problem, gates, literals, joined), gates, problem.bits):
                effort.limit = min(steps, effort.spent + steps_per_part * len(parts))
                try:
                    outcome.findings.update(_findings(graph, parts, own, effort))
                except TooLargeError as error:
                    outcome.obstacle = str(error)
                except RecursionError:
                    outcome.obstacle = "too many of its qubits depend on each other"
        except EntangledError as error:
            joined.append(error.qubits)
            continue
        # Errors that are each within the tolerance add up over a product, so such parts are judged as one.
        found = outcome.findings
        uneven = {part.qubits[0]: found[part].unevenness for part in found if found[part].unevenness}
        if sum(uneven.values()) <= MOST_UNEVENNESS:
            return
        joined.append(list(uneven))


def _reason(problem: Problem, part: Part, fault: Fault, rest: int) -> str:
    """It names only the unknowns of the part. `rest` is a code of the other parts."""
    own = tuple(each for each in problem.unknowns if any(qubit in each.qubits for qubit in part.qubits))
    named = replace(problem, unknowns=own)
    case, other = (by_name(named, code | rest) or "the only input" for code in (fault.code, fault.other))
    if fault.code >> problem.bits:
        return f"the preparation leaves ancilla q[{fault.code.bit_length() - 1}] at 1 for {case}"
    return {
        "extra": f"the start state holds {case}, which does not meet its conditions",
        "missing": f"the start state lacks {case}, which meets its conditions",
        "magnitude": f"in the start state, {case} has {fault.amount:.7g} times the amplitude of {other}",
        "phase": f"in the start state, {case} is {fault.amount:.6g} radians out of phase with {other}",
    }[fault.kind]


def _counterexample(problem: Problem, outcome: _Outcome) -> tuple[int, str] | None:
    inputs = (1 << problem.bits) - 1
    for part, (_, fault, _) in outcome.findings.items():
        if fault:
            rest = sum(
                found.sample & inputs for other, found in outcome.findings.items() if other is not part
            )
            return fault.code & inputs | rest, _reason(problem, part, fault, rest)
    return None


@rare_collections()
def verify_start(
    problem: Problem,
    gates: Iterable[Gate],
    width: int,
    conditions: Iterable[int],
    *,
    timeout: float | None = None,
) -> Verdict:
    """Prove that the gates take |0…0⟩ to equal amplitudes on exactly the inputs where the conditions hold.

    The conditions are literals of the problem's graph. Qubits after the inputs must end at 0. Global phase
    does not count, as a reflection about the state cancels it. `timeout` is in seconds.
    """
    from groverc.check.sat.solver import Deadline, OutOfTimeError
    from groverc.check.verdict import Verdict

    outcome = _Outcome()
    effort = Effort(_PROOF_STEPS, Deadline(timeout).check)
    try:
        _examine(problem, tuple(gates), width, conditions, effort, _PROOF_STEPS, outcome)
    except OutOfTimeError:
        outcome.obstacle = "time ran out"
    unproved = Verdict(False, "states", "phase", not_shown=(_STATEMENT,))
    if found := _counterexample(problem, outcome):
        code, reason = found
        return replace(unproved, counterexample=problem.decode(code), code=code, reason=reason)
    if outcome.obstacle:
        return replace(
            unproved, timed_out=True, reason=f"the start state is out of reach: {outcome.obstacle}"
        )
    return Verdict(True, "states", "phase", shown=(_STATEMENT,))


@rare_collections()
def quick_check_start(problem: Problem, gates: Iterable[Gate], width: int, conditions: Iterable[int]) -> bool:
    """`verify_start` on the parts that take little work. Raise InternalError if one is wrong.

    Return whether every part was covered.
    """
    outcome = _Outcome()
    _examine(problem, tuple(gates), width, conditions, Effort(_QUICK_STEPS), _QUICK_STEPS_PER_PART, outcome)
    if found := _counterexample(problem, outcome):
        raise InternalError(
            f"groverc built a wrong start state for {problem.name}: {found[1]}",
            hint="this is a bug in groverc; please report it with the program and the options",
        )
    return outcome.obstacle is None
