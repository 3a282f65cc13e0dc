"""A few gates of a network, and whether they are a permutation of what they read."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache, reduce
from operator import and_, xor
from typing import NamedTuple

from groverc import truth
from groverc.logic.graph import Kind
from groverc.synth.permutations.editor import Editor

_MOST_GATES, _MOST_READERS, _MOST_LEAVES = 160, 64, 7
_WIDEST = {Kind.AND: 5, Kind.MUX: 3, Kind.XOR: 40}


class Read(NamedTuple):
    """An outside node reads the XOR of these nodes."""

    reader: int
    nodes: set[int]


class Permutation(NamedTuple):
    images: tuple[int, ...]
    uses: list[int]
    """For each read, the outputs whose XOR it is: bit j + 1 for output j, and bit 0 for a negation."""


class Cluster:
    """The given gates, and those that must go with them if they are to be a permutation.

    A *leaf* is a set of outside nodes that the gates read only as one XOR; mostly it is a single node.
    """

    def __init__(self, editor: Editor, gates: Iterable[int]) -> None:
        self.editor = editor
        self.gates: set[int] = set()
        self.leaves: list[set[int]] = []
        self.is_small = True
        self._outside: set[int] = set()
        added = set(gates)
        while added and self.is_small:
            self._take(added)
            added = self._needed() if self.is_small else set()

    def _take(self, added: set[int]) -> None:
        kinds, sources, readers = self.editor.kinds, self.editor.sources, self.editor.readers
        self.gates |= added
        self._outside = self._outside.union(*(sources[gate] for gate in added)) - self.gates
        leaves: dict[int | frozenset[int], set[int]] = {}
        for node in self._outside:
            inside = readers[node] & self.gates
            only_xors = all(kinds[gate] is Kind.XOR for gate in inside)
            leaves.setdefault(frozenset(inside) if only_xors else node, set()).add(node)
        self.leaves = sorted(leaves.values(), key=min)
        self._single = {node for leaf in self.leaves if len(leaf) == 1 for node in leaf}
        self.is_small = (
            len(self.leaves) <= _MOST_LEAVES
            and len(self.gates) <= _MOST_GATES
            and all(len(readers[node]) <= _MOST_READERS for node in self._single | added)
        )

    def _is_gate(self, node: int) -> bool:
        return len(self.editor.sources[node]) <= _WIDEST.get(self.editor.kinds[node], -1)

    def _neighbours(self, nodes: set[int]) -> list[int]:
        readers = set[int]().union(*(self.editor.readers[node] for node in nodes))
        return [node for node in readers - self.gates if self._is_gate(node)]

    def _needed(self) -> set[int]:
        """Gates that lie within the cluster or else, since the leaves must die, products of a leaf."""
        kinds, sources = self.editor.kinds, self.editor.sources
        known = self.gates | self._single
        neighbours = self._neighbours(known)
        within = {x for x in neighbours if x in self._outside or self._are_leaves(sources[x] - known)}
        return within or {x for x in neighbours if kinds[x] is not Kind.XOR and sources[x] & self._single}

    def _are_leaves(self, nodes: set[int]) -> bool:
        """Whether these are whole leaves, and nothing else."""
        return nodes <= self._outside and all(leaf <= nodes for leaf in self.leaves if leaf & nodes)

    def extensions(self) -> list[set[int]]:
        """Gates that may belong to the cluster too, the likeliest first."""
        kinds, sources, places = self.editor.kinds, self.editor.sources, self.editor.places
        later = sorted(self._neighbours(self.gates | self._single), key=lambda node: (places[node], node))
        # Leaves that share terms may be fewer than they seem.
        sums = [node for node in self._single if kinds[node] is Kind.XOR and self._is_gate(node)]
        related = {a for a in sums for b in sums if a != b and sources[a] & sources[b]}
        return [*([related] if len(related) > 2 else []), *({node} for node in later)]

    @property
    def ands(self) -> int:
        kinds, sources = self.editor.kinds, self.editor.sources
        products = (gate for gate in self.gates if kinds[gate] is not Kind.XOR)
        return sum(len(sources[gate]) - 1 if kinds[gate] is Kind.AND else 1 for gate in products)

    @cached_property
    def reads(self) -> list[Read]:
        """An XOR reads all its terms in the cluster as one value. A part of a leaf is not the cluster's."""
        editor, reads = self.editor, []
        terms: dict[int, set[int]] = {}
        for value in [*self.leaves, *({gate} for gate in self.gates)]:
            for reader in set.intersection(*(editor.readers[node] for node in value)) - self.gates:
                if editor.kinds[reader] is Kind.XOR:
                    terms.setdefault(reader, set()).update(value)
                elif len(value) == 1:
                    reads.append(Read(reader, value))
        # An XOR of leaves that is written before the cluster belongs to the linear layer before it.
        start = min(editor.places[gate] for gate in self.gates if editor.kinds[gate] is not Kind.XOR)
        for reader, nodes in terms.items():
            if editor.places[reader] >= start or nodes & self.gates:
                reads.append(Read(reader, nodes))
        return sorted(reads, key=lambda read: (read.reader, min(read.nodes)))

    def permutation(self) -> Permutation | None:
        """The first independent reads are the outputs. They must give all others, and be a bijection."""
        bits = len(self.leaves)
        tables = dict.fromkeys(self._outside, 0)
        tables.update(zip(map(min, self.leaves), truth.variables(bits), strict=True))
        outputs: list[int] = []
        span, uses = {0: 0, truth.ones(bits): 1}, []
        for read in self.reads:
            table = reduce(xor, (self._table(node, tables) for node in read.nodes))
            if table not in span:
                if len(outputs) == bits or table.bit_count() != 1 << bits - 1:
                    return None
                outputs.append(table)
                span |= {other ^ table: use | 1 << len(outputs) for other, use in span.items()}
            uses.append(span[table])
        images = _bijection(tuple(outputs), bits)
        return Permutation(images, uses) if images else None

    def _table(self, node: int, tables: dict[int, int]) -> int:
        if node not in tables:
            editor, ones = self.editor, truth.ones(len(self.leaves))
            if editor.kinds[node] is Kind.XOR:
                terms = (self._table(source, tables) for source in editor.sources[node])
                tables[node] = reduce(xor, terms, ones * (node in editor.negated))
            else:
                operands = [self._table(x >> 1, tables) ^ ones * (x & 1) for x in editor.fanins[node]]
                if editor.kinds[node] is Kind.AND:
                    tables[node] = reduce(and_, operands)
                else:
                    tables[node] = operands[0] & operands[1] | ~operands[0] & operands[2]
        return tables[node]

    def is_updates(self) -> bool:
        """Whether the gates, as written, can be ordered as steps `x ^= f(others)` with no spare value."""
        kinds, sources = self.editor.kinds, self.editor.sources
        sums = {gate: sources[gate] for gate in self.gates if kinds[gate] is Kind.XOR}
        products = self.gates - sums.keys()
        held = set(self._outside)
        kept = set[int]().union(*(read.nodes for read in self.reads if not read.nodes & products))
        # Reads of a product are updates too, which leave nothing for the others.
        sums |= {-1 - i: read.nodes for i, read in enumerate(self.reads) if read.nodes & products}
        factors = {step: self._factors(terms & products, products) for step, terms in sums.items()}

        def is_ready(step: int) -> bool:
            terms = sums[step] - products
            others = (sums[other] | factors[other] for other in sums if other != step)
            return terms | factors[step] <= held and bool(terms.difference(kept, factors[step], *others))

        while (step := next(filter(is_ready, sums), None)) is not None:
            held.add(step)
            del sums[step]
        return not sums

    def _factors(self, nodes: set[int], products: set[int]) -> set[int]:
        """The values that these products are made from."""
        factors: set[int] = set()
        while nodes:
            read = set[int]().union(*(self.editor.sources[node] for node in nodes))
            factors |= read - products
            nodes = read & products
        return factors


@lru_cache(maxsize=4096)
def _bijection(tables: tuple[int, ...], bits: int) -> tuple[int, ...] | None:
    images = tuple(sum((table >> x & 1) << j for j, table in enumerate(tables)) for x in range(1 << bits))
    return images if len(set(images)) == len(images) else None
