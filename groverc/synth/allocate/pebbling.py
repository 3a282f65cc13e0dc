"""Where to cut a long computation so that, with each piece uncomputed in turn, it fits a width."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

from groverc.synth.allocate.tasks import Task

Segments = Sequence[Sequence[int]]
"""Runs of tasks, each uncomputed as soon as its results are copied out."""
Log = list[tuple[int, Task, int]]
"""Each task that was run, with the wires that it used up."""


class Cutter:
    """Plans from the log of an uncut run."""

    def __init__(self, log: Log, uses: dict[int, int]) -> None:
        self.nodes = [node for node, _, _ in log]
        self.spent = [0, *accumulate(max(wires, 0) for _, _, wires in log)]
        position = {node: i for i, node in enumerate(self.nodes)}
        self.ending: list[list[int]] = [[] for _ in log]
        """For each task, the earlier ones whose result it is the last to read."""
        left = dict(uses)
        for i, (_, task, _) in enumerate(log):
            for literal in task.reads():
                left[literal >> 1] = left.get(literal >> 1, 0) - 1
                if not left[literal >> 1] and literal >> 1 in position:
                    self.ending[i].append(position[literal >> 1])

    @property
    def uncut(self) -> int:
        return self.spent[-1]

    def segments(self, room: int) -> list[list[int]] | None:
        """The pieces to uncompute so that the tasks use at most `room` wires, or None."""
        return self._segments(room, thrifty=False) or self._segments(room, thrifty=True)

    def _segments(self, room: int, *, thrifty: bool) -> list[list[int]] | None:
        pieces, start = [], 0
        while self.uncut - self.spent[start] > room:
            results, best = 0, (0.0, 0, 0)
            for end in range(start + 1, len(self.nodes) + 1):
                spent = self.spent[end] - self.spent[start]
                if spent > room:
                    break
                results += 1 - sum(i >= start for i in self.ending[end - 1])
                if results < spent <= room - results:
                    if self.uncut - self.spent[end] <= room - results:
                        best = (1.0, end, results)
                        break
                    best = max(best, (spent / (results + 1) if thrifty else spent - results, end, results))
            if not best[0]:
                return None
            pieces.append(self.nodes[start : best[1]])
            start, room = best[1], room - best[2]
        return pieces

    def least_room(self) -> int:
        low, high = 0, self.uncut
        while high - low > 1 + high // 100:
            middle = (low + high) // 2
            low, high = (low, middle) if self.segments(middle) else (middle, high)
        return high
