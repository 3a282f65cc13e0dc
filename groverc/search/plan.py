"""Chooses the rounds of one search circuit from what is known of the solutions, and says how it chose."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Real

from groverc.errors import GrovercError, LimitError
from groverc.search import rotation
from groverc.search.compiled import Compiled, Sweeping
from groverc.search.rotation import Iterate
from groverc.search.start import Start
from groverc.search.wording import amount, number

FIXED_POINT_MISS = 0.01
MOST_FIXED_POINT_ROUNDS = 20_000
EXACT_NOTE = "add --exact to match the phases, so that every shot succeeds"


@dataclass(frozen=True)
class Request:
    """What a user may say about one search circuit."""

    solutions: int | str | None = None
    iterations: int | None = None
    exact: bool = False
    at_least: int | None = None
    phases: Sequence[float] | None = None

    def __post_init__(self) -> None:
        if self.solutions != "unknown":
            check_whole("solutions", self.solutions, 0)
        check_whole("iterations", self.iterations, 0)
        check_whole("at_least", self.at_least, 1)
        phases = self.phases
        if phases is not None:
            pair = isinstance(phases, tuple | list) and len(phases) == 2
            if not pair or not all(isinstance(angle, Real) and math.isfinite(angle) for angle in phases):
                raise GrovercError(f"phases is two angles, the oracle's and the diffuser's, not {phases!r}")
            if self.iterations is None:
                raise GrovercError("with phases of your own, give the iterations too")
        choices = {
            "--solutions unknown": self.solutions == "unknown",
            "--iterations": self.iterations is not None,
            "--exact": self.exact,
            "--at-least": self.at_least is not None,
        }
        chosen = [name for name, given in choices.items() if given]
        if len(chosen) > 1:
            raise GrovercError(f"{chosen[0]} and {chosen[1]} each choose the iterations; use one of them")


@dataclass(frozen=True)
class Plan:
    start: Start
    iterates: tuple[Iterate, ...]
    method: str
    solutions: int | None
    """The count that was found, given or assumed."""
    basis: str
    """Which of those: counted, given or assumed; or none."""
    predicted: float | None
    notes: tuple[str, ...]
    share: Fraction | None = None
    """The chance that measuring the start state gives a solution."""

    @property
    def iterations(self) -> int:
        return sum(iterate.times for iterate in self.iterates)


def check_whole(name: str, value: object, least: int, most: float = math.inf) -> None:
    if value is None:
        return
    if isinstance(value, bool) or not isinstance(value, Integral) or not least <= int(value) <= most:
        bounds = f"from {least} up" if most == math.inf else f"from {least} to {most:,}"
        raise GrovercError(f"{name} is a whole number {bounds}, not {value!r}")


def plan_search(
    compiled: Compiled, start: Start, request: Request, sweeping: Sweeping, assumed: int | None = None
) -> Plan:
    """`assumed` stands in for counting the solutions, where the request does not give their number."""
    if request.solutions == "unknown":
        raise GrovercError(
            "a search without a count is many circuits, each chosen after the last one's result",
            hint="`groverc run` does that; --at-least 1 gives one circuit that suits every count",
        )
    solutions, basis, notes = _solutions(compiled, start, request, sweeping, assumed)
    share = None if solutions is None else Fraction(solutions, start.states)
    if start.digits is None and basis == "counted":
        from groverc.search.simulator import marked_share

        share = marked_share(start, compiled.marked(sweeping))
    method, iterates = _rounds(start, request, share)
    predicted = None if share is None else rotation.success_chance(share, iterates)
    if share and predicted is not None and method == "grover" and request.iterations is None:
        if 1 / 2 <= share < 1:
            notes.append("half or more of the inputs are solutions, so iterating does not help")
        if predicted < 0.9:
            notes.append(EXACT_NOTE)
    return Plan(start, iterates, method, solutions, basis, predicted, tuple(notes), share)


def _solutions(
    compiled: Compiled, start: Start, request: Request, sweeping: Sweeping, assumed: int | None
) -> tuple[int | None, str, list[str]]:
    for name, given in (("solutions", request.solutions), ("at_least", request.at_least)):
        if given is not None and start.digits is None:
            raise GrovercError(f"{name} says nothing about a start state of your own; give the iterations")
        if given is not None and int(given) > start.states:
            raise GrovercError(
                f"there cannot be {amount(int(given), 'solution')} among {start.states:,} inputs"
            )
    if request.solutions is not None:
        return int(request.solutions), "given", []
    if request.at_least is not None:
        least = int(request.at_least)
        promise = f"with more, success stays above {1 - FIXED_POINT_MISS:.0%}"
        return least, "given", [f"predicting for {amount(least, 'solution')}; {promise}"]
    if assumed is not None and start.digits is not None:
        return assumed, "assumed", []
    count = compiled.count(sweeping)
    if count is not None:
        found = amount(count, "solution") if count else "no solution"
        return count, "counted", [f"counted classically: {found} among {amount(start.states, 'input')}"]
    if request.iterations is not None or start.digits is None:
        return None, "none", []
    note = f"{number(start.states)} inputs are too many to count: assuming one solution (see --solutions)"
    return 1, "assumed", [note]


def _rounds(start: Start, request: Request, share: Fraction | None) -> tuple[str, tuple[Iterate, ...]]:
    if request.phases is not None:
        return "amplification", (Iterate(int(request.iterations or 0), *map(float, request.phases)),)
    if request.iterations is not None:
        return "grover", (Iterate(int(request.iterations)),)
    if request.at_least is not None:
        least = Fraction(int(request.at_least), start.states)
        if rotation.fixed_point_length(least, FIXED_POINT_MISS) > MOST_FIXED_POINT_ROUNDS:
            raise LimitError(
                f"fixed-point search has new angles in every round, and this needs more than "
                f"{MOST_FIXED_POINT_ROUNDS:,} rounds",
                hint="raise --at-least, or give --solutions",
            )
        return "fixed-point", rotation.fixed_point_iterates(least, FIXED_POINT_MISS)
    if share is None:
        raise GrovercError("this start state is too wide to choose the iterations for; give them")
    if request.exact:
        return "exact", (rotation.matched_iterate(share),)
    return "grover", (Iterate(rotation.optimal_iterations(share)),)
