"""Finding the inputs that an oracle marks, by trying them all, within a bound on the work."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass

from groverc.check import WORK_PER_SECOND, MarkedSet, Progress, sweep
from groverc.compiler.compiled import Compiled
from groverc.errors import LimitError, Place
from groverc.logic.graph import FALSE, TRUE

# Both bounds count operations on words of 64 inputs, so they are the same on every machine.
QUICK_WORK = 1 << 30
"""What compiling may spend on counting the solutions."""
MOST_WORK = 1 << 38
"""What running or counting may spend, unless it is forced."""


@dataclass(frozen=True)
class Sweeping:
    """How much a sweep may cost, where it runs, and who hears of its progress."""

    most_work: float = QUICK_WORK
    executor: Executor | None = None
    progress: Progress | None = None

    def allows(self, compiled: Compiled) -> bool:
        words = 1 << compiled.problem.bits >> 6
        return words <= self.most_work and compiled.work_to_sweep <= self.most_work

    def admit(self, compiled: Compiled) -> None:
        if not self.allows(compiled):
            raise self.refusal(compiled)

    def refusal(self, compiled: Compiled) -> LimitError:
        bits = compiled.problem.bits
        hint = "`groverc compile` and `groverc estimate` need no sweep"
        if bits > 48:
            how_long = "far too many"
        else:
            minutes = compiled.work_to_sweep / WORK_PER_SECOND / 60
            time = f"{minutes:.0f} minutes" if minutes < 120 else f"{minutes / 60:,.0f} hours"
            how_long = f"past the limit on work (about {time} on one core)"
            hint = f"--force sweeps anyway and --scheduler spreads the work; {hint}"
        return LimitError(
            f"this needs a classical sweep of all 2^{bits} inputs: {how_long}",
            Place(compiled.problem.name),
            hint,
        )

    def marked(self, compiled: Compiled) -> MarkedSet:
        """The inputs that the compiled netlist marks."""
        marked = compiled.marked
        if marked is None:
            self.admit(compiled)
            marked = sweep(compiled.marking, executor=self.executor, progress=self.progress)
            compiled.learn(marked)
        return marked

    def count(self, compiled: Compiled) -> int | None:
        """The number of solutions, or None if finding it is too much work."""
        if compiled.predicate in (FALSE, TRUE) and not compiled.problem.prepared:
            return compiled.predicate << compiled.problem.bits
        return self.marked(compiled).count if self.allows(compiled) else None
