"""A problem under some options: its oracles, each synthesised and checked once."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from groverc.activity import activity
from groverc.check import Logic, MarkedSet, Within, quick_check, sweep_work
from groverc.circuit.cost import Cost
from groverc.compiler.bijections import Bijection
from groverc.compiler.disclosure import TABLE_NOTE, disclosure
from groverc.compiler.refusals import advising
from groverc.errors import GrovercError, Place
from groverc.logic.graph import Graph
from groverc.logic.problem import Problem
from groverc.logic.structure import conjuncts
from groverc.synth import Synthesis, phase_oracle, phase_tradeoff, value_oracle
from groverc.synth.minimal import InPlace, in_place_oracle
from groverc.synth.options import Options
from groverc.synth.strategies.table import IN_PLACE

_SOLUTIONS_TRIED = 64


class Compiled:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self._phases: dict[tuple[float, bool], Synthesis] = {}
        self._bit: Synthesis | None = None
        self.marked: MarkedSet | None = None
        """The inputs that the netlist marks, once it has been swept."""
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
        """What the oracle marks: the problem's predicate, less the conditions that the start state meets."""
        outputs = len(self.problem.outputs)
        if outputs > 1:
            raise GrovercError(
                f"this netlist has {outputs} outputs, so it does not say which inputs are solutions",
                Place(self.problem.name),
                hint="use --emit value-oracle, or call it with circuit(...) in a `require` of a .gq file",
            )
        graph, prepared = self.problem.graph, self.problem.prepared
        if not prepared:
            return self.problem.predicate
        return graph.all_(x for x in conjuncts(graph, [self.problem.predicate]) if x not in prepared)

    @property
    def marking(self) -> Logic:
        """The netlist, for a sweep to find the solutions with."""
        netlist, problem = self.phase().netlist, self.problem
        return Within(netlist, problem.graph, sorted(problem.prepared)) if problem.prepared else netlist

    def phase(self, angle: float = math.pi, *, controlled: bool = False) -> Synthesis:
        if (angle, controlled) not in self._phases:
            graph = self.problem.graph
            with advising(self.problem, self.options, controlled):
                oracle = phase_oracle(graph, self.predicate, self.options, angle=angle, controlled=controlled)
            control = self.problem.bits if controlled else None
            self._check(self.problem, oracle, results=[self.predicate], angle=angle, control=control)
            self._phases[angle, controlled] = oracle
        return self._phases[angle, controlled]

    def phase_if_built(self) -> Synthesis | None:
        return self._phases.get((math.pi, False))

    def tradeoff(self) -> list[Cost]:
        """From narrow to wide within the budget, the phase oracles that no other beats in qubits and cost.

        `under(point.qubits)` builds one, unless the objective is the qubits themselves: the cost is then CX.
        """
        with advising(self.problem, self.options, 0):
            return phase_tradeoff(self.problem.graph, self.predicate, self.options)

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
        with advising(self.problem, self.options, len(literals)):
            oracle = value_oracle(graph, literals, self.options, name=name)
        self._check(replace(self.problem, graph=graph), oracle, results=literals, kind="flip")
        return oracle

    def in_place(self, bijection: Bijection) -> InPlace:
        oracle = in_place_oracle(bijection.graph, bijection.bits, self.options)
        if oracle is None:
            raise bijection.why_no_circuit()
        problem = replace(self.problem, graph=bijection.graph)
        self._check(problem, oracle, results=bijection.bits, kind="in-place")
        return oracle

    @activity("checking the oracle")
    def _check(self, problem: Problem, oracle: Synthesis | InPlace, **claim: Any) -> None:
        claim["by_condition"] = isinstance(oracle, Synthesis) and oracle.strategy == IN_PLACE
        check = partial(quick_check, problem, oracle.block, oracle.width, **claim)
        if not check(solutions=self._solutions):
            self._sampled.append(check)

    @cached_property
    def work_to_sweep(self) -> int:
        return sweep_work(self.marking)

    def learn(self, marked: MarkedSet) -> None:
        """Keep what a sweep found, and repeat the checks that may have met no solution."""
        self._solutions = marked.select(range(min(marked.count, _SOLUTIONS_TRIED))).tolist()
        for check in self._sampled:
            check(solutions=self._solutions)
        self.marked = marked
