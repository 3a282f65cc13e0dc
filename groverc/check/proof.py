"""Prove a circuit's obligations or find a case that breaks one, by the cheapest means that is complete."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import closing, suppress

from groverc.check.blocks.conditions import doubt_about
from groverc.check.blocks.matching import Matching
from groverc.check.claims.claim import Obligations
from groverc.check.claims.sampling import Sampler
from groverc.check.exhaustive.kernel import Kernel, build_kernel
from groverc.check.exhaustive.marked import MarkedSet
from groverc.check.exhaustive.sweep import MAX_BITS, WORK_PER_SECOND, Progress, kernel_work, spans
from groverc.check.sat.merging import merge_equal_nodes
from groverc.check.sat.polynomials import has_factored_sums, proved_by_polynomials
from groverc.check.sat.prover import Prover, RefutedError
from groverc.check.sat.solver import Deadline, OutOfTimeError, Solver
from groverc.check.sums.algebra import proved_by_adders
from groverc.check.sums.space import same_by_congruence
from groverc.check.symbolic.net import AND2, Net

SWEEP_AT_ONCE = 0.5
"""Seconds of sweeping below which SAT is not worth a try."""
_ROUNDS = 24
_MATCHED_NODES = 1000
_LARGE_NODES = 100_000
_SEARCH_CONFLICTS = 5000


class UnprovedError(Exception):
    """The circuit looks wrong, as the message says, but no input was found that shows it."""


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
            except RefutedError as refutation:
                return refutation.case
            except (OutOfTimeError, UnprovedError):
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
        obligations = self._obligations
        matching = Matching(obligations, deadline) if len(self._net.nodes) > _MATCHED_NODES else None
        closest = matching.obligations if matching and matching.is_mostly_shared else obligations
        net, prover = closest.net, Prover(closest.net, deadline)
        for statement, faults in closest.faults.items():
            if statement not in self.shown:
                prover.never(faults)
                self.shown.add(statement)
        pairs = [pair for pair in closest.pairs if pair[0] != pair[1]]
        doubt = doubt_about(obligations) if matching else None
        if matching and matching.is_proved(doubt):
            self.method = "blocks"
            return
        # After the blocks, since the first round of a cipher looks like a factored sum too.
        if has_factored_sums(obligations):
            with suppress(OutOfTimeError):
                if proved_by_polynomials(obligations, Deadline(max(deadline.remaining(), 0) * 3 / 4)):
                    self.method = "polynomials"
                    return
        if matching and doubt and (finding := matching.finding(doubt)):
            self._seek_counterexample(deadline)
            raise UnprovedError(finding)
        with suppress(OutOfTimeError):
            if pairs and proved_by_adders(obligations, Deadline(max(deadline.remaining(), 0) * 3 / 4)):
                return
        if len(pairs) == 1 and len(net.cone(pairs[0])) > _LARGE_NODES:
            # One early difference keeps all later nodes apart, and each pass over them twice as long.
            actual, expected = merge_equal_nodes(net, pairs[0], deadline)
            if same_by_congruence(net, actual, expected, deadline):
                return
            pairs = [(actual, expected)]
        prover.are_equal(pairs)

    def _seek_counterexample(self, deadline: Deadline) -> None:
        """That is as hard as the problem, so the search is short."""
        ((actual, expected),) = self._obligations.pairs
        if len(self._net.nodes) < _LARGE_NODES:
            with Solver(self._net, deadline) as solver:
                for sides in ([expected, actual ^ 1], [actual, expected ^ 1]):
                    if solver.can_hold(sides, _SEARCH_CONFLICTS):
                        raise RefutedError(solver.case())
