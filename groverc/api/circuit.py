"""A finished circuit, ready for any target."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

from groverc.activity import activity
from groverc.api.text import Displayed
from groverc.circuit.cost import Cost, cost_of
from groverc.circuit.program import Program
from groverc.plugin import find_backend
from groverc.search.circuits import oracle_calls
from groverc.search.compiled import MOST_WORK, Compiled, Sweeping
from groverc.search.plan import Plan

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Circuit(Displayed):
    """Made by the methods of an `Oracle`. `notes` say what groverc chose or assumed on the way."""

    def __init__(self, program: Program, notes: tuple[str, ...] = ()) -> None:
        self.program, self.notes = program, notes

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.program.body.name!r} on {self.qubits} qubits>"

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
        """The SDK's own object: a `cirq.Circuit`, a `QuantumCircuit`, or a PennyLane quantum function."""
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
        """How many of them are solutions, as counted, given or assumed; None if nothing says."""
        self.basis = plan.basis
        """Which of those: `"counted"`, `"given"`, `"assumed"` or `"none"`."""
        self.predicted = plan.predicted
        """The chance that a shot is a solution, if `solutions` is right."""

    def amplitudes(self) -> NDArray[np.complex128]:
        """The state before measuring, global phase included. Bit i of an index is input qubit i."""
        from groverc.search.simulator import amplitudes
        from groverc.search.vector import start_vector

        start_vector(self._plan.start)  # refuses a wide problem before it is swept
        marked = self._compiled.marked(Sweeping(MOST_WORK))
        return amplitudes(self._plan.start, marked, self._plan.iterates)
