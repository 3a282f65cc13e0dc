"""The graph as words: which nodes are computed together, and what each depends on."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from types import UnionType
from typing import NamedTuple

from groverc import truth
from groverc.logic.graph import FALSE, TRUE, Division, Graph, Kind, WeightedSum, WordDivision
from groverc.logic.structure import conjuncts, truth_tables

TESTS = (Kind.EQUAL, Kind.AT_LEAST)


@dataclass(frozen=True, eq=False)
class Bundle:
    """Literals that are the bits of one word. FALSE stands for a bit that nothing reads."""

    bits: Sequence[int]
    operands: Sequence[int]


@dataclass(frozen=True, eq=False)
class LowBits(Bundle):
    total: WeightedSum


@dataclass(frozen=True, eq=False)
class Entry(Bundle):
    """Of a table whose address is the operands."""

    columns: Sequence[int]


@dataclass(frozen=True, eq=False)
class Quotient(Bundle):
    division: Division


@dataclass(frozen=True, eq=False)
class Remainder(Bundle):
    division: Division
    total: WeightedSum
    """The plainest sum that is known to have this remainder."""


@dataclass(frozen=True, eq=False)
class RemainderByWord(Bundle):
    division: WordDivision


Divided = Quotient | Remainder | RemainderByWord
Computed = LowBits | Divided
"""The words of which one bit costs about as much as all."""


class Outline:
    def __init__(self, graph: Graph, roots: Sequence[int], most_leaves: int, *, as_written: bool) -> None:
        self.graph = graph.copy()
        """Constructions add nodes to it."""
        self.graph.max_nodes = None
        self.most_leaves = most_leaves
        """Of logic that is made a truth table."""
        self.table_tests = {} if as_written else graph.table_tests
        self._sees_only_solutions = _implies_predicate(graph, roots)
        divisors = {x.divisor for x in graph.divisions.values() if isinstance(x, WordDivision)}
        self._siblings: dict[tuple[int, ...], list[int]] = {}
        self._indexed = len(graph)
        self._index(graph.cone([*roots, *(bit for divisor in divisors for bit in divisor)]))
        self._bundles: dict[int, Bundle | None] = {}
        self._shared: dict[Hashable, Bundle] = {}
        self._views: dict[frozenset[int], View] = {}

    def _index(self, nodes: Iterable[int]) -> None:
        for node in nodes:
            if self.graph.kinds[node] in (Kind.BIT, Kind.TABLE):
                self._siblings.setdefault(self.graph.fanins[node], []).append(node)

    def view(self, held: Iterable[int]) -> View:
        cut = frozenset(node for node in held if self.graph.kinds[node] is not Kind.INPUT)
        return self._views.get(cut) or self._views.setdefault(cut, View(self, cut))

    def bundle(self, node: int) -> Bundle | None:
        if node not in self._bundles:
            found = self._find_bundle(node)
            self._bundles[node] = found and self._shared.setdefault((type(found), *found.bits), found)
        return self._bundles[node]

    def _find_bundle(self, node: int) -> Bundle | None:
        graph = self.graph
        kind, fanins = graph.kinds[node], graph.fanins[node]
        division = graph.divisions.get(node)
        if isinstance(division, WordDivision) and self._sees_only_solutions:
            return RemainderByWord(division.remainder, [*division.dividend, *division.divisor], division)
        if isinstance(division, Division):
            if node in (literal >> 1 for literal in division.quotient):
                return Quotient(division.quotient, literals_of(division.dividend), division)
            total = division.written if self._sees_only_solutions else division.dividend
            return Remainder(division.remainder, literals_of(total), division, total)
        address, rows = self.table_tests.get(node, ((), 0))
        if address and max(address) >> 1 < node and not self._tests_a_remainder(node):
            return Entry([2 * node], address, [rows])
        # Sums that constructions have added count too. Their tables are small, and so are no words.
        self._index(x for x in range(self._indexed, len(graph)) if graph.kinds[x] is Kind.BIT)
        self._indexed = len(graph)
        siblings = [x for x in self._siblings.get(fanins, ()) if x != node]
        if kind is Kind.TABLE:
            nodes = sorted([node, *siblings])
            return Entry([2 * x for x in nodes], fanins, [graph.data[x] for x in nodes])
        if kind is Kind.BIT:
            return _low_bits(sum_at(graph, fanins[0] >> 1), {graph.data[x]: 2 * x for x in [node, *siblings]})
        return None

    def _tests_a_remainder(self, node: int) -> bool:
        """The front end looks short remainders up, but dividing is narrower."""
        graph = self.graph
        read = graph.fanins[graph.fanins[node][0] >> 1] if graph.kinds[node] in TESTS else graph.fanins[node]
        return any(literal >> 1 in graph.divisions for literal in read)


def _implies_predicate(graph: Graph, roots: Sequence[int]) -> bool:
    if graph.predicate is None or len(roots) > 1:
        return graph.predicate == TRUE
    return set(conjuncts(graph, [graph.predicate])) <= set(conjuncts(graph, roots))


def literals_of(total: WeightedSum) -> list[int]:
    return [literal for literal, _ in total.terms]


def sum_at(graph: Graph, node: int) -> WeightedSum:
    terms = dict(zip(graph.fanins[node], graph.data[node], strict=True))
    return WeightedSum(terms.pop(TRUE, 0), tuple(terms.items()))


def _low_bits(total: WeightedSum, bits: dict[int, int]) -> LowBits:
    """The columns below the first with two bits in it carry nothing, and are left out."""
    taken, crowded = total.offset, 1 << min(bits)
    for _, weight in total.terms:
        taken, crowded = taken | weight, crowded | taken & weight
    start = (crowded & -crowded).bit_length() - 1
    terms = tuple((literal, weight >> start) for literal, weight in total.terms if weight >> start)
    upper = WeightedSum(total.offset >> start, terms)
    return LowBits(
        [bits.get(i, FALSE) for i in range(start, max(bits) + 1)], literals_of(upper) or [FALSE], upper
    )


class Values(NamedTuple):
    """An integer on every row of a few leaves."""

    leaves: list[int]
    """As literals."""
    rows: list[int]


class View:
    """The graph above its *leaves*: the inputs, and the other nodes that are held on wires."""

    def __init__(self, outline: Outline, cut: frozenset[int]) -> None:
        self.outline, self.graph, self._cut = outline, outline.graph, cut
        self._supports = {0: 0} | {node: 1 << node for node in (*cut, *(x >> 1 for x in self.graph.inputs))}
        self.visits = 0

    def is_leaf(self, node: int) -> bool:
        return node in self._cut or self.graph.kinds[node] is Kind.INPUT

    def support(self, literals: Iterable[int]) -> int:
        """A bit for each leaf that they depend on."""
        supports, literals, found = self._supports, list(literals), 0
        if any(literal >> 1 not in supports for literal in literals):
            for node in self.graph.cone(literals, supports):
                if node not in supports:
                    self.visits += 1
                    supports[node] = self.support(self.graph.fanins[node])
        for literal in literals:
            found |= supports[literal >> 1]
        return found

    def leaves(self, literals: Iterable[int]) -> list[int]:
        return list(truth.set_bits(self.support(literals)))

    def is_small(self, literals: Iterable[int]) -> bool:
        """Whether a truth table of them is allowed."""
        return self.support(literals).bit_count() <= self.outline.most_leaves

    def tables(self, literals: Sequence[int]) -> list[int]:
        """Of small literals, on their leaves."""
        found = truth_tables(self.graph, literals, self.leaves(literals))
        assert found is not None
        return found

    def values(self, terms: Sequence[tuple[int, int]]) -> Values:
        """Of a small sum."""
        literals, weights = zip(*terms, strict=True)
        leaves = self.leaves(literals)
        bits = truth.add_up(zip(self.tables(literals), weights, strict=True))
        return Values([2 * leaf for leaf in leaves], truth.entries(bits, len(leaves)))

    def table_bits(self, values: Values) -> list[int]:
        """The bits of an integer that is never negative."""
        columns = truth.columns(values.rows, max(values.rows).bit_length())
        return [self.graph.table(values.leaves, column) for column in columns]

    def bundles_under(self, literals: Iterable[int], *, through_tests: bool = False) -> list[Bundle]:
        """The nearest words that the literals read, but for those that are held or small. Oldest first."""
        found: dict[Bundle, set[int]] = {}
        seen, pending = {0}, [literal >> 1 for literal in literals]
        while pending:
            if (node := pending.pop()) in seen or self.is_leaf(node) or self.is_small([2 * node]):
                continue
            seen.add(node)
            if bundle := self.outline.bundle(node):
                found.setdefault(bundle, set()).add(node)
            elif through_tests or self.graph.kinds[node] not in TESTS:
                pending += [literal >> 1 for literal in self.graph.fanins[node]]
        self.visits += len(seen)
        # A remainder by an even number has the low bits of its dividend too.
        covered = {bit >> 1 for bundle in found if isinstance(bundle, Remainder) for bit in bundle.bits}
        wanted = [x for x, nodes in found.items() if isinstance(x, Remainder) or not nodes <= covered]
        return sorted(wanted, key=lambda bundle: max(bundle.bits))

    def sharing_words(self, literals: Iterable[int], kinds: type | UnionType = Bundle) -> list[list[int]]:
        """Those literals that read words of these kinds, grouped by the words that they share."""
        numbers: dict[Bundle, int] = {}
        masks = {}
        for literal in literals:
            bundles = [bundle for bundle in self.bundles_under([literal]) if isinstance(bundle, kinds)]
            masks[literal] = sum(1 << numbers.setdefault(bundle, len(numbers)) for bundle in bundles)
        return truth.connected({literal: mask for literal, mask in masks.items() if mask})

    def small_groups(self, literals: Iterable[int]) -> list[list[int]]:
        """The literals in groups, each of which is one literal or is small as a whole."""
        supports = {literal: self.support([literal]) for literal in literals}
        small = {x: mask for x, mask in supports.items() if 0 < mask.bit_count() <= self.outline.most_leaves}
        groups = [[literal] for literal in supports if literal not in small]
        for component in truth.connected(small):
            if self.is_small(component):
                groups.append(component)
                continue
            # Too wide for one table: each joins the first that reads all its leaves anyway.
            by_support: dict[int, list[int]] = {}
            for literal in sorted(component, key=lambda x: -small[x].bit_count()):
                wider = (mask for mask in by_support if not small[literal] & ~mask)
                by_support.setdefault(next(wider, small[literal]), []).append(literal)
            self.visits += len(by_support) * len(component) // 16
            groups += by_support.values()
        return groups
