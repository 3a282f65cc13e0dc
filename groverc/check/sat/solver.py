"""Questions about a `Net`, put to CaDiCaL."""

from __future__ import annotations

import math
import time
from collections.abc import Iterable, Sequence

from groverc.check.symbolic.net import AND2, LEAF, Net
from groverc.errors import GrovercError

_CONFLICTS_PER_CALL = 2000


class OutOfTimeError(Exception):
    pass


class Deadline:
    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not seconds >= 0:
            raise GrovercError(f"a timeout is a number of seconds from 0 up, not {seconds!r}")
        self._end = math.inf if seconds is None else time.monotonic() + seconds

    def remaining(self) -> float:
        return self._end - time.monotonic()

    def check(self) -> None:
        if self.remaining() <= 0:
            raise OutOfTimeError


class Solver:
    """Nodes become clauses when a question first needs them. What is learnt serves later questions."""

    def __init__(self, net: Net, deadline: Deadline, window: set[int] | None = None) -> None:
        """Nodes outside a `window` are free, so that only the answer "never" can be relied on."""
        from pysat.solvers import Cadical195

        self._net, self._deadline, self._window = net, deadline, window
        self._solver = Cadical195(bootstrap_with=[[-1]])
        self._variables = {0: 1}

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.delete()

    def _encode(self, literals: Iterable[int]) -> list[int]:
        variables, add = self._variables, self._solver.add_clause
        pending = []

        def signed(literal: int) -> int:
            if literal >> 1 not in variables:
                variables[literal >> 1] = len(variables) + 1
                pending.append(literal >> 1)
            return -variables[literal >> 1] if literal & 1 else variables[literal >> 1]

        encoded = [signed(literal) for literal in literals]
        while pending:
            node = pending.pop()
            kind, first, second = self._net.nodes[node]
            if kind == LEAF or (self._window is not None and node not in self._window):
                continue
            out, a, b = variables[node], signed(first), signed(second)
            if kind == AND2:
                clauses = [[-out, a], [-out, b], [out, -a, -b]]
            else:
                clauses = [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
            for clause in clauses:
                add(clause)
        return encoded

    def can_hold(self, literals: Sequence[int], conflicts: float = math.inf) -> bool | None:
        """Whether the literals can all be true; None if that takes more conflicts than allowed."""
        assumptions = self._encode(literals)
        while conflicts > 0:
            # CaDiCaL cannot be interrupted, so it works in short calls, with a look at the clock between.
            self._deadline.check()
            self._solver.conf_budget(int(min(conflicts, _CONFLICTS_PER_CALL)))
            answer = self._solve(assumptions)
            if answer is not None:
                return answer
            conflicts -= _CONFLICTS_PER_CALL
        return None

    def _solve(self, assumptions: list[int]) -> bool | None:
        """`solve_limited` without PySAT's SIGINT handler, which jumps out of CaDiCaL and stays installed.

        Python's own handler then raises KeyboardInterrupt as soon as this short call is over.
        """
        from pysat.solvers import pysolvers

        status = pysolvers.cadical195_solve_lim(self._solver.cadical, assumptions, 0)
        answer = self._solver.status = status > 0 if status else None
        return answer

    def require(self, clause: Iterable[int]) -> None:
        """From now on, consider only cases in which one of the literals is true."""
        self._solver.add_clause(self._encode(clause))

    def case(self) -> int:
        """The inputs behind the last True."""
        true = {variable for variable in self._solver.get_model() if variable > 0}
        return sum((self._variables.get(x >> 1) in true) << i for i, x in enumerate(self._net.inputs))
