"""Counts a problem's solutions without a sweep of all its inputs, by the first method that is affordable."""

from __future__ import annotations

import random
from fractions import Fraction
from weakref import WeakKeyDictionary

from groverc import truth
from groverc.activity import activity
from groverc.check.exhaustive.kernel import build_kernel
from groverc.check.exhaustive.marked import MarkedSet
from groverc.check.exhaustive.sweep import spans
from groverc.logic.problem import Problem
from groverc.search.solutions.diagram import by_diagram
from groverc.search.solutions.effort import Effort
from groverc.search.solutions.enumeration import by_enumeration, most_listed
from groverc.search.solutions.formula import Formula, graph_formula, independent_parts
from groverc.search.solutions.ganak import by_ganak
from groverc.search.solutions.sampling import sample_inputs, sample_members
from groverc.search.solutions.sets import CONFIDENCE, Solutions, listed, product
from groverc.search.starts.start import Start

_TINY_BITS = 10
_STEPS_PER_INPUT = 16
_taken: WeakKeyDictionary[Problem, dict[object, Solutions | None]] = WeakKeyDictionary()


def census(problem: Problem, start: Start, effort: Effort, *, ganak: bool = False) -> Solutions | None:
    """None if no method is affordable. `ganak` lets that counter, if installed, take as long as it needs."""
    known, key = _taken.setdefault(problem, {}), (start.spaces, effort, ganak)
    if key not in known:
        known[key] = take_census(problem, start, effort, random.Random(0), ganak)
    return known[key]


@activity("counting the solutions")
def take_census(
    problem: Problem, start: Start, effort: Effort, rng: random.Random, ganak: bool = False
) -> Solutions | None:
    if problem.graph.size > effort.nodes and not ganak:
        return None
    if start.states == 1 << problem.bits:
        return _by_parts(problem, effort, 1 - CONFIDENCE, rng, ganak)
    whole = graph_formula(problem.graph, [problem.predicate], range(problem.bits))
    if start.states <= effort.members:
        return listed(whole.select([start.code_at(index) for index in range(start.states)]), "sweep")
    # The sharper of two estimates is kept, so each takes half of the doubt.
    doubt = (1 - CONFIDENCE) / 2
    found = _by_parts(problem, effort, doubt, rng, ganak)
    if found is not None and found.interval is None:
        return found
    estimates = [sample_members(whole, start, effort, doubt, rng)]
    if found is not None and found.count <= start.states:
        low, high = found.bounds
        estimates.append(Solutions(found.count, found.methods, found.draw, (low, min(high, start.states))))
    return max(filter(None, estimates), key=lambda each: Fraction(*each.bounds), default=None)


def _by_parts(
    problem: Problem, effort: Effort, doubt: float, rng: random.Random, ganak: bool
) -> Solutions | None:
    parts = independent_parts(problem.graph, problem.predicate)
    significance = [0] * problem.bits
    for register in (register for unknown in problem.unknowns for register in unknown.registers):
        for position, qubit in enumerate(register):
            significance[qubit] = position
    large = max(1, sum(part.bits > _TINY_BITS and bool(part.roots) for part in parts))
    effort, doubt = effort.shared_by(large), doubt / large
    counted = []
    for part in parts:
        found = _exactly(part, significance, effort) or _by_search(part, effort, doubt, rng, ganak)
        if found is not None and not found.count:
            return found
        if found is not None:
            counted.append((part.qubits, found))
    return product(counted) if len(counted) == len(parts) else None


def _exactly(part: Formula, significance: list[int], effort: Effort) -> Solutions | None:
    if not part.roots:
        return Solutions(1 << part.bits, (), lambda rng, n: [rng.getrandbits(part.bits) for _ in range(n)])
    if part.bits <= _TINY_BITS:
        holds = part.on_columns(truth.variables(part.bits), 1 << part.bits)
        return listed(list(truth.set_bits(holds)), "sweep")
    found = by_diagram(part, significance, effort.diagram_steps + _STEPS_PER_INPUT * part.bits)
    if found is None and part.size << part.bits >> 6 <= effort.sweep_work:
        return _by_sweep(part)
    return found


def _by_sweep(part: Formula) -> Solutions:
    kernel = build_kernel(part.net, [part.net.all_(part.roots)])
    marked = MarkedSet(kernel, spans(kernel, None, None, 1 << 12, want_bitmap=True))

    def draw(rng: random.Random, count: int) -> list[int]:
        codes: list[int] = marked.select([rng.randrange(marked.count) for _ in range(count)]).tolist()
        return codes

    return Solutions(marked.count, ("sweep",), draw)


def _by_search(
    part: Formula, effort: Effort, doubt: float, rng: random.Random, ganak: bool
) -> Solutions | None:
    estimate = sample_inputs(part, effort, doubt, rng)
    may_be_few = estimate is None or estimate.bounds[0] <= most_listed(effort)
    exact = by_enumeration(part, effort) if may_be_few else None
    return exact or (by_ganak(part) if ganak else None) or estimate
