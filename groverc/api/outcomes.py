"""Measured codes as named values, and the tables that list them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from groverc.api.display import markup
from groverc.api.display.markup import OTHER, SOLUTION
from groverc.api.display.text import columns, paint, show, value_lines
from groverc.check import evaluate
from groverc.logic.problem import Problem
from groverc.plugin.decoder import SPARE_LEGEND, has_spare_codes
from groverc.wording import amount, number

Values = dict[str, Any]
_MOST_ROWS = 16
_MOST_WITH_MISSES = 8
_MOST_MISSES = 6
_BAR_PIXELS = 120


@dataclass(frozen=True)
class Outcome:
    values: Values
    count: int
    solution: bool
    """Checked classically."""


def read_outcomes(problem: Problem, counts: Mapping[int, int]) -> list[Outcome]:
    """Counts by code as named values, most frequent first."""
    codes = list(counts)
    if len(codes) > 32 and problem.bits < 63:
        verdicts = evaluate(problem.graph, [problem.predicate], codes).tolist()
    else:
        verdicts = [problem.is_solution(code) for code in codes]
    ranked = sorted(zip(codes, verdicts, strict=True), key=lambda pair: (-counts[pair[0]], -pair[1], pair[0]))
    outcomes = [Outcome(problem.decode(code), counts[code], bool(verdict)) for code, verdict in ranked]
    return _merge_spare(outcomes) if any(map(has_spare_codes, problem.unknowns)) else outcomes


def _has_spare(value: Any) -> bool:
    return value is None or (isinstance(value, list) and any(map(_has_spare, value)))


def _merge_spare(outcomes: list[Outcome]) -> list[Outcome]:
    """All spare codes decode alike, so outcomes that differ only in them become one."""
    merged: dict[int | str, Outcome] = {}
    for index, outcome in enumerate(outcomes):
        values = list(outcome.values.values())
        key = show(values) if _has_spare(values) else index
        merged[key] = replace(outcome, count=outcome.count + merged[key].count) if key in merged else outcome
    return sorted(merged.values(), key=lambda outcome: (-outcome.count, -outcome.solution))


def success_rate(results: list[Outcome]) -> float:
    return sum(row.count for row in results if row.solution) / max(1, sum(row.count for row in results))


def counts_table(results: list[Outcome], colour: bool) -> list[str]:
    shown = results
    if len(results) > _MOST_WITH_MISSES:
        shown = [row for row in results if row.solution][:_MOST_ROWS]
    if not shown:
        return []
    heading, *lines = value_lines([row.values for row in shown])
    rows = [("count", "solution", heading)]
    rows += [
        (f"{row.count:,}", "yes" if row.solution else "no", line)
        for row, line in zip(shown, lines, strict=True)
    ]
    listed = set(map(id, shown))
    for solution, verdict, noun in ((True, "yes", "more solution"), (False, "no", "other outcome")):
        rest = [row.count for row in results if row.solution == solution and id(row) not in listed]
        if rest:
            rows.append((f"{sum(rest):,}", verdict, f"({amount(len(rest), noun)})"))
    table = columns(rows, right=[0])
    styles = ["green" if verdict == "yes" else "dim" for _, verdict, _ in rows[1:]]
    if any(_has_spare(list(row.values.values())) for row in shown):
        table, styles = [*table, SPARE_LEGEND], [*styles, "dim"]
    return [table[0], *(paint(line, style, colour) for line, style in zip(table[1:], styles, strict=True))]


def leading_outcomes(results: list[Outcome]) -> tuple[list[Outcome], list[tuple[str, int, bool]]]:
    """The outcomes that get a row each. Then the rest, pooled: a label, a count and whether they solve."""
    if len(results) <= _MOST_ROWS:
        return results, []
    hits = [outcome for outcome in results if outcome.solution]
    misses = [outcome for outcome in results if not outcome.solution]
    room = _MOST_ROWS - min(len(misses), _MOST_MISSES)
    shown = sorted(hits[:room] + misses[:_MOST_MISSES], key=lambda outcome: -outcome.count)
    rests = (hits[room:], "more solution"), (misses[_MOST_MISSES:], "other outcome")
    return shown, [
        (f"({amount(len(rest), noun)})", sum(outcome.count for outcome in rest), rest[0].solution)
        for rest, noun in rests
        if rest
    ]


def counts_html(results: list[Outcome]) -> str:
    shown, rests = leading_outcomes(results)
    if not shown:
        return ""
    headings, cells = markup.value_cells([outcome.values for outcome in shown])
    most = max(outcome.count for outcome in shown)

    def bar(outcome: Outcome) -> str:
        size = f"width:{max(1, _BAR_PIXELS * outcome.count // most)}px;height:0.9em"
        return f'<div style="{size};background:{SOLUTION if outcome.solution else OTHER}"></div>'

    verdicts, blanks = ("no", "<b>yes</b>"), [""] * (len(headings) - 1)
    rows = [
        [*values, verdicts[outcome.solution], number(outcome.count), bar(outcome)]
        for values, outcome in zip(cells, shown, strict=True)
    ]
    rows += [[label, *blanks, verdicts[solution], number(count), ""] for label, count, solution in rests]
    return markup.table([*headings, "solution", "count", ""], rows, [len(headings) + 1])
