"""Truth tables and netlist steps as short expressions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product

from groverc import truth
from groverc.circuit.netlist import Cube, Step
from groverc.wording import integer

_MOST_SPELT_OUT = 4
_MAJORITY = 0b1110_1000


def _bracketed(term: str) -> str:
    depth = 0
    for letter in term:
        depth += (letter in "([") - (letter in ")]")
        if letter == " " and not depth:
            return f"({term})"
    return term


def _joined(operator: str, terms: Iterable[str]) -> str:
    first, *rest = terms
    return f" {operator} ".join(map(_bracketed, [first, *rest])) if rest else first


def _negated(term: str) -> str:
    return term[1:] if term[0] == "~" and _bracketed(term) == term else f"~{_bracketed(term)}"


def weighted(terms: Iterable[tuple[int, str]]) -> str:
    return " + ".join(
        _bracketed(term) if weight == 1 else f"{integer(weight)}*{_bracketed(term)}" for weight, term in terms
    )


def formula(table: int, terms: Sequence[str]) -> str:
    """A truth table, in which terms[j] is bit j of the index, as a short expression."""
    count, true = len(terms), truth.ones(len(terms))
    if table in (0, true):
        return str(table & 1)
    for operator, neutral in (("&", true), ("|", 0), ("^", 0)):
        parts, rest = [], table
        for j, term in enumerate(terms):
            low, high = truth.cofactors(rest, count, j)
            if operator == "^" and low ^ high == true:
                parts.append(term)
                rest = low
            elif operator != "^" and low != high and true ^ neutral in (low, high):
                rest = high if low == true ^ neutral else low
                parts.append(term if (rest == high) == (operator == "&") else _negated(term))
        if parts:
            return _joined(operator, parts if rest == neutral else [*parts, formula(rest, terms)])
    halves = {j: pair for j in range(count) if len(set(pair := truth.cofactors(table, count, j))) == 2}
    if len(halves) > _MOST_SPELT_OUT:
        return f"{table:#x}[{weighted((1 << j, term) for j, term in enumerate(terms))}]"
    if count == 3:
        for flips in product((0, 1), repeat=3):
            majority = _MAJORITY
            for j in (j for j in range(3) if flips[j]):
                majority = truth.with_negated(majority, 3, j)
            if table == majority:
                votes = (_negated(term) if flip else term for term, flip in zip(terms, flips, strict=True))
                return f"majority({', '.join(votes)})"
    choices = (
        f"{_bracketed(formula(high, terms))} if {_bracketed(terms[j])} else {_bracketed(formula(low, terms))}"
        for j, (low, high) in halves.items()
    )
    return min(choices, key=len)


def literal_text(literal: int, names: Sequence[str] | Mapping[int, str]) -> str:
    return ("~" if literal & 1 else "") + names[literal >> 1]


def step_text(step: Step, names: Sequence[str]) -> str:
    operands = [" ^ ".join(literal_text(literal, names) for literal in parity) for parity in step.operands]
    return f"{names[step.target]} ^= {formula(step.table, operands)}"


def cube_text(cube: Cube, names: Sequence[str]) -> str:
    return " & ".join(literal_text(literal, names) for literal in cube) or "1"
