"""The checker's own logic: two-input ANDs and XORs, in which equal sums of products are one node.

A literal is `2 * node + negated`; 0 is false and 1 is true. Every literal has a fingerprint: the XOR of
a random number for each input and each product in it, with its value on the all-zero input as bit 0.
So `t ^ f ^ f` is `t` in whatever order the XORs come, and `a & ~b` is `a ^ a & b`.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence

from groverc import truth

LEAF, AND2, XOR2 = range(3)
"""The kinds of node. Unlike those of a problem's graph, an AND2 or an XOR2 has exactly two operands."""
FINGERPRINT_BITS = 448


class Net:
    """Node 0 is the constant, nodes 1 to `inputs` are the inputs, and the rest follow their operands."""

    def __init__(self, inputs: int) -> None:
        self.nodes: list[tuple[int, int, int]] = [(LEAF, 0, 0)]
        self.prints = [0, 1]
        self.literal_of = {0: 0, 1: 1}
        self.products: dict[tuple[int, int], int] = {}
        # Seeded afresh, so that no circuit can be built to make two fingerprints collide.
        self._random = random.Random().getrandbits
        self.inputs = [self._add(LEAF, 0, 0, self._random(FINGERPRINT_BITS) << 1) for _ in range(inputs)]

    def _add(self, kind: int, a: int, b: int, fingerprint: int) -> int:
        literal = len(self.prints)
        self.nodes.append((kind, a, b))
        self.prints += fingerprint, fingerprint ^ 1
        self.literal_of[fingerprint] = literal
        self.literal_of[fingerprint ^ 1] = literal ^ 1
        return literal

    def xor(self, a: int, b: int) -> int:
        fingerprint = self.prints[a] ^ self.prints[b]
        literal = self.literal_of.get(fingerprint)
        return self._add(XOR2, a, b, fingerprint) if literal is None else literal

    def and_(self, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a < 2:
            return b if a else 0
        if a ^ b < 2:
            return a if a == b else 0
        first, second = self.prints[a], self.prints[b]
        p, q = first & ~1, second & ~1
        fingerprint = (p if second & 1 else 0) ^ (q if first & 1 else 0) ^ (first & second & 1)
        # The products of any two of p, q and p ^ q differ by one of them, so all three share a number.
        if p > q:
            p, q = q, p
        third = p ^ q
        if third < q:
            fingerprint ^= p
            p, q = (p, third) if p < third else (third, p)
        product = self.products.get((p, q))
        if product is None:
            product = self.products[p, q] = self._random(FINGERPRINT_BITS) << 1
        fingerprint ^= product
        literal = self.literal_of.get(fingerprint)
        return self._add(AND2, a, b, fingerprint) if literal is None else literal

    def or_(self, a: int, b: int) -> int:
        return self.and_(a ^ 1, b ^ 1) ^ 1

    def all_(self, literals: Iterable[int]) -> int:
        result = 1
        for literal in literals:
            result = self.and_(result, literal)
        return result

    def any_(self, literals: Iterable[int]) -> int:
        return self.all_(literal ^ 1 for literal in literals) ^ 1

    def parity(self, literals: Iterable[int]) -> int:
        result = 0
        for literal in literals:
            result = self.xor(result, literal)
        return result

    def mux(self, select: int, if_true: int, if_false: int) -> int:
        if if_true < 2:
            return self.and_(select ^ 1, if_false ^ if_true) ^ if_true
        if if_false < 2:
            return self.and_(select, if_true ^ if_false) ^ if_false
        return self.xor(if_false, self.and_(select, self.xor(if_true, if_false)))

    def majority(self, a: int, b: int, c: int) -> int:
        a, b, c = sorted((a, b, c))
        if a < 2:
            return self.and_(b ^ a, c ^ a) ^ a
        return self.xor(a, self.and_(self.xor(a, b), self.xor(a, c)))

    def table(self, operands: Sequence[int], bits: int) -> int:
        """Bit i of `bits`, where operands[j] is bit j of i."""
        if len(operands) == 2 and bits == 0b1000:
            return self.and_(*operands)
        if len(operands) == 3 and bits.bit_count() % 2 == 0:
            return self._quadratic(operands, truth.monomials(bits, 3))
        return self._split(operands, len(operands), bits, {})

    def _quadratic(self, operands: Sequence[int], terms: int) -> int:
        """One AND does for three operands and degree two, so a majority is the same node however it came."""
        for i, j, k in ((0, 1, 2), (0, 2, 1), (1, 2, 0)):
            if terms >> (1 << i | 1 << j) & 1:
                with_i, with_j = (terms >> (1 << n | 1 << k) & 1 for n in (i, j))
                only_i, only_j, only_k = (terms >> (1 << n) & 1 for n in (i, j, k))
                product = self.and_(
                    self.xor(operands[i], operands[k] * with_j) ^ only_j,
                    self.xor(operands[j], operands[k] * with_i) ^ only_i,
                )
                rest = only_k ^ with_i & with_j ^ with_i & only_j ^ with_j & only_i
                return self.xor(product, operands[k] * rest) ^ only_i & only_j ^ terms & 1
        return self.parity(operands[n] for n in range(3) if terms >> (1 << n) & 1) ^ terms & 1

    def _split(self, operands: Sequence[int], count: int, bits: int, done: dict[tuple[int, int], int]) -> int:
        negated = bits & 1
        if negated:
            bits ^= truth.ones(count)
        if bits and (count, bits) not in done:
            low = self._split(operands, count - 1, bits & truth.ones(count - 1), done)
            high = self._split(operands, count - 1, bits >> (1 << count - 1), done)
            done[count, bits] = self.mux(operands[count - 1], high, low)
        return (done[count, bits] if bits else 0) ^ negated

    def cone(self, roots: Iterable[int]) -> list[int]:
        """The AND and XOR nodes that the literals depend on, operands first."""
        needed = bytearray(len(self.nodes))
        for root in roots:
            needed[root >> 1] = 1
        found = []
        node = needed.rfind(1)
        while node > len(self.inputs):
            found.append(node)
            _, a, b = self.nodes[node]
            needed[a >> 1] = needed[b >> 1] = 1
            node = needed.rfind(1, 0, node)
        return found[::-1]

    def copy_of(self, other: Net, roots: Sequence[int], inputs: Sequence[int]) -> list[int]:
        """Literals of another net, with `inputs` of this one in place of its own."""
        new = dict(enumerate([0, *inputs]))
        for node in other.cone(roots):
            kind, a, b = other.nodes[node]
            new[node] = (self.and_ if kind == AND2 else self.xor)(new[a >> 1] ^ a & 1, new[b >> 1] ^ b & 1)
        return [new[root >> 1] ^ root & 1 for root in roots]

    def simulate(self, cone: Iterable[int], columns: Sequence[int], ones: int) -> list[int]:
        """Each node's values on many inputs at once: bit s of columns[i] is input i in sample s."""
        values = [0, *columns] + [0] * (len(self.nodes) - len(columns) - 1)
        nodes = self.nodes
        for node in cone:
            kind, a, b = nodes[node]
            x = values[a >> 1] ^ ones if a & 1 else values[a >> 1]
            y = values[b >> 1] ^ ones if b & 1 else values[b >> 1]
            values[node] = x & y if kind == AND2 else x ^ y
        return values


def conjuncts(net: Net, literals: Iterable[int], *, inner: bool = False) -> list[int]:
    """Literals with the same AND as the given ones. Nested ANDs are opened, and kept if `inner`."""
    seen = set(literals)
    pending, found = list(seen), []
    while pending:
        literal = pending.pop()
        kind, a, b = net.nodes[literal >> 1]
        if kind == AND2 and not literal & 1:
            pending += {a, b} - seen
            seen |= {a, b}
        elif literal != 1:
            found.append(literal)
    return sorted(seen - {1} if inner else found)
