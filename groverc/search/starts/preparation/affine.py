"""Equal amplitudes on the solutions of equations over GF(2), in Clifford gates alone."""

from __future__ import annotations

from groverc.circuit.gates import Gate
from groverc.circuit.marks.piece import Piece
from groverc.search.starts.spaces import Affine
from groverc.truth import set_bits


def even_solutions(space: Affine) -> Piece:
    """Spread the free qubits, and XOR each other qubit together from them and from those before it."""
    gates = [Gate("h", (qubit,)) for qubit in space.free]
    # Each of these is a set of qubits whose XOR is 0, until the constants are added at the end.
    relations: list[int] = []
    for qubit, (sources, _) in sorted(space.solved.items(), key=lambda row: row[1][0].bit_count()):
        while True:
            shorter = min((sources ^ relation for relation in relations), key=int.bit_count, default=sources)
            if shorter.bit_count() >= sources.bit_count():
                break
            sources = shorter
        gates += [Gate("cx", (source, qubit)) for source in set_bits(sources)]
        relations += {space.solved[qubit][0] | 1 << qubit, sources | 1 << qubit}
    return Piece(gates + [Gate("x", (qubit,)) for qubit, (_, one) in space.solved.items() if one])
