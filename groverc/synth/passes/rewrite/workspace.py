"""A graph that can be edited in place: two-input ANDs and XORs, multiplexers, and fanout lists."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from groverc import truth
from groverc.logic.graph import FALSE, TRUE, Graph
from groverc.synth.cost_model import AND_STEP, MUX_STEP, XOR_STEP, rewriting_weight

# The gates come first, so `kind <= MUX_GATE` asks whether rewriting may look inside a node.
AND_GATE, XOR_GATE, MUX_GATE, OPAQUE, ALIAS, DEAD = range(6)
WEIGHTS = tuple(map(rewriting_weight, (AND_STEP, XOR_STEP, MUX_STEP)))
"""Of the three gates."""
_ONE_GATE = 3
"""A multiplexer's operands. Identities among so few signals are algebra, and hold in any predicate."""


class Workspace:
    """Nodes keep their numbers from the source graph, but edits do not keep those topological.

    A replaced node lives on as an ALIAS of its replacement while an opaque node reads it, so that an
    edit never costs the width of a wide node.
    """

    def __init__(self, source: Graph, roots: Sequence[int], cone: Mapping[int, int]) -> None:
        """`cone` gives the kind here of each node that the roots need, in topological order."""
        self.source = source
        self.kinds = [OPAQUE] * (len(source) + 1)
        self.fanins: list[tuple[int, ...]] = [()] * (len(source) + 1)
        self.fanouts: list[list[int]] = [[] for _ in self.kinds]
        self.lines = [*source.lines, 0]
        self.line = 0
        self.ands = 0
        """The AND and MUX gates alive."""
        self.cost = 0
        """Of the gates alive, by `WEIGHTS`."""
        self.top = len(source)
        """An opaque node that reads the roots."""
        self._shared: dict[tuple[int, int, int], int] = {}
        self._maybe_unread: list[int] = []
        inputs = sum(not source.fanins[node] for node in cone)
        self.variable_limit = max(_ONE_GATE, truth.variable_limit(inputs)) if len(roots) == 1 else inputs
        """Of a window. Several outputs are a function, which has no solutions to give away."""
        for node, kind in cone.items():
            fanins = source.fanins[node]
            if kind < MUX_GATE and len(fanins) > 2:
                self.line = self.lines[node]
                chain = fanins[0]
                for literal in fanins[1:-1]:
                    chain = self._add(kind, (chain, literal))
                fanins = (chain, fanins[-1])
            self._define(node, kind, fanins)
        self._define(self.top, OPAQUE, tuple(roots))

    def _define(self, node: int, kind: int, fanins: tuple[int, ...]) -> None:
        self.kinds[node], self.fanins[node] = kind, fanins
        for literal in fanins:
            self.fanouts[literal >> 1].append(node)
        if kind < MUX_GATE:
            self._shared[_key(kind, *fanins)] = node
        if kind <= MUX_GATE:
            self.ands += kind != XOR_GATE
            self.cost += WEIGHTS[kind]

    def _clear(self, node: int) -> None:
        """Undo `_define`. The fanins that this leaves unread are swept up later."""
        kind, fanins = self.kinds[node], self.fanins[node]
        for literal in fanins:
            self.fanouts[literal >> 1].remove(node)
            self._maybe_unread.append(literal >> 1)
        if kind < MUX_GATE and self._shared.get(key := _key(kind, *fanins)) == node:
            del self._shared[key]
        if kind <= MUX_GATE:
            self.ands -= kind != XOR_GATE
            self.cost -= WEIGHTS[kind]
        self.kinds[node], self.fanins[node] = DEAD, ()

    def _add(self, kind: int, fanins: tuple[int, ...]) -> int:
        node = len(self.kinds)
        self.kinds.append(DEAD)
        self.fanins.append(())
        self.fanouts.append([])
        self.lines.append(self.line)
        self._define(node, kind, fanins)
        self._maybe_unread.append(node)
        return 2 * node

    def existing(self, kind: int, a: int, b: int) -> int | None:
        """The literal of an AND or XOR, if it takes no new gate."""
        if a > b:
            a, b = b, a
        if a <= TRUE or a ^ b <= 1:
            if kind == XOR_GATE:
                return a ^ b
            return b if a in (TRUE, b) else FALSE
        node = self._shared.get(_key(kind, a, b))
        if node is None:
            return None
        c, d = self.fanins[node]
        return 2 * node + ((a ^ b ^ c ^ d) & 1)

    def gate(self, kind: int, a: int, b: int) -> int:
        literal = self.existing(kind, a, b)
        return self._add(kind, (a, b)) if literal is None else literal

    def parity(self, literals: Iterable[int]) -> int:
        rest = list(literals)
        total = rest.pop(0) if rest else FALSE
        while rest:
            free = (literal for literal in rest if self.existing(XOR_GATE, total, literal) is not None)
            chosen = next(free, rest[0])
            rest.remove(chosen)
            total = self.gate(XOR_GATE, total, chosen)
        return total

    def mux(self, select: int, if_true: int, if_false: int) -> int:
        literal = self._simple_mux(select, if_true, if_false)
        return self._add(MUX_GATE, (select, if_true, if_false)) if literal is None else literal

    def _simple_mux(self, select: int, if_true: int, if_false: int) -> int | None:
        if select <= TRUE or if_true == if_false:
            return if_true if select == TRUE else if_false
        if if_true == if_false ^ 1:
            return self.gate(XOR_GATE, select, if_false)
        for when, value, other in ((select, if_true, if_false), (select ^ 1, if_false, if_true)):
            if value in (TRUE, when):
                return self.gate(AND_GATE, when ^ 1, other ^ 1) ^ 1
            if value in (FALSE, when ^ 1):
                return self.gate(AND_GATE, when ^ 1, other)
        return None

    def open(self, node: int) -> None:
        """Take a gate out, so that its replacement cannot be built on it. `replace` must follow."""
        self.line = self.lines[node]
        self._clear(node)

    def replace(self, node: int, literal: int) -> None:
        """Make the readers of an opened node read the literal, and fold what that makes trivial."""
        kinds, fanins, fanouts = self.kinds, self.fanins, self.fanouts
        self._define(node, ALIAS, (literal,))
        pending = [node]
        while pending:
            alias = pending.pop()
            for reader in fanouts[alias][:]:
                kind = kinds[reader]
                if kind in (OPAQUE, DEAD):
                    continue
                operands = tuple(map(self._resolve, fanins[reader]))
                self._clear(reader)
                folded = None
                if kind <= MUX_GATE:
                    folded = (
                        self._simple_mux(*operands) if kind == MUX_GATE else self.existing(kind, *operands)
                    )
                if folded is None:
                    self._define(reader, kind, operands)
                else:
                    self._define(reader, ALIAS, (folded,))
                    pending.append(reader)
        while self._maybe_unread:
            unread = self._maybe_unread.pop()
            if not fanouts[unread] and fanins[unread]:
                self._clear(unread)

    def _resolve(self, literal: int) -> int:
        while self.kinds[literal >> 1] == ALIAS:
            literal = self.fanins[literal >> 1][0] ^ literal & 1
        return literal

    def order(self, first: Sequence[int] = ()) -> list[int]:
        """The nodes that the roots depend on, fanins first, and starting with these."""
        fanins = self.fanins
        seen = bytearray(len(fanins))
        order = []
        pending = [self.top, *reversed(first)]
        while pending:
            node = pending.pop()
            if node < 0:
                order.append(~node)
            elif not seen[node]:
                seen[node] = 1
                pending.append(~node)
                for literal in reversed(fanins[node]):
                    if not seen[literal >> 1]:
                        pending.append(literal >> 1)
        return order[:-1]

    def gates(self) -> list[int]:
        kinds = self.kinds
        return [node for node in self.order() if kinds[node] <= MUX_GATE]

    def owned(self, root: int, leaves: Iterable[int]) -> list[int]:
        """The gates above the leaves that only the root needs: the root first, readers before fanins."""
        kinds, fanins, fanouts = self.kinds, self.fanins, self.fanouts
        reads = dict.fromkeys(leaves, -len(kinds))
        owned = [root]
        for node in owned:
            for literal in fanins[node]:
                fanin = literal >> 1
                reads[fanin] = count = reads.get(fanin, 0) + 1
                if count == len(fanouts[fanin]) and kinds[fanin] <= MUX_GATE:
                    owned.append(fanin)
        return owned


def _key(kind: int, a: int, b: int) -> tuple[int, int, int]:
    if kind == XOR_GATE:
        a, b = a | 1, b | 1
    return (kind, a, b) if a < b else (kind, b, a)
