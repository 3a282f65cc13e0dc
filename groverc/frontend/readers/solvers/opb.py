"""Pseudo-Boolean problems in OPB, the format of the Pseudo-Boolean Competitions.

Also taken is what solvers commonly add: any names, a coefficient of 1 left out, every comparison, and 'max:'.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Literal

from groverc.errors import GrovercError, Place
from groverc.frontend.limits import Limits
from groverc.frontend.readers.budget import Budget
from groverc.frontend.readers.lines import Lines
from groverc.frontend.readers.solvers.model import (
    STEPS_PER_VARIABLE,
    Comparison,
    Model,
    Objective,
    Term,
    magnitude,
    numbered,
)
from groverc.frontend.source import place_in_line
from groverc.logic.problem import Problem

_TOKEN = re.compile(r"(?i:min|max|soft)\s*+:|[<>=!]=|[A-Za-z_][\w\[\]{}^.,]*+|[0-9][0-9.]*+|\S")
_NUMBERED = re.compile(r"x[1-9][0-9]{0,17}")
_SIZES = re.compile(r"\s*+\*\s*+#variable=\s*+([0-9]{1,18})\s++#constraint=\s*+([0-9]{1,18})\b")
_RELATIONS = {symbol: symbol for symbol in (">=", "<=", "=", "!=", "<", ">")} | {
    "==": "=",
    "≥": ">=",
    "≤": "<=",
}
_GOALS: dict[str, Literal["minimize", "maximize"]] = {"min:": "minimize", "max:": "maximize"}
_STEPS_PER_TOKEN = 8
_STEPS_PER_CONSTRAINT = 80


def read(text: str, name: str, limits: Limits) -> Problem:
    limits.check_lines(text, name)
    budget = Budget(name, limits)
    return _Reader(Lines(text, name), budget).model().problem(text, budget)


class _Reader:
    def __init__(self, lines: Lines, budget: Budget) -> None:
        self.lines, self.budget = lines, budget
        self.header: tuple[int, int, Place] | None = None
        """The numbers of variables and constraints, if a comment gives them."""
        self.mentions: dict[str, tuple[int, Place]] = {}
        """For each variable, its position among them and where it first stands."""
        self.terms: list[Term] = []
        self.line, self.column = Place(lines.name), 0
        self._tokens = self._scan()
        self.token = next(self._tokens, "")
        """The next one, or "" at the end."""

    def _scan(self) -> Iterator[str]:
        lines = self.lines
        for words in lines:
            if words[0][0] in "*#":
                if not self.header and (sizes := _SIZES.match(lines.text)):
                    self.header = int(sizes[1]), int(sizes[2]), lines.place()
                continue
            self.line, token = lines.place(), ""
            for match in _TOKEN.finditer(lines.text):
                if token == ";" and match[0] in ("*", "#"):
                    break
                self.budget.spend(_STEPS_PER_TOKEN)
                token, self.column = match[0], match.start()
                yield "".join(token.lower().split()) if token[-1] == ":" else token

    def _take(self) -> str:
        taken, self.token = self.token, next(self._tokens, "")
        return taken

    def _unexpected(self, wanted: str, hint: str | None = None) -> GrovercError:
        if not self.token:
            return GrovercError(f"the file ends where {wanted} should follow", self.line, hint)
        if self.token in "−–—":
            hint = "type '-' for the minus sign"
        lines = self.lines
        place = place_in_line(lines.name, lines.number, lines.text, self.column, len(self.token))
        return GrovercError(f"expected {wanted}, not {self.token[:40]!r}", place, hint)

    def model(self) -> Model:
        model = Model()
        while self.token:
            self.budget.spend(_STEPS_PER_CONSTRAINT)
            place = self.line
            if self.token in ("soft:", "["):
                hint = "give each soft constraint a variable that excuses it, and weigh those under 'min:'"
                raise GrovercError("soft constraints (WBO) are not supported", place, hint)
            if self.token not in _GOALS:
                model.constraints.append(self._comparison(place))
            elif model.objective:
                raise GrovercError("the file has a second objective", place)
            else:
                model.objective = Objective(_GOALS[self._take()], self._sum(), place)
            if self.token != ";":
                raise self._unexpected("';'", "the objective and each constraint end with ';'")
            self._take()
        self._number_variables(model)
        if self.header:
            model.check_count(self.header[0], len(model.variables), "variables", self.header[2])
            model.check_count(self.header[1], len(model.constraints), "constraints", self.header[2])
        return model

    def _comparison(self, place: Place) -> Comparison:
        terms = self._sum()
        if self.token not in _RELATIONS:
            raise self._unexpected("a term, or '>=', '=' or '<='", "comments start with '*'")
        relation = _RELATIONS[self._take()]
        sign = self._sign()
        if not self.token[:1].isdigit():
            raise self._unexpected("a whole number", "move the variables to the left side")
        return Comparison(terms, relation, sign * self._number(), place)

    def _sign(self) -> int:
        sign = 1
        while self.token in ("+", "-"):
            sign *= -1 if self._take() == "-" else 1
        return sign

    def _number(self) -> int:
        number = magnitude(self.token, self.lines, self.budget)
        self._take()
        return number

    def _at_name(self) -> bool:
        return self.token[:1].isidentifier() and self.token[-1] != ":"

    def _at_literal(self) -> bool:
        return self.token == "~" or self._at_name()

    def _sum(self) -> list[Term]:
        terms = []
        while self.token in ("+", "-") or self.token[:1].isdigit() or self._at_literal():
            place, coefficient = self.line, self._sign()
            if self.token[:1].isdigit():
                coefficient *= self._number()
                if self.token[:1].isdigit():
                    raise self._unexpected("a variable")
            elif not self._at_literal():
                raise self._unexpected("a coefficient or a variable")
            factors = []
            while self.token == "*" or self._at_literal():
                factors.append(self._factor())
            terms.append(Term(coefficient, factors, place))
        self.terms += terms
        return terms

    def _factor(self) -> int:
        """A literal, with its variable numbered by first mention."""
        if self.token == "*":
            self._take()
        negated = self.token == "~"
        if negated:
            self._take()
        if not self._at_name():
            raise self._unexpected("a variable")
        if self.token not in self.mentions:
            self.budget.spend(STEPS_PER_VARIABLE)
            self.mentions[self.token] = len(self.mentions) + 1, self.line
        number, _ = self.mentions[self._take()]
        return -number if negated else number

    def _number_variables(self, model: Model) -> None:
        """If all are named as x1, x2, ..., those are their numbers, whichever comes first."""
        if not all(map(_NUMBERED.fullmatch, self.mentions)):
            model.variables = list(self.mentions)
            return
        numbers = [int(name[1:]) for name in self.mentions]
        highest = max(numbers, default=0)
        count = self.header[0] if self.header else highest
        if highest > count:
            message = f"x{highest} is past the {count} variables of the header"
            raise GrovercError(message, self.mentions[f"x{highest}"][1], "raise the count after '#variable='")
        model.variables = numbered(count, self.budget)
        for term in self.terms:
            term.factors[:] = [numbers[x - 1] if x > 0 else -numbers[-x - 1] for x in term.factors]
