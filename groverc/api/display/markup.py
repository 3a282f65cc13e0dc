"""HTML for notebooks. Colours are inherited or translucent, so it suits a light and a dark theme alike."""

from __future__ import annotations

import html
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from groverc.api.display.labels import problem_name, shorten
from groverc.api.display.text import cost_rows, show
from groverc.circuit.cost import Cost
from groverc.compiler.listings import source_lines
from groverc.layout import Unknown
from groverc.logic.problem import Problem
from groverc.plugin.text import one_line
from groverc.wording import amount, number

MOST_ROWS = 16
_MOST_COLUMNS = 12
_MOST_LINES = 8
# Orange and blue-grey stay apart under the common kinds of colour blindness. Pictures use them too.
SOLUTION, OTHER = "#e8710a", "#9db0c4"
GREEN, AMBER, RED = "#2da44e", "#d4a72c", "#e5534b"
_PRE = "margin:0;padding:0;background:none;color:inherit;font-family:monospace;white-space:pre-wrap"


def escaped(text: str) -> str:
    """A dollar or a backslash is on its own in a span, where MathJax cannot pair it with another."""
    safe = html.escape(one_line(text))
    return safe.replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def bold(text: str) -> str:
    return f"<b>{escaped(text)}</b>"


def code(text: str, cells: int = 60) -> str:
    return f'<span style="font-family:monospace">{escaped(shorten(text, cells))}</span>'


def div(markup: str, style: str = "") -> str:
    return f'<div style="margin:0.3em 0;{style}">{markup}</div>'


def lines(texts: Iterable[str]) -> str:
    return "".join(div(escaped(text)) for text in texts)


def preformatted(text: str) -> str:
    body = "\n".join(map(escaped, text.split("\n")))
    return f'<pre style="{_PRE}">{body}</pre>'


def output(*parts: str, notes: Iterable[str] = ()) -> str:
    """All that is shown for one object."""
    faint = (div(f"note: {escaped(note)}", "opacity:0.7") for note in notes)
    return f"<div>{''.join([*parts, *faint])}</div>"


def flagged(markup: str, colour: str) -> str:
    return div(markup, f"border-left:4px solid {colour};background:{colour}18;padding:0.3em 0.8em")


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], right: Iterable[int] = ()) -> str:
    numeric = set(right)

    def row(tag: str, cells: Sequence[str]) -> str:
        sides = ("right" if i in numeric else "left" for i in range(len(cells)))
        parts = (
            f'<{tag} style="text-align:{side}">{cell}</{tag}>'
            for side, cell in zip(sides, cells, strict=True)
        )
        return f"<tr>{''.join(parts)}</tr>"

    body = "".join(row("td", cells) for cells in rows)
    style = "margin:0.5em 0;width:auto;table-layout:auto"
    return f'<table style="{style}"><thead>{row("th", headings)}</thead><tbody>{body}</tbody></table>'


def costs(by_label: Mapping[str, Cost]) -> str:
    headings, *rows = cost_rows(by_label)
    return table(headings, rows, range(1, len(headings)))


def _domain(unknown: Unknown) -> str:
    if unknown.kind == "range":
        return f"{show(unknown.low)}..{show(unknown.low + unknown.size - 1)}"
    if unknown.kind == "list":
        rows = isinstance(unknown.choices[0], Mapping)
        return amount(unknown.size, "row") if rows else show(list(unknown.choices))
    return "bool" if unknown.kind == "bool" else f"{unknown.kind}[{unknown.element_bits}]"


def unknowns(problem: Problem) -> str:
    rows = []
    for unknown in problem.unknowns[:_MOST_LINES]:
        qubits = unknown.qubits
        span = f"{qubits[0]} to {qubits[-1]}" if len(qubits) > 1 else str(qubits[0]) if qubits else "none"
        name = unknown.name + "".join(f"[{length}]" for length in unknown.shape)
        rows.append([code(name), code(_domain(unknown)), span])
    if rest := problem.unknowns[_MOST_LINES:]:
        rows.append([f"({number(len(rest))} more)", "", f"{rest[0].first} to {problem.bits - 1}"])
    warnings = (flagged(preformatted(str(warning)), AMBER) for warning in problem.warnings[:_MOST_LINES])
    return "".join(warnings) + table(["unknown", "values", "qubits"], rows)


def heading(kind: str, problem: Problem, facts: str) -> str:
    name = "" if problem.name.startswith("<") else f" {code(problem_name(problem))}"
    return div(f"<b>{kind}</b>{name}: {facts}")


def problem_html(problem: Problem) -> str:
    facts = f"{amount(problem.bits, 'input qubit')}, {amount(len(problem.conditions), 'condition')}"
    title = heading("Problem", problem, facts + (f", and {problem.goal.kind}" if problem.goal else ""))
    used = [line for line, text in source_lines(problem).items() if text]
    raw = problem.source.split("\n")
    listing = [f"{line:3}  {shorten(raw[line - 1].expandtabs(4), 110)}" for line in used[:MOST_ROWS]]
    if len(used) > MOST_ROWS:
        listing.append(f"     ({amount(len(used) - MOST_ROWS, 'more line')})")
    return output(title, unknowns(problem), preformatted("\n".join(listing)) if listing else "")


def cost_html(cost: Cost) -> str:
    return output(costs({"cost": cost}))


def value_cells(rows: Sequence[Mapping[str, Any]]) -> tuple[list[str], list[list[str]]]:
    """Headings and cells. A row of a table gets a column for each of its own."""
    columns: dict[str, list[Any]] = {}
    for name in rows[0]:
        values = [row[name] for row in rows]
        record = next((value for value in values if isinstance(value, Mapping)), None)
        if record is not None and all(value is None or isinstance(value, Mapping) for value in values):
            columns |= {f"{name}.{key}": [value and value.get(key) for value in values] for key in record}
        else:
            columns[name] = values
    if len(columns) > _MOST_COLUMNS:
        joined = (" ".join(map(show, values)) for values in zip(*columns.values(), strict=True))
        return [code(" ".join(columns))], [[code(text, 120)] for text in joined]
    cells = (
        [code(x if isinstance(x, str) else show(x)) for x in values]
        for values in zip(*columns.values(), strict=True)
    )
    return [code(name, 24) for name in columns], list(cells)
