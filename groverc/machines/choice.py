"""Prices a search in machines, and finds the oracle that makes it cheapest."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import astuple, dataclass, replace
from typing import NamedTuple

from groverc.circuit.cost import Cost, cost_of
from groverc.circuit.program import Program
from groverc.compiler.compiled import Compiled
from groverc.errors import GrovercError, InternalError
from groverc.machines.depth_limit import Parallel, TooDeepError, gates_of, within_depth
from groverc.machines.surface_code import Logical, Model, Physical, on_surface_code
from groverc.options import whole
from groverc.search.algorithms.circuits import oracle_calls, search_program
from groverc.search.algorithms.plan import Plan
from groverc.search.starts.start import Start
from groverc.synth.options import Options, TooNarrowError

FIRST_OBJECTIVE = "t"
"""It uncomputes by measurement, which saves Toffolis, gates and depth alike."""
# Sizes are in steps of that objective's netlist.
_MOST_STEPS_FOR_ALL = 1_500
_MOST_STEPS_FOR_TRADEOFF = 6_000
_STEPS_FOR_POINTS = 400
"""Shared among the points of a trade-off whose whole search is built."""


class Priced(NamedTuple):
    compiled: Compiled
    plan: Plan
    program: Program
    parallel: Parallel | None
    physical: Physical | None

    @property
    def price(self) -> int:
        if self.physical is None:
            assert self.parallel is not None
            return self.parallel.gates
        return (self.parallel.machines if self.parallel else 1) * self.physical.volume


@dataclass(frozen=True)
class Question:
    """A surface code, a depth limit, or both."""

    model: Model | None
    max_depth: int | None

    @staticmethod
    def asked(physical: bool, max_depth: int | None, **settings: float | None) -> Question | None:
        """None if nothing is asked. A setting of the model asks for the surface code too."""
        given = {name: value for name, value in settings.items() if value is not None}
        model, limit = Model(**given) if physical or given else None, whole("max_depth", max_depth, 1)
        return Question(model, limit) if model or limit else None

    @property
    def measure(self) -> str:
        if self.model is None:
            return "gates in all"
        return "physical qubits × time" + (" over all machines" if self.max_depth else "")

    def priced(self, compiled: Compiled, plan: Plan, program: Program, classical_calls: int) -> Priced:
        cost = cost_of(program.body, program.width)
        parallel = physical = None
        if self.max_depth is not None:
            parallel = within_depth(program, cost, plan, self.max_depth)
            cost = parallel.machine
        if self.model is not None:
            physical = on_surface_code(Logical.of(cost, len(program.measured)), self.model, classical_calls)
        return Priced(compiled, plan, program, parallel, physical)

    def rough_price(self, cost: Cost) -> int:
        """From the whole search's cost alone, to rank circuits that are not built yet."""
        machines = 1
        if self.max_depth is not None and cost.depth > self.max_depth:
            machines = -(-(cost.depth**2) // self.max_depth**2)
            counts = (count * self.max_depth // cost.depth for count in astuple(cost)[1:])
            cost = Cost(cost.qubits, *counts)
        if self.model is None:
            return machines * gates_of(cost)
        return machines * on_surface_code(Logical.of(cost, 0), self.model, 0).volume


def cheapest(
    question: Question, first: Compiled, plan: Plan, classical_calls: int, start_under: Callable[[int], Start]
) -> tuple[Priced, str]:
    """The best search among the objectives and their trade-offs, and a note that names it.

    `first` has `FIRST_OBJECTIVE`, and `start_under` gives the start state for a budget of qubits.
    """
    size = len(first.phase().netlist.compute) + 1
    found: list[Priced] = []
    refusals: list[GrovercError] = []
    for compiled in _candidates(question, first, plan, size):
        budget = compiled.options.max_qubits
        try:
            own = plan if budget is None else replace(plan, start=start_under(budget))
            program = search_program(compiled, own.start, own.iterates)
            found.append(question.priced(compiled, own, program, classical_calls))
        except InternalError:
            raise
        except GrovercError as error:
            refusals.append(error)
    if not found:
        too_deep = [error for error in refusals if isinstance(error, TooDeepError)]
        raise min(too_deep, key=lambda error: error.least) if too_deep else refusals[0]
    best = min(found, key=lambda each: each.price)
    note = f"chose {_flags(best.compiled.options)}: "
    if len(found) > 1:
        note += f"of {len(found)} searches costed, it has the least {question.measure}"
    else:
        note += "it is the only one tried that will do" if refusals else "the search calls no oracle"
    if size > _MOST_STEPS_FOR_ALL and oracle_calls(plan.iterates):
        note += "; logic this large gets few tries, and a --max-qubits of your own may do better"
    return best, note


def _candidates(question: Question, first: Compiled, plan: Plan, size: int) -> Iterator[Compiled]:
    yield first
    if not oracle_calls(plan.iterates):
        return
    # On a code the narrowest circuit is the likeliest rival, and under a depth limit the shallowest.
    rival = "depth" if question.max_depth else "qubits"
    objectives = ("cx", "depth", "qubits") if size <= _MOST_STEPS_FOR_ALL else (rival,)
    others = {name: first.with_options(replace(first.options, optimize=name)) for name in objectives}
    yield from others.values()
    if size > _MOST_STEPS_FOR_TRADEOFF:
        return
    yield from _promising_points(question, first, plan, size)
    if question.max_depth and size <= _MOST_STEPS_FOR_ALL:
        yield from _promising_points(question, others["depth"], plan, size)


def _promising_points(question: Question, compiled: Compiled, plan: Plan, size: int) -> Iterator[Compiled]:
    """The trade-off costs oracles alone. Each is ranked as if the rest of the search stayed the same."""
    with suppress(TooNarrowError):
        program = search_program(compiled, plan.start, plan.iterates)
        search, oracle = cost_of(program.body, program.width), compiled.phase().cost
        calls = oracle_calls(plan.iterates)

        def rough_price(point: Cost) -> int:
            columns = zip(astuple(search)[1:], astuple(oracle)[1:], astuple(point)[1:], strict=True)
            counts = (max(total - calls * old, 0) + calls * new for total, old, new in columns)
            return question.rough_price(Cost(point.qubits, *counts))

        for point in sorted(compiled.tradeoff(), key=rough_price)[: 1 + _STEPS_FOR_POINTS // size]:
            yield compiled.under(max(point.qubits, 1))


def _flags(options: Options) -> str:
    budget = "" if options.max_qubits is None else f" --max-qubits {options.max_qubits}"
    return f"--optimize {options.optimize}{budget}"
