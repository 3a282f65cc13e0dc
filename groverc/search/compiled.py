"""A problem under some options: its oracles, each synthesised and checked once, and its marked set."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import TYPE_CHECKING, Any

from groverc.activity import activity
from groverc.check import WORK_PER_SECOND, MarkedSet, Progress, quick_check, sweep, sweep_work
from groverc.errors import GrovercError, LimitError, Place
from groverc.layout import Unknown
from groverc.logic.graph import FALSE, TRUE, Graph
from groverc.logic.problem import Problem
from groverc.search.disclosure import TABLE_NOTE, disclosure
from groverc.synth import Synthesis, phase_oracle, value_oracle, zero_phase
from groverc.synth.options import Options

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Both bounds count operations on words of 64 inputs, so they are the same on every machine.
QUICK_WORK = 1 << 30
"""What compiling may spend on counting the solutions."""
MOST_WORK = 1 << 38
"""What running or counting may spend, unless it is forced."""
_SOLUTIONS_TRIED = 64


@dataclass(frozen=True)
class Sweeping:
    """How much a sweep may cost, where it runs, and who hears of its progress."""

    most_work: float = QUICK_WORK
    executor: Executor | None = None
    progress: Progress | None = None


def all_zero(bits: int) -> Problem:
    """The problem whose only solution is |0…0⟩, which the middle of the diffuser marks."""
    graph = Graph(bits)
    unknown = Unknown("inputs", "uint", 0, bits, 1 << bits)
    return Problem("the diffuser", graph, (unknown,), (), graph.all_(literal ^ 1 for literal in graph.inputs))


@lru_cache(maxsize=16)
def _about_zero(bits: int, width: int, options: Options, angle: float, controlled: bool) -> Synthesis:
    middle = zero_phase(bits, width, options, angle=angle, controlled=controlled)
    control = bits if controlled else None
    quick_check(all_zero(bits), middle.block, middle.width, angle=angle, control=control, solutions=[0])
    return middle


class Compiled:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self._phases: dict[tuple[float, bool], Synthesis] = {}
        self._bit: Synthesis | None = None
        self._marked: MarkedSet | None = None
        self._solutions: list[int] = []
        """Some that a sweep has found. They are used only to test oracles, never to build them."""
        self._sampled: list[Callable[..., bool]] = []
        """The checks that could not try every input, to be repeated once solutions are known."""

    def under(self, max_qubits: int) -> Compiled:
        return self.with_options(replace(self.options, max_qubits=max_qubits))

    def with_options(self, options: Options) -> Compiled:
        other = Compiled(self.problem, options)
        other._solutions = self._solutions
        return other

    @property
    def predicate(self) -> int:
        outputs = len(self.problem.outputs)
        if outputs > 1:
            raise GrovercError(
                f"this netlist has {outputs} outputs, so it does not say which inputs are solutions",
                Place(self.problem.name),
                hint="use --emit value-oracle, or call it with circuit(...) in a `require` of a .gq file",
            )
        return self.problem.predicate

    def phase(self, angle: float = math.pi, *, controlled: bool = False) -> Synthesis:
        if (angle, controlled) not in self._phases:
            graph = self.problem.graph
            oracle = phase_oracle(graph, self.predicate, self.options, angle=angle, controlled=controlled)
            control = self.problem.bits if controlled else None
            self._check(self.problem, oracle, angle=angle, control=control)
            self._phases[angle, controlled] = oracle
        return self._phases[angle, controlled]

    def bit(self) -> Synthesis:
        if self._bit is None:
            self._bit = self.value(self.problem.graph, [self.predicate])
        return self._bit

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What the user must know of how the predicate's oracle came about."""
        if self.options.method == "table":
            return (TABLE_NOTE,)
        if len(self.problem.outputs) > 1 or self.problem.goal is not None:
            return ()
        oracle = self._bit or next(iter(self._phases.values()), None) or self.phase()
        note = disclosure(self.problem, oracle, self.options)
        return (note,) if note else ()

    def value(self, graph: Graph, literals: Sequence[int], name: str = "oracle") -> Synthesis:
        oracle = value_oracle(graph, literals, self.options, name=name)
        self._check(replace(self.problem, graph=graph), oracle, results=literals, kind="flip")
        return oracle

    @activity("checking the oracle")
    def _check(self, problem: Problem, oracle: Synthesis, **claim: Any) -> None:
        check = partial(quick_check, problem, oracle.block, oracle.width, **claim)
        if not check(solutions=self._solutions):
            self._sampled.append(check)

    def about_zero(self, width: int, angle: float = math.pi, *, controlled: bool = False) -> Synthesis:
        """The middle of the diffuser, on the ancillas of an oracle of this width."""
        return _about_zero(self.problem.bits, width, self.options, angle, controlled)

    @cached_property
    def _work(self) -> int:
        return sweep_work(self.phase().netlist)

    def can_sweep(self, sweeping: Sweeping) -> bool:
        return (1 << self.problem.bits >> 6) <= sweeping.most_work and self._work <= sweeping.most_work

    def refuse_long_sweep(self, sweeping: Sweeping) -> None:
        if self.can_sweep(sweeping):
            return
        bits = self.problem.bits
        hint = "`groverc compile` and `groverc estimate` need no sweep"
        if bits > 48:
            how_long = "far too many"
        else:
            minutes = self._work / WORK_PER_SECOND / 60
            time = f"{minutes:.0f} minutes" if minutes < 120 else f"{minutes / 60:,.0f} hours"
            how_long = f"past the limit on work (about {time} on one core)"
            hint = f"--force sweeps anyway and --scheduler spreads the work; {hint}"
        raise LimitError(
            f"this needs a classical sweep of all 2^{bits} inputs: {how_long}",
            Place(self.problem.name),
            hint,
        )

    def marked(self, sweeping: Sweeping) -> MarkedSet:
        """The inputs that the compiled netlist marks."""
        if self._marked is None:
            self.refuse_long_sweep(sweeping)
            marked = sweep(self.phase().netlist, executor=sweeping.executor, progress=sweeping.progress)
            self._solutions = marked.select(range(min(marked.count, _SOLUTIONS_TRIED))).tolist()
            for check in self._sampled:
                check(solutions=self._solutions)
            self._marked = marked
        return self._marked

    def count(self, sweeping: Sweeping) -> int | None:
        """The number of solutions, or None if finding it is too much work."""
        if self.predicate in (FALSE, TRUE):
            return self.predicate << self.problem.bits
        return self.marked(sweeping).count if self.can_sweep(sweeping) else None
