"""Prove a circuit's obligations or find a case that breaks one, by the cheapest means that is complete."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress

from groverc.check.claims.claim import Obligations
from groverc.check.claims.sampling import Sampler
from groverc.check.exhaustive.kernel import Kernel, build_kernel
from groverc.check.exhaustive.marked import MarkedSet
from groverc.check.exhaustive.sweep import MAX_BITS, WORK_PER_SECOND, Progress, kernel_work, spans
from groverc.check.sat.merging import conditions_of, merge_equal_nodes, modulo_facts, still_open
from groverc.check.sat.solver import Deadline, OutOfTimeError, Solver
from groverc.check.sums.algebra import proved_by_adders
from groverc.check.sums.space import same_by_congruence
from groverc.check.symbolic.net import AND2, Net

SWEEP_AT_ONCE = 0.5
"""Seconds of sweeping below which SAT is not worth a try."""
_ROUNDS = 24
_EASY_NODES = 20_000
_LARGE_NODES = 100_000
_EASY_CONFLICTS = 1000


class _Refuted(Exception):
    def __init__(self, case: int) -> None:
        super().__init__(case)
        self.case = case


def _kernel_on_support(net: Net, literal: int) -> tuple[Kernel, list[int]]:
    """A kernel for the literal on only the inputs that matter to it, and which those are."""
    linear = {0: 0} | {1 + i: 1 << i for i in range(len(net.inputs))}
    multiplied = 0
    for node in net.cone([literal]):
        kind, a, b = net.nodes[node]
        linear[node] = 0 if kind == AND2 else linear[a >> 1] ^ linear[b >> 1]
        if kind == AND2:
            multiplied |= linear[a >> 1] | linear[b >> 1]
    used = [i for i in range(len(net.inputs)) if (multiplied | linear[literal >> 1]) >> i & 1]
    small = Net(len(used))
    inputs = dict(zip(used, small.inputs, strict=True))
    roots = small.copy_of(net, [literal], [inputs.get(i, 0) for i in range(len(net.inputs))])
    return build_kernel(small, roots), used


class Proof:
    """`method` and `shown` stay meaningful when time runs out."""

    def __init__(
        self, obligations: Obligations, executor: Executor | None, progress: Progress | None
    ) -> None:
        self._obligations, self._net = obligations, obligations.net
        self._executor, self._progress = executor, progress
        self.method = "structural"
        self.shown = {statement for statement, faults in obligations.faults.items() if not faults}
        if all(actual == expected for actual, expected in obligations.pairs):
            self.shown.add(obligations.pairs_statement)

    def failing_case(self, hints: Sequence[int], deadline: Deadline) -> int | None:
        """None means proved."""
        failures = self._obligations.failures()
        if not failures:
            return None
        sampler = Sampler(self._obligations)
        self.method = "exhaustive" if sampler.is_exhaustive else "sampling"
        case = sampler.failing_case(hints, _ROUNDS)
        if case is not None or sampler.is_exhaustive:
            return case
        kernel, seconds = None, math.inf
        if len(self._net.inputs) - len(self._obligations.pairs) <= MAX_BITS:
            kernel, used = _kernel_on_support(self._net, self._net.any_(failures))
            seconds = kernel_work(kernel) / WORK_PER_SECOND if len(used) <= MAX_BITS else math.inf
        # How fast a caller's executor is, nobody knows; it is there to be used.
        will_sweep = seconds < (deadline.remaining() if self._executor is None else math.inf)
        if seconds > SWEEP_AT_ONCE or not will_sweep:
            self.method = "sat"
            try:
                self._solve(Deadline(min(seconds, deadline.remaining()) / 4) if will_sweep else deadline)
                return None
            except _Refuted as refutation:
                return refutation.case
            except OutOfTimeError:
                if not will_sweep:
                    raise
        assert kernel is not None
        self.method = "exhaustive"
        return self._sweep(kernel, used, deadline)

    def _sweep(self, kernel: Kernel, used: Sequence[int], deadline: Deadline) -> int | None:
        with closing(spans(kernel, self._executor, self._progress)) as results:
            for span in results:
                if span.marked:
                    code = MarkedSet(kernel, [span]).nth(0)
                    return sum((code >> j & 1) << i for j, i in enumerate(used))
                deadline.check()
        return None

    def _solve(self, deadline: Deadline) -> None:
        net, obligations = self._net, self._obligations
        for statement, faults in obligations.faults.items():
            if statement not in self.shown:
                self._never(faults, deadline)
                self.shown.add(statement)
        pairs = [pair for pair in obligations.pairs if pair[0] != pair[1]]
        with suppress(OutOfTimeError):
            if pairs and proved_by_adders(obligations, Deadline(max(deadline.remaining(), 0) * 3 / 4)):
                return
        if len(pairs) == 1:
            self._same(*pairs[0], deadline)
        else:
            self._never([net.xor(*pair) for pair in pairs], deadline)

    def _unsettled(
        self, goals: Sequence[int], facts: Sequence[int], deadline: Deadline, conflicts: float
    ) -> list[int]:
        """Show that the facts imply each goal, which then is a fact too. Return those that take too long."""
        hard: list[int] = []
        with Solver(self._net, deadline) as solver:
            for fact in facts:
                solver.require([fact])
            for goal in goals:
                answer = solver.can_hold([goal ^ 1], conflicts / (1 + len(hard)) + 1)
                if answer:
                    raise _Refuted(solver.case())
                if answer is None:
                    hard.append(goal)
                else:
                    solver.require([goal])
        return hard

    def _never(self, faults: Sequence[int], deadline: Deadline) -> None:
        self._imply([fault ^ 1 for fault in faults], [], deadline)

    def _same(self, actual: int, expected: int, deadline: Deadline) -> None:
        """Each side, as a list of conditions, implies the other."""
        if len(self._net.cone([actual, expected])) > _LARGE_NODES:
            # One early difference keeps all later nodes apart, and each pass over them twice as long.
            actual, expected = merge_equal_nodes(self._net, [actual, expected], deadline)
            if same_by_congruence(self._net, actual, expected, deadline):
                return
        first, second = (conditions_of(self._net, side, deadline) for side in (actual, expected))
        self._imply(first, second, deadline)
        self._imply(second, first, deadline)

    def _imply(self, goals: Sequence[int], facts: Sequence[int], deadline: Deadline) -> None:
        """From the cheapest means to the one that always decides."""
        net = self._net
        is_small = len(net.cone([*goals, *facts])) < _EASY_NODES
        rest = still_open(net, goals, facts)
        if rest and is_small:
            rest = self._unsettled(rest, facts, deadline, _EASY_CONFLICTS)
        if not rest or not modulo_facts(net, goals, facts, deadline):
            return
        merged = merge_equal_nodes(net, [*goals, *facts], deadline)
        goals, facts = (
            conditions_of(net, net.all_(side), deadline)
            for side in (merged[: len(goals)], merged[len(goals) :])
        )
        if modulo_facts(net, goals, facts, deadline):
            self._unsettled(still_open(net, goals, facts), facts, deadline, math.inf)
