"""Why someone's oracle may have failed. A change is advised only if the oracle is then proved."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise

from groverc.check.claims.claim import Claim
from groverc.check.qasm.reader import QasmCircuit
from groverc.check.sat.solver import OutOfTimeError
from groverc.check.simulation.operations import OutOfReachError, Unitary
from groverc.errors import GrovercError

Layout = dict[str, str]
"""Values for the options `inputs` and `output`."""
_MOST_OUTPUTS = 64
_MOST_SLIPS = 3


def _listed(claim: Claim, qubits: Sequence[int]) -> str:
    """As the options take them, with a stretch of one register as a range."""
    names = [claim.name(qubit) for qubit in qubits]
    register = names[0].partition("[")[0] + "["
    steps = {after - before for before, after in pairwise(qubits)}
    if steps in ({1}, {-1}) and names[-1].startswith(register):
        return f"{names[0][:-1]}:{names[-1].removeprefix(register)}"
    return ",".join(names)


def _layouts(circuit: QasmCircuit, claim: Claim) -> Iterator[Layout]:
    """The inputs in the other order, and the outputs elsewhere, from the ends of the circuit inwards."""
    if len(claim.inputs) > 1:
        yield {"inputs": _listed(claim, claim.inputs[::-1])}
    count = len(claim.results)
    moved = {gate.qubits[-1] for gate in circuit.operations if isinstance(gate, Unitary) and gate.matrix[1]}
    starts = sorted(range(claim.width - count + 1), key=lambda i: min(i + 0.5, claim.width - count - i))
    stretches = (range(start, start + count) for start in starts)
    for outputs in islice(filter(moved.intersection, stretches), _MOST_OUTPUTS):
        if tuple(outputs) != claim.outputs:
            yield {"output": _listed(claim, outputs)}


def cause_of(circuit: QasmCircuit, claim: Claim, is_proved: Callable[[QasmCircuit, Layout], bool]) -> str:
    def changes() -> Iterator[tuple[QasmCircuit, Layout]]:
        circuits = [circuit]
        if circuit.slips:
            with suppress(GrovercError):
                circuits.append(QasmCircuit(circuit.source, mending=True))
        yield from ((mended, {}) for mended in circuits[1:])
        yield from ((each, layout) for each in circuits for layout in _layouts(circuit, claim))

    with suppress(OutOfTimeError):
        for changed, layout in changes():
            with suppress(GrovercError, OutOfReachError):
                if is_proved(changed, layout):
                    slips = [] if changed is circuit else list(changed.slips.items())
                    remedies = [f"`{remedy}`" for remedy, _ in slips[:_MOST_SLIPS]]
                    if len(slips) > _MOST_SLIPS:
                        remedies.append(f"{len(slips) - _MOST_SLIPS} more such changes")
                    remedies += [f"--{option} {qubits}" for option, qubits in layout.items()]
                    found = [text for _, text in slips[:_MOST_SLIPS]]
                    return "; ".join([*found, f"with {' and '.join(remedies)} the oracle is proved"])
    return "; ".join(islice(circuit.slips.values(), _MOST_SLIPS))
