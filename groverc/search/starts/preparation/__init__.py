"""Gates that take |0…0⟩ to equal amplitudes on a space."""

from __future__ import annotations

from typing import NamedTuple

from groverc.circuit.gates import Gate
from groverc.search.starts.preparation.values import below
from groverc.search.starts.spaces import Space, Values


class Preparation(NamedTuple):
    gates: tuple[Gate, ...]
    ancillas: int = 0
    """They start and end at 0."""
    toffolis: int = 0


def prepare(space: Space, first_ancilla: int, most_ancillas: int | None = None) -> Preparation:
    """On the space's own qubits, and on as few ancillas as it needs."""
    assert isinstance(space, Values)
    return Preparation(tuple(below(space.qubits[0], space.size)))
