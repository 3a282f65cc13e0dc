"""Jobs on a device: none is paid for unasked, and each one's id is told before its result is awaited."""

from __future__ import annotations

import math
import random
from collections.abc import Callable

from groverc.compiler.compiled import Compiled
from groverc.errors import BackendError, GrovercError, LimitError
from groverc.logic.graph import FALSE
from groverc.logic.problem import Problem
from groverc.plugin import Device, Job, Routed
from groverc.plugin.routing import LOCAL_JOB, check_shot_limit
from groverc.search.algorithms.circuits import search_program
from groverc.search.algorithms.rotation import Iterate
from groverc.search.algorithms.seeker import Seeker
from groverc.search.execution.runner import QUICK_WIDTH, OnNote, Record
from groverc.search.execution.tuning import drafts
from groverc.search.starts.start import Start
from groverc.wording import amount

Confirm = bool | Callable[[str], bool]
MOST_MODEL_WORK = 1 << 31
"""Shots times two-qubit gates times amplitudes, for a model that simulates each noisy shot by itself."""
_LEAST_FIDELITY = 0.2
"""Twice the iterations would leave almost nothing but noise."""


def size_of(routed: Routed) -> str:
    gates = amount(routed.two_qubit_gates, "two-qubit gate")
    wide = f" (with {amount(routed.wide_gates, 'wider gate')} counted in CX)" if routed.wide_gates else ""
    return f"{amount(routed.program.width, 'qubit')}, {gates} in {amount(routed.depth, 'layer')}{wide}"


def wait_for(job: Job, device: Device) -> dict[int, int]:
    try:
        counts = job.counts()
    except KeyboardInterrupt as interrupt:
        if device.keeps_jobs:
            interrupt.add_note(f"The job {job.id} goes on; groverc.fetch gets its result.")
        elif device.paid and job.id != LOCAL_JOB:
            interrupt.add_note(f"The job {job.id} was not cancelled on {device.name}.")
        raise
    if not any(counts.values()):
        raise BackendError(f"the job {job.id} on {device.name} gave no shots")
    return counts


class Jobs(Record):
    def __init__(
        self,
        device: Device,
        rng: random.Random,
        confirm: Confirm,
        max_jobs: int | None,
        on_note: OnNote,
        force: bool,
    ) -> None:
        if not isinstance(confirm, bool) and not callable(confirm):
            raise GrovercError(f"confirm is True, False or a function, not {confirm!r}")
        super().__init__(rng, on_note)
        self.device = device
        self.ids: list[str] = []
        """Of the jobs that have one outside this process."""
        self.widest = None if device.paid else QUICK_WIDTH
        """A model pays for every qubit."""
        self._confirm, self._force = confirm, force
        self._most = max_jobs or (1 if device.paid and confirm is True else math.inf)
        self._done = 0

    def shots(self, asked: int | None, usual: int) -> int:
        """For each job. Too many are refused before anything is routed or approved."""
        shots = asked or min(usual, self.device.max_shots or usual)
        check_shot_limit(self.device, shots)
        return shots

    def has_room(self) -> bool:
        if self._done == self._most:
            self._stop(f"stopped after {amount(self._done, 'job')}; --max-jobs allows more")
        return self._done < self._most

    def _stop(self, note: str) -> None:
        self._most = -1
        self.tell(note)

    def run(self, routed: Routed, shots: int) -> dict[int, int]:
        """The counts. Declining the first job is an error; a later one gives no counts, and is the last."""
        device = self.device
        size = f"{size_of(routed)}, {amount(shots, 'shot')}"
        if not device.paid:
            self._refuse_long_simulation(routed, shots, size)
        elif not self._is_approved(f"{device.name} may charge for this job: {size}"):
            if not self._done:
                raise BackendError("no job was submitted")
            self._stop(f"stopped after {amount(self._done, 'job')}, as asked")
            return {}
        job = device.submit(routed, shots, self.rng.getrandbits(31))
        self._done += 1
        self.qubits = max(self.qubits, routed.program.width)
        if device.paid and job.id != LOCAL_JOB:
            self.ids.append(job.id)
            later = f"; `--device {device.name} --job {job.id}` fetches it later" if device.keeps_jobs else ""
            self.tell(f"submitted job {job.id}{later}")
        return wait_for(job, device)

    def _is_approved(self, question: str) -> bool:
        if self._confirm is False:
            raise BackendError(
                f"{question}; nothing was submitted", hint="to submit it, add --yes (in Python, confirm=True)"
            )
        if self._confirm is True:
            self.tell(question)
            return True
        return bool(self._confirm(question))

    def _refuse_long_simulation(self, routed: Routed, shots: int, size: str) -> None:
        work = shots * routed.two_qubit_gates << routed.program.width
        if routed.fidelity is not None and work > MOST_MODEL_WORK and not self._force:
            raise LimitError(
                f"simulating the noise of {self.device.name} would take too long: {size}",
                hint="`compile --device` predicts without running; or use fewer --shots, or --force",
            )


class DeviceSeeker(Seeker):
    """Shots are cheap on a device and jobs are not, so it takes many shots at 1, 2, 4, … iterations.

    Noise voids any bound on the chance of a miss. What is found is checked classically, as ever.
    """

    def __init__(self, compiled: Compiled, start: Start, jobs: Jobs, shots: int) -> None:
        super().__init__(self._one_shot, start, jobs.rng)
        self._compiled, self._jobs, self._shots = compiled, jobs, shots
        self._unread: list[int] = []
        """Outcomes of the last job, which may serve the next search too."""

    def _one_shot(self, problem: Problem, iterations: int) -> int:
        assert not iterations, "only `find` submits jobs"
        return int(self.start.code_at(self.rng.randrange(self.start.states)))

    def find(self, problem: Problem, miss: float, *, at_least: int = 1) -> int | None:
        if (code := self._next_solution(problem)) is not None:
            return code
        if problem.predicate == FALSE or not self._jobs.has_room():
            return None
        device, compiled = self._jobs.device, Compiled(problem, self._compiled.options)
        (compiled, routed), *_ = drafts(compiled, self.start, [Iterate(1)], device, self._jobs.widest)
        # One iteration never finds solutions that are three quarters of the inputs, so two are always tried.
        iterations, most = 1, max(2, math.isqrt(self.start.states // at_least))
        while True:
            counts = self._jobs.run(routed, self._shots)
            self.shots += sum(counts.values())
            self.iterations += iterations * sum(counts.values())
            self.hits += sum(count for code, count in counts.items() if problem.is_solution(code))
            self._unread = sorted(counts, key=counts.__getitem__)
            if (code := self._next_solution(problem)) is not None:
                return code
            iterations *= 2
            is_noise = routed.fidelity is not None and routed.fidelity < _LEAST_FIDELITY
            if iterations > most or is_noise or not self._jobs.has_room():
                return None
            routed = device.draft(search_program(compiled, self.start, [Iterate(iterations)]))

    def _next_solution(self, problem: Problem) -> int | None:
        while self._unread:
            if problem.is_solution(code := self._unread.pop()):
                return code
        return None
