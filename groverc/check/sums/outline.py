"""The logic above a circuit's adders, as a small question for the SAT solver.

What the adders put out is left free, so only the answer "always" can be relied on.
"""

from __future__ import annotations

from collections.abc import Sequence

from groverc.check.sat.solver import Deadline, Solver
from groverc.check.sums.space import Space
from groverc.check.symbolic.net import Net

_CONFLICTS = 30_000
_FEW_CONFLICTS = 500
_FEW_INPUTS = 10


class Outline:
    def __init__(self, space: Space, spent: set[int], unknowns: int) -> None:
        """The products in `spent` are not looked into, unless they have so few inputs that it is cheap."""
        self._space = space
        self.net = Net(space.atoms + unknowns)
        self._unknowns = self.net.inputs[space.atoms :]
        self.facts: list[int] = []
        self._rows: dict[int, tuple[int, int]] = {}
        self._closed = {
            atom
            for atom in space.products
            if atom not in spent or space.support[atom].bit_count() <= _FEW_INPUTS
        }
        self._wanted = [atom for atom in self._closed if space.pivots >> atom & 1]

    def unknown(self) -> int:
        return self._unknowns.pop()

    def literal(self, vector: int) -> int:
        """Each vector that is no XOR of earlier ones gets an input of its own, which keeps XORs short."""
        vector, literal = self._space.reduce(vector), 0
        while vector > 1:
            atom = vector.bit_length() - 1
            if atom not in self._rows:
                self._rows[atom] = vector, self.net.inputs[atom]
                self._wanted.append(atom)
            row, known = self._rows[atom]
            vector, literal = vector ^ row, self.net.xor(literal, known)
        return literal ^ vector

    def always(self, goals: Sequence[int], deadline: Deadline, *, is_hopeful: bool) -> list[bool]:
        """Whether each vector was shown to be 1 wherever the facts hold."""
        net = self.net
        literals = [self.literal(goal) for goal in goals]
        while self._wanted:
            atom = self._wanted.pop()
            if atom in self._closed:
                self._closed.remove(atom)
                first, second, value = map(self.literal, self._space.products[atom])
                self.facts.append(net.xor(net.and_(first, second), value) ^ 1)
        shown: list[bool] = []
        conflicts = _CONFLICTS if is_hopeful else _FEW_CONFLICTS
        with Solver(net, deadline) as solver:
            for fact in self.facts:
                solver.require([fact])
            for literal in literals:
                answer = solver.can_hold([literal ^ 1], conflicts)
                shown.append(answer is False)
                if answer is False:
                    solver.require([literal])
                elif answer is None:
                    conflicts = conflicts // 4 + 1
        return shown
