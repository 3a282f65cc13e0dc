"""Weighted CNF, as the MaxSAT Evaluations have it: with a 'p wcnf' line until 2021, and 'h' lines since."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, takewhile
from typing import NamedTuple

from groverc.errors import Diagnostic, Place
from groverc.frontend.limits import Limits
from groverc.frontend.readers import dimacs
from groverc.frontend.readers.budget import Budget
from groverc.frontend.readers.lines import Lines
from groverc.frontend.readers.solvers.model import Clause, Model, Objective, Term, magnitude, numbered
from groverc.logic.problem import Problem

_STEPS_PER_CLAUSE = 60


class _Header(NamedTuple):
    variables: int
    clauses: int
    top: int | None
    """The weight from which a clause is hard."""
    place: Place


def read(text: str, name: str, limits: Limits) -> Problem:
    """The hard clauses must hold, and the goal is the least weight of broken soft clauses."""
    limits.check_lines(text, name)
    lines, budget = Lines(text, name), Budget(name, limits)
    statements = (list(takewhile(_is_no_comment, words)) for words in dimacs.statements_of(lines))
    first = next(statements, [])
    header = _header(first, lines, budget) if first[:1] in (["p"], ["P"]) else None
    model = Model()
    broken: list[Term] = []
    highest = 0
    for words in statements if header else chain([first], statements):
        place = lines.place()
        for weight, literals in _clauses(words, lines, budget):
            highest = max([highest, *map(abs, literals)])
            if header and highest > header.variables:
                message = f"variable {highest} is past the {header.variables} of the header"
                raise lines.error(message, str(max(literals, key=abs)), "raise the count in the 'p' line")
            if weight is None or (header and header.top is not None and weight >= header.top):
                model.constraints.append(Clause(literals, place))
            else:
                broken.append(Term(weight, [-literal for literal in literals], place))
    model.variables = numbered(header.variables if header else highest, budget)
    if broken:
        model.objective = Objective("minimize", broken, broken[0].place)
    if header:
        model.check_count(header.clauses, len(model.constraints) + len(broken), "clauses", header.place)
    elif broken and not model.constraints and ".wcnf" not in name.lower():
        # Plain CNF that has lost its header looks just the same.
        message = "this is read as weighted CNF: the first number of each line is a weight"
        hint = "if it is plain CNF, begin it with 'p cnf VARIABLES CLAUSES'"
        model.warnings.append(Diagnostic(message, broken[0].place, hint, "warning"))
    return model.problem(text, budget)


def _is_no_comment(word: str) -> bool:
    return word != "c" and word[0] != "#"


def _header(words: list[str], lines: Lines, budget: Budget) -> _Header:
    if len(words) not in (4, 5) or words[1].lower() != "wcnf":
        raise lines.error("expected 'p wcnf VARIABLES CLAUSES TOP', in which TOP may be left out")
    variables, clauses = lines.integers(words[2:4])
    return _Header(
        variables, clauses, magnitude(words[4], lines, budget) if words[4:] else None, lines.place()
    )


def _clauses(words: list[str], lines: Lines, budget: Budget) -> Iterator[tuple[int | None, list[int]]]:
    """The weight, or None for 'h', and the literals of each clause on a line."""
    start = 0
    while start < len(words):
        first = words[start]
        if first in ("p", "P"):
            raise lines.error("the 'p' line must come once, before the clauses")
        if first[0] == "-":
            hint = (
                "a clause starts with its weight or 'h'; plain CNF needs the line 'p cnf VARIABLES CLAUSES'"
            )
            raise lines.error("a weight cannot be negative", first, hint)
        weight = None if first in ("h", "H") else magnitude(first.removeprefix("+"), lines, budget)
        try:
            end = words.index("0", start + 1)
        except ValueError:
            hint = "a clause is its weight or 'h', its literals and 0, on one line"
            raise lines.error("this clause has no closing 0", hint=hint) from None
        budget.spend(_STEPS_PER_CLAUSE + 4 * (end - start))
        literals = lines.integers(words[start + 1 : end], signed=True)
        if 0 in literals:
            raise lines.error("there is no variable 0", words[start + 1 + literals.index(0)])
        yield weight, literals
        start = end + 1
