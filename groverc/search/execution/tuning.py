"""Chooses for a device: the synthesis that routes best, and the iteration count that is best under noise."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from groverc.circuit.cost import cost_of
from groverc.circuit.program import Program
from groverc.compiler.compiled import Compiled
from groverc.errors import LimitError
from groverc.plugin import Device, Routed
from groverc.plugin.blocks import own_gates
from groverc.plugin.routing import best
from groverc.search.algorithms.circuits import oracle_calls, search_program
from groverc.search.algorithms.plan import EXACT_NOTE, Plan
from groverc.search.algorithms.rotation import Iterate, success_chance
from groverc.search.starts.start import Start
from groverc.synth.options import TooNarrowError
from groverc.wording import amount, number, percent

_MOST_SYNTHESES = 4
_MOST_CX_TO_COMPARE = 1000
"""No device survives a longer iteration, so comparing more syntheses would only take time."""
_MOST_ITERATIONS_TRIED = 1000
_SHOTS_TO_TELL = 1000


@dataclass(frozen=True)
class Tuned:
    compiled: Compiled
    plan: Plan
    """Its `predicted` is without noise."""
    routed: Routed
    predicted: float | None
    beats_guessing: bool | None
    notes: tuple[str, ...]


def _syntheses(compiled: Compiled, trial: Program, device: Device) -> Iterator[Compiled]:
    """Only the options that are at their defaults are varied."""
    options = compiled.options
    if device.qubits is not None and trial.width > device.qubits:
        yield compiled.under(device.qubits)
        options = replace(options, max_qubits=device.qubits)
    else:
        yield compiled
    if cost_of(trial.body, trial.width).cx > _MOST_CX_TO_COMPARE:
        return
    objectives = ("cx", "qubits", "depth") if options.optimize == "cx" else (options.optimize,)
    gate_sets = ("native", "toffoli") if options.gates == "native" else (options.gates,)
    others = [replace(options, optimize=goal, gates=gates) for goal in objectives for gates in gate_sets]
    bits = compiled.problem.bits
    for width in sorted({bits, bits + 1, bits + 2, (bits + trial.width) // 2, trial.width - 1}):
        if bits <= width < min(trial.width, options.max_qubits or trial.width):
            others.append(replace(options, max_qubits=width))
    yield from map(compiled.with_options, others[1:])


def drafts(
    compiled: Compiled, start: Start, iterates: Sequence[Iterate], device: Device, widest: int | None = None
) -> list[tuple[Compiled, Routed]]:
    """The most promising syntheses, each roughly routed, best first. `widest` is a wish, not a bound."""
    trial = search_program(compiled, start, iterates)
    candidates = list(_syntheses(compiled, trial, device))
    if widest is not None and trial.width > widest and compiled.options.max_qubits is None:
        candidates.append(compiled.under(widest))
    programs: dict[object, tuple[Compiled, Program]] = {}
    refusals: list[TooNarrowError] = []
    for candidate in candidates:
        try:
            program = search_program(candidate, start, iterates)
            if program.width <= (device.qubits or program.width):  # a shallow circuit can be wider
                programs.setdefault(tuple(own_gates(program.body)), (candidate, program))
        except TooNarrowError as error:
            refusals.append(error)
    if not programs:
        check_fits(device, min(error.smallest for error in refusals))
        raise refusals[0]
    ranked = sorted(programs.values(), key=lambda pair: cost_of(pair[1].body, pair[1].width).cx)
    if widest is not None:
        widest = max(widest, min(program.width for _, program in ranked))
        ranked = [pair for pair in ranked if pair[1].width <= widest]
    routes = [(candidate, device.draft(program)) for candidate, program in ranked[:_MOST_SYNTHESES]]
    winner = best(routed for _, routed in routes)
    return sorted(routes, key=lambda pair: (pair[1] is not winner, pair[1].two_qubit_gates))


def check_fits(device: Device, width: int) -> None:
    if device.qubits is not None and width > device.qubits:
        raise LimitError(f"this needs at least {width} qubits, and {device.name} has {device.qubits}")


def tune(compiled: Compiled, plan: Plan, device: Device, *, free: bool, widest: int | None = None) -> Tuned:
    """The best routed circuit for the plan. If the iterations are `free`, noise may lower their number."""
    ideal_count = plan.iterations
    if not oracle_calls(plan.iterates):
        routed = device.route(search_program(compiled, plan.start, plan.iterates))
        return _judged(compiled, plan, routed, device)
    once = [iterate._replace(times=1) for iterate in plan.iterates[:2]]
    (chosen, draft), *others = drafts(compiled, plan.start, once, device, widest)
    plans = _likely_plans(plan, draft) if free and draft.fidelity is not None else [plan]
    # Gates merge and layouts drift between iterations, so a near tie is settled on the whole circuit.
    rivals = [chosen, *(each for each, rough in others[:1] if _is_close(rough, draft))]
    finals = []
    for each in plans:
        routes = [(rival, device.route(search_program(rival, plan.start, each.iterates))) for rival in rivals]
        winner = best(routed for _, routed in routes)
        rivals = [next(rival for rival, routed in routes if routed is winner)]
        finals.append(_judged(rivals[0], each, winner, device))
    tuned = max(finals, key=lambda final: final.predicted or 0)
    if tuned.plan.iterations == ideal_count:
        return tuned
    fewer = amount(tuned.plan.iterations, "iteration")
    note = f"chose {fewer} for the noise; the ideal is {number(ideal_count)}"
    return replace(tuned, notes=(note, *tuned.notes))


def _is_close(rough: Routed, draft: Routed) -> bool:
    return draft.fidelity is not None and rough.two_qubit_gates <= 1.1 * draft.two_qubit_gates


def _likely_plans(plan: Plan, once: Routed) -> list[Plan]:
    """The best count if each iteration loses what the first does, and the next best if it is close."""
    share, fidelity = plan.share, once.fidelity
    assert share is not None and fidelity is not None
    guess = _spoilt_chance(plan)
    counts = range(1, min(plan.iterations, _MOST_ITERATIONS_TRIED) + 1)
    ideals = {count: success_chance(share, [Iterate(count)]) for count in counts}
    gains = {count: fidelity**count * (ideal - guess) for count, ideal in ideals.items()}
    first, *rest = sorted(gains, key=lambda count: -gains[count])[:2]
    close = [count for count in rest if gains[count] > 0.85 * gains[first]]
    promised = {} if plan.basis == "assumed" else ideals
    return [replace(plan, iterates=(Iterate(n),), predicted=promised.get(n)) for n in (first, *close)]


def _spoilt_chance(plan: Plan) -> float:
    """Noise gives any code, also one outside the start state."""
    return (plan.solutions or 0) / (1 << plan.start.bits)


def _judged(compiled: Compiled, plan: Plan, routed: Routed, device: Device) -> Tuned:
    plan = replace(plan, notes=tuple(note for note in plan.notes if note != EXACT_NOTE))
    if routed.fidelity is None:
        note = f"{device.name} has no calibration data, so any prediction is for a machine without noise"
        return Tuned(compiled, plan, routed, plan.predicted, None, (note,))
    if plan.predicted is None or not plan.solutions:
        return Tuned(compiled, plan, routed, plan.predicted, None, ())
    predicted = routed.success(plan.predicted, _spoilt_chance(plan)) or 0.0
    guess = plan.solutions / plan.start.states
    beats = predicted - guess > math.sqrt(guess * (1 - guess) / _SHOTS_TO_TELL) and predicted > 1e-3
    note = (
        f"on {device.name} this circuit will not beat guessing: "
        f"{percent(predicted)} is predicted, and a random guess has {percent(guess)}"
    )
    return Tuned(compiled, plan, routed, predicted, beats, () if beats else (note,))
