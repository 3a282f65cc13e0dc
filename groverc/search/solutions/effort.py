"""Bounds on the work of a census. None reads a clock, so each gives the same answer on every machine."""

from __future__ import annotations

from typing import NamedTuple


class Effort(NamedTuple):
    nodes: int
    """Larger logic is not looked at."""
    members: int
    """Members of a start state that are tried."""
    sweep_work: int
    diagram_steps: int
    samples: int
    sample_work: int
    """Samples times gates."""
    propagations: int
    """The SAT solver's own measure of work."""
    listing_work: int
    """Gates evaluated and solutions written down between the solver's answers."""

    def times(self, factor: int) -> Effort:
        return Effort(*(bound * factor for bound in self))

    def shared_by(self, parts: int) -> Effort:
        return Effort(*(bound // parts for bound in self))


QUICK = Effort(
    nodes=60_000,
    members=1 << 13,
    sweep_work=1 << 28,
    diagram_steps=12_000,
    samples=1 << 20,
    sample_work=1 << 30,
    propagations=600_000,
    listing_work=1_500_000,
)
"""For compiling and estimating."""
THOROUGH = QUICK.times(16)._replace(diagram_steps=200_000)
"""For running and counting."""
