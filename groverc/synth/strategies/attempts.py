"""The rows of the table of strategies that suit some logic, each with its networks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from groverc.synth.strategies.draft import Attempt
from groverc.synth.strategies.survey import Survey
from groverc.synth.strategies.table import LARGE, STRATEGIES


def attempts(objective: str, survey: Survey, *, quick: bool = False) -> Iterator[Attempt]:
    drafts, tried = survey.drafts, set()
    for strategy in STRATEGIES[objective]:
        if survey.size not in strategy.sizes:
            continue
        if (quick and not any(map(strategy.likely, survey.promising))) or not strategy.when(survey):
            continue
        gates = "toffoli" if strategy.style.gates == "toffoli" else survey.gates
        style = replace(strategy.style, gates=gates, as_written=drafts.style.as_written)
        if style.in_place:
            style = replace(style, erases=survey.erases)
        placement = replace(strategy.placement, erases=survey.erases)
        chosen = [drafts.draft(style)] if strategy.networks == "first" else drafts.promising(style)
        if len(chosen) > 1 and (strategy.networks == "cheapest" or len(chosen[0].network) > LARGE):
            chosen = [min(chosen, key=lambda draft: draft.price)]
        for draft in chosen:
            if (draft, placement) not in tried:
                tried.add((draft, placement))
                yield Attempt(strategy.name, draft, placement)
