"""Chooses the rounds of one search circuit from what is known of the solutions, and says how it chose."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

from groverc.compiler.compiled import Compiled
from groverc.compiler.sweeping import Sweeping
from groverc.errors import GrovercError, LimitError
from groverc.options import SearchOptions, completed
from groverc.search.algorithms import rotation
from groverc.search.algorithms.rotation import Iterate
from groverc.search.algorithms.suggestion import suggestion
from groverc.search.solutions.counting import find_solutions
from groverc.search.solutions.notes import assumption_notes, count_note
from groverc.search.starts.start import Start
from groverc.synth.options import TooNarrowError
from groverc.wording import amount, percent

FIXED_POINT_MISS = 0.01
MOST_FIXED_POINT_ROUNDS = 20_000
_ANY_ANGLE = 1.0
EXACT_NOTE = "add --exact to match the phases, so that every shot succeeds"


def make_request(given: Mapping[str, Any]) -> SearchOptions:
    """Every search option, from those that a user gave. Refuses any that do not go together."""
    request: SearchOptions = completed(SearchOptions, given)
    phases = request["phases"]
    if phases is not None:
        pair = isinstance(phases, tuple | list) and len(phases) == 2
        if not pair or not all(isinstance(angle, Real) and math.isfinite(angle) for angle in phases):
            raise GrovercError(f"phases is two angles, the oracle's and the diffuser's, not {phases!r}")
        if request["iterations"] is None:
            raise GrovercError("with phases of your own, give the iterations too")
    chosen = iteration_flags(request)
    if request["solutions"] == "unknown":
        chosen.insert(0, "--solutions unknown")
    if len(chosen) > 1:
        raise GrovercError(f"{chosen[0]} and {chosen[1]} each choose the iterations; use one of them")
    return request


def iteration_flags(request: SearchOptions) -> list[str]:
    """The flags with which the request fixes the iterations of its circuit."""
    choices = {
        "--iterations": request["iterations"] is not None,
        "--exact": request["exact"],
        "--at-least": request["at_least"] is not None,
    }
    return [flag for flag, given in choices.items() if given]


@dataclass(frozen=True)
class Plan:
    start: Start
    iterates: tuple[Iterate, ...]
    method: str
    solutions: int | None
    """The count that was found, given or assumed."""
    basis: str
    """Which of those: counted (exactly), estimated, given or assumed; or none."""
    predicted: float | None
    """None for an assumed count, which promises nothing."""
    notes: tuple[str, ...]
    share: Fraction | None = None
    """The chance that measuring the start state gives a solution."""
    interval: tuple[int, int] | None = None
    """Around an estimated count."""

    @property
    def iterations(self) -> int:
        return sum(iterate.times for iterate in self.iterates)


class _Count(NamedTuple):
    solutions: int | None
    basis: str
    notes: list[str]
    interval: tuple[int, int] | None = None


def plan_search(
    compiled: Compiled, start: Start, request: SearchOptions, sweeping: Sweeping, assumed: int | None = None
) -> Plan:
    """`assumed` stands in for counting the solutions, where the request does not give their number."""
    if request["solutions"] == "unknown":
        raise GrovercError(
            "a search without a count is many circuits, each chosen after the last one's result",
            hint="`groverc run` does that; --at-least 1 gives one circuit that suits every count",
        )
    try:
        solutions, basis, notes, interval = _solutions(compiled, start, request, sweeping, assumed)
    except TooNarrowError:
        # Counting sweeps the sign oracle. One with another phase may be wider, so refuse that one.
        if request["exact"] or request["phases"] is not None:
            compiled.phase(_ANY_ANGLE)
        raise
    share = None if solutions is None else Fraction(solutions, start.states)
    if not start.is_even and basis == "counted":
        from groverc.search.starts.vector import marked_share

        share = marked_share(start, sweeping.marked(compiled))
    method, iterates = _rounds(start, request, share)
    predicted = None if share is None or basis == "assumed" else rotation.success_chance(share, iterates)
    if interval is not None and request["iterations"] is None:
        least = min(rotation.success_chance(Fraction(end, start.states), iterates) for end in interval)
        notes.append(
            f"success is predicted from that estimate; at the interval's worse end it is {percent(least)}"
        )
    if share and predicted is not None and method == "grover" and request["iterations"] is None:
        if 1 / 2 <= share < 1:
            notes.append("half or more of the inputs are solutions, so iterating does not help")
        if predicted < 0.9 and interval is None:
            notes.append(EXACT_NOTE)
    if request["iterations"] is None:
        notes += suggestion(compiled.problem, start, solutions)
    return Plan(start, iterates, method, solutions, basis, predicted, tuple(notes), share, interval)


def _solutions(
    compiled: Compiled, start: Start, request: SearchOptions, sweeping: Sweeping, assumed: int | None
) -> _Count:
    for name, given in (("solutions", request["solutions"]), ("at_least", request["at_least"])):
        if given is not None and not start.is_even:
            raise GrovercError(f"{name} says nothing about a start state of your own; give the iterations")
        if given is not None and int(given) > start.states:
            raise GrovercError(
                f"there cannot be {amount(int(given), 'solution')} among {start.states:,} inputs"
            )
    if request["solutions"] is not None:
        return _Count(int(request["solutions"]), "given", [])
    if request["at_least"] is not None:
        least = request["at_least"]
        promise = f"with more, success stays above {1 - FIXED_POINT_MISS:.0%}"
        return _Count(least, "given", [f"predicting for {amount(least, 'solution')}; {promise}"])
    if assumed is not None and start.is_even:
        return _Count(assumed, "assumed", [])
    found = find_solutions(compiled, start, sweeping)
    if found is not None:
        return _Count(found.count, found.basis, [count_note(found, start.states)], found.interval)
    if request["iterations"] is not None or not start.is_even:
        return _Count(None, "none", [])
    return _Count(1, "assumed", assumption_notes(compiled.problem, start.states))


def _rounds(start: Start, request: SearchOptions, share: Fraction | None) -> tuple[str, tuple[Iterate, ...]]:
    if request["phases"] is not None:
        return "amplification", (Iterate(request["iterations"] or 0, *map(float, request["phases"])),)
    if request["iterations"] is not None:
        return "grover", (Iterate(request["iterations"]),)
    if request["at_least"] is not None:
        least = Fraction(request["at_least"], start.states)
        if rotation.fixed_point_length(least, FIXED_POINT_MISS) > MOST_FIXED_POINT_ROUNDS:
            raise LimitError(
                f"fixed-point search has new angles in every round, and this needs more than "
                f"{MOST_FIXED_POINT_ROUNDS:,} rounds",
                hint="raise --at-least, or give --solutions",
            )
        return "fixed-point", rotation.fixed_point_iterates(least, FIXED_POINT_MISS)
    if share is None:
        raise GrovercError("this start state is too wide to choose the iterations for; give them")
    if request["exact"]:
        return "exact", (rotation.matched_iterate(share),)
    return "grover", (Iterate(rotation.optimal_iterations(share)),)
