"""Express a gate afresh in the signals around it, with XORs of them nearly free.

A replacement is a short decision list: if select₁ then x₁, else if select₂ then x₂, ... else x,
where each x is an XOR of signals. Each select costs one AND. That covers merging equal gates,
AND and OR resubstitution, factoring, multiplexers and majorities.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from groverc.logic.graph import TRUE
from groverc.synth.passes.rewrite.budget import Budget
from groverc.synth.passes.rewrite.span import Span
from groverc.synth.passes.rewrite.window import Window
from groverc.synth.passes.rewrite.workspace import AND_GATE, MUX_GATE, WEIGHTS, XOR_GATE, Workspace

Cases = tuple[tuple[int, int], ...]
"""Pairs of a select and the value under it, as masks of signals. Signal 0 is TRUE."""


@dataclass(frozen=True)
class Effort:
    leaves: int
    divisors: int
    depth: int
    """The most ANDs in a replacement."""
    slack: int = 0
    """Take a replacement that saves no AND and costs less than this much more, to leave a dead end."""
    xors: bool = False
    """Also look at XORs that have no AND to save."""


def resubstitute(
    workspace: Workspace,
    nodes: Sequence[int],
    effort: Effort,
    budget: Budget,
    random: Random,
    income: int = 0,
) -> None:
    """Try each node that the budget pays for. Gains cluster, so the gates of one are tried at once."""
    kinds = workspace.kinds
    for start in budget.sample(nodes, 2, income):
        pending = [start]
        while pending:
            node = pending.pop()
            budget.steps -= 2
            if kinds[node] > MUX_GATE or (
                kinds[node] == XOR_GATE and not effort.xors and not _owns_and(workspace, node)
            ):
                continue
            first_new, ands = len(kinds), workspace.ands
            search = _Search(Window(workspace, node, effort.leaves, random), effort, random)
            search.run()
            budget.steps -= search.steps
            if workspace.ands < ands:
                pending += range(first_new, len(kinds))


def _owns_and(workspace: Workspace, node: int) -> bool:
    """Whether an AND feeds only this XOR, directly or through a few more."""
    kinds, fanins, fanouts = workspace.kinds, workspace.fanins, workspace.fanouts
    xors = [node]
    for xor in xors:
        for literal in fanins[xor]:
            fanin = literal >> 1
            if kinds[fanin] <= MUX_GATE and len(fanouts[fanin]) == 1:
                if kinds[fanin] != XOR_GATE:
                    return True
                if len(xors) < 4:
                    xors.append(fanin)
    return False


class _Search:
    """The signals are TRUE, the divisors, then the root's own gates, which cost what keeping them does."""

    def __init__(self, window: Window, effort: Effort, random: Random) -> None:
        self.window, self.effort, self.random = window, effort, random
        self.workspace = workspace = window.workspace
        divisors = window.divisors(effort.divisors, random)
        self.free = 1 + len(divisors)
        self.nodes = [0, *divisors, *window.owned[:0:-1]]
        self.tables = [window.ones, *(window.tables[node] for node in self.nodes[1:])]
        self.steps = 30 + 3 * len(self.nodes)
        # Each owned gate has as many bits as it costs, so a union of cones is priced by counting bits.
        self.cones: dict[int, int] = {}
        self.and_bits = self.cost = 0
        for node in reversed(window.owned):
            kind = workspace.kinds[node]
            cone = (1 << WEIGHTS[kind]) - 1 << self.cost
            self.and_bits |= (kind != XOR_GATE) << self.cost
            self.cost += WEIGHTS[kind]
            for literal in workspace.fanins[node]:
                cone |= self.cones.get(literal >> 1, 0)
            self.cones[node] = cone
        self.ands = self.and_bits.bit_count()
        self.best: tuple[Cases, int] | None = None
        self.bound = float(self.cost + effort.slack)

    def run(self) -> None:
        kinds, care = self.workspace.kinds, self.window.care()
        signals = [*self.nodes, self.window.root]
        ands = [i for i in range(self.free, len(signals)) if kinds[signals[i]] != XOR_GATE]
        self._extend((), care, ands[-1] if ands else len(self.nodes), min(len(ands), 1))
        depth = min(self.effort.depth, len(ands) - (not self.effort.slack))
        if depth > 1 and self.bound > self.cost - WEIGHTS[XOR_GATE] * 3:
            # Give up the topmost ANDs only: the rest of the root's cone stays on offer.
            spare = self.random.randrange(3) if self.effort.slack else 2
            self._extend((), care, ands[-min(len(ands), depth + spare)], depth)
        if self.best is not None:
            self._build(*self.best)

    def _extend(self, cases: Cases, care: int, count: int, depth: int) -> None:
        """Try to finish a decision list on the rows left, from the first `count` signals."""
        target = self.window.target
        span = Span(self.tables[:count], target, care)
        self.steps += 10 + count
        if span.mask is not None:
            self._offer(cases, span.shortest(span.mask, (), self.free))
            if cases or not span.mask >> self.free:
                return
        if not depth:
            return
        half = care.bit_count() / 2
        partial = []
        tried = {0, care}
        for select, table in self._selects(count):
            rows = table & care
            if rows in tried:
                continue
            others = rows ^ care
            tried.update((rows, others))
            size = rows.bit_count()
            if size < half:
                select, rows, others = select ^ 1, others, rows
            # The larger side is the quicker to solve and the likelier to fail.
            self.steps += 2 + span.rank // 5
            first = span.solve(rows)
            if first is not None or (depth > 1 and (size == half or others & target in (0, others))):
                self.steps += 3 + span.rank // 2
                second = span.solve(others)
                if first is not None and second is not None:
                    self.steps += 10 + count
                    value = span.shortest(*first, self.free)
                    self._offer((*cases, (select, value)), span.shortest(*second, self.free))
                elif first is not None:
                    partial.append((others.bit_count(), self.random.random(), select, first, others))
                elif second is not None:
                    partial.append((rows.bit_count(), self.random.random(), select ^ 1, second, rows))
        if depth > 1 and partial and WEIGHTS[AND_GATE] * (len(cases) + 2) < self.bound:
            adventurous = self.effort.slack and not cases and self.random.getrandbits(1)
            _, _, select, solution, rest = self.random.choice(partial) if adventurous else min(partial)
            self._extend((*cases, (select, span.shortest(*solution, self.free))), rest, count, depth - 1)

    def _selects(self, count: int) -> list[tuple[int, int]]:
        """Every signal, and the XOR of the operands of each owned gate, as in a comparator or an adder."""
        selects = [(1 << i, self.tables[i]) for i in range(1, count)]
        for node in self.window.owned:
            i, j = (self.nodes.index(literal >> 1) for literal in self.workspace.fanins[node][-2:])
            if i < count > j:
                selects.append((1 << i | 1 << j, self.tables[i] ^ self.tables[j]))
        return selects

    def _offer(self, cases: Cases, otherwise: int) -> None:
        cost, used = 0, otherwise
        inner, terms = False, otherwise & ~1
        for select, value in reversed(cases):
            used |= select | value
            value &= ~1
            common = value & terms
            true_terms, false_terms = (value ^ common).bit_count(), (terms ^ common).bit_count() + inner
            cost += WEIGHTS[MUX_GATE if true_terms and false_terms else AND_GATE]
            cost += WEIGHTS[XOR_GATE] * (
                max(true_terms, 1) + max(false_terms, 1) + (select >> 1).bit_count() - 3
            )
            inner, terms = True, common
        cost += WEIGHTS[XOR_GATE] * max(terms.bit_count() + inner - 1, 0)
        kept = 0
        for node in self._signals(used >> self.free << self.free):
            kept |= self.cones[node]
        score = float(cost + kept.bit_count())
        ands = len(cases) + (kept & self.and_bits).bit_count()
        if ands > self.ands:
            return
        if self.effort.slack and ands == self.ands:
            fanins = {literal >> 1 for literal in self.workspace.fanins[self.window.root]}
            if fanins == set(self._signals(used & ~1)):
                return
            score += self.random.random()
        if score < self.bound:
            self.best, self.bound = (cases, otherwise), score

    def _signals(self, mask: int) -> list[int]:
        nodes = []
        while mask:
            lowest = mask & -mask
            nodes.append(self.nodes[lowest.bit_length() - 1])
            mask ^= lowest
        return nodes

    def _build(self, cases: Cases, otherwise: int) -> None:
        workspace = self.workspace

        def parity(mask: int, *more: int) -> int:
            return workspace.parity([*(2 * node for node in self._signals(mask & ~1)), *more]) ^ mask & TRUE

        workspace.open(self.window.root)
        inner: list[int] = []
        for select, value in reversed(cases):
            common = value & otherwise & ~1
            inner = [
                workspace.mux(parity(select), parity(value ^ common), parity(otherwise ^ common, *inner))
            ]
            otherwise = common
        workspace.replace(self.window.root, parity(otherwise, *inner))
        self.steps += 40
