"""Questions about whole sides of a comparison, put to the cheapest means first and to SAT last."""

from __future__ import annotations

import math
from collections.abc import Sequence

from groverc.check.sat.merging import conditions_of, merge_equal_nodes, modulo_facts, still_open
from groverc.check.sat.solver import Deadline, Solver
from groverc.check.symbolic.net import Net

_EASY_NODES = 20_000
_EASY_CONFLICTS = 1000
_FEW_GOALS = 16


class RefutedError(Exception):
    def __init__(self, case: int) -> None:
        super().__init__(case)
        self.case = case


class Prover:
    """An answer is True if shown, and a counterexample is raised. Only a hurried one gives up, with False."""

    def __init__(self, net: Net, deadline: Deadline, *, is_hurried: bool = False) -> None:
        self._net, self._deadline, self._is_hurried = net, deadline, is_hurried

    def never(self, faults: Sequence[int]) -> bool:
        return self._imply([fault ^ 1 for fault in faults], [])

    def implies(self, literal: int, goals: Sequence[int]) -> bool:
        return not goals or self._imply(goals, conditions_of(self._net, literal, self._deadline))

    def are_equal(self, pairs: Sequence[tuple[int, int]]) -> bool:
        if len(pairs) != 1:
            return self.never([self._net.xor(*pair) for pair in pairs])
        # Each side, as a list of conditions, implies the other.
        first, second = (conditions_of(self._net, side, self._deadline) for side in pairs[0])
        return self._imply(first, second) & self._imply(second, first)

    def _unsettled(self, goals: Sequence[int], facts: Sequence[int], conflicts: float) -> list[int]:
        """Show that the facts imply each goal, which then is a fact too. Return those that take too long."""
        hard: list[int] = []
        with Solver(self._net, self._deadline) as solver:
            for fact in facts:
                solver.require([fact])
            for goal in goals:
                answer = solver.can_hold([goal ^ 1], conflicts / (1 + len(hard)) + 1)
                if answer:
                    raise RefutedError(solver.case())
                if answer is None:
                    hard.append(goal)
                    if self._is_hurried and len(hard) > _FEW_GOALS:
                        break
                else:
                    solver.require([goal])
        return hard

    def _imply(self, goals: Sequence[int], facts: Sequence[int]) -> bool:
        net, deadline = self._net, self._deadline
        is_small = len(net.cone([*goals, *facts])) < _EASY_NODES
        rest = still_open(net, goals, facts)
        if rest and (is_small or self._is_hurried):
            rest = self._unsettled(rest, facts, _EASY_CONFLICTS)
        if not rest or not modulo_facts(net, goals, facts, deadline):
            return True
        if self._is_hurried:
            return False
        merged = merge_equal_nodes(net, [*goals, *facts], deadline)
        goals, facts = (
            conditions_of(net, net.all_(side), deadline)
            for side in (merged[: len(goals)], merged[len(goals) :])
        )
        if not modulo_facts(net, goals, facts, deadline):
            return True
        return not self._unsettled(still_open(net, goals, facts), facts, math.inf)
