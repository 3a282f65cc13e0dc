"""Where the circuits for an oracle come from. Of two equal circuits, that of the earlier source wins."""

from __future__ import annotations

from groverc.synth.marks_alone import marks_alone
from groverc.synth.strategies.choose import try_strategies
from groverc.synth.strategies.offers import Offers, Request, Source
from groverc.synth.strategies.recomputing import recomputing
from groverc.synth.strategies.spread import spread

SOURCES: tuple[Source, ...] = (
    try_strategies,
    spread,
    marks_alone,
    recomputing,
)


def offers(request: Request) -> Offers:
    return [offer for source in SOURCES for offer in source(request)]
