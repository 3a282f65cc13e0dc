"""The built-in simulator past the sweep, where a classical solver supplies the marked set.

The solver reads the program, not the circuit, so the compiled netlist is run on every code that is reported.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction

from groverc.compiler.compiled import Compiled
from groverc.errors import InternalError, LimitError
from groverc.search.algorithms.rotation import Iterate, success_chance
from groverc.search.solutions.formula import graph_formula, netlist_formula
from groverc.search.solutions.sets import Solutions
from groverc.search.starts.start import Start

_MOST_REJECTED = 1 << 22


class WideSimulator:
    def __init__(self, compiled: Compiled, start: Start, rng: random.Random) -> None:
        self.compiled, self._start, self._rng = compiled, start, rng
        problem = compiled.problem
        self._program = graph_formula(problem.graph, [problem.predicate], range(problem.bits))
        self._netlist = netlist_formula(compiled.phase().netlist)

    def search(self, solutions: Solutions, iterates: Sequence[Iterate], shots: int) -> dict[int, int]:
        chance = success_chance(Fraction(solutions.count, self._start.states), iterates)
        hits = sum(self._rng.random() < chance for _ in range(shots))
        marked, others = self.marked(solutions, hits), self._others(shots - hits)
        self._check(others, marked=False)
        return Counter(marked + others)

    def marked(self, solutions: Solutions, count: int) -> list[int]:
        """Solutions drawn evenly, each of which the netlist marks."""
        if not count or not solutions.count:
            return []
        assert solutions.draw is not None
        codes = solutions.draw(self._rng, count)
        self._check(codes, marked=True)
        return codes

    def _others(self, count: int) -> list[int]:
        start, rejected = self._start, 0
        codes: list[int] = []
        while len(codes) < count:
            if rejected > _MOST_REJECTED + 16 * count:
                raise LimitError(
                    "nearly every input is a solution, so the simulator cannot find the others to draw from",
                    hint="such a search needs no iteration",
                )
            size = max(count - len(codes), min(rejected, 1 << 14))
            drawn = [start.code_at(self._rng.randrange(start.states)) for _ in range(size)]
            solutions = self._program.select(drawn)
            rejected += len(solutions)
            unwanted = set(solutions)
            codes += (code for code in drawn if code not in unwanted)
        return codes[:count]

    def _check(self, codes: Collection[int], *, marked: bool) -> None:
        distinct = set(codes)
        selected = set(self._netlist.select(list(distinct)))
        if wrong := distinct - selected if marked else selected:
            raise InternalError(
                f"the oracle for {self.compiled.problem.name} and the classical solver disagree "
                f"on input {min(wrong):#x}",
                hint="this is a bug in groverc; please report it with the program and the options",
            )
