"""A phase polynomial in few layers: all the wires walk through its parities at the same time.

In each layer, a wire that holds a wanted parity is rotated, and the others pair up for CXs that bring the
remaining parities nearer. In the end more CXs bring every wire home. A beam search chooses the pairs.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from operator import mul
from typing import Any, NamedTuple

from groverc import truth
from groverc.circuit.gates import Gate
from groverc.circuit.walsh import phase_gates

Terms = tuple[tuple[int, float], ...]
"""Parities of the wires, as masks, each with its angle in half turns."""
_TERMS_IN_BEAM = 3000
"""Fewer terms get a wider beam."""
_WIDEST_BEAM = 24
_CHILDREN = 5
_PATIENCE = 4
"""The layers without progress after which it is forced, however many layers that takes."""
_NEARNESS = (0.0, 0.7, 0.35, 0.18, 0.08, 0.03)
"""What a term that is the XOR of so many wires is worth, where one that is done is worth 1."""
_FARTHER = tuple(a - b for a, b in pairwise((*_NEARNESS[2:], 0)))
"""From two wires on: what a term loses by going a wire farther."""
_NEARER = tuple(a - b for a, b in zip(_NEARNESS[1:], (*_NEARNESS[3:], 0), strict=False))
"""What it gains by coming a wire nearer instead."""
_HOMESICKNESS = 0.1
_FAR_FIRST = 0.1
"""What a term is worth more for each wire in it, which leaves those near home for the way back."""
_NOISE, _SKIPPED = 0.3, 0.3
"""Children differ by noise in the worth of each CX, and by skipping some that reach no term."""


class _Move(NamedTuple):
    worth: float
    control: int
    target: int
    reaches_a_term: bool


@dataclass
class _State:
    flipped: int
    holds: list[int]
    """The parity on each wire."""
    needs: list[int]
    """For each wire, the terms that it is in, if they are written as XORs of the wires as they are."""
    homes: list[int]
    """The same for the wires' first values."""
    left: int
    left_wires: int
    """The wires in the terms that are left, as they were given."""
    layers: list[int]
    history: Any = None
    """(earlier history, wires, term): a rotation of one wire, or a CX of two."""

    def copy(self) -> _State:
        return replace(
            self, holds=self.holds[:], needs=self.needs[:], homes=self.homes[:], layers=self.layers[:]
        )

    def cx(self, control: int, target: int) -> None:
        self.holds[target] ^= self.holds[control]
        self.needs[control] ^= self.needs[target]
        self.homes[control] ^= self.homes[target]
        self.history = self.history, (control, target), 0
        self.layers[control] = self.layers[target] = max(self.layers[control], self.layers[target]) + 1

    def rotate(self, wire: int, term: int) -> None:
        self.left ^= 1 << term
        self.left_wires -= self.holds[wire].bit_count()
        self.history = self.history, (wire,), term
        self.layers[wire] += 1

    def may_add(self, control: int, target: int) -> bool:
        """A wire in superposition keeps its own share of it, and no wire holds the shares of two."""
        brought, there = self.holds[control] & self.flipped, self.holds[target] & self.flipped
        is_allowed = not brought or (not self.flipped >> target & 1 and there in (0, brought))
        return is_allowed and control != target

    def by_distance(self) -> list[int]:
        """At index k, the terms that are the XOR of k wires, as far as `_NEARNESS` goes."""
        exactly = [self.left] + [0] * (len(_NEARNESS) - 1)
        for needs in self.needs:
            for k in range(len(exactly) - 1, 0, -1):
                exactly[k] ^= (exactly[k] ^ exactly[k - 1]) & needs
            exactly[0] &= ~needs
        return exactly

    def strays(self, wire: int, holds: int, homes: int) -> int:
        """The bits by which a wire is away from home, with these entries in `holds` and `homes`."""
        matter = self.flipped if self.flipped >> wire & 1 else -1
        return ((holds ^ 1 << wire) & matter).bit_count() + ((homes ^ 1 << wire) & ~self.flipped).bit_count()

    @property
    def distance_home(self) -> int:
        return sum(map(self.strays, range(len(self.holds)), self.holds, self.homes))

    @property
    def homesickness(self) -> float:
        """The cost of a stray bit, which grows as the terms run out."""
        return _HOMESICKNESS / (1 + self.left.bit_count() / 8)

    def work_left(self) -> float:
        near = sum(map(mul, _NEARNESS, map(int.bit_count, self.by_distance())))
        terms = self.left.bit_count() - near + _FAR_FIRST * self.left_wires
        return terms + self.homesickness * self.distance_home

    def moves(self, free: list[int], distances: list[int]) -> Iterator[_Move]:
        """The CXs between free wires that help."""
        holds, homes, homesickness = self.holds, self.homes, self.homesickness
        strays = {wire: self.strays(wire, holds[wire], homes[wire]) for wire in free}
        for target in free:
            # Each term with the target comes a wire nearer if it has the control, and else goes one farther.
            moved = [terms & self.needs[target] for terms in distances[2:]]
            lost = sum(map(mul, _FARTHER, map(int.bit_count, moved)))
            for control in free:
                if not self.may_add(control, target):
                    continue
                nearer = [(terms & self.needs[control]).bit_count() for terms in moved]
                parity = holds[target] ^ holds[control]
                after = self.strays(target, parity, homes[target])
                after += self.strays(control, holds[control], homes[control] ^ homes[target])
                worth = sum(map(mul, _NEARER, nearer)) - lost
                worth += homesickness * (strays[target] + strays[control] - after)
                if nearer[0]:
                    yield _Move(1 + worth + _FAR_FIRST * parity.bit_count(), control, target, True)
                elif worth >= 0:
                    yield _Move(worth, control, target, False)

    def children(self, generator: random.Random) -> Iterator[_State]:
        """Some choices for the next layer."""
        distances, rotated, free = self.by_distance(), self.copy(), []
        for wire, needs in enumerate(self.needs):
            if ready := needs & distances[1]:
                rotated.rotate(wire, ready.bit_length() - 1)
            else:
                free.append(wire)
        moves = list(rotated.moves(free, distances))
        for _ in range(_CHILDREN):
            child, idle = rotated.copy(), set(free)
            tried = [move for move in moves if move.reaches_a_term or generator.random() > _SKIPPED]
            tried.sort(key=lambda move: -move.worth * (1 + _NOISE * generator.random()))
            for _, control, target, _ in tried:
                if control in idle and target in idle:
                    child.cx(control, target)
                    idle -= {control, target}
            yield child

    def fetch_a_term(self) -> None:
        """Gather its wires on one."""
        term = (next(filter(None, self.by_distance()), self.left)).bit_length() - 1
        while len(parts := [wire for wire, needs in enumerate(self.needs) if needs >> term & 1]) > 1:
            pair = next(((a, b) for a in parts for b in parts if self.may_add(a, b)), None)
            if pair is None:  # they hold shares of several superpositions, which cancel in the term
                self.go_home()
            else:
                self.cx(*pair)
        self.rotate(parts[0], term)

    def go_home(self) -> _State:
        """By Gaussian elimination."""
        plain = [wire for wire in range(len(self.holds)) if not self.flipped >> wire & 1]
        for pivot in (*truth.set_bits(self.flipped), *plain):
            if not self.holds[pivot] >> pivot & 1:
                self.cx(next(x for x in plain if x > pivot and self.holds[x] >> pivot & 1), pivot)
            for wire in plain:
                if wire != pivot and self.holds[wire] >> pivot & 1:
                    self.cx(pivot, wire)
        return self


def _search(start: _State, width: int) -> _State:
    generator = random.Random(0)
    beam, finished = [start], []
    record, waited = (start.left.bit_count() + 1, 0), 0
    while True:
        best = beam[0]
        progress = best.left.bit_count(), 0 if best.left else best.distance_home
        record, waited = (progress, 0) if progress < record else (record, waited + 1)
        finished += [state.copy().go_home() for state in beam if not state.left]
        if not best.left and (waited > _PATIENCE or not best.distance_home):
            return min(finished, key=lambda state: max(state.layers, default=0))
        if waited > _PATIENCE:
            best.fetch_a_term()
            beam = [best]
        children = {
            (*child.holds, child.left): child for state in beam for child in state.children(generator)
        }
        beam = sorted(children.values(), key=_State.work_left)[:width]


@lru_cache(maxsize=16)
def parity_network(terms: Terms, count: int, flipped: int = 0) -> tuple[Gate, ...]:
    """The phases on wires 0 to count - 1.

    `flipped` is the mask of the wires that stand between two Hadamards, of which each term has at most one.
    They may end up XORed with other wires, which outside the Hadamards is only a relative phase.
    """
    needs = [sum((mask >> wire & 1) << i for i, (mask, _) in enumerate(terms)) for wire in range(count)]
    units, wires = [1 << wire for wire in range(count)], sum(map(int.bit_count, needs))
    start = _State(flipped, units, needs, units[:], (1 << len(terms)) - 1, wires, [0] * count)
    history = _search(start, min(_WIDEST_BEAM, 1 + _TERMS_IN_BEAM // (len(terms) + 1))).history
    gates: list[Gate] = []
    while history:
        history, on, term = history
        gates += [Gate("cx", on)] if len(on) == 2 else phase_gates(on[0], terms[term][1])[::-1]
    return tuple(reversed(gates))
