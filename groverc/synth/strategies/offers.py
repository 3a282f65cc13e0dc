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

_LEFT_BY_PEEPHOLES = {"cx": 0.8, "t": 0.7, "depth": 0.8}
"""The share of a price that the final gates cost at least."""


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
    is_firm: bool = False
    """Whether the bounds hold for the final gates, with no allowance."""

    @classmethod
    def firm(
        cls, build: Callable[[], Iterable[Candidate | Offer]], width: int, measure: str, floor: int
    ) -> Offer:
        cx, t, depth = (floor * (measure == name) for name in ("cx", "t", "depth"))
        return cls(build, width, cx, t, depth, is_firm=True)

    def floor(self, measure: str) -> float:
        """What the final gates cost at least."""
        price: int = getattr(self, measure)
        return price if self.is_firm else price * _LEFT_BY_PEEPHOLES[measure]

    @cached_property
    def contents(self) -> tuple[Candidate | Offer, ...]:
        return tuple(self.build())


@dataclass(frozen=True, eq=False)
class Aim:
    """In place of offers, for logic that is too large to offer every width: circuits made for one budget."""

    build: Callable[[int | None], list[Candidate]]


Offers = Iterable[Candidate | Offer | Aim]
"""A candidate is an offer that is built already."""
Source = Callable[[Request], Offers]


def for_budget(offers: Offers, budget: int | None) -> list[Candidate | Offer]:
    found: list[Candidate | Offer] = []
    for offer in offers:
        found += offer.build(budget) if isinstance(offer, Aim) else [offer]
    return found


def built(offers: Offers, budget: int | None = None) -> Iterator[Candidate]:
    """Every circuit on offer, whatever it costs to build."""
    for offer in for_budget(offers, budget):
        yield from built(offer.contents) if isinstance(offer, Offer) else [offer]
