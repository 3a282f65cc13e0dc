"""Counts from elsewhere, or of an earlier job, as named values and a success rate."""

from __future__ import annotations

import json
import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from groverc.api.display import markup
from groverc.api.display.report import Report
from groverc.api.display.text import headed, json_ready, paint
from groverc.api.oracle import HasProblem, as_problem
from groverc.api.outcomes import Outcome, Values, counts_html, counts_table, read_outcomes, success_rate
from groverc.errors import GrovercError, Place
from groverc.frontend import Limits
from groverc.frontend.readers import files
from groverc.frontend.source import place_in_line
from groverc.logic.problem import Problem
from groverc.plugin import Backend, find_device
from groverc.plugin.counts import read_with_notes
from groverc.plugin.counts.objects import counts_as_json
from groverc.search.execution.jobs import wait_for
from groverc.wording import amount, percent


@dataclass(frozen=True)
class Decoded(Report):
    results: list[Outcome] = field(repr=False)
    """Every outcome, most frequent first."""
    shots: int
    success_rate: float
    notes: tuple[str, ...] = ()

    @property
    def solutions(self) -> list[Values]:
        return [outcome.values for outcome in self.results if outcome.solution]

    def as_dict(self) -> dict[str, Any]:
        """What `groverc decode --json` prints."""
        return dict(json_ready(self))

    def describe(self, *, colour: bool = False) -> str:
        verdict = self._verdict() if self.solutions else paint(self._verdict(), "red", colour)
        table = counts_table(self.results, colour)
        return "\n".join([*headed(table, colour), "", verdict]) if table else verdict

    def _repr_html_(self) -> str:
        verdict = markup.div(markup.bold(self._verdict()))
        return markup.output(counts_html(self.results), verdict, notes=self.notes)

    def _verdict(self) -> str:
        shots = amount(self.shots, "shot")
        return (
            f"Success: {percent(self.success_rate)} of {shots}."
            if self.solutions
            else f"No solution in {shots}."
        )


def _decoded(problem: Problem, counts: Mapping[int, int], notes: tuple[str, ...] = ()) -> Decoded:
    if len(problem.outputs) > 1:
        raise GrovercError(
            f"this netlist has {len(problem.outputs)} outputs, so it does not say which inputs are solutions",
            Place(problem.name),
        )
    results = read_outcomes(problem, counts)
    if problem.goal is not None:
        notes += (f"`{problem.goal.kind}` is left out: a solution here only meets the conditions",)
    return Decoded(results, sum(counts.values()), success_rate(results), notes)


def decode(
    problem: Problem | HasProblem, counts: Any, *, order: str | None = None, keys: str | None = None
) -> Decoded:
    """`counts` is the path of a JSON file, its bytes, the data itself, or an SDK's result.

    Where the format does not say, `order` names the bit order, and `keys` is "binary" or "decimal".
    """
    problem, name = as_problem(problem), "<counts>"
    limits = Limits.from_environment()
    if isinstance(counts, str | os.PathLike):
        name = os.fspath(counts)
        counts = files.read(Path(name), limits)
    if isinstance(counts, bytes):
        data = _parse(files.decode(files.unpacked(counts, name, limits), name), name)
    else:
        data = counts_as_json(counts)
    try:
        by_code, notes = read_with_notes(data, problem.bits, order, keys)
    except GrovercError as error:
        raise type(error)(error.diagnostic.message, Place(name), error.diagnostic.hint) from None
    return _decoded(problem, by_code, notes)


def fetch(
    problem: Problem | HasProblem, job: str, device: Any, *, backend: str | Backend | None = None
) -> Decoded:
    """Wait for a job that `run` submitted earlier. Submits nothing."""
    problem, opened = as_problem(problem), find_device(device, backend)
    return _decoded(problem, wait_for(opened.job(job, problem.bits), opened))


def _parse(text: str, name: str) -> Any:
    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key, times in Counter(key for key, _ in pairs).most_common(1):
            if times > 1:
                raise GrovercError(f"the key {key[:60]!r} comes twice", Place(name), "add up its counts")
        return dict(pairs)

    try:
        data = json.loads(text, object_pairs_hook=once_each)
    except json.JSONDecodeError as error:
        place = place_in_line(name, error.lineno, text.split("\n")[error.lineno - 1], error.colno - 1)
        hint = 'counts look like {"011": 12, "101": 988}; in Python, save them with json.dump'
        raise GrovercError(f"this is not JSON: {error.msg[0].lower()}{error.msg[1:]}", place, hint) from None
    except (RecursionError, ValueError):
        raise GrovercError("this JSON is nested too deeply, or has too long a number", Place(name)) from None
    # json.dump of what to_json or json.dumps gave
    return _parse(data, name) if isinstance(data, str) and data.startswith(("{", "[")) else data
