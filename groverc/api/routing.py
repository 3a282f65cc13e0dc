"""`groverc.route`: a circuit in a device's own gates, chosen for its layout and its noise."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Unpack

from groverc.api.circuit import Circuit, Search
from groverc.api.oracle import HasProblem, as_oracle, read_request
from groverc.compiler.compiled import Compiled
from groverc.compiler.sweeping import Sweeping
from groverc.errors import GrovercError
from groverc.logic.problem import Problem
from groverc.options import AllOptions, SearchOptions, among, spells_out
from groverc.plugin import Backend, Device, Routed, find_device
from groverc.search.algorithms.plan import iteration_flags, make_request, plan_search
from groverc.search.execution.jobs import size_of
from groverc.search.execution.tuning import Tuned, check_fits, tune
from groverc.search.starts.start import Start
from groverc.wording import percent


class RoutedCircuit:
    """Made by `groverc.route`."""

    def __init__(self, device: Device, routed: Routed, logical: Circuit, tuned: Tuned | None = None) -> None:
        self._device = device
        self.device = device.name
        self.logical = logical
        """The `Circuit` or `Search` that was routed."""
        self.circuit = routed.circuit
        """The SDK's object, on the device's qubits."""
        self.qubits, self.two_qubit_gates, self.depth = logical.qubits, routed.two_qubit_gates, routed.depth
        self.fidelity = routed.fidelity
        self.iterations = logical.iterations if isinstance(logical, Search) else None
        self.basis = logical.basis if isinstance(logical, Search) else None
        self.interval = logical.interval if isinstance(logical, Search) else None
        self.predicted = tuned.predicted if tuned else None
        self.beats_guessing = tuned.beats_guessing if tuned else None
        self.notes = (*logical.notes, *device_notes(device, routed, tuned))
        header = logical.program.notes
        if tuned and tuned.predicted is not None and routed.fidelity is not None:
            header += (f"With the noise of {device.name}, {percent(tuned.predicted)} is predicted.",)
            if tuned.beats_guessing is False:
                header += ("That will not beat guessing.",)
        self._routed = replace(routed, program=replace(routed.program, notes=header))

    def __repr__(self) -> str:
        return f"<RoutedCircuit for {self.device}: {size_of(self._routed)}>"

    def source(self, target: str | None = None) -> str:
        """As text; by default in the form that is usual for the device."""
        return self._device.source(self._routed, target or self.target)

    @property
    def target(self) -> str:
        """What `source` writes by default."""
        return self._device.targets[0]


def device_notes(device: Device, routed: Routed, tuned: Tuned | None) -> tuple[str, ...]:
    note = f"routed for {device.name}: {size_of(routed)}"
    if tuned and routed.fidelity is not None and None not in (tuned.predicted, tuned.plan.predicted):
        noisy, ideal = percent(tuned.predicted or 0), percent(tuned.plan.predicted or 0)
        note += f"; predicted success {noisy} ({ideal} without noise)"
    return (note, *(tuned.notes if tuned else ()))


def tuned_for(
    device: Device,
    compiled: Compiled,
    start: Start,
    request: SearchOptions,
    sweeping: Sweeping,
    widest: int | None = None,
) -> Tuned:
    check_fits(device, start.width)
    plan = plan_search(compiled, start, request, sweeping)
    return tune(compiled, plan, device, free=not iteration_flags(request), widest=widest)


@spells_out(AllOptions)
def route(
    problem: Problem | HasProblem | Circuit,
    device: Any,
    *,
    backend: str | Backend | None = None,
    **options: Unpack[AllOptions],
) -> RoutedCircuit:
    """The best search for a device, from a problem or an `Oracle`; or a finished `Circuit`, routed as it is.

    Submits nothing.
    """
    if isinstance(problem, Circuit):
        search = among(SearchOptions, options)
        if len(search) < len(options) or make_request(search) != make_request({}):
            raise GrovercError("this circuit is finished; to choose its options, route the problem")
        opened = find_device(device, backend)
        return RoutedCircuit(opened, opened.route(problem.program), problem)
    oracle = as_oracle(problem, options, route)
    request, compiled, initial = read_request(oracle, options)
    opened = find_device(device, backend)
    tuned = tuned_for(opened, compiled, initial, request, Sweeping())
    return RoutedCircuit(opened, tuned.routed, oracle._search(tuned.compiled, tuned.plan), tuned)
