"""Other ways to write a weighted sum: as a polynomial, with its small parts as tables, or modulo a number."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from groverc.logic.graph import FALSE, Kind, WeightedSum
from groverc.synth.constructions.carry_save import tidy
from groverc.synth.narrow.outline import LowBits, Values, View, literals_of

_MOST_MONOMIALS = 2_000
Polynomial = Counter[frozenset[int]]
"""The coefficient of each product of nodes."""


class Addends(NamedTuple):
    total: WeightedSum
    most: int
    """A bound on the terms together, without the offset."""


def weighted(offset: int, terms: Iterable[tuple[int, int]]) -> WeightedSum:
    """From weights of either sign, on literals that may repeat or be constant."""
    more, tidied = tidy(terms)
    return WeightedSum(offset + more, tuple(tidied))


def as_they_are(total: WeightedSum) -> Addends:
    return Addends(total, sum(weight for _, weight in total.terms))


def forms(view: View, total: WeightedSum, cap: int | None = None) -> list[Addends]:
    """Sums that are equal to this one, or that reach the cap just where it does."""
    found = []
    for each in dict.fromkeys([total, opened(view, total)]):
        found += [as_they_are(each), _tabulated(view, each, cap)]
    return list(dict.fromkeys(found))


def forms_modulo(view: View, total: WeightedSum, modulus: int) -> list[Addends]:
    """Sums that leave the same remainder, with every part below the modulus."""
    found = []
    for each in dict.fromkeys([total, opened(view, total)]):
        groups = _groups(view, each)
        for offset, tables, rest in ((each.offset, [], each.terms), groups):
            reduced = [values._replace(rows=[x % modulus for x in values.rows]) for values in tables]
            found.append(_joined(view, offset, reduced, rest, lambda weight: weight % modulus))
    return list(dict.fromkeys(found))


def _groups(view: View, total: WeightedSum) -> tuple[int, list[Values], list[tuple[int, int]]]:
    """A constant; the values of each small group of terms, less their least; and the terms that are alone."""
    offset, weights, tables, alone = total.offset, dict(total.terms), [], []
    for group in view.small_groups(weights):
        terms = [(literal, weights[literal]) for literal in group]
        if len(terms) == 1:
            alone += terms
            continue
        values = view.values(terms)
        offset += (least := min(values.rows))
        tables.append(values._replace(rows=[row - least for row in values.rows]))
    return offset, tables, alone


def _tabulated(view: View, total: WeightedSum, cap: int | None) -> Addends:
    offset, tables, alone = _groups(view, total)
    if cap is None:
        return _joined(view, offset, tables, alone, lambda weight: weight)
    enough = max(cap - offset, 0)
    capped = [values._replace(rows=[min(row, enough) for row in values.rows]) for values in tables]
    return _joined(view, offset, capped, alone, lambda weight: min(weight, enough))


def _joined(
    view: View,
    offset: int,
    tables: list[Values],
    alone: Iterable[tuple[int, int]],
    changed: Callable[[int], int],
) -> Addends:
    terms = [(literal, changed(weight)) for literal, weight in alone]
    highest = offset + sum(weight for _, weight in terms) + sum(max(values.rows) for values in tables)
    for values in tables:
        terms += [(bit, 1 << i) for i, bit in enumerate(view.table_bits(values))]
    total = weighted(offset, terms)
    return Addends(total, min(highest - total.offset, as_they_are(total).most))


def opened(view: View, total: WeightedSum) -> WeightedSum:
    """With each inner sum multiplied out if it appears as a whole word, so that it needs no register."""
    if not any(isinstance(bundle, LowBits) for bundle in view.bundles_under(literals_of(total))):
        return total
    polynomial = start = _polynomial(view, total)
    tried: set[int] = set()
    while polynomial and (bits := {x for m in polynomial for x in m if _is_open_bit(view, x)} - tried):
        bundle = view.outline.bundle(max(bits))
        assert isinstance(bundle, LowBits)
        tried.update(literal >> 1 for literal in bundle.bits)
        polynomial = _substituted(view, polynomial, bundle) or polynomial
    if not polynomial or polynomial is start:
        return total
    return weighted(0, [(view.graph.all_(2 * x for x in m), k) for m, k in polynomial.items()])


def _is_open_bit(view: View, node: int) -> bool:
    return not view.is_leaf(node) and isinstance(view.outline.bundle(node), LowBits)


def _polynomial(view: View, total: WeightedSum) -> Polynomial | None:
    """None if it is too long."""
    found = Polynomial({frozenset(): total.offset})
    for literal, weight in total.terms:
        if (term := _expanded(view, literal, depth=3)) is None:
            return None
        found.update({monomial: weight * k for monomial, k in term.items()})
    return _without_zeros(found) if len(found) <= _MOST_MONOMIALS else None


def _expanded(view: View, literal: int, depth: int) -> Polynomial | None:
    node = literal >> 1
    found: Polynomial | None = Polynomial({frozenset([node]): 1})
    if depth and view.graph.kinds[node] is Kind.AND and not view.is_leaf(node):
        found = Polynomial({frozenset(): 1})
        for fanin in view.graph.fanins[node]:
            found = _product(found, _expanded(view, fanin, depth - 1))
    if found is not None and literal & 1:
        found = Polynomial({monomial: -k for monomial, k in found.items()})
        found[frozenset()] += 1
    return found


def _product(a: Polynomial | None, b: Polynomial | None) -> Polynomial | None:
    if a is None or b is None or len(a) * len(b) > _MOST_MONOMIALS:
        return None
    found = Polynomial()
    for x, j in a.items():
        for y, k in b.items():
            found[x | y] += j * k
    return found


def _without_zeros(polynomial: Polynomial) -> Polynomial:
    return Polynomial({monomial: k for monomial, k in polynomial.items() if k})


def _substituted(view: View, polynomial: Polynomial, word: LowBits) -> Polynomial | None:
    """With the word's sum in place of its bits. None unless it is a factor wherever a bit appears."""
    places = {literal >> 1: i for i, literal in enumerate(word.bits)}
    rest, cofactors = Polynomial(), dict[frozenset[int], list[int]]()
    for monomial, k in polynomial.items():
        bits = [node for node in monomial if node in places]
        if len(bits) > 1:
            return None
        if bits:
            cofactors.setdefault(monomial - {*bits}, [0] * len(word.bits))[places[bits[0]]] = k
        else:
            rest[monomial] = k
    for cofactor, (k, *upper) in cofactors.items():
        is_signed = bool(upper) and upper[-1] == -k << len(upper)
        expected = [k << i for i in range(1, len(word.bits) - is_signed)] + upper[-1:] * is_signed
        value = _value(word, is_signed) if upper == expected and FALSE not in word.bits else None
        product = _product(Polynomial({cofactor: k}), value and _polynomial(view, value))
        if product is None:
            return None
        rest.update(product)
    return _without_zeros(rest) if len(rest) <= _MOST_MONOMIALS else None


def _value(word: LowBits, is_signed: bool) -> WeightedSum | None:
    """The sum that the bits stand for, if it cannot overflow them."""
    size = 1 << len(word.bits)
    lowest = -size // 2 if is_signed else 0
    offset = (word.total.offset - lowest) % size + lowest
    fits = offset + as_they_are(word.total).most < lowest + size
    return WeightedSum(offset, word.total.terms) if fits else None
