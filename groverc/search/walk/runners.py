"""One shot of the walk over some of the inputs: on the built-in simulator, or as a circuit on an SDK's."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import NDArray

from groverc.check import evaluate
from groverc.compiler.goals import goal_bits
from groverc.logic.problem import Problem
from groverc.search.execution.runner import SdkRunner
from groverc.search.starts.spaces import Interval, Values
from groverc.search.starts.start import Start, even_start
from groverc.search.walk.circuit import walk_program
from groverc.search.walk.parts import Parts
from groverc.search.walk.schedule import schedule_for
from groverc.search.walk.subspace import shape_chances

Indices = NDArray[np.int64]
"""Inputs, as `Start.code_at` numbers them."""
_BATCH = 16


def codes_at(start: Start, indices: Indices) -> NDArray[Any]:
    if start.states == 1 << start.bits:
        return indices
    return np.array([start.code_at(index) for index in indices.tolist()])


def results_of(problem: Problem, codes: Sequence[int] | NDArray[Any]) -> NDArray[Any]:
    """Each one's value, above a bit that says whether it meets the conditions."""
    graph, bits = goal_bits(problem)
    return evaluate(graph, [problem.predicate, *bits], codes)


class SubspaceWalker:
    """It evaluates every input first, so there is no quantum speed-up in it."""

    def __init__(self, problem: Problem, start: Start, rng: random.Random) -> None:
        self._rng, self._codes = rng, codes_at(start, np.arange(start.states))
        results = results_of(problem, self._codes)
        _, labels, counts = np.unique(results, return_inverse=True, return_counts=True)
        self._labels = np.where((results & 1 == 1) & (counts[labels] > 1), labels, -1)
        """Shared by the inputs that collide with each other, and -1 for the rest."""

    def __call__(self, subset: Indices) -> list[int] | None:
        schedule, rng = schedule_for(len(subset)), self._rng
        classes, loners = self._classes(subset)
        chances = shape_chances(schedule, tuple(map(len, classes)))
        if chances is None:
            return None
        (shape,) = rng.choices(list(chances), list(chances.values()))
        held = [
            index
            for members, (_, taken) in zip(classes, shape, strict=True)
            for index in rng.sample(members, taken)
        ]
        held += loners[rng.sample(range(len(loners)), schedule.slots - len(held))].tolist()
        return list(self._codes[held].tolist())

    def _classes(self, subset: Indices) -> tuple[list[list[int]], Indices]:
        """Those within the subset, by size and otherwise in random order; and the inputs in none."""
        labels = self._labels[subset]
        members: dict[int, list[int]] = {}
        for place in np.flatnonzero(labels >= 0).tolist():
            members.setdefault(int(labels[place]), []).append(place)
        classes = [places for places in members.values() if len(places) > 1]
        self._rng.shuffle(classes)
        classes.sort(key=len)
        loners = np.delete(subset, [place for places in classes for place in places])
        return [subset[places].tolist() for places in classes], loners


class CircuitWalker:
    """A subset changes only the start state. The value oracle stays the same."""

    def __init__(self, problem: Problem, parts: Parts, runner: SdkRunner) -> None:
        self._problem, self._parts, self._runner = problem, parts, runner
        # Shots are independent, and starting a simulator costs more than a few more of them.
        self._spare: dict[tuple[int, ...], list[int]] = {}

    def __call__(self, subset: Indices) -> list[int]:
        parts, bits = self._parts, self._problem.bits
        codes = tuple(sorted(map(parts.start.code_at, subset.tolist())))
        if len(codes) < parts.start.states:
            start = even_start([Values(tuple(range(bits)), _intervals(codes))], bits)
            parts = replace(parts, start=start, schedule=schedule_for(len(codes)))
        if not self._spare.get(codes):
            counts = self._runner.run_one_of_many(walk_program(parts, self._problem.unknowns), _BATCH)
            self._spare[codes] = sorted(Counter(counts).elements())
            self._runner.rng.shuffle(self._spare[codes])
        outcome = self._spare[codes].pop()
        return [outcome >> slot * bits & (1 << bits) - 1 for slot in range(parts.schedule.slots)]


def _intervals(codes: Sequence[int]) -> tuple[Interval, ...]:
    runs = (list(run) for _, run in groupby(enumerate(codes), lambda entry: entry[1] - entry[0]))
    return tuple((run[0][1], run[-1][1] + 1) for run in runs)
