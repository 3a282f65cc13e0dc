"""Clauses, factored so that they share their literals.

Each clause is a path in a trie. `(v or A) and (v or B)` is `v or (A and B)`, and
`(v or A) and (not v or B)` is one multiplexer, so the cost is close to the number of trie nodes.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from groverc import truth
from groverc.logic.graph import TRUE, Kind
from groverc.logic.structure import conjuncts, factors, fanouts
from groverc.synth.cost_model import AND_STEP, FUSED_STEP, MUX_STEP
from groverc.synth.network import Network
from groverc.synth.style import Style

_DEPTH = 6
"""Literals past this many stay together in one OR."""
_MOST_REMEMBERED = 1000
"""A trie of more clauses takes too much memory to keep."""
_ROUNDS, _WORK, _NEIGHBOURS = 10, 20_000, 64
# The CXs that a clause saves by sharing a literal, by meeting its opposite in a multiplexer,
# and by being the second under a one-sided node, where one step takes both.
_SHARED = AND_STEP.cx
_OPPOSED = 3 * AND_STEP.cx - MUX_STEP.cx
_FUSED = 2 * AND_STEP.cx - FUSED_STEP.cx


class _Trie:
    __slots__ = ("branches", "clauses", "ends", "line")

    def __init__(self) -> None:
        self.branches: dict[int, _Trie] = {}
        self.clauses = 0
        self.line = 0
        """Of one of the clauses below, which is charged for this node."""
        self.ends: list[list[int]] = []
        """What is left of each clause whose path stops here."""

    def line_of(self, positive: int) -> int:
        return (self.branches.get(positive) or self.branches[positive ^ 1]).line

    def insert(self, clause: list[int]) -> None:
        here = self
        for literal in clause[:_DEPTH]:
            here = here.branches.get(literal) or here.branches.setdefault(literal, _Trie())
            here.clauses += 1
        here.ends.append(clause[_DEPTH:])

    def remove(self, clause: list[int]) -> None:
        here = self
        for literal in clause[:_DEPTH]:
            below = here.branches[literal]
            below.clauses -= 1
            if not below.clauses:
                del here.branches[literal]
                return
            here = below
        here.ends.remove(clause[_DEPTH:])

    def best_path(self, clause: list[int], rng: random.Random, depth: int = 0) -> tuple[float, list[int]]:
        """The order of the literals that saves most, with the saving in CX. Chance breaks ties."""
        best: tuple[float, list[int]] = (0.0, clause)
        for i, literal in enumerate(clause if depth < _DEPTH else ()):
            below = self.branches.get(literal)
            if below is None and literal ^ 1 not in self.branches:
                continue
            saving, rest = _OPPOSED + rng.random() * 0.9, clause[:i] + clause[i + 1 :]
            if below is not None:
                deeper, rest = below.best_path(rest, rng, depth + 1) if len(rest) < 5 else (0.0, rest)
                fuses = below.clauses == 1 and literal ^ 1 not in self.branches
                saving += deeper - (_OPPOSED - _SHARED) + _FUSED * fuses
            if saving > best[0]:
                best = saving, [literal, *rest]
        return best


def _without_redundancy(given: Sequence[Sequence[int]]) -> dict[int, list[int]]:
    """The clauses by position, less those that contain another, and less literals that resolve away."""
    clauses = [set(clause) for clause in given]
    containing: dict[int, list[int]] = {}
    for index, clause in enumerate(clauses):
        for literal in clause:
            containing.setdefault(literal >> 1, []).append(index)
    dropped = {i for i, clause in enumerate(clauses) if any(literal ^ 1 in clause for literal in clause)}
    pending = list(range(len(clauses)))
    while pending:
        index = pending.pop()
        clause = clauses[index]
        if index in dropped or not clause:
            continue
        for other in min((containing[x >> 1] for x in clause), key=len)[:_NEIGHBOURS]:
            missing = clause - clauses[other]
            if other == index or len(missing) > 1:
                continue
            if not missing:
                dropped.add(other)
            elif (opposite := missing.pop() ^ 1) in clauses[other]:
                clauses[other].remove(opposite)
                pending.append(other)
    return {index: sorted(clause) for index, clause in enumerate(clauses) if index not in dropped}


@lru_cache(maxsize=2)
def _grow(given: tuple[tuple[int, ...], ...], lines: tuple[int, ...]) -> _Trie:
    """Start from the commonest literals, then move each clause in turn to its best place.

    The networks of several styles often have the same clauses.
    """
    clauses = _without_redundancy(given)
    frequency = Counter(literal >> 1 for clause in clauses.values() for literal in clause)
    paths = [
        sorted(clause, key=lambda literal: (-frequency[literal >> 1], literal)) for clause in clauses.values()
    ]
    trie, rng = _Trie(), random.Random(0)
    for path in paths:
        trie.insert(path)
    for _ in range(max(2, min(_ROUNDS, _WORK // (len(paths) + 1)))):
        for i, path in enumerate(paths):
            trie.remove(path)
            shuffled = rng.sample(path, len(path)) if len(path) <= _DEPTH else path
            paths[i] = trie.best_path(shuffled, rng)[1]
            trie.insert(paths[i])
    for index, path in zip(clauses, paths, strict=True):
        here = trie
        for literal in path[:_DEPTH]:
            here = here.branches[literal]
            here.line = lines[index]
    return trie


def _factored(network: Network, trie: _Trie) -> list[int]:
    conditions = [network.any_(rest) for rest in trie.ends]
    for positive in sorted({literal & ~1 for literal in trie.branches}):
        if_false, if_true = (
            network.all_(_factored(network, trie.branches[x])) if x in trie.branches else TRUE
            for x in (positive, positive ^ 1)
        )
        network.line = trie.line_of(positive)
        conditions.append(network.mux(positive, if_true, if_false))
    return conditions


def _in_single_steps(network: Network, trie: _Trie) -> list[int]:
    """Conditions that need no ancilla of their own: one variable chooses between two small functions."""
    conditions = [network.any_(rest) for rest in trie.ends]
    for positive in sorted({literal & ~1 for literal in trie.branches}):
        sides = [_pieces(network, trie.branches.get(x)) for x in (positive, positive ^ 1)]
        while any(sides):
            if_false, if_true = (side.pop() if side else TRUE for side in sides)
            network.line = trie.line_of(positive)
            conditions.append(_as_step(network, positive, if_true, if_false))
    return conditions


def _pieces(network: Network, trie: _Trie | None) -> list[int]:
    """Clauses and multiplexers on literals, whose AND the trie is."""
    if trie is None:
        return []
    pieces = [network.any_(rest) for rest in trie.ends]
    for positive in sorted({literal & ~1 for literal in trie.branches}):
        sides = [_rests(trie.branches.get(x)) for x in (positive, positive ^ 1)]
        for side in sides:
            side.sort(key=lambda rest: len(rest) == 1)
        while all(side and len(side[-1]) == 1 for side in sides):
            pieces.append(network.mux(positive, sides[1].pop()[0], sides[0].pop()[0]))
        pieces += [network.any_([positive ^ i, *rest]) for i, side in enumerate(sides) for rest in side]
    return pieces


def _rests(trie: _Trie | None) -> list[list[int]]:
    if trie is None:
        return []
    return trie.ends + [
        [literal, *rest] for literal, below in trie.branches.items() for rest in _rests(below)
    ]


def _as_step(network: Network, select: int, if_true: int, if_false: int) -> int:
    operands, shapes = [select], []
    for piece in (if_true, if_false):
        kind, fanins = network.kinds[piece >> 1], network.fanins[piece >> 1]
        if kind is Kind.AND and len(fanins) > 2:
            return network.and_(network.or_(select ^ 1, if_true), network.or_(select, if_false))
        opened = fanins if kind in (Kind.AND, Kind.MUX) else (piece & ~1,)
        shapes.append((len(operands), len(opened), piece & 1))
        operands += opened
    variables, everything = truth.variables(len(operands)), truth.ones(len(operands))
    tables = []
    for first, count, negated in shapes:
        a, *rest = variables[first : first + count]
        table = a & rest[0] | ~a & rest[1] if count == 3 else a & rest[0] if rest else a
        tables.append(table ^ everything * negated)
    return network.table(operands, variables[0] & tables[0] | ~variables[0] & tables[1])


def factor_clauses(network: Network, required: list[int], style: Style) -> tuple[Network, list[int]]:
    """The same conditions, with the clauses that share a variable with another clause factored."""
    required = conjuncts(network, required)
    readers = fanouts(network, network.cone(required), required)
    clauses = {}
    for literal in required:
        if literal & 1 and network.kinds[literal >> 1] is Kind.AND and readers[literal >> 1] == 1:
            clauses[literal] = [x ^ 1 for x in factors(network, literal >> 1, readers)]
    frequency = Counter(x >> 1 for clause in clauses.values() for x in clause)
    clauses = {key: clause for key, clause in clauses.items() if any(frequency[x >> 1] > 1 for x in clause)}
    if not clauses or (style.single_steps and style.gates == "toffoli"):
        return network, required
    lines = [network.lines[literal >> 1] for literal in clauses]
    grow = _grow if len(clauses) <= _MOST_REMEMBERED else _grow.__wrapped__
    trie = grow(tuple(map(tuple, clauses.values())), tuple(lines))
    factored = _in_single_steps(network, trie) if style.single_steps else _factored(network, trie)
    return network, conjuncts(network, factored + [literal for literal in required if literal not in clauses])
