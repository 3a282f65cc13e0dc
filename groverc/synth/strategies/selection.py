"""The choice among offers."""

from __future__ import annotations

import math

from groverc.synth.candidate import Candidate
from groverc.synth.options import Options, TooNarrowError
from groverc.synth.strategies.offers import Offer, Offers


def best_of(offers: Offers, options: Options) -> Candidate:
    objective, budget = options.optimize, options.max_qubits or math.inf
    found: list[Candidate] = []
    waiting = list(offers)

    def floor(offer: Candidate | Offer) -> float:
        if isinstance(offer, Candidate):
            return -1
        return offer.width if objective == "qubits" else 0.8 * getattr(offer, objective)

    while fitting := [offer for offer in waiting if offer.width <= budget]:
        waiting.remove(offer := min(fitting, key=floor))
        if isinstance(offer, Candidate):
            found += [offer] * offer.keeps_to_gate_set
        elif all(floor(offer) <= each.score(objective)[0] for each in found):
            waiting += offer.contents
    if found:
        return min(found, key=lambda candidate: candidate.score(objective))
    while True:
        waiting.remove(offer := min(waiting, key=lambda offer: offer.width))
        if isinstance(offer, Offer):
            waiting += offer.contents
        elif offer.keeps_to_gate_set:
            raise TooNarrowError(options.max_qubits or 0, offer.width)
