"""Every circuit that synthesis has on offer, not only the winner."""

from groverc.synth.pipeline import request_for
from groverc.synth.sources import offers
from groverc.synth.strategies.offers import built


def candidates(graph, roots, middle, options):
    found = built(offers(request_for(graph, roots, middle, options)), options.max_qubits)
    return [candidate for candidate in dict.fromkeys(found) if candidate.keeps_to_gate_set]
