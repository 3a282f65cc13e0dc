"""Trade gates for qubits: uncompute more and more of the work early, until it fits."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from groverc.synth.allocate import Placement
from groverc.synth.candidate import Candidate
from groverc.synth.strategies.draft import Draft

_RETRIES = 4


def squeezed(
    draft: Draft, name: str, placement: Placement, budget: int | None, *, thorough: bool
) -> Iterator[Candidate]:
    """Candidates down to the narrowest; with a budget, those that just fit it as well."""
    narrowest = placement
    if draft.groups > 1:
        nested = [replace(placement, nesting=levels) for levels in range(1, 4 if thorough else 2)]
        yield from (draft.place(name, each) for each in nested)
        narrowest = min(nested, key=lambda each: draft.place(name, each).width)
        fitting = [each for each in nested if budget and draft.place(name, each).width <= budget]
        if budget and fitting:
            yield from _keep_most(draft, name, fitting[0], budget)
    if thorough or placement.order == "made":
        yield from _cut(draft, name, replace(narrowest, order="made"), budget, thorough)
    if placement.order != "made":
        yield from _cut(draft, name, replace(narrowest, order="depth-first"), budget, thorough)


def _keep_most(draft: Draft, name: str, placement: Placement, budget: int) -> Iterator[Candidate]:
    """Spare as many conditions from being uncomputed as the budget allows."""
    fits, too_many = 1, draft.groups + 1
    while too_many - fits > 1 + draft.groups // 32:
        kept = (fits + too_many) // 2
        yield (candidate := draft.place(name, replace(placement, kept=kept)))
        fits, too_many = (kept, too_many) if candidate.width <= budget else (fits, kept)


def _cut(
    draft: Draft, name: str, placement: Placement, budget: int | None, thorough: bool
) -> Iterator[Candidate]:
    yield (candidate := draft.place(name, placement))
    cutter = draft.cutter(placement)
    room = cutter.uncut
    # The cutter only estimates the width, so the room is corrected by what each try turns out to need.
    for _ in range(_RETRIES if budget else 0):
        room -= candidate.width - (budget or 0)
        if room >= cutter.uncut or not (segments := cutter.segments(room)):
            break
        yield (candidate := draft.place(name, placement, segments))
        if candidate.width <= (budget or 0):
            break
    if (thorough or candidate.width > (budget or 0)) and (segments := cutter.segments(cutter.least_room())):
        yield draft.place(name, placement, segments)
