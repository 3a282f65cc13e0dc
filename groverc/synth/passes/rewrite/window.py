"""A small neighbourhood of a gate, with the exact truth table of each signal in it."""

from __future__ import annotations

from functools import cache
from random import Random

from groverc import truth
from groverc.synth.passes.rewrite.workspace import AND_GATE, MUX_GATE, XOR_GATE, Workspace

_MOST_INNER = 40
_MOST_OUTER = 20
_MOST_READERS = 24


class Window:
    """The gates between a root and a cut below it, and other gates that read only those."""

    def __init__(self, workspace: Workspace, root: int, most_leaves: int, random: Random) -> None:
        self.workspace, self.root = workspace, root
        self.leaves = _grow(workspace, root, min(most_leaves, workspace.variable_limit), random)
        self.ones = truth.ones(len(self.leaves))
        self.tables = dict(zip(self.leaves, _variables(len(self.leaves)), strict=True))
        self._simulate(root)
        self.target = self.tables.pop(root)
        self.owned = workspace.owned(root, self.leaves)

    def _simulate(self, root: int) -> None:
        fanins, tables = self.workspace.fanins, self.tables
        pending = [root]
        while pending:
            for literal in fanins[pending[-1]]:
                if literal >> 1 not in tables:
                    pending.append(literal >> 1)
                    break
            else:
                node = pending.pop()
                tables[node] = self._table(node)

    def _table(self, node: int) -> int:
        kind, fanins, tables = self.workspace.kinds[node], self.workspace.fanins[node], self.tables
        a, b = tables[fanins[0] >> 1], tables[fanins[1] >> 1]
        if fanins[0] & 1:
            a ^= self.ones
        if fanins[1] & 1:
            b ^= self.ones
        if kind != MUX_GATE:
            return a & b if kind == AND_GATE else a ^ b
        c = tables[fanins[2] >> 1] ^ (self.ones if fanins[2] & 1 else 0)
        return c ^ a & (b ^ c)

    def divisors(self, most: int, random: Random) -> list[int]:
        """Signals that stay when the root goes. The root has no table, so none of them depends on it."""
        kinds, fanins, fanouts = self.workspace.kinds, self.workspace.fanins, self.workspace.fanouts
        tables, root = self.tables, self.root
        divisors = [node for node in tables if node not in self.owned]
        pending = divisors[:]
        while pending and len(divisors) < most:
            readers = fanouts[pending.pop()]
            if len(readers) > _MOST_READERS:
                start = random.randrange(len(readers) - _MOST_READERS + 1)
                readers = readers[start : start + _MOST_READERS]
            for reader in readers:
                if kinds[reader] <= MUX_GATE and reader not in tables and reader != root:
                    for literal in fanins[reader]:
                        if literal >> 1 not in tables:
                            break
                    else:
                        tables[reader] = self._table(reader)
                        divisors.append(reader)
                        pending.insert(0, reader)
        return divisors

    def care(self) -> int:
        """The rows on which some reader may notice the root, as far as the window shows."""
        fanouts = self.workspace.fanouts
        if len(fanouts[self.root]) > _MOST_READERS:
            return self.ones
        care = 0
        for reader in fanouts[self.root]:
            care |= self._passes(self.root, reader)
            if care == self.ones:
                break
        node = self.root
        # With one path out, each gate on it can block the root.
        for _ in range(4):
            if len(fanouts[node]) != 1 or self.workspace.kinds[fanouts[node][0]] > MUX_GATE:
                break
            if node != self.root:
                care &= self._passes(node, fanouts[node][0])
            node = fanouts[node][0]
        return care

    def _passes(self, node: int, reader: int) -> int:
        kind, fanins = self.workspace.kinds[reader], self.workspace.fanins[reader]
        if kind == XOR_GATE or kind > MUX_GATE:
            return self.ones
        # A select enables itself, and depends on the root: then every row counts.
        enable = fanins[fanins[0] >> 1 == node] if kind == AND_GATE else fanins[0] ^ (fanins[2] >> 1 == node)
        if not self._reaches(enable >> 1):
            return self.ones
        table = self.tables[enable >> 1]
        return table ^ self.ones if enable & 1 else table

    def _reaches(self, node: int) -> bool:
        """Give a node its table, if a few gates lead to it from the window without passing the root."""
        kinds, fanins, tables = self.workspace.kinds, self.workspace.fanins, self.tables
        if node not in tables:
            cone = [node]
            for inner in cone:
                if inner == self.root or kinds[inner] > MUX_GATE or len(cone) > _MOST_OUTER:
                    return False
                cone += [literal >> 1 for literal in fanins[inner] if literal >> 1 not in tables]
            self._simulate(node)
        return True


def _grow(workspace: Workspace, root: int, most_leaves: int, random: Random) -> list[int]:
    """A cut, found by always opening a leaf that brings in the fewest new ones."""
    kinds, fanins = workspace.kinds, workspace.fanins
    leaves = [literal >> 1 for literal in fanins[root]]
    coins = random.getrandbits(3 * _MOST_INNER + 1)
    if coins & 1:
        leaves.reverse()
    seen = set(leaves)
    for _ in range(_MOST_INNER):
        best, fewest = 0, most_leaves - len(leaves) + 2
        for leaf in leaves:
            if kinds[leaf] <= MUX_GATE:
                new = 0
                for literal in fanins[leaf]:
                    if literal >> 1 not in seen:
                        new += 1
                if new < fewest:
                    best, fewest = leaf, new
                    if not new:
                        break
        if not best:
            break
        leaves.remove(best)
        for literal in fanins[best]:
            if literal >> 1 not in seen:
                seen.add(literal >> 1)
                # Ties go to the first leaf, so chance gives each visit another window.
                coins >>= 1
                leaves.insert(len(leaves) >> (coins & 1), literal >> 1)
    return leaves


@cache
def _variables(count: int) -> tuple[int, ...]:
    """Variable tables with their rows shuffled, so that the pivots of an elimination fall evenly."""
    rows = list(range(1 << count))
    Random(count).shuffle(rows)
    return tuple(int("".join(["01"[row >> j & 1] for row in rows]), 2) for j in range(count))
