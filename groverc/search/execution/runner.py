"""Where circuits run: the built-in simulator or an SDK's, behind one interface that returns only counts."""

from __future__ import annotations

import random
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction

from groverc.circuit.program import Program
from groverc.compiler.compiled import Compiled
from groverc.compiler.refusals import table_instead
from groverc.compiler.sweeping import Sweeping
from groverc.errors import BackendError, LimitError, Place
from groverc.logic.graph import FALSE, TRUE
from groverc.logic.problem import Problem
from groverc.plugin import Backend, backend_names, find_backend
from groverc.plugin.blocks import unrolled_size
from groverc.search.algorithms.circuits import counting_program, oracle_calls, search_program
from groverc.search.algorithms.rotation import Iterate
from groverc.search.algorithms.seeker import Measure
from groverc.search.execution.wide import WideSimulator
from groverc.search.solutions.counting import need_solutions, past_the_sweep
from groverc.search.solutions.sets import Solutions
from groverc.search.starts.start import Start
from groverc.synth.options import Advice, TooNarrowError
from groverc.wording import amount

OnNote = Callable[[str], object] | None
QUICK_WIDTH = 14
"""Up to here a state vector is so small that fewer qubits would save nothing."""
_BATCH = 8
_MOST_COLLISION_BITS = 48
_SOLUTIONS_CHECKED = 64
_ESTIMATE_NOTE = "the size of the marked set is estimated, so the simulated chances are approximate"
_DIFFUSER_CX = 6
"""For each input."""
# Roughly what a simulator spends on a gate, and on each amplitude under it.
_GATE_SECONDS, _AMPLITUDE_SECONDS = 2e-5, 1e-9
_WAITS = ((7200, "hours"), (90, "minutes"), (10, "a while"))


class Record:
    """What a run on a simulator or a device keeps track of."""

    def __init__(self, rng: random.Random, on_note: OnNote = None) -> None:
        self.rng, self.on_note = rng, on_note
        self.qubits = 0
        """The widest circuit so far."""
        self.notes: list[str] = []

    def tell(self, *notes: str) -> None:
        for note in notes:
            self.notes.append(note)
            if self.on_note is not None:
                self.on_note(note)


class Runner(Record, ABC):
    sampled_interval: tuple[int, int] | None = None
    """Around the number of solutions, if what was last simulated rests on an estimate of it."""

    @abstractmethod
    def admit(self, compiled: Compiled, start: Start) -> None:
        """Refuse, before any long work, a problem that is too large to run."""

    @abstractmethod
    def search(
        self, compiled: Compiled, start: Start, iterates: Sequence[Iterate], shots: int
    ) -> dict[int, int]:
        """How often each code was measured."""

    @abstractmethod
    def count(self, compiled: Compiled, start: Start, precision: int, shots: int) -> dict[int, int]:
        """How often each phase was measured."""

    def measure(self, compiled: Compiled, start: Start) -> Measure:
        """Single shots, for the problem of `compiled` and for others under the same options."""
        current = compiled
        # Shots are independent, and starting a simulator costs more than a few more of them.
        spare: dict[int, list[int]] = {}

        def one_shot(problem: Problem, iterations: int) -> int:
            nonlocal current
            if problem is not current.problem:
                current = Compiled(problem, compiled.options)
                spare.clear()
            if not spare.get(iterations):
                counts = self.search(current, start, [Iterate(iterations)], _BATCH)
                spare[iterations] = sorted(Counter(counts).elements())
                self.rng.shuffle(spare[iterations])
            return spare[iterations].pop()

        return one_shot


class BuiltinRunner(Runner):
    def __init__(self, rng: random.Random, sweeping: Sweeping) -> None:
        super().__init__(rng)
        self._sweeping = sweeping
        self._wide: WideSimulator | None = None

    def admit(self, compiled: Compiled, start: Start) -> None:
        if not start.is_even or self._must_sweep_collisions(compiled, start):
            self._sweeping.admit(compiled)
        elif past_the_sweep(compiled, start, self._sweeping):
            need_solutions(compiled, start, self._sweeping)

    def _must_sweep_collisions(self, compiled: Compiled, start: Start) -> bool:
        """If solutions fill a table of the cube root of the inputs, its oracle is too much for a solver."""
        goal = compiled.problem.goal
        if goal is None or goal.kind != "collide" or self._sweeping.allows(compiled):
            return False
        if compiled.problem.bits > _MOST_COLLISION_BITS:
            return True
        return need_solutions(compiled, start, self._sweeping).count ** 3 >= start.states

    def _unswept(self, compiled: Compiled, start: Start) -> tuple[WideSimulator, Solutions] | None:
        """What stands in for the marked set, if the netlist is not swept."""
        if not start.is_even or not past_the_sweep(compiled, start, self._sweeping):
            return None
        solutions = need_solutions(compiled, start, self._sweeping)
        if solutions.draw is None:  # the sweep was forced
            return None
        if self._wide is None:
            self.tell(
                "too many inputs to sweep: a classical solver found the marked set, "
                "and the compiled netlist checks every input that is drawn"
            )
        self.sampled_interval = solutions.interval
        if solutions.interval is not None and _ESTIMATE_NOTE not in self.notes:
            self.tell(_ESTIMATE_NOTE)
        if self._wide is None or self._wide.compiled is not compiled:
            self._wide = WideSimulator(compiled, start, self.rng)
        return self._wide, solutions

    def search(
        self, compiled: Compiled, start: Start, iterates: Sequence[Iterate], shots: int
    ) -> dict[int, int]:
        from groverc.search.execution.simulator import sample_search

        self.qubits = max(self.qubits, search_program(compiled, start, iterates).width)
        is_constant = compiled.problem.predicate in (FALSE, TRUE)
        if (oracle_calls(iterates) or not is_constant) and (unswept := self._unswept(compiled, start)):
            wide, solutions = unswept
            return wide.search(solutions, iterates, shots)
        if not oracle_calls(iterates) and start.is_even:
            return Counter(start.code_at(self.rng.randrange(start.states)) for _ in range(shots))
        marked = self._sweeping.marked(compiled)
        return sample_search(start, marked, iterates, shots, self.rng.getrandbits(64))

    def count(self, compiled: Compiled, start: Start, precision: int, shots: int) -> dict[int, int]:
        from groverc.search.execution.simulator import sample_counting, sample_phases

        self.qubits = max(self.qubits, counting_program(compiled, start, precision).width)
        if unswept := self._unswept(compiled, start):
            wide, solutions = unswept
            wide.marked(solutions, _SOLUTIONS_CHECKED)
            share = Fraction(solutions.count, start.states)
            return sample_phases(share, precision, shots, self.rng.getrandbits(64))
        marked = self._sweeping.marked(compiled)
        return sample_counting(start, marked, precision, shots, self.rng.getrandbits(64))


class SdkRunner(Runner):
    def __init__(self, rng: random.Random, backend: Backend) -> None:
        super().__init__(rng)
        self._backend = backend
        self._fitted: tuple[Compiled, Compiled] | None = None
        self._adaptive = self._announced = self._narrowed = self._warned = False
        self._seconds = 0.0

    def admit(self, compiled: Compiled, start: Start) -> None:
        self.admit_width(compiled.problem, compiled.problem.bits)

    def search(
        self, compiled: Compiled, start: Start, iterates: Sequence[Iterate], shots: int
    ) -> dict[int, int]:
        if not oracle_calls(iterates):
            return self._run(search_program(compiled, start, iterates), shots)
        program = self._fit(compiled, lambda each: search_program(each, start, iterates))
        has_ancillas = program.width > compiled.problem.bits + 1
        remedy = table_instead(compiled.problem, compiled.options) if has_ancillas else ""
        self._announce(program, sum(iterate.times for iterate in iterates), remedy)
        return self._run(program, shots)

    def measure(self, compiled: Compiled, start: Start) -> Measure:
        self._adaptive = True
        return super().measure(compiled, start)

    def count(self, compiled: Compiled, start: Start, precision: int, shots: int) -> dict[int, int]:
        return self._run(self._fit(compiled, lambda each: counting_program(each, start, precision)), shots)

    def admit_width(self, problem: Problem, width: int) -> None:
        self._refuse_width(problem, width, self._backend.max_qubits())

    def run_one_of_many(self, program: Program, shots: int) -> dict[int, int]:
        """A finished circuit of an adaptive search."""
        self._adaptive = True
        self._announce(program, 0)
        return self._run(program, shots)

    def _announce(self, program: Program, iterations: int, remedy: str = "") -> None:
        """An SDK reports no progress, so say what the wait is for, and once, that it will be long."""
        if not self._announced:
            what = "a series of circuits" if self._adaptive else amount(iterations, "iteration")
            self.tell(f"simulating {what} on {amount(program.width, 'qubit')} with {self._backend.simulator}")
            self._announced = True
        self._seconds += _seconds(program)
        wait = next((words for seconds, words in _WAITS if self._seconds > seconds), None)
        if wait and not self._warned:
            quicker = "the built-in simulator (--backend builtin) is far quicker"
            self.tell(f"this may take {wait}; {quicker}{remedy}")
            self._warned = True

    def _run(self, program: Program, shots: int) -> dict[int, int]:
        self.qubits = max(self.qubits, program.width)
        return self._backend.run(program, shots, self.rng.getrandbits(31))

    def _refuse_width(self, problem: Problem, width: int, most: int, advice: Advice | None = None) -> None:
        if width > most:
            place, cause, remedy = advice or Advice(Place(problem.name))
            room = f"{self._backend.simulator} holds {most} qubits here"
            raise LimitError(
                f"{room}, but this needs at least {width} qubits{cause}",
                place,
                f"the built-in simulator (--backend builtin) does not mind the ancillas{remedy}",
            )

    def _fit(self, compiled: Compiled, build: Callable[[Compiled], Program]) -> Program:
        """Unless the user set a budget, the circuit that is quickest to simulate: gates times amplitudes."""
        if self._fitted and self._fitted[0] is compiled:
            return build(self._fitted[1])
        program = build(compiled)
        natural, most = program.width, self._backend.max_qubits(program)
        if compiled.options.max_qubits is not None or natural <= min(QUICK_WIDTH, most):
            return program
        choices = [(compiled, program)] if natural <= most else []
        try:
            choices.append(_quickest_within(min(natural, most), compiled, build, natural))
        except TooNarrowError as error:
            if not choices:
                remedy = table_instead(compiled.problem, compiled.options)
                advice = error.advice and error.advice._replace(remedy=remedy)
                self._refuse_width(compiled.problem, error.smallest, most, advice)
                raise
        chosen, program = min(choices, key=lambda choice: _seconds(choice[1]))
        self._fitted = compiled, chosen
        if chosen is not compiled and not self._narrowed:
            self._narrowed = True
            self.tell(
                f"chose --max-qubits {program.width} to suit {self._backend.simulator}; "
                f"the cheapest circuit has {natural} qubits"
            )
        return program


def _gate_seconds(width: int) -> float:
    return _GATE_SECONDS + _AMPLITUDE_SECONDS * 2.0 ** min(width, 64)


def _seconds(program: Program) -> float:
    return min(unrolled_size(program.body), 1 << 64) * _gate_seconds(program.width)


def _quickest_within(
    most: int, compiled: Compiled, build: Callable[[Compiled], Program], natural: int
) -> tuple[Compiled, Program]:
    """The program on the point of the oracle's trade-off that simulates soonest."""
    others = max(natural - compiled.phase().width, 0)  # such as the qubits that count
    try:
        points = compiled.under(max(most - others, 1)).tradeoff()
        # The diffuser's gates are simulated too, however few the oracle has.
        diffuser = _DIFFUSER_CX * compiled.problem.bits
        best = min(points, key=lambda x: (x.cx + x.rotations + diffuser) * _gate_seconds(x.qubits + others))
        budget = best.qubits + others
    except TooNarrowError:
        budget = most  # the program's own refusal will count all its qubits
    try:
        return (narrow := compiled.under(budget)), build(narrow)
    except TooNarrowError as error:
        # The program may need more than the phase oracle: a control, or an ancilla for the diffuser.
        if error.smallest > most:
            raise
        return (narrow := compiled.under(error.smallest)), build(narrow)


def make_runner(backend: str | Backend, rng: random.Random, sweeping: Sweeping) -> Runner:
    if backend == "builtin":
        return BuiltinRunner(rng, sweeping)
    if not isinstance(backend, Backend) and backend in backend_names():
        backend = find_backend(backend)
    if isinstance(backend, Backend) and backend.simulator is not None:
        return SdkRunner(rng, backend)
    able = [name for name in backend_names() if find_backend(name).simulator is not None]
    raise BackendError(
        f"{getattr(backend, 'name', backend)!r} is not a backend that can run a circuit",
        hint=f"choose from {', '.join(['builtin', *able])}",
    )
