"""The narrow plans as offers, as far as they are affordable."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from groverc.circuit.lower import Lowering
from groverc.synth.candidate import Candidate
from groverc.synth.narrow import Plan, is_too_deep, narrow_plans
from groverc.synth.strategies.offers import Offer, Offers, Request
from groverc.synth.strategies.table import LARGE

_MOST_TIMES_DEARER = 32
"""Than the logic with every value kept. The last few qubits can each double the gates."""
_ALWAYS_AFFORDABLE, _NEVER_AFFORDABLE = 2_000, 2_000_000
_WORTH_A_QUBIT = 0.95
"""A wider plan must cost less than this part of a narrower one."""


def recomputing(request: Request) -> Offers:
    if not request.width_matters or request.graph.size > LARGE or is_too_deep(request.graph, request.roots):
        return []
    return [Offer(partial(_offers, request), len(request.graph.inputs) + request.middle.qubits)]


def _offers(request: Request) -> Iterator[Offer]:
    drafts, options = request.drafts, request.options
    # A rotation costs many T gates.
    gates = "clifford+t" if (options.optimize, options.gates) == ("t", "native") else options.gates
    kept = 2 * drafts.draft(drafts.style).price
    most = min(max(_MOST_TIMES_DEARER * kept, _ALWAYS_AFFORDABLE), _NEVER_AFFORDABLE)
    as_written = drafts.style.as_written
    for plan in narrow_plans(
        request.graph, request.roots, request.middle, gates, most, as_written=as_written
    ):
        if plan.price <= most:
            most = int(_WORTH_A_QUBIT * plan.price)
            # The price takes a wide rotation at its dearest.
            yield Offer(partial(_built, request, plan), plan.width, cx=plan.price // 2)


def _built(request: Request, plan: Plan) -> list[Candidate]:
    lowering = Lowering(request.options.gates)
    return [Candidate(plan.build(), request.middle, lowering, "narrow", (request.graph, request.roots))]
