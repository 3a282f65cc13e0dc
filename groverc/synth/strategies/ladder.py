"""Circuits that differ in one number, offered so that a budget builds only a few of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from groverc.synth.candidate import Candidate
from groverc.synth.strategies.offers import Offer

_MOST_RUNGS = 33
_FEW_RUNGS, _LUCKY_WIRES = 8, 2
"""On a short ladder the first rung is often not quite the narrowest."""


@dataclass(frozen=True)
class Ladder:
    """Later rungs tend to be wider and cheaper, so two rungs bound those between them, and a choice bisects.

    A rung that breaks its bounds is left out: only some budgets would come upon it, and a larger one might
    then do worse.
    """

    build: Callable[[int], Candidate | None]
    settings: Sequence[int]
    """What `build` takes, from narrow to wide."""
    measure: str

    def offer(self, *, floor: int) -> Offer:
        """The rungs that cost at least `floor`."""

        def ends() -> Iterator[Offer]:
            narrow, wide = self.build(self.settings[0]), self.build(self.settings[-1])
            if narrow and wide:
                yield from (self._rung(end, floor) for end in (narrow, wide))
                yield from self._between(0, narrow, len(self.settings) - 1, wide, 0, floor)

        return Offer.firm(ends, 0, self.measure, floor)

    def _rung(self, rung: Candidate, floor: int) -> Offer:
        """An offer still, since only a rung that fits is worth lowering for its figure."""
        return Offer.firm(
            lambda: [rung] if rung.figure(self.measure) >= floor else [], rung.width, self.measure, floor
        )

    def _between(
        self, low: int, narrow: Candidate, high: int, wide: Candidate, width: int, floor: int
    ) -> Iterator[Offer]:
        if high - low < 2 or (high - low) * _MOST_RUNGS < len(self.settings) or narrow is wide:
            return
        luck = _LUCKY_WIRES if len(self.settings) <= _FEW_RUNGS else 0
        width = max(width, min(narrow.width, wide.width) - luck)

        def bounded() -> Iterator[Offer]:
            cheaper = min(wide, narrow, key=lambda rung: rung.score(self.measure))
            least = max(floor, cheaper.figure(self.measure))
            yield Offer.firm(partial(halves, least), width, self.measure, least)

        def halves(least: int) -> Iterator[Offer]:
            middle = (low + high) // 2
            rung = self.build(self.settings[middle]) or narrow
            if rung.width >= width:
                yield self._rung(rung, least)
            yield from self._between(low, narrow, middle, rung, width, least)
            yield from self._between(middle, rung, high, wide, width, least)

        yield Offer.firm(bounded, width, self.measure, floor)
