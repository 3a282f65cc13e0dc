"""The strategies: what each is good for, and when it is tried. Of two equal circuits the earlier wins."""

from __future__ import annotations

import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from groverc.synth.allocate import Placement
from groverc.synth.cost_model import and_price
from groverc.synth.strategies.draft import Draft
from groverc.synth.strategies.survey import Survey
from groverc.synth.style import Style

# Sizes of a network, in nodes, above which fewer strategies are tried.
TINY, SMALL, LARGE = 80, 2_000, 20_000
IN_PLACE = "in-place"


def _up_to(nodes: int) -> range:
    return range(nodes + 1)


def _above(nodes: int) -> range:
    return range(nodes + 1, sys.maxsize)


def _no_cube(survey: Survey) -> bool:
    return not survey.is_cube


def _never(draft: Draft) -> bool:
    return False


def _has_small_conditions(draft: Draft) -> bool:
    return draft.price <= 2.5 * and_price(draft.style.gates) * draft.conditions


@dataclass(frozen=True)
class Strategy:
    name: str
    good_for: str
    placement: Placement
    style: Style = field(default_factory=Style)
    """The user's gate set narrows its `gates`."""
    sizes: range = range(sys.maxsize)
    when: Callable[[Survey], bool] = lambda survey: True
    networks: Literal["first", "promising", "cheapest"] = "first"
    """Whether to weigh other versions of the graph and other adders, and how many of them to keep."""
    likely: Callable[[Draft], bool] = lambda draft: True
    """Whether it has a real chance on this logic. A quick compile places no other."""


STRATEGIES: dict[str, tuple[Strategy, ...]] = {
    "t": (
        Strategy(
            "erasing", "4 T for each AND, undone by measuring",
            Placement("made"), sizes=_up_to(SMALL), networks="promising",
        ),
        Strategy(
            "erasing-late", "the same, in the order that a budget would cut it in",
            Placement("depth-first"), sizes=_above(SMALL), networks="promising",
        ),
    ),
    "cx": (
        Strategy(
            "in-order", "most logic: each node once, as it was made",
            Placement("made"), when=lambda x: not x.is_cube or x.size <= SMALL, networks="promising",
        ),
        Strategy(
            "cube-in-pairs", "a huge AND of inputs, with a tenth of the gates to check and write",
            Placement("made", ands="pairs"), sizes=_above(SMALL), when=lambda x: x.is_cube,
        ),
        Strategy(
            "backwards", "late conditions that simplify the early ones",
            Placement(backwards=True), sizes=_up_to(LARGE), when=_no_cube, networks="promising",
            likely=lambda x: x.conditions > 1,
        ),
        Strategy(
            "on-demand", "early conditions that simplify the late ones",
            Placement(), sizes=_up_to(SMALL), when=_no_cube, networks="cheapest",
            likely=lambda x: x.conditions > 2 and x.share_of_xors > 0.15,
        ),
        Strategy(
            "fresh-wires", "values that are read often, and should stay where they are",
            Placement(spend="wires"), sizes=_up_to(SMALL), when=_no_cube, networks="cheapest",
            likely=lambda x: x.conditions > 4 and x.share_of_xors > 0.55,
        ),
        Strategy(
            "pairs", "products of long parities",
            Placement(ands="pairs"), sizes=_up_to(SMALL), networks="cheapest",
            when=lambda x: x.multiplies_parities, likely=lambda x: x.share_of_xors > 0.55,
        ),
        Strategy(
            "toffolis", "tiny logic with few ANDs and many XORs",
            Placement("made"), Style("toffoli"), _up_to(TINY), _no_cube, "promising",
        ),
        Strategy(
            "tiny-frugal", "tiny logic, where a wide step can beat several small ones",
            Placement(spend="gates", nesting=1), sizes=_up_to(TINY), when=_no_cube,
            likely=_has_small_conditions,
        ),
        Strategy(
            "tiny-single-steps", "tiny logic, with each condition as one step",
            Placement(spend="gates", nesting=1), Style(single_steps=True), _up_to(TINY), _no_cube,
            likely=_never,
        ),
    ),
    "depth": (
        Strategy("shallow", "steps that run side by side", Placement(spend="wires")),
        Strategy(
            "prefix-adders", "sums in logarithmic depth",
            Placement(spend="wires"), Style(sums="parallel"), when=lambda x: x.has_sums,
        ),
    ),
    "blocks": (
        Strategy(
            IN_PLACE, "rounds that overwrite their state, as in a cipher: width follows the live values",
            Placement(spend="gates"), Style("toffoli", in_place=True),
            when=lambda x: not (x.compares_long_sums or x.sums_many_products),
        ),
    ),
    # Each of these is also squeezed: conditions and long stretches are uncomputed early, as far as need be.
    "qubits": (
        Strategy(
            "recompute", "a budget just under the natural width",
            Placement(), when=lambda x: x.erases or x.size <= SMALL,
        ),
        Strategy("frugal", "logic that can overwrite what it has read", Placement(spend="gates")),
        Strategy(
            "single-steps", "clauses and tables with no ancilla of their own",
            Placement(spend="gates"), Style(single_steps=True),
            when=lambda x: x.size <= LARGE or not x.has_sums,
        ),
        Strategy(
            "wide-merges", "many conditions, joined by rotations",
            Placement(spend="gates", ands="wide"), Style(single_steps=True),
            when=lambda x: x.gates == "native" and (x.size <= LARGE or not x.has_sums),
        ),
        Strategy(
            "signed-digits", "sums whose weights have many ones",
            Placement(spend="gates"), Style(sums="signed-digit"), _up_to(LARGE), lambda x: x.has_weights,
        ),
        Strategy(
            "frugal-backwards", "sums that a later condition shortens",
            Placement(spend="gates", backwards=True), sizes=_up_to(LARGE), when=lambda x: x.has_sums,
        ),
        Strategy(
            "counter", "many terms, counted in place with no carry wires",
            Placement("made", "gates", "plain"), Style(sums="counter", single_steps=True),
            when=lambda x: x.has_sums,
        ),
    ),
}  # fmt: skip
"""By the objective that they serve. Blocks serve width, and can trade some of it for gates."""
