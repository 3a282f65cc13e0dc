"""What is asked of a source of circuits, and what it answers with: offers, which are built on demand."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from groverc.circuit.lower import Middle
from groverc.logic.graph import Graph
from groverc.synth.candidate import Candidate
from groverc.synth.options import Options
from groverc.synth.strategies.survey import Drafts


@dataclass(frozen=True)
class Request:
    """One oracle that is wanted."""

    drafts: Drafts
    options: Options
    """A source offers the same under every `max_qubits`, so that a larger budget only adds to the choice."""

    @property
    def graph(self) -> Graph:
        """Before any pass."""
        return self.drafts.given[0]

    @property
    def roots(self) -> Sequence[int]:
        return self.drafts.given[1]

    @property
    def middle(self) -> Middle:
        return self.drafts.middle

    @property
    def width_matters(self) -> bool:
        """If not, a source of narrow circuits offers nothing, which keeps the default quick."""
        return self.options.optimize == "qubits" or self.options.max_qubits is not None


@dataclass(frozen=True, eq=False)
class Offer:
    """Circuits that are built only if they could win.

    The figures are lower bounds for all that `build` gives, and 0 where nothing is known. The cost model's
    price will do for one: the choice allows for what the peephole passes take off.
    """

    build: Callable[[], Iterable[Candidate | Offer]]
    """It may give further offers, or nothing."""
    width: int = 0
    cx: int = 0
    t: int = 0
    depth: int = 0

    @cached_property
    def contents(self) -> tuple[Candidate | Offer, ...]:
        return tuple(self.build())


Offers = Iterable[Candidate | Offer]
"""A candidate is an offer that is built already."""
Source = Callable[[Request], Offers]


def built(offers: Offers) -> Iterator[Candidate]:
    """Every circuit on offer, whatever it costs to build."""
    for offer in offers:
        yield from built(offer.contents) if isinstance(offer, Offer) else [offer]
