"""Try several recipes, and keep the best under the objective and the qubit budget."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import Any

from groverc.circuit.lower import Middle
from groverc.logic.graph import Graph, Kind
from groverc.logic.rewrite import and_count, rewrite
from groverc.logic.table_tests import fold_table_tests
from groverc.synth.candidate import Candidate
from groverc.synth.expand import expand, expand_predicate
from groverc.synth.job import Job
from groverc.synth.options import Options, TooNarrowError
from groverc.synth.recipe import Placement, Style
from groverc.synth.squeeze import squeezed

# Sizes of a plan, in nodes, above which fewer recipes are tried.
TINY, SMALL, LARGE = 80, 2_000, 20_000
_MANY_PRODUCTS = 16
_CLOSE_ENOUGH = 1.07


def best_of(candidates: Sequence[Candidate], options: Options) -> Candidate:
    fitting = [x for x in candidates if options.max_qubits is None or x.width <= options.max_qubits]
    if not fitting:
        raise TooNarrowError(options.max_qubits or 0, min(x.width for x in candidates))
    return min(fitting, key=lambda candidate: candidate.score(options.optimize))


def _has_carries(weights: Sequence[int]) -> bool:
    return sum(weights) != reduce(or_, weights)


def _versions(graph: Graph, roots: Sequence[int]) -> list[tuple[Graph, Sequence[int]]]:
    graph, roots = fold_table_tests(graph, roots)
    simpler = rewrite(graph, roots)
    if and_count(*simpler) >= and_count(graph, roots):
        return [(graph, roots)]
    # Fewer ANDs can still mean more CXs.
    return [simpler, (graph, roots)] if len(graph) < SMALL else [simpler]


class Recipes:
    """The candidates for one oracle."""

    def __init__(self, graph: Graph, roots: Sequence[int], middle: Middle, options: Options) -> None:
        self.middle, self.options = middle, options
        literal = options.method == "literal"
        self.graphs = [(graph, roots)] if literal else _versions(graph, roots)
        graph, roots = self.graphs[0]
        sums = [node for node in graph.cone(roots) if graph.kinds[node] is Kind.SUM]
        self.has_sums = any(_has_carries(graph.data[node]) for node in sums)
        self.has_weights = any(weight.bit_count() > 2 for node in sums for weight in graph.data[node])
        self.products = sum(graph.kinds[x >> 1] is Kind.AND for node in sums for x in graph.fanins[node])
        self.style = Style(steps=options.gates, literal=literal)
        self.plain = replace(self.style, steps="toffoli")
        self._jobs: dict[tuple[Style, int], Job] = {}
        self._alike: dict[Any, Job] = {}

    def job(self, style: Style, version: int = 0) -> Job:
        """Styles that lead to the same logic share one job, and with it their placements."""
        if (style, version) not in self._jobs:
            graph, roots = self.graphs[version]
            simplifies = len(roots) == 1 and not style.literal
            plan, roots = (expand_predicate if simplifies else expand)(graph, roots, style)
            logic = (style.steps, style.sums == "counter", *roots, *plan.kinds, *plan.fanins, *plan.data)
            job = Job(plan, roots, style, self.middle, self.options.gates)
            self._jobs[style, version] = self._alike.setdefault(logic, job)
        return self._jobs[style, version]

    def candidates(self) -> list[Candidate]:
        objective, budget = self.options.optimize, self.options.max_qubits
        measured = objective == "t" and self.options.gates != "toffoli"
        size = len(self.job(self.plain if measured else self.style).plan)
        # The default has to be quick. The others choose from one list, so that none beats another.
        everything = objective != "cx" and size <= SMALL
        found = list(self._few_t(size)) if measured else []
        if everything or not measured:
            found += self._few_cx(size)
        if everything or objective == "depth":
            found += self._shallow()
        best = min(found, key=lambda candidate: candidate.score(objective))
        too_wide = budget is not None and best.width > budget
        if too_wide and measured:
            found += self._narrow(self.plain, Placement(measured=True), size)
        if everything or objective == "qubits" or too_wide:
            settled = measured and size > LARGE and any(x.width <= (budget or 0) for x in found)
            found += () if settled else self._narrow(self.style, Placement(), size)
        return [candidate for candidate in dict.fromkeys(found) if candidate.keeps_to_gate_set]

    def _jobs_in(self, style: Style) -> list[Job]:
        """The versions of the logic that promise to be cheapest."""
        styles = [style]
        if self.has_weights:
            styles.append(replace(style, sums="signed-digit"))
        if self.products >= _MANY_PRODUCTS:
            styles.append(replace(style, xor_products=True))
        jobs = dict.fromkeys(
            self.job(each, version) for version in range(len(self.graphs)) for each in styles
        )
        if len(jobs) == 1:
            return list(jobs)
        least = min(job.price for job in jobs)
        close = [job for job in jobs if job.price <= _CLOSE_ENOUGH * least]
        return close if len(close[0].plan) <= LARGE else [min(close, key=lambda job: job.price)]

    def _few_cx(self, size: int) -> Iterator[Candidate]:
        jobs = self._jobs_in(self.style)
        if len(jobs) == 1 and jobs[0].is_cube:
            # In pairs a cube costs the same, with a tenth of the gates to check and write, and a wire more.
            yield jobs[0].place(Placement(in_order=True, pairs=size > SMALL))
            return
        yield from (job.place(Placement(in_order=True)) for job in jobs)
        if size > LARGE:
            return
        yield from (job.place(Placement(backwards=True)) for job in jobs)
        if size <= SMALL:
            job = min(jobs, key=lambda job: job.price)
            yield job.place(Placement())
            yield job.place(Placement(shallow=True))
            if job.multiplies_parities:
                yield job.place(Placement(fuse=False, pairs=True))
        if size <= TINY:
            # What was meant for other objectives now and then takes the fewest CXs too.
            yield from (job.place(Placement(in_order=True)) for job in self._jobs_in(self.plain))
            for style in (self.style, replace(self.style, narrow=True)):
                yield self.job(style).place(Placement(frugal=True, nesting=1))

    def _few_t(self, size: int) -> Iterator[Candidate]:
        # A large job is placed in the order that a budget would cut it in, so that the work is done once.
        placement = Placement(measured=True, in_order=size <= SMALL, depth_first=size > SMALL)
        return (job.place(placement) for job in self._jobs_in(self.plain))

    def _shallow(self) -> Iterator[Candidate]:
        styles = [self.style, replace(self.style, sums="parallel")][: 1 + self.has_sums]
        return (self.job(style).place(Placement(shallow=True)) for style in styles)

    def _narrow(self, style: Style, base: Placement, size: int) -> Iterator[Candidate]:
        frugal = replace(base, frugal=True)
        attempts = [(style, base)] if base.measured or size <= SMALL else []
        attempts.append((style, frugal))
        if size <= LARGE or not self.has_sums:
            attempts.append((replace(style, narrow=True), frugal))
            if style.steps == "native":
                attempts.append((replace(style, narrow=True), replace(frugal, wide_merges=True)))
        if size <= LARGE and self.has_weights:
            attempts.append((replace(style, sums="signed-digit"), frugal))
        if size <= LARGE and self.has_sums:
            attempts.append((style, replace(frugal, backwards=True)))
        if self.has_sums:
            counting = replace(style, narrow=True, sums="counter")
            attempts.append((counting, replace(frugal, in_order=True, fuse=False)))
        budget = self.options.max_qubits
        for job, placement in dict.fromkeys((self.job(recipe), placement) for recipe, placement in attempts):
            found = list(squeezed(job, placement, budget, thorough=size <= SMALL))
            yield from found
            if size > LARGE and any(candidate.width <= (budget or 0) for candidate in found):
                return
