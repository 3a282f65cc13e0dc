"""Make two sides of a comparison share their nodes, so that little is left for the SAT solver."""

from __future__ import annotations

import heapq
import random
from collections.abc import Sequence

from groverc.check.sat.solver import Deadline, Solver
from groverc.check.symbolic.linear import MOST_ROWS
from groverc.check.symbolic.net import AND2, LEAF, XOR2, Net, conjuncts

_SAMPLES = 2048
_WINDOWS = (24, 200, 2000)
_WINDOW_CONFLICTS = 500
_LINEAR_ROUNDS = 6
_REBUILT_NODES = 3_000_000


def _window(net: Net, roots: Sequence[int], size: int) -> set[int]:
    """The latest nodes under the roots."""
    inside: set[int] = set()
    heap = sorted(-(root >> 1) for root in roots)
    while heap and len(inside) < size:
        node = -heapq.heappop(heap)
        kind, a, b = net.nodes[node]
        if kind != LEAF and node not in inside:
            inside.add(node)
            heapq.heappush(heap, -(a >> 1))
            heapq.heappush(heap, -(b >> 1))
    return inside


def _are_equal(net: Net, a: int, b: int, deadline: Deadline) -> bool:
    for size in _WINDOWS:
        window = _window(net, (a, b), size)
        with Solver(net, deadline, window) as solver:
            answer = solver.can_hold([a, b ^ 1], _WINDOW_CONFLICTS)
            if answer is False:
                answer = solver.can_hold([a ^ 1, b], _WINDOW_CONFLICTS)
        if not answer or len(window) < size:
            return answer is False
    return False


def merge_equal_nodes(net: Net, roots: Sequence[int], deadline: Deadline) -> list[int]:
    """The same functions, with nodes replaced by earlier ones that simulation suggests and SAT confirms."""
    generator = random.Random(0)
    ones = (1 << _SAMPLES) - 1
    cone = net.cone(roots)
    values = net.simulate(cone, [generator.getrandbits(_SAMPLES) for _ in net.inputs], ones)
    new = {node: 2 * node for node in range(len(net.inputs) + 1)}
    first: dict[int, int] = {}
    settled: dict[int, int] = {}
    for node in [*range(1, len(net.inputs) + 1), *cone]:
        deadline.check()
        kind, a, b = net.nodes[node]
        if kind != LEAF:
            new[node] = (net.and_ if kind == AND2 else net.xor)(new[a >> 1] ^ a & 1, new[b >> 1] ^ b & 1)
        flip = values[node] & 1
        signature, literal = values[node] ^ ones * flip, new[node] ^ flip
        if literal not in settled:
            # Nodes that are seldom true all look alike, and few of them are equal.
            is_telling = 4 < signature.bit_count() < _SAMPLES - 4
            other = first.setdefault(signature, literal) if is_telling else literal
            is_same = other == literal or _are_equal(net, literal, other, deadline)
            settled[literal] = other if is_same else literal
        new[node] = settled[literal] ^ flip
    return [new[root >> 1] ^ root & 1 for root in roots]


def _rebuild(net: Net, roots: Sequence[int], known: set[int], learn: bool) -> list[int]:
    """The roots where all that is known is true. With `learn`, each root is known from then on."""
    new: dict[int, int] = {}
    learnt = set(roots) if learn else set()
    # A node stays as it is unless it reads one that has changed or is known.
    watched = {literal >> 1 for literal in (*known, *learnt)}

    def value(literal: int) -> int:
        literal = new.get(literal >> 1, literal & ~1) ^ literal & 1
        return 1 if literal in known else 0 if literal ^ 1 in known else literal

    for node in [*range(1, len(net.inputs) + 1), *net.cone(roots)]:
        kind, a, b = net.nodes[node]
        if kind != LEAF and (a >> 1 in watched or b >> 1 in watched):
            new[node] = (net.and_ if kind == AND2 else net.xor)(value(a), value(b))
            watched.add(node)
        if node not in watched:
            continue
        for literal in (2 * node, 2 * node + 1):
            if literal in learnt:
                facts = conjuncts(net, [value(literal)], inner=True)
                known.update(facts)
                watched.update(fact >> 1 for fact in facts)
    return sorted(known) if learn else [value(root) for root in roots]


def conditions_of(net: Net, literal: int, deadline: Deadline) -> list[int]:
    """Literals whose AND is the given one, each simplified as if the earlier ones were true.

    A conditionally clean ancilla holds `garbage ^ f`, where an earlier condition makes the garbage 0.
    """
    conditions = conjuncts(net, [literal])
    for _ in range(1 + _REBUILT_NODES // len(net.nodes)):
        deadline.check()
        if 0 in conditions:
            return [0]
        simpler = conjuncts(net, _rebuild(net, conditions, set(), learn=True))
        if simpler == conditions:
            break
        conditions = simpler
    return conditions


def still_open(net: Net, goals: Sequence[int], facts: Sequence[int]) -> list[int]:
    """What is left of the goals where the facts are true."""
    return conjuncts(net, _rebuild(net, goals, set(facts), learn=False))


class _Classes:
    """Literals that differ by an XOR of facts, and so are equal wherever the facts hold."""

    def __init__(self, net: Net, facts: Sequence[int]) -> None:
        self._net = net
        self._rows: list[tuple[int, int]] = []
        self._classes: dict[int, int] = {}
        self._first = {0: 0}
        for fact in facts:
            if len(self._rows) < MOST_ROWS and (row := self._reduce(net.prints[fact ^ 1])) > 1:
                self._rows.append((1 << row.bit_length() - 1, row))

    def _reduce(self, fingerprint: int) -> int:
        for pivot, row in self._rows:
            if fingerprint & pivot:
                fingerprint ^= row
        return fingerprint

    def is_true(self, literal: int) -> bool:
        return not self._reduce(self._net.prints[literal ^ 1])

    def first_like(self, literal: int) -> int:
        classes, node = self._classes, literal >> 1
        if node not in classes:
            kind, a, b = self._net.nodes[node]
            if kind == XOR2 and a >> 1 in classes and b >> 1 in classes:
                classes[node] = classes[a >> 1] ^ classes[b >> 1] ^ (a ^ b) & 1
            else:
                classes[node] = self._reduce(self._net.prints[2 * node])
        value = classes[node] ^ literal & 1
        return self._first.setdefault(value >> 1, literal ^ value & 1) ^ value & 1


def modulo_facts(net: Net, goals: Sequence[int], facts: Sequence[int], deadline: Deadline) -> list[int]:
    """What is left of the goals when literals that differ by an XOR of facts count as one."""
    latest = facts
    for _ in range(_LINEAR_ROUNDS):
        deadline.check()
        classes = _Classes(net, facts)
        first_like = classes.first_like
        # Rebuilding its products could hide that a goal is itself an XOR of facts.
        goals = [goal for goal in goals if not classes.is_true(goal)]
        new = {node: 2 * node for node in range(len(net.inputs) + 1)}
        for node in net.cone([*latest, *goals]):
            kind, a, b = net.nodes[node]
            a, b = new[a >> 1] ^ a & 1, new[b >> 1] ^ b & 1
            new[node] = net.and_(first_like(a), first_like(b)) if kind == AND2 else net.xor(a, b)
            first_like(new[node])
        goals = conjuncts(net, [first_like(new[goal >> 1] ^ goal & 1) for goal in goals])
        # The facts were rebuilt as well, and their new forms are facts too.
        latest = conjuncts(net, [new[fact >> 1] ^ fact & 1 for fact in latest])
        if not goals or set(latest) <= set(facts):
            break
        facts = [*facts, *latest]
    return list(goals)
