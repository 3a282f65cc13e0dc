"""A plan and the oracle that is wanted of it, placed in as many ways as are asked for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from groverc.activity import activity
from groverc.circuit.lower import Middle
from groverc.circuit.netlist import Sandwich
from groverc.circuit.peephole import cancel_copies, without_idle_wires
from groverc.circuit.schedule import reorder_for_depth
from groverc.logic.graph import Kind
from groverc.synth.candidate import Candidate
from groverc.synth.conjunction import clusters
from groverc.synth.marks import linear_mark, make_mark, mark_degree
from groverc.synth.pebbling import Cutter, Log
from groverc.synth.place import Placer
from groverc.synth.plan import Plan, conjuncts
from groverc.synth.prices import logic_cost
from groverc.synth.recipe import Placement, Style
from groverc.synth.wires import Tape


@dataclass(frozen=True, eq=False)
class Job:
    plan: Plan
    roots: Sequence[int]
    style: Style
    middle: Middle
    gate_set: str
    _placed: dict[Placement, tuple[Candidate, Log, dict[int, int]]] = field(default_factory=dict)

    @cached_property
    def groups(self) -> int:
        """How many parts of the predicate can be computed and uncomputed on their own."""
        if len(self.roots) > 1:
            return 1
        return len(clusters(self.plan, conjuncts(self.plan, [self.roots[0] & ~1])))

    @cached_property
    def price(self) -> int:
        return logic_cost(self.plan, self.plan.cone(self.roots), self.style)

    @property
    def is_cube(self) -> bool:
        """Whether the logic is one AND of inputs, which every order places alike."""
        plan = self.plan
        return all(
            plan.kinds[x >> 1] <= Kind.INPUT for x in conjuncts(plan, [root & ~1 for root in self.roots])
        )

    @property
    def multiplies_parities(self) -> bool:
        plan, roots = self.plan, {root >> 1 for root in self.roots}
        ands = (node for node in plan.cone(self.roots) if plan.kinds[node] is Kind.AND and node not in roots)
        return any(sum(plan.kinds[x >> 1] is Kind.XOR for x in plan.fanins[node]) > 1 for node in ands)

    def place(self, placement: Placement) -> Candidate:
        if placement not in self._placed:
            self._placed[placement] = self._place(placement, ())
        return self._placed[placement][0]

    def cutter(self, placement: Placement) -> Cutter:
        self.place(placement)
        return Cutter(self.plan, *self._placed[placement][1:])

    def place_in_segments(self, placement: Placement, segments: Sequence[Sequence[int]]) -> Candidate:
        return self._place(placement, segments)[0]

    @activity("placing the logic on qubits")
    def _place(
        self, placement: Placement, segments: Sequence[Sequence[int]]
    ) -> tuple[Candidate, Log, dict[int, int]]:
        plan, middle = self.plan, self.middle
        reserved = len(plan.inputs) + middle.qubits
        tape = Tape(reserved, prefer_clean=placement.measured)
        placer = Placer(plan, tape, self.style, placement)
        placer.values = {literal >> 1: placer.wires.hold([wire]) for wire, literal in enumerate(plan.inputs)}
        placer.segments = segments
        if len(self.roots) == 1:
            total, terms = placer.open(self.roots, mark_degree(middle, placement.measured))
            marks = [make_mark(placer.wires, total, terms, middle)]
        else:
            marks = [linear_mark(value) for value in placer.results(self.roots)]
        steps = cancel_copies(tape.steps)
        if placement.shallow:
            steps = reorder_for_depth(steps)
        netlist = Sandwich(len(plan.inputs), tape.width, tuple(steps), tuple(map(tuple, marks)))
        netlist = without_idle_wires(netlist, reserved)
        candidate = Candidate(netlist, middle, self.gate_set, placement.measured, (plan, self.roots))
        return candidate, placer.log, placer.expected
