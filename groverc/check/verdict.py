"""Decide a claim about a circuit, and say what was shown."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

from groverc.check.claims.claim import Claim, OracleKind, claim_about, obligations_of, statements
from groverc.check.claims.explain import fault_in, input_code
from groverc.check.exhaustive.sweep import Progress
from groverc.check.proof import Proof, UnprovedError
from groverc.check.sat.solver import Deadline, OutOfTimeError, Solver
from groverc.check.simulation.operations import OutOfReachError
from groverc.check.symbolic.meaning import read_graph
from groverc.check.symbolic.net import Net
from groverc.circuit.gates import Gate
from groverc.circuit.program import Block
from groverc.collector import rare_collections
from groverc.errors import GrovercError, InternalError
from groverc.logic.problem import Problem

_SIMULATED_GATES = 20_000_000
_PROBES = 64
_METHODS = {
    "structural": "the circuit and the problem reduce to the same logic",
    "exhaustive": "by a sweep of every input",
    "sat": "by SAT and logic simplification",
    "blocks": "block by block, and then the comparison",
    "polynomials": "by comparing sums of products in algebraic normal form",
    "amplitudes": "by simulating every input",
    "states": "by decision diagrams and linear algebra",
}


@dataclass(frozen=True)
class Verdict:
    """Proved, refuted by a counterexample, or neither because time ran out. It is true only if proved."""

    proved: bool
    method: str
    """structural, exhaustive, blocks, sat, amplitudes or states; sampling only finds a counterexample."""
    kind: OracleKind
    shown: tuple[str, ...] = ()
    not_shown: tuple[str, ...] = ()
    timed_out: bool = False
    counterexample: dict[str, Any] | None = None
    code: int | None = None
    """The counterexample as a basis state of the inputs."""
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.proved

    def __str__(self) -> str:
        if self.proved:
            return "\n  ".join([f"proved ({_METHODS[self.method]}):", *self.shown])
        if not self.timed_out:
            return f"wrong: {self.reason}"
        lines = [f"shown: {text}" for text in self.shown] + [f"not shown: {text}" for text in self.not_shown]
        return "\n  ".join([f"not proved: {self.reason}", *lines])


def telling_cases(claim: Claim, count: int, deadline: Deadline) -> list[int]:
    """A solution, if one is easily found, its neighbours, and random inputs."""
    bits = claim.problem.bits
    generator = random.Random(0)
    cases = []
    net = Net(bits)
    goal = read_graph(net, claim.problem.graph, claim.results[:1])
    with Solver(net, deadline) as solver:
        if solver.can_hold(goal, 2000):
            solution = solver.case()
            flipped = generator.sample(range(bits), min(bits, count // 4))
            cases = [solution, *(solution ^ 1 << i for i in flipped)]
    return cases + [generator.getrandbits(bits) for _ in range(count - len(cases))]


def _by_amplitudes(
    claim: Claim, hints: Sequence[int], deadline: Deadline, stuck: OutOfReachError
) -> int | None:
    """The slow way, for circuits that do not fall into runs: one case at a time."""
    bits = len(claim.free)
    is_affordable = len(claim.operations) << bits <= _SIMULATED_GATES

    def cases() -> Iterator[int]:
        yield from hints
        if 1 << bits > 4 * _PROBES or not is_affordable:
            generator = random.Random(0)
            for code in telling_cases(claim, _PROBES, deadline):
                yield code | generator.getrandbits(bits - claim.problem.bits) << claim.problem.bits
        if not is_affordable:
            raise stuck
        yield from range(1 << bits)

    for case in cases():
        deadline.check()
        if fault_in(claim, case):
            return case
    return None


def out_of_reach(claim: Claim, error: OutOfReachError) -> GrovercError:
    gate = claim.operations[error.position]
    return GrovercError(
        f"cannot reason about `{gate.name}` on {claim.name(gate.qubits[-1])}: the superposition that it "
        "makes spreads or is not undone, and the circuit is too large to simulate on every input",
        claim.places[error.position] if claim.places else None,
    )


@rare_collections()
def decide(
    claim: Claim,
    deadline: Deadline,
    executor: Executor | None = None,
    progress: Progress | None = None,
    hints: Sequence[int] = (),
) -> Verdict:
    everything = statements(claim)[::-1]
    proof = None
    try:
        try:
            proof = Proof(obligations_of(claim, deadline.check), executor, progress)
        except OutOfReachError as error:
            case = _by_amplitudes(claim, hints, deadline, error)
        else:
            case = proof.failing_case(hints, deadline)
        reason = None if case is None else fault_in(claim, case)
    except OutOfReachError as error:
        raise out_of_reach(claim, error) from None
    except OutOfTimeError:
        return out_of_time(claim, proof)
    except UnprovedError as error:
        return replace(out_of_time(claim, proof), reason=f"{error}; no counterexample was found")
    method = proof.method if proof else "amplitudes"
    if case is None:
        return Verdict(True, method, claim.kind, shown=everything)
    if reason is None:
        raise InternalError(f"the proof fails on case {case}, but simulation finds nothing wrong there")
    code = input_code(claim, case)
    return Verdict(False, method, claim.kind, (), everything, False, claim.problem.decode(code), code, reason)


def out_of_time(claim: Claim, proof: Proof | None = None) -> Verdict:
    everything = statements(claim)[::-1]
    shown = tuple(text for text in everything if proof and text in proof.shown)
    rest = tuple(text for text in everything if text not in shown)
    reason = "time ran out before a proof or a counterexample was found"
    return Verdict(False, proof.method if proof else "none", claim.kind, shown, rest, True, reason=reason)


def verify_gates(
    problem: Problem,
    gates: Block | Iterable[Gate],
    width: int,
    *,
    results: Sequence[int] | None = None,
    kind: OracleKind = "phase",
    angle: float = math.pi,
    control: int | None = None,
    inputs: Sequence[int] | None = None,
    timeout: float | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Verdict:
    """Prove that the gates are an oracle for `results`, literals of the problem's graph (its predicate).

    A "phase" oracle multiplies by exp(i angle) where the result is true. A "flip" oracle XORs the results
    into the qubits after the inputs, and an "in-place" oracle leaves them on the inputs' own qubits.
    With a `control` qubit at 0 nothing may happen.
    Global phase counts, that of a Block included. `timeout` is in seconds.
    """
    deadline = Deadline(timeout)
    claim = claim_about(problem, gates, width, results, kind, angle, control, inputs)
    return decide(claim, deadline, executor, progress)
