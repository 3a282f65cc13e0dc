"""Trade qubits for depth: place the logic again on a ladder of widths, and use every wire of each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from groverc.synth.allocate import Placement
from groverc.synth.candidate import Candidate
from groverc.synth.strategies.draft import Draft
from groverc.synth.strategies.offers import Offer, Offers, Request
from groverc.synth.strategies.table import LARGE, SMALL

_NAME = "spread"
_WORK = 2_000
"""The size of a network, times the rungs of one ladder."""
_FEWEST_RUNGS, _RUNGS_IF_LARGE = 8, 3
_WIDEST = Placement(spend="wires", ands="timed", width=1)
_KEEPING = _WIDEST, Placement(ands="timed", width=1), Placement(spend="gates", width=1)
_UNCOMPUTING = Placement(spend="wires", nesting=1, width=1), Placement(spend="gates", nesting=1, width=1)
"""Each condition is uncomputed once it is recorded, so the wires decide how many are at work at a time."""


def spread(request: Request) -> Offers:
    if request.options.optimize != "depth":
        return
    drafts = request.drafts
    draft = drafts.draft(drafts.style)
    if len(draft.network) > (LARGE if request.width_matters or draft.is_cube else SMALL):
        return
    ladders = [(draft, placement) for placement in ([_WIDEST] if draft.is_cube else _KEEPING)]
    if draft.groups > 1 and not draft.is_cube:
        single_steps = drafts.draft(replace(drafts.style, single_steps=True))
        ladders += [(draft, placement) for placement in _UNCOMPUTING] + [(single_steps, _UNCOMPUTING[-1])]
    for ladder in dict.fromkeys(ladders):
        yield Offer(partial(_ladder, *ladder))


def _ladder(draft: Draft, placement: Placement) -> Iterator[Candidate | Offer]:
    # Past this, every value and every node of the last AND has a wire of its own.
    enough = draft.place(_NAME, _WIDEST).width + max(draft.conditions - 3, 0)
    yield (widest := draft.place(_NAME, replace(placement, width=enough)))
    least_depth = widest.synthesis.cost.depth

    def climb() -> Iterator[Candidate | Offer]:
        yield (narrowest := draft.place(_NAME, placement))
        size = len(draft.network)
        rungs = max(_WORK // size, _FEWEST_RUNGS) if size <= SMALL else _RUNGS_IF_LARGE
        spares = _spares(widest.width - narrowest.width, rungs)[:-1]
        yield from above(narrowest, [narrowest.width + spare for spare in spares])

    def above(last: Candidate, widths: list[int]) -> Iterator[Offer]:
        """The rungs after the first of these, until one is as shallow as the widest."""
        if len(widths) > 1 and last.synthesis.cost.depth > least_depth:
            yield Offer(partial(rung, widths), width=widths[0] + 1, depth=least_depth)

    def rung(widths: list[int]) -> Iterator[Candidate | Offer]:
        candidate = draft.place(_NAME, replace(placement, width=widths[1]))
        if candidate.width > widths[0]:
            yield candidate
        yield from above(candidate, widths[1:])

    yield Offer(climb, depth=least_depth)


def _spares(most: int, rungs: int) -> list[int]:
    """From 0 to `most`, closest together at first, where one wire buys the most."""
    spares = [0]
    while spares[-1] < most:
        last, left = spares[-1], rungs + 1 - len(spares)
        spares.append(max(last + 1, int((last + 1) * ((most + 1) / (last + 1)) ** (1 / left) - 0.5)))
    return spares
