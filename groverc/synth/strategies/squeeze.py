"""Trade gates for qubits in small logic, by uncomputing more and more of the work early."""

from __future__ import annotations

from collections.abc import Iterator

from groverc.logic.graph import Kind
from groverc.synth.candidate import Candidate
from groverc.synth.strategies.draft import Attempt
from groverc.synth.strategies.ladder import Ladder
from groverc.synth.strategies.offers import Offer

_MOST_NESTING = 3


def squeezed(attempt: Attempt, measure: str, natural: int) -> Iterator[Candidate | Offer]:
    """Every width down to the narrowest. `natural` is the cost where wires are free."""
    narrowest = attempt
    if attempt.draft.groups > 1:
        nested = _nestings(attempt)
        yield from (each.place() for each in nested)
        narrowest = min(nested, key=lambda each: each.place().width)
        for each in dict.fromkeys([nested[0], narrowest]):
            yield _keeping(each, measure, natural)
    yield from _cuts(narrowest.but(order="made"), measure, natural)
    if attempt.placement.order != "made":
        yield from _cuts(narrowest.but(order="depth-first"), measure, natural)


def _nestings(attempt: Attempt) -> list[Attempt]:
    """Until one more level changes nothing."""
    nested = [attempt.but(nesting=1)]
    for levels in range(2, _MOST_NESTING + 1):
        if (deeper := attempt.but(nesting=levels)).place() is nested[-1].place():
            break
        nested.append(deeper)
    return nested


def _keeping(attempt: Attempt, measure: str, natural: int) -> Offer:
    """More and more of the conditions are spared from being uncomputed."""
    counts = range(1, attempt.draft.groups + 1)
    return Ladder(lambda kept: attempt.but(kept=kept).place(), counts, measure).offer(floor=natural)


def _cuts(attempt: Attempt, measure: str, natural: int) -> Iterator[Candidate | Offer]:
    """The work is cut into pieces, for less and less room."""
    yield (whole := attempt.place())
    # Cutting only adds work, but the peephole passes take some off the price.
    floor = max(natural, whole.score(measure)[0] * 3 // 4)

    def ladder() -> Iterator[Offer]:
        cutter = attempt.cutter()

        def cut(room: int) -> Candidate | None:
            segments = cutter.segments(room)
            return None if segments is None else attempt.place(segments)

        yield Ladder(cut, range(cutter.least_room(), cutter.uncut + 1), measure).offer(floor=floor)

    yield Offer.firm(ladder, 0, measure, floor)


def with_spare_wires(attempt: Attempt, measure: str) -> Iterator[Offer]:
    """For blocks in place: more and more of their results get wires of their own."""
    network = attempt.draft.network
    if results := network.kinds.count(Kind.OUTPUT):
        ladder = Ladder(lambda spare: attempt.but(spare=spare).try_in_place(), range(results + 1), measure)
        yield ladder.offer(floor=0)
