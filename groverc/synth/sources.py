"""Where the circuits for an oracle come from. Of two equal circuits, that of the earlier source wins."""

from __future__ import annotations

from groverc.synth.strategies.choose import try_strategies
from groverc.synth.strategies.offers import Offers, Request, Source

SOURCES: tuple[Source, ...] = (try_strategies,)


def offers(request: Request) -> Offers:
    return [offer for source in SOURCES for offer in source(request)]
