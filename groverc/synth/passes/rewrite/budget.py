"""Effort, counted in steps of work so that the result never depends on the clock."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from groverc.synth.passes.rewrite.workspace import Workspace

_MOST_EARNED = 15_000_000


class Budget:
    """Saved ANDs pay for further search. A workspace that yields nothing is only sampled.

    A step is about the work of one truth-table operation with its bookkeeping.
    """

    def __init__(self, workspace: Workspace, steps: int) -> None:
        self.workspace = workspace
        self.steps = steps
        self._ands, self._cost = workspace.ands, workspace.cost

    @property
    def saved(self) -> int:
        return self._ands - self.workspace.ands

    @property
    def improved(self) -> bool:
        return self.saved > 0 or self.workspace.cost < self._cost

    @property
    def left(self) -> int:
        # Quadratic at first: a lucky gain or two in a small formula should not start a long search.
        saved = self.saved
        return self.steps + min((500 + 100 * saved) * saved, 1_000_000 + 600 * saved, _MOST_EARNED)

    def sample(self, nodes: Sequence[int], run: int, income: int = 0) -> Iterator[int]:
        """The runs of nodes that there is work left for, where each node brings in some steps."""
        for start in range(0, len(nodes), run):
            chunk = nodes[start : start + run]
            self.steps += income * len(chunk)
            if self.left > 0:
                yield from chunk
