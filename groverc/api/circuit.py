"""A finished circuit, ready for any target."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from groverc.activity import activity
from groverc.api.display import markup
from groverc.circuit.cost import Cost, cost_of
from groverc.circuit.program import Program
from groverc.compiler.compiled import Compiled
from groverc.compiler.sweeping import MOST_WORK, Sweeping
from groverc.plugin import find_backend
from groverc.search.algorithms.circuits import oracle_calls
from groverc.search.algorithms.plan import Plan
from groverc.search.walk.schedule import Schedule, success

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Circuit:
    """Made by the methods of an `Oracle`. `notes` say what groverc chose or assumed on the way."""

    def __init__(self, program: Program, notes: tuple[str, ...] = ()) -> None:
        self.program, self.notes = program, notes

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.program.body.name!r} on {self.qubits} qubits>"

    def _repr_html_(self) -> str:
        costs = markup.costs({self.program.body.name: self.cost})
        return markup.output(markup.lines(self.program.notes), costs, notes=self.notes)

    @property
    def qubits(self) -> int:
        return self.program.width

    @cached_property
    def cost(self) -> Cost:
        return cost_of(self.program.body, self.program.width)

    @activity("writing the circuit")
    def source(self, target: str = "qasm3", *, flat: bool = False) -> str:
        """The circuit as text, which needs no SDK. `flat` gives plain gates, with no definitions or loops."""
        return find_backend(target).source(self.program, flat=flat)

    def to(self, target: str) -> Any:
        """The SDK's own object: a Cirq, Qiskit or Braket circuit, or a PennyLane quantum function."""
        return find_backend(target).build(self.program)


class Search(Circuit):
    """A start state, rounds of oracle and diffuser, and a measurement of the unknowns."""

    def __init__(self, program: Program, notes: tuple[str, ...], compiled: Compiled, plan: Plan) -> None:
        super().__init__(program, notes)
        self._compiled, self._plan = compiled, plan
        self.iterations = plan.iterations
        self.phases = [(iterate.oracle, iterate.start) for iterate in plan.iterates]
        """The oracle's and the diffuser's angle: one pair for all iterations, or else a pair for each."""
        self.oracle_calls = oracle_calls(plan.iterates)
        self.states = plan.start.states
        """How many inputs are searched."""
        self.solutions = plan.solutions
        """How many of them are solutions, as counted, estimated, given or assumed; None if nothing says."""
        self.basis = plan.basis
        """Which of those: `"counted"` (exactly), `"estimated"`, `"given"`, `"assumed"` or `"none"`."""
        self.interval = plan.interval
        """Around an estimated count, at 95% confidence; otherwise None."""
        self.predicted = plan.predicted
        """The chance that a shot is a solution, if `solutions` is right; None if that is assumed."""

    def amplitudes(self) -> NDArray[np.complex128]:
        """The state before measuring, global phase included. Bit i of an index is input qubit i."""
        from groverc.search.execution.simulator import amplitudes
        from groverc.search.starts.vector import start_vector

        start_vector(self._plan.start)  # refuses a wide problem before it is swept
        marked = Sweeping(MOST_WORK).marked(self._compiled)
        return amplitudes(self._plan.start, marked, self._plan.iterates)


class Walk(Circuit):
    """Ambainis's walk over all the inputs, and a measurement of the set that it holds."""

    def __init__(self, program: Program, notes: tuple[str, ...], schedule: Schedule) -> None:
        super().__init__(program, notes)
        self.slots = schedule.slots
        """How many inputs the set holds."""
        self.iterations, self.steps = schedule.rounds, schedule.steps
        """The rounds, and the steps in each."""
        self.oracle_calls = schedule.oracle_calls
        self.predicted = success(schedule)
        """The chance that the set holds the colliding pair, if there is exactly one."""
        self.basis = "assumed"
        """The pairs are never counted."""


class SearchParts(NamedTuple):
    compiled: Compiled
    plan: Plan


def parts_of(search: Search) -> SearchParts:
    """What a search was made from. This is for the pictures, and no part of the supported API."""
    return SearchParts(search._compiled, search._plan)
