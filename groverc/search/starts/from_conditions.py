"""`--start conditions`: the start state, the problem that is left to the oracle, and what to say of both."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from groverc.check import quick_check_start
from groverc.compiler.compiled import Compiled
from groverc.logic.problem import Problem
from groverc.logic.structure import conjuncts
from groverc.search.starts.conditions import Prepared, find_prepared
from groverc.search.starts.start import Start, even_start
from groverc.wording import amount, number

_MOST_RUNS_OF_LINES = 8
_KINDS = "bounds of one unknown, `distinct`, a fixed number of ones, or parities"


def start_from_conditions(compiled: Compiled) -> tuple[Compiled, Start]:
    problem = compiled.problem
    prepared = find_prepared(problem)
    start = even_start(prepared.spaces, problem.bits, compiled.options.max_qubits)
    start = replace(start, notes=_notes(problem, prepared))
    if not prepared.conditions:
        return compiled, start
    quick_check_start(problem, start.gates, start.width, sorted(prepared.conditions))
    return Compiled(replace(problem, prepared=prepared.conditions), compiled.options), start


def _notes(problem: Problem, prepared: Prepared) -> tuple[str, ...]:
    if not prepared.conditions:
        return (f"the start state is uniform: no condition is of a kind that it can meet ({_KINDS})",)
    left = f"which leaves {number(prepared.states)} of the {amount(1 << problem.bits, 'input')}"
    notes = [f"the start state meets {_lines_met(problem, prepared)}, {left}"]
    if prepared.is_everything and problem.goal is None:
        notes.append(
            "no condition is left for the oracle: the start state is the solutions, and needs no search"
        )
    return tuple(notes)


def _lines_met(problem: Problem, prepared: Prepared) -> str:
    met: dict[int, set[bool]] = {}
    for condition in problem.conditions:
        parts = conjuncts(problem.graph, [condition.literal])
        met.setdefault(condition.place.line, set()).update(part in prepared.conditions for part in parts)
    whole = sorted(line for line in met if line and met[line] == {True})
    partly = sorted(line for line in met if line and len(met[line]) == 2)
    phrases = [_lines(whole)] * bool(whole) + [f"part of {_lines(partly)}"] * bool(partly)
    return " and ".join(phrases) or amount(len(prepared.conditions), "condition")


def _lines(lines: Sequence[int]) -> str:
    runs = [[line for _, line in run] for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0])]
    shown = [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs[:_MOST_RUNS_OF_LINES]]
    if more := sum(map(len, runs[_MOST_RUNS_OF_LINES:])):
        shown.append(f"{more:,} more")
    return f"line{'s' * (len(lines) > 1)} {', '.join(shown)}"
