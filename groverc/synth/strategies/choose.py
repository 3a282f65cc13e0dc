"""The circuits that the table of strategies has to offer."""

from __future__ import annotations

from dataclasses import replace

from groverc.synth.candidate import Candidate
from groverc.synth.strategies.aiming import aimed, blocks, runs_in_place
from groverc.synth.strategies.attempts import attempts
from groverc.synth.strategies.offers import Aim, Offers, Request
from groverc.synth.strategies.squeeze import squeezed, with_spare_wires
from groverc.synth.strategies.survey import Survey
from groverc.synth.strategies.table import SMALL


def try_strategies(request: Request) -> Offers:
    drafts, options = request.drafts, request.options
    if options.optimize == "qubits" and request.graph.size > SMALL:
        in_place = blocks(Survey(drafts, request.graph.size, erases=False), None)
        if any(map(runs_in_place, in_place)):
            return in_place
    erases = options.optimize == "t" and options.gates != "toffoli"
    size = len(drafts.draft(replace(drafts.style, gates="toffoli") if erases else drafts.style).network)
    return (_for_small_logic if size <= SMALL else _for_large_logic)(request, Survey(drafts, size, erases))


def _placed(objective: str, survey: Survey) -> list[Candidate]:
    return [attempt.place() for attempt in attempts(objective, survey)]


def _for_small_logic(request: Request, survey: Survey) -> Offers:
    """The default has to be quick. The other objectives choose from one list, so that none beats another."""
    objective, measure = request.options.optimize, request.options.measure
    if objective == "cx" and not request.width_matters:
        yield from (attempt.place() for attempt in attempts("cx", survey, quick=True))
        return
    unitary = replace(survey, erases=False)
    natural = (_placed("t", survey) if survey.erases else []) + _placed("cx", unitary)
    if objective != "cx":
        natural += _placed("depth", unitary)
    yield from natural
    cheapest = min(natural, key=lambda candidate: candidate.score(measure)).figure(measure)
    # Erasing needs more wires, so under a budget it may or may not pay.
    surveys = list(dict.fromkeys([survey, unitary]))
    for each in surveys if request.width_matters else [survey]:
        for attempt in attempts("blocks", each):
            if narrowest := attempt.try_in_place():
                yield narrowest
                yield from with_spare_wires(attempt, measure) if request.width_matters else ()
    for each in surveys if request.width_matters else [unitary]:
        for attempt in attempts("qubits", each):
            yield from squeezed(attempt, measure, cheapest)


def _for_large_logic(request: Request, survey: Survey) -> Offers:
    objective = request.options.optimize
    natural = _placed("t" if survey.erases else "cx", survey)
    if objective == "depth":
        natural += _placed("depth", survey)
    yield from natural
    if request.width_matters:
        width = min(natural, key=lambda candidate: candidate.score(objective)).width

        def narrower(budget: int | None) -> list[Candidate]:
            if budget is not None and budget < width:
                return aimed(survey, width, budget)
            return aimed(survey, width, None) if objective == "qubits" else []

        yield Aim(narrower)
