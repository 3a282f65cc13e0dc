"""The choice among offers: the best that fits a budget, and the whole trade-off."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from heapq import heappop, heappush

from groverc.synth.candidate import Candidate
from groverc.synth.options import Options, TooNarrowError
from groverc.synth.strategies.offers import Aim, Offer, Offers, for_budget

_AIMED_STEPS = 200_000
"""About how many steps of netlist may go into the middle of a trade-off whose every point is aimed at."""
_MOST_AIMS = 4

Path = tuple[int, ...]
"""A place in the tree of offers. Of two equal circuits the earlier wins."""


def best_of(offers: Offers, options: Options) -> Candidate:
    """Branch and bound: offers are opened from the lowest bound up, until none could win.

    So it is the best of all that fit, and a larger budget can only do better.
    """
    budget = math.inf if options.max_qubits is None else options.max_qubits
    by_width = options.optimize == "qubits"
    # With no budget the cost model's price decides, which saves lowering the losers.
    exact = by_width or options.max_qubits is not None
    waiting: list[tuple[tuple[float, ...], Path, Candidate | Offer]] = []
    best: tuple[tuple[float, ...], Path, Candidate] | None = None

    def add(contents: Iterable[Candidate | Offer], path: Path) -> None:
        for i, offer in enumerate(contents):
            if offer.width <= budget:
                floor = offer.floor(options.measure) if isinstance(offer, Offer) else -1
                heappush(waiting, ((offer.width, floor) if by_width else (floor,), (*path, i), offer))

    add(given := for_budget(offers, options.max_qubits), ())
    while waiting:
        bound, path, offer = heappop(waiting)
        if best and bound >= best[0][: len(bound)]:
            break
        if isinstance(offer, Offer):
            add(offer.contents, path)
        elif offer.keeps_to_gate_set:
            entry = offer.score(options.optimize, exact=exact), path, offer
            best = min(best or entry, entry, key=lambda each: each[:2])
    if best is None:
        narrowest = _narrowest(given)
        raise TooNarrowError(options.max_qubits or 0, narrowest.width, narrowest.netlist)
    return best[2]


def _narrowest(offers: Sequence[Candidate | Offer]) -> Candidate:
    waiting = list(offers)
    while True:
        waiting.remove(offer := min(waiting, key=lambda each: (each.width, isinstance(each, Offer))))
        if isinstance(offer, Offer):
            waiting += offer.contents
        elif offer.keeps_to_gate_set:
            return offer


def frontier(offers: Offers, options: Options) -> list[Candidate]:
    """From narrow to wide, those that no other beats in both. Each is `best_of` at its own width."""
    offers = list(offers)
    widest = best_of(offers, options)
    if any(isinstance(offer, Aim) for offer in offers):
        found = [
            x for budget in _some_budgets(offers, options, widest) for x in _settled(offers, options, budget)
        ]
    else:
        found, budget = [], widest.width
        while budget and (point := _settled(offers, options, budget)):
            found += point
            budget = point[0].width - 1
    kept: list[Candidate] = []
    for candidate in sorted(found, key=lambda each: each.width):
        if not kept or candidate.figure(options.measure) < kept[-1].figure(options.measure):
            kept.append(candidate)
    return kept


def _settled(offers: Offers, options: Options, budget: int) -> list[Candidate]:
    """The best within the budget that is also what its own width would give; or none."""
    with suppress(TooNarrowError):
        while (best := best_of(offers, replace(options, max_qubits=budget))).width < budget:
            budget = best.width
        return [best]
    return []


def _some_budgets(offers: Offers, options: Options, widest: Candidate) -> Iterator[int]:
    """The two ends, and between them ancillas in equal ratios: the fewer, the larger the circuit."""
    inputs = widest.netlist.inputs
    try:
        least = best_of(offers, replace(options, max_qubits=max(inputs, 1))).width
    except TooNarrowError as error:
        least = error.smallest
    gaps = 1 + min(_MOST_AIMS, _AIMED_STEPS // (len(widest.netlist.compute) + 1))
    few, many = least - inputs + 1, widest.width - inputs + 1
    yield from sorted({inputs - 1 + round(few * (many / few) ** (i / gaps)) for i in range(gaps + 1)})
