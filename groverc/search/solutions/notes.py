"""What is said about a count."""

from __future__ import annotations

from groverc.logic.graph import Kind
from groverc.logic.problem import Problem
from groverc.logic.structure import conjuncts
from groverc.search.solutions.sets import CONFIDENCE, Solutions
from groverc.wording import amount, number

_METHODS = {
    "sweep": "a sweep",
    "diagram": "a decision diagram",
    "enumeration": "a SAT solver",
    "sampling": "sampling",
    "ganak": "the model counter Ganak",
}


def by_methods(methods: tuple[str, ...]) -> str:
    return "by " + " and ".join(_METHODS[method] for method in methods or ("sweep",))


def interval_words(interval: tuple[int, int]) -> str:
    low, high = interval
    if number(low) == number(high):
        return f"within {max((high - low) * 1000 // low + 1, 1) / 10}%, with {CONFIDENCE:.0%} confidence"
    return f"from {number(low)} to {number(high)}, with {CONFIDENCE:.0%} confidence"


def count_note(found: Solutions, states: int) -> str:
    among = (
        f"{amount(found.count, 'solution') if found.count else 'no solution'} among {amount(states, 'input')}"
    )
    if found.interval is not None:
        return f"estimated by sampling: about {among} ({interval_words(found.interval)})"
    how = "" if set(found.methods) <= {"sweep"} else f" (exact, {by_methods(found.methods)})"
    return f"counted classically: {among}{how}"


def assumption_notes(problem: Problem, states: int) -> list[str]:
    notes = [f"{number(states)} inputs are too many to count: assuming one solution (see --solutions)"]
    fixed = _equation_bits(problem)
    if 0 < fixed < problem.bits - 1:
        notes.append(
            f"an equation on {amount(fixed, 'bit')} over {problem.bits:,} unknown ones usually leaves about "
            f"2^{problem.bits - fixed} solutions, which would take far fewer iterations"
        )
    return notes


def _equation_bits(problem: Problem) -> int:
    """How many bits the conditions fix, if they are all equations; otherwise 0."""
    graph, bits = problem.graph, 0
    for literal in conjuncts(graph, [problem.predicate]):
        kind = graph.kinds[literal >> 1]
        if kind is Kind.EQUAL and not literal & 1:
            bits += sum(graph.data[graph.fanins[literal >> 1][0] >> 1]).bit_length()
        elif kind in (Kind.INPUT, Kind.XOR, Kind.BIT):
            bits += 1
        else:
            return 0
    return bits
